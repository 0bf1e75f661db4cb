from argparse import ArgumentParser
from typing import Any

from editions.library.lookup import find_work
from krxsite.management.aligning import align_works
from krxsite.management.base import KrxCommand


class Command(KrxCommand):
    help = "Align the pairs of a work's editions that are missing or out of date"

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("work", metavar="WORK")
        parser.add_argument("--all", action="store_true", help="align every pair again")

    def handle(self, *args: Any, **options: Any) -> None:
        align_works([find_work(options["work"])], self.stdout.write, again=options["all"])
