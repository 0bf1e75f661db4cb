"""Excerpts of two works that quote the demo's, so that it has parallels."""

from pathlib import Path

from editions.library.loading import load
from editions.library.models import Work


def add_demo_quotations() -> None:
    """A work of the site's own that has one of these ids is left alone."""
    for path in sorted(Path(__file__).with_name("sample").glob("*.txt")):
        if not Work.objects.filter(key=path.stem).exists():
            load([str(path)])
