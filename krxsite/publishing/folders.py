"""The formats in which a whole work is written, each as a folder."""

from collections.abc import Callable
from pathlib import Path

from alignment.analysis.parallels.exporting import export_parallels
from alignment.nexus.collatex_export import export_collatex
from alignment.nexus.export import export_krx
from editions.formats.problems import Warnings
from editions.layers.files.exporting import export_layers, export_own_layers
from editions.library.models import Edition, Work

Report = Callable[[Edition], object]


def _krx(work: Work, editions: list[Edition], out: Path, report: Report, found: Warnings) -> None:
    export_krx(work, editions, out, report)
    export_own_layers(editions, out, found)
    for edition in editions:
        export_parallels(edition, out)


def _collatex(work: Work, editions: list[Edition], out: Path, report: Report, _: Warnings) -> None:
    export_collatex(work, editions, out, report)


FOLDER_WRITERS = {"krx": _krx, "layers": export_layers, "collatex": _collatex}
