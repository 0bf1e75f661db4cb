import json
from argparse import ArgumentParser
from collections.abc import Iterator
from typing import Any

from alignment.analysis.models import Parallel
from alignment.analysis.parallels.comparing import compare
from alignment.analysis.parallels.planning import BATCH, compare_earlier_loads
from alignment.analysis.parallels.quoting import Quotation, quote
from editions.jobs.waiting import finish
from editions.library.lookup import find_base, find_work
from krxsite.management.base import Error, KrxCommand, progress_bar
from krxsite.wording import counted

_AT_ONCE = 2000


class Command(KrxCommand):
    help = "Print the passages that two works share, or find those of the whole library"

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "works", nargs="*", metavar="WORK", help="two; with none, what is new is compared"
        )
        parser.add_argument("--json", action="store_true", help="as a list of passages")
        parser.add_argument("--all", action="store_true", help="compare the whole library anew")

    def handle(self, *args: Any, **options: Any) -> None:
        if not (options["works"] or options["json"]):
            return self.compare_library(again=options["all"])
        if len(options["works"]) != 2 or options["all"]:
            raise Error("name two works, or else none to have the library compared")
        works = list(map(find_work, options["works"]))
        if works[0] == works[1]:
            raise Error("name two different works; the text tools find reuse within one")
        source, target = (find_base(work).text for work in works)
        found = compare(source, target)
        if options["json"]:
            passages = [_as_json(*each) for each in _quoted(found)]
            self.stdout.write(json.dumps(passages, ensure_ascii=False, indent=1))
        else:
            for each, *sides in _quoted(found):
                fields = [said for side in sides for said in (side.citation, side.words)]
                self.stdout.write(
                    "\t".join(" ".join(e.split()) for e in fields + ["stock"] * each.stock)
                )
            self.note(counted(len(found), "passage"))
        return None

    def compare_library(self, *, again: bool) -> None:
        compare_earlier_loads(again=again)
        with progress_bar("Comparing", "job") as bar:

            def report(left: int) -> None:
                bar.total = max(bar.total or 0, bar.n + left)
                bar.update(bar.total - left - bar.n)

            # Each process takes up to a gigabyte.
            if failed := finish([BATCH], report, most_processes=1):
                raise Error(f"{failed[0]} failed: {failed[0].error}. `krx reuse` tries again.")
        self.stdout.write(
            f"The library has {counted(Parallel.objects.standing().count(), 'parallel')}"
        )


def _quoted(found: list[Parallel]) -> Iterator[tuple[Parallel, Quotation, Quotation]]:
    for first in range(0, len(found), _AT_ONCE):
        some = [(each, *each.seen_from(each.a.work_id)) for each in found[first : first + _AT_ONCE]]
        quoted = quote((place for _, *ends in some for place in ends), context=False)
        yield from ((each, quoted[source], quoted[target]) for each, source, target in some)


def _as_json(parallel: Parallel, source: Quotation, target: Quotation) -> dict[str, object]:
    about = {"matched": parallel.matched, "score": parallel.score, "stock": parallel.stock}
    return {"source": source.as_json(), "target": target.as_json(), **about}
