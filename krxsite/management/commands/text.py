from argparse import ArgumentParser
from typing import Any

from editions.library.lookup import find_edition, find_work
from editions.library.passages import read_whole
from editions.text.printing import plain_text
from krxsite.management.base import KrxCommand


class Command(KrxCommand):
    help = "Print an edition's text with its notes, but no labels or footnotes"

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("work", metavar="WORK")
        parser.add_argument("edition", metavar="EDITION")
        parser.add_argument("--base", action="store_true", help="the text just as it was loaded")

    def handle(self, *args: Any, **options: Any) -> None:
        edition = find_edition(find_work(options["work"]), options["edition"])
        for line in plain_text(read_whole(edition.text)):
            self.stdout.write(line, ending="")
