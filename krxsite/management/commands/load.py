from argparse import ArgumentParser
from typing import Any

from editions.formats.problems import Warnings
from editions.library.loading import Loaded, load
from editions.library.saving import Outcome
from krxsite.management.aligning import align_works
from krxsite.management.base import KrxCommand, progress_bar


class Command(KrxCommand):
    help = "Load editions and align them"

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "sources",
            nargs="+",
            metavar="SOURCE",
            help="a manifest, a Kanripo folder, bundle or git URL, or a Mandoku, TEI, token, "
            "nexus or plain text file",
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
            )
        for message in warnings.messages():
            self.note(f"Warning: {message}")
        for each in loaded:
            self.summarise(each)
        if not options["no_align"]:
            align_works([each.work for each in loaded], self.stdout.write)

    def summarise(self, loaded: Loaded) -> None:
        work = loaded.work
        self.stdout.write(work.key if work.title == work.key else f"{work} {work.title}")
        width = max(map(len, loaded.outcomes), default=0)
        for edition in work.editions.with_text():
            if outcome := loaded.outcomes.get(edition.key):
                text = edition.text
                state = f"now version {text.version}" if outcome is Outcome.CHANGED else outcome
                self.stdout.write(f"  {edition.key:{width}} {text.length:10,} tokens, {state}")
        for name in loaded.nexus_files:
            self.stdout.write(f"  links of {name}")
