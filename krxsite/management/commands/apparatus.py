from argparse import ArgumentParser, ArgumentTypeError
from typing import Any

from django.contrib.auth.models import AnonymousUser

from alignment.nexus.apparatus.choosing import chapter_span, plan_collation
from alignment.nexus.apparatus.generating import generate
from alignment.nexus.apparatus.keeping import keep_unowned, left_out
from editions.layers.keeping import free_name
from editions.library.lookup import find_edition, find_work
from editions.text.layers.problems import Invalid
from editions.text.span import Span
from krxsite.management.base import Error, KrxCommand, progress_bar


def token_range(written: str) -> Span:
    try:
        first, last = map(int, written.split("-"))
        return Span(first, last + 1)
    except ValueError:
        raise ArgumentTypeError(f"{written!r} is no range of tokens, such as 0-499") from None


class Command(KrxCommand):
    help = "Collate editions with a base, and keep their readings as a public layer of it"

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("work", metavar="WORK")
        parser.add_argument("base", metavar="BASE")
        parser.add_argument(
            "editions",
            nargs="*",
            metavar="EDITION",
            help="by default all; EDITION:SIGLUM is a witness of its apparatus, "
            "and A=EDITION gives it the siglum A",
        )
        parser.add_argument("--name", help="of the layer; by default collation, collation-2, …")
        parser.add_argument("--no-forms", action="store_true", help="without mere variant forms")
        parser.add_argument(
            "--every-token",
            action="store_true",
            help="also the commentary and headings that only one of two editions has",
        )
        extent = parser.add_mutually_exclusive_group()
        extent.add_argument("--chapter", metavar="N", help="only this one, by number or title")
        extent.add_argument(
            "--range", type=token_range, metavar="FIRST-LAST", help="only these tokens of the base"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        base = find_edition(find_work(options["work"]), options["base"])
        chapter = options["chapter"]
        try:
            name = free_name(base, options["name"], default="collation")
            plan = plan_collation(
                base,
                options["editions"],
                user=AnonymousUser(),
                span=options["range"] if chapter is None else chapter_span(base, chapter)[1],
                forms=not options["no_forms"],
                every_token=options["every_token"],
            )
            with progress_bar("Collating", "witness", len(plan.sources)) as bar:
                generated = generate(plan, step=bar.update)
            layer = keep_unowned(plan, generated, name)
        except Invalid as error:
            raise Error(error) from None
        count = generated.entries
        self.stdout.write(f"{layer.name}: {count:,} entr{'y' if count == 1 else 'ies'} on {base}")
        for tally in generated.tallies:
            said = [f"{tally.readings:,} reading{'s' * (tally.readings != 1)}", left_out(tally)]
            siglum, title, _ = tally.witness
            self.stdout.write(f"  {siglum}\t{title}: {'; '.join(filter(None, said))}")
