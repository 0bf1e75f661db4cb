"""Bounds for sources that come from someone who has no access to the machine."""

from dataclasses import dataclass
from pathlib import Path

from editions.formats.problems import SourceError


@dataclass(frozen=True)
class Confinement:
    """Nothing outside `root` is read or fetched, and sources are named from there."""

    root: Path
    most_bytes: int  # in a bundle's branches, which may be far more than its own size

    def find(self, source: str) -> Path:
        path = (self.root / source).resolve()
        if Path(source).is_absolute() or not path.is_relative_to(self.root.resolve()):
            raise SourceError(source, "this lies outside the uploaded files")
        return self.root / source

    def name(self, path: Path) -> Path:
        return path.relative_to(self.root) if path.is_relative_to(self.root) else Path(path.name)
