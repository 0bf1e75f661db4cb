from argparse import ArgumentParser
from typing import Any

from editions.layers.lookup import stack_named
from editions.layers.reading import Texts
from editions.layers.witnesses import as_witness
from editions.library.lookup import find_edition, find_work
from editions.text.layers.problems import Conflicts
from editions.text.printing import plain_text
from krxsite.management.base import Error, KrxCommand


class Command(KrxCommand):
    help = "Print an edition's text with its notes, but no labels or footnotes"

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("work", metavar="WORK")
        parser.add_argument("edition", metavar="EDITION")
        parser.add_argument("--base", action="store_true", help="without the approved changes")
        parser.add_argument(
            "--layer",
            action="append",
            default=[],
            metavar="NAME",
            help="with a public layer; NAME@3 takes it at a revision, and so does current@3",
        )
        parser.add_argument("--witness", default="", metavar="SIGLUM", help="as a witness reads")

    def handle(self, *args: Any, **options: Any) -> None:
        edition = find_edition(find_work(options["work"]), options["edition"])
        stack = stack_named(edition, options["layer"], base=options["base"])
        stack = as_witness(stack, options["witness"])
        texts = Texts([stack])
        parts = texts.arranged(stack)
        if texts.conflicts:
            raise Error(
                f"these layers do not make one text. {Conflicts([*texts.conflicts.values()])}"
            )
        for part in parts:
            for line in plain_text(part):
                self.stdout.write(line, ending="")
