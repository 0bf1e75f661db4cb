"""What loading CBETA's T01n0001 costs beside parsing it, and a witness's page beside the text's.

A load is all of `krx load` but the start of Python: finding the format, reading, and storing the
text with its layers. The search index, which is made next, is timed apart.
"""

import random
import time
from statistics import median

from lxml import etree

from benchmarks import harness
from benchmarks.reader import count_queries, fetch

SOURCE = harness.CORPORA / "cbeta" / "p5" / "T01n0001.xml"
WORK = "T01n0001"
LOADS, PAGES = 7, 200


def seconds(task, *arguments, **options) -> float:
    started = time.perf_counter()
    result = task(*arguments, **options)  # held, so that freeing it is not counted
    elapsed = time.perf_counter() - started
    del result
    return elapsed


def time_loading() -> None:
    from django.conf import settings
    from django.test import override_settings

    from editions.library.loading import load
    from editions.library.models import Work
    from editions.library.removal import remove_work
    from editions.search.indexing import index_work

    parses, loads, indexes = [], [], []
    for _ in range(LOADS):
        parses += [seconds(etree.parse, SOURCE) for _ in range(5)]
        with override_settings(KRX_FOLLOW_UPS=settings.KRX_FOLLOW_UPS | {"load_committed": []}):
            loads.append(seconds(load, [str(SOURCE)], work_id="loaded"))
        indexes.append(seconds(index_work, work := Work.objects.get(key="loaded")))
        remove_work(work)
    for pick in (median, min):
        parse, whole, index = pick(parses), pick(loads), pick(indexes)
        print(
            f"{pick.__name__}: lxml {parse * 1000:.0f} ms,"
            f" load {whole * 1000:.0f} ms ({whole / parse:.1f} × lxml),"
            f" with its index {(whole + index) * 1000:.0f} ms ({(whole + index) / parse:.1f} ×)"
        )


def time_pages() -> None:
    from editions.library.models import Edition

    edition = Edition.objects.get(work__key=WORK)
    apparatus = edition.layers.get(name="apparatus").pk
    views = {
        "plain": "",
        "without the apparatus": f"layers={apparatus}@0",
        "宋": "witness=%E5%AE%8B",
        "大": "witness=%E5%A4%A7",
    }
    places = random.Random(1).choices(range(edition.text.length), k=PAGES)
    pages = {n: [f"/read/{WORK}/{WORK}/?{q}&at={at}" for at in places] for n, q in views.items()}
    queries = {name: sorted(set(map(count_queries, urls[:50]))) for name, urls in pages.items()}
    rounds = [list(map(fetch, urls)) for urls in zip(*pages.values(), strict=True)]
    times = dict(zip(pages, map(median, zip(*rounds, strict=True)), strict=True))
    for name, each in times.items():
        ratio = each / times["plain"]
        print(f"{each * 1000:6.2f} ms {ratio:5.2f} × plain  queries {queries[name]}  {name}")


def main() -> None:
    harness.start()
    harness.krx("load", SOURCE)
    time_loading()
    time_pages()


if __name__ == "__main__":
    main()
