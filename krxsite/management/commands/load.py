import sys
from argparse import ArgumentParser, ArgumentTypeError
from contextlib import closing
from typing import Any

from editions.formats.problems import Warnings
from editions.formats.splitting import Lot
from editions.jobs.waiting import cores
from editions.library.batches import Result, lots_in
from editions.library.loading import Account, load
from editions.library.models import Work
from editions.text.layers.problems import Invalid
from krxsite.facsimiles.command_line import has_pages, load_pages, name_of
from krxsite.load_report import (
    account_lines,
    catalogued_line,
    result_lines,
    summary_lines,
    tally,
    tally_line,
    warning_lines,
)
from krxsite.management.aligning import align_many, align_works
from krxsite.management.base import Error, KrxCommand, progress_bar
from krxsite.management.parallel import load_lots
from krxsite.wording import counted

# Beyond this they mostly wait for their turn at the database, and each needs its memory.
_USUAL_JOBS = 8
_MOST_JOBS = 64


def _jobs(value: str) -> int:
    if value not in map(str, range(1, _MOST_JOBS + 1)):
        raise ArgumentTypeError(f"give a number from 1 to {_MOST_JOBS}")
    return int(value)


class Command(KrxCommand):
    help = "Load editions and align them, or page images, a catalogue or TLS's files"

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "sources",
            nargs="+",
            metavar="SOURCE",
            help="a manifest, a Kanripo folder, bundle or git URL, a Mandoku, TEI, EpiDoc, "
            "Leiden, TLS, token, nexus, layer, catalogue or plain text file, or a folder of many; "
            "or page images, a PDF, a zip of them, a IIIF manifest, ALTO or PAGE XML",
        )
        either = parser.add_mutually_exclusive_group()
        either.add_argument("--work", metavar="ID", help="make the sources editions of this work")
        either.add_argument(
            "--each",
            action="store_true",
            help="load each source on its own, and each thing in a folder; go on after a failure",
        )
        parser.add_argument(
            "--jobs",
            type=_jobs,
            default=min(cores(), _USUAL_JOBS),
            metavar="N",
            help="how many works to load at once (default: %(default)s)",
        )
        parser.add_argument("--private", action="store_true", help="hide a new work from visitors")
        parser.add_argument("--no-align", action="store_true", help="leave that to `krx align`")
        parser.add_argument("--edition", metavar="ID", help="the sources are this edition's pages")
        parser.add_argument("--ocr", action="store_true", help="read the page images")

    def handle(self, *args: Any, **options: Any) -> None:
        forced = options["edition"] or options["ocr"]
        pictures = [each for each in options["sources"] if forced or has_pages(each)]
        options["sources"] = [each for each in options["sources"] if each not in pictures]
        if options["sources"]:
            self.load_texts(options)
        if pictures:
            self.load_pictures(pictures, options)

    def load_pictures(self, sources: list[str], options: dict[str, Any]) -> None:
        """With --work or --edition they are one edition's pages, and otherwise each its own."""
        work, edition, faults = options["work"], options["edition"], []
        for lot in [sources] if work or edition else ([each] for each in sources):
            name = edition or (work if lot[1:] else name_of(lot[0]))
            given = {"ocr": options["ocr"], "private": options["private"]}
            try:
                made, refused = load_pages(lot, work or name, name, **given, say=self.stdout.write)
            except Invalid as error:
                raise Error(error) from None
            faults += refused
            if made and not options["no_align"]:
                align_works([made], self.stdout.write)
        for fault in faults[:-1]:
            self.note(f"Failed: {fault}")
        if faults:
            raise Error(faults[-1])

    def load_texts(self, options: dict[str, Any]) -> None:
        warnings = Warnings()
        if not options["work"] and (
            lots := lots_in(options["sources"], warnings, each=options["each"])
        ):
            for line in warning_lines(warnings):
                self.note(line)
            self.load_each(lots, options)
        else:
            self.load_together(options, warnings)

    def load_together(self, options: dict[str, Any], warnings: Warnings) -> None:
        with progress_bar("Reading", "B") as bar:

            def report(done: int, total: int, edition: str) -> None:
                bar.total = total
                bar.set_postfix_str(edition, refresh=False)
                bar.update(done - bar.n)

            accounts: list[Account] = []
            loaded = load(
                options["sources"],
                work_id=options["work"],
                private=options["private"],
                warnings=warnings,
                report=report,
                on_catalogue=lambda done: self.stdout.write(catalogued_line(done)),
                on_account=accounts.append,
            )
        for line in warning_lines(warnings):
            self.note(line)
        for each in loaded:
            self.stdout.write("\n".join(summary_lines(each)))
        for account in accounts:
            self.stdout.write("\n".join(account_lines(account)))
        if loaded and not options["no_align"]:
            align_works([each.work for each in loaded], self.stdout.write)

    def load_each(self, lots: list[Lot], options: dict[str, Any]) -> None:
        works: dict[Work, None] = {}
        done: list[Result] = []
        faults = []
        watched = sys.stderr.isatty()  # in a log, the lines show how far it is
        results = load_lots(lots, processes=options["jobs"], private=options["private"])
        try:
            with progress_bar("Loading", "source", len(lots)) as bar, closing(results):
                for result in results:
                    if watched:
                        bar.clear()
                    for line in warning_lines(result.warnings):
                        self.note(line)
                    if result.fault:
                        faults.append(result.fault)
                        self.note(f"Failed: {result.fault}")
                    for line in result_lines(result):
                        self.stdout.write(line)
                    self.stdout.flush()
                    works |= dict.fromkeys(each.work for each in result.loaded)
                    done.append(result)
                    if watched:
                        bar.update()
            self.note(tally_line(tally(*done)))
            unaligned = [] if options["no_align"] else align_many(list(works), self.stdout.write)
        except KeyboardInterrupt:
            self.note("Stopped. The same command goes on from here.")
            raise
        for fault in unaligned:
            self.note(f"Failed: {fault}")
        if faults or unaligned:
            what = [f"{len(faults):,} of {counted(len(lots), 'source')}"] if faults else []
            what += [counted(len(unaligned), "alignment")] if unaligned else []
            first = [*faults, *unaligned][0]
            raise Error(f"{' and '.join(what)} failed, and the rest is loaded. First: {first}")
