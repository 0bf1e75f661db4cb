import json
from argparse import ArgumentParser
from itertools import islice
from typing import Any

from editions.library.lookup import find_work
from editions.library.models import Work
from editions.search.finding import Search
from editions.search.lines import Line, lines_of
from editions.search.scope import Scope, Where
from editions.search.tally import Tally
from editions.text.search.query import BadQuery
from krxsite.management.base import Error, KrxCommand
from krxsite.management.indexing import index_earlier_loads


class Command(KrxCommand):
    help = "Print every occurrence of a character or phrase, with its context"

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("query", metavar="QUERY", help="with AND, OR, NOT, NEAR/5 or ? at will")
        parser.add_argument("--exact", action="store_true", help="without variant forms")
        parser.add_argument(
            "--work", action="append", default=[], metavar="ID", help="only in this work"
        )
        parser.add_argument(
            "--where",
            action="append",
            default=[],
            choices=[each.value for each in Where],
            metavar="PART",
            help="only in this part: one of %(choices)s",
        )
        parser.add_argument("--limit", type=int, metavar="N", help="print N hits, but count all")
        parser.add_argument("--json", action="store_true", help="as an object with total and hits")

    def handle(self, *args: Any, **options: Any) -> None:
        if options["limit"] is not None and not 0 <= options["limit"] < 10**18:
            raise Error("--limit takes a number of hits from 0 up")
        works = Work.objects.listed()
        if options["work"]:
            works = works.filter(pk__in=[find_work(key).pk for key in options["work"]])
        scope = Scope(works, frozenset(map(Where, options["where"] or Where)))
        index_earlier_loads()
        try:
            search = Search(options["query"], scope, exact=options["exact"])
        except BadQuery as error:
            raise Error(error) from None
        total, lines = Tally(search).total, lines_of(islice(search.hits(), options["limit"]))
        if options["json"]:
            # Hit by hit, for there can be millions.
            self.stdout.write(f'{{"total": {total}, "hits": [', ending="")
            for index, line in enumerate(lines):
                hit = json.dumps(line.as_json(), ensure_ascii=False)
                self.stdout.write(f"{',' * bool(index)}\n{hit}", ending="")
            self.stdout.write("]}")
        else:
            for line in lines:
                self.stdout.write(_as_text(line))
            self.note(f"{total:,} hit{'s' * (total != 1)}")


def _as_text(line: Line) -> str:
    origin, (before, match, after) = line.hit.origin, line.snippet.plain()
    where = " ".join([line.where, *line.sigla])
    fields = origin.work, origin.edition, line.citation, where, f"{before}【{match}】{after}"
    return "\t".join(" ".join(field.split()) for field in fields)
