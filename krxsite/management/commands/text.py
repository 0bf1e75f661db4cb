from argparse import ArgumentParser
from collections.abc import Iterator
from typing import Any

from editions.layers.freezing import freeze
from editions.layers.lookup import stack_named
from editions.layers.reading import Texts
from editions.layers.stacks import Stack
from editions.layers.witnesses import as_witness
from editions.library.lookup import find_edition, find_work
from editions.text.layers.problems import Conflicts
from editions.text.leiden.printing import leiden_text
from editions.text.leiden.signs import SIGNS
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
        parser.add_argument(
            "--leiden", action="store_true", help="with Leiden signs, and each line's label"
        )
        parser.add_argument(
            "--hide",
            action="append",
            default=[],
            choices=[name for name, sign in SIGNS.items() if sign.offered],
            metavar="SIGN",
            help="as --leiden, but without this sign: one of %(choices)s",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        edition = find_edition(find_work(options["work"]), options["edition"])
        stack = stack_named(edition, options["layer"], base=options["base"])
        stack = as_witness(stack, options["witness"])
        with_signs = options["leiden"] or options["hide"]
        try:
            for line in _leiden(stack, options["hide"]) if with_signs else _plain(stack):
                self.stdout.write(line, ending="")
        except Conflicts as conflicts:
            raise Error(f"these layers do not make one text. {conflicts}") from None


def _plain(stack: Stack) -> Iterator[str]:
    texts = Texts([stack])
    parts = texts.arranged(stack)
    if texts.conflicts:
        raise Conflicts([*texts.conflicts.values()])
    for part in parts:
        yield from plain_text(part)


def _leiden(stack: Stack, hidden: list[str]) -> Iterator[str]:
    frozen = freeze(stack)
    for leaf in frozen.leaves:
        yield from leiden_text(
            frozen.text.slice(leaf.span), frozen.annotations, frozen.script, hidden
        )
