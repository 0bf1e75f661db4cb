import tempfile
from argparse import ArgumentParser
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from alignment.analysis.parallels.exporting import file_name
from alignment.nexus.planning import progress_of
from editions.facsimiles.exporting import LAYOUTS, export_layouts, export_training
from editions.formats.problems import Warnings
from editions.layers.files.exporting import remove_exported
from editions.lexicon.exporting import export_tls
from editions.lexicon.models import Attestation
from editions.library.lookup import find_edition, find_work
from krxsite.load_report import warning_lines
from krxsite.management.base import Error, KrxCommand, progress_bar
from krxsite.publishing.command_line import (
    add_publishing_arguments,
    orders_for,
    publish_into,
    refuse_idle_arguments,
)
from krxsite.publishing.folders import FOLDER_WRITERS
from krxsite.publishing.models import Output

_LINKING = ("krx", "collatex")
_WRITERS: dict[str, Callable[..., None]] = {
    **FOLDER_WRITERS,
    "tls": export_tls,
    **{name: partial(export_layouts, name) for name in LAYOUTS},
    "training": export_training,
}


class Command(KrxCommand):
    help = "Write a work to files"

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("work", metavar="WORK")
        parser.add_argument(
            "--format",
            required=True,
            choices=[*_WRITERS, *Output.values],
            help="krx: KanripoX's manifest, token and nexus files, with the sources; "
            "layers: the base and each public layer as TEI, with the sources; "
            "collatex: input for CollateX, whole and by division; "
            "tls: TLS's XML of the text, its senses and translations, and the whole lexicon; "
            "alto, page: the page images with their regions and text; "
            "training: lines and characters cut from them, with their labels; "
            "pdf, latex: a critical edition for print; "
            "tei, epidoc: the text with its layers, in one file; "
            "mandoku: the text, as its source with the corrections made",
        )
        parser.add_argument("--out", required=True, type=Path, metavar="DIR")
        parser.add_argument("--edition", metavar="ID", help="only this edition")
        add_publishing_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        work, out = find_work(options["work"]), Path(options["out"])
        editions = list(work.editions.with_text())
        if options["edition"]:
            editions = [find_edition(work, options["edition"])]
        if out.exists() and not out.is_dir():
            raise Error(f"{out}: this is a file, and --out needs a folder")
        name, warnings = options["format"], Warnings()
        refuse_idle_arguments(options)
        if name in Output.values:
            orders = orders_for(editions, options, self.note)
            editions = [order.stack.edition for order in orders]
        elif name in _LINKING and (missing := (p := progress_of(work)).pairs - p.aligned):
            self.note(f"Warning: {missing} pairs have no links until you run `krx align {work}`")
        annotated = Attestation.objects.filter(layer__edition__in=editions)
        if name in ("krx", "layers") and annotated.filter(layer__visibility="public").exists():
            self.note("Warning: the senses' lexicon and reviews are written only by --format tls")
        out.mkdir(parents=True, exist_ok=True)
        # An export that fails halfway must not spoil the last one.
        with tempfile.TemporaryDirectory(prefix=".krx-", dir=out) as folder:
            scratch = Path(folder)
            with progress_bar("Writing", "edition", len(editions)) as bar:
                if name in Output.values:
                    publish_into(scratch, orders, lambda _: bar.update(), warnings)
                else:
                    _WRITERS[name](work, editions, scratch, lambda _: bar.update(), warnings)
            for edition in editions:
                tokens = f"aux/tok/{edition.key}-tok-[0-9][0-9][0-9][0-9].xml"
                parallels = out / "aux" / "lnk" / file_name(edition)
                for stale in [*out.glob(tokens), parallels] if name == "krx" else ():
                    stale.unlink(missing_ok=True)
                if name in ("krx", "layers"):
                    remove_exported(edition, out)
            _move_files(scratch, out)
        for line in warning_lines(warnings):
            self.note(line)
        self.stdout.write(
            f"{work}: wrote {len(editions)} edition{'s' * (len(editions) > 1)} to {out}"
        )


def _move_files(source: Path, out: Path) -> None:
    for file in [path for path in source.rglob("*") if path.is_file()]:
        target = out / file.relative_to(source)
        target.parent.mkdir(parents=True, exist_ok=True)
        file.replace(target)
