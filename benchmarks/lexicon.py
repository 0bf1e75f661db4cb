"""The panel for 之 and a fully annotated page, beside the same page of the Lunyu without them.

It is measured with TLS's annotations, then with ten times as many in ten copies of the Lunyu,
and then with ten times as many on the very page. The site caches no page, text or query.
"""

import random
from dataclasses import replace
from statistics import median

from benchmarks import harness
from benchmarks.reader import count_queries, fetch

TLS = harness.CORPORA / "tls"
WORK, ROUNDS, TIMES = "KR1h0004", 150, 10


def measure(title: str) -> None:
    from editions.lexicon.annotating import annotations_layer
    from editions.lexicon.models import Attestation
    from editions.library.models import Edition
    from editions.library.passages import read_passage

    edition = Edition.objects.get(work__key=WORK, key=WORK)
    chars, read = read_passage(edition.text, edition.text.span).chars, f"/read/{WORK}/{WORK}/"
    places = random.Random(1).sample([tp for tp, each in enumerate(chars) if each == "之"], ROUNDS)
    views = {
        "plain": "?at=",
        "annotated": f"?layers={annotations_layer(edition)}&at=",
        "panel for 之": "senses/?from=",
    }
    pages = {name: [f"{read}{view}{tp}" for tp in places] for name, view in views.items()}
    queries = {name: sorted(set(map(count_queries, urls))) for name, urls in pages.items()}
    rounds = [list(map(fetch, urls)) for urls in zip(*pages.values(), strict=True)]
    times = dict(zip(pages, map(median, zip(*rounds, strict=True)), strict=True))
    print(f"{title}: {Attestation.objects.count():,} annotations")
    for name, each in times.items():
        ratio = each / times["plain"]
        print(f"{each * 1000:6.2f} ms {ratio:5.2f} × plain  queries {queries[name]}  {name}")


def pile_up() -> None:
    from django.db import transaction

    from editions.layers.appending import lock
    from editions.layers.entries import state_of
    from editions.layers.marking import enter
    from editions.lexicon.annotating import common_layer
    from editions.library.models import Edition
    from editions.text.layers.operations import new_id

    edition = Edition.objects.get(work__key=WORK, key=WORK)
    with transaction.atomic():
        current, layer = lock(edition, edition.text), common_layer(edition)
        marks = state_of(layer, edition.text).standing.values()
        enter(layer, current, [replace(e, id=new_id()) for e in marks for _ in range(TIMES - 1)])


def main() -> None:
    harness.start()
    harness.krx("load", TLS)
    measure("As loaded")
    for copy in range(1, TIMES):
        files = [TLS / "texts" / f"{WORK}.xml", *sorted((TLS / "swl-yaml").iterdir())]
        harness.krx("load", *files, "--work", f"copy-{copy}")
    measure("In ten copies")
    pile_up()
    measure("And ten times as many on each page")


if __name__ == "__main__":
    main()
