from argparse import ArgumentParser
from typing import Any

from editions.formats.problems import Warnings
from editions.library.loading import load
from krxsite.load_report import catalogued_line, summary_lines, warning_lines
from krxsite.management.aligning import align_works
from krxsite.management.base import KrxCommand, progress_bar


class Command(KrxCommand):
    help = "Load editions and align them"

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "sources",
            nargs="+",
            metavar="SOURCE",
            help="a manifest, a Kanripo folder, bundle or git URL, or a Mandoku, TEI, EpiDoc, "
            "Leiden, token, nexus, layer or plain text file",
        )
        parser.add_argument("--work", metavar="ID", help="make the sources editions of this work")
        parser.add_argument("--private", action="store_true", help="hide a new work from visitors")
        parser.add_argument("--no-align", action="store_true", help="leave that to `krx align`")

    def handle(self, *args: Any, **options: Any) -> None:
        warnings = Warnings()
        with progress_bar("Reading", "B") as bar:

            def report(done: int, total: int, edition: str) -> None:
                bar.total = total
                bar.set_postfix_str(edition, refresh=False)
                bar.update(done - bar.n)

            loaded = load(
                options["sources"],
                work_id=options["work"],
                private=options["private"],
                warnings=warnings,
                report=report,
                on_catalogue=lambda done: self.stdout.write(catalogued_line(done)),
            )
        for line in warning_lines(warnings):
            self.note(line)
        for each in loaded:
            self.stdout.write("\n".join(summary_lines(each)))
        if loaded and not options["no_align"]:
            align_works([each.work for each in loaded], self.stdout.write)
