from argparse import ArgumentParser
from typing import Any

from alignment.analysis.studies.downloads import WRITERS, chapters_in_library
from alignment.analysis.tools.rendering import Commentary
from editions.library.lookup import base_editions, find_named
from editions.library.models import Work
from krxsite.management.base import KrxCommand


class Command(KrxCommand):
    help = "Print works chapter by chapter, with their revisions named"

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "works", nargs="*", metavar="WORK", help="or WORK/EDITION; with none, all public works"
        )
        parser.add_argument("--jsonl", action="store_true", help="a JSON object for each chapter")
        parser.add_argument(
            "--commentary",
            choices=[each.value for each in Commentary],
            default="with",
            help="the notes that stand in the text (default: %(default)s)",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        public = base_editions(Work.objects.listed().filter(private=False))
        editions = list(map(find_named, options["works"])) or public.select_related(
            "work", "text"
        ).order_by("work__key")
        chapters = chapters_in_library(editions, Commentary(options["commentary"]))
        for part in WRITERS["jsonl" if options["jsonl"] else "txt"](chapters):
            self.stdout.write(part, ending="")
