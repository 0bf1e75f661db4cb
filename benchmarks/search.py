"""A search's first page beside ripgrep, and what the index costs, on 100 million tokens.

The corpora are loaded and aligned again and again under new ids. Pages go through the whole WSGI
stack; the site caches no page, hit or query. ripgrep counts in the same current texts, each a file
of bare tokens, a line for each chunk, and may use every core. Both read from a warm page cache.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import mean, median
from urllib.parse import urlencode

from benchmarks import harness
from benchmarks.reader import fetch

ROUNDS = 15
# With what ripgrep is asked. It is spared the variant forms, and a query's conditions.
RARE = ["學而時習之", "一切有為法", "七經", "臣聞天子之職", "白馬非馬"]
OTHERS = {
    **{each: each for each in ["之", "道", "不可", "君子之", "無為", "不可以不之", "以為之而不"]},
    "之?者": "之.者",
    "仁 AND 義": "仁",
    "之 NEAR/2 七經": "之",
    "之 NOT 不": "之",
    "the way": "theway",
    "天?馬": "天.馬",
    "王?馬?軍": "王.馬.軍",
    "天 NEAR/2 馬": "天.{0,2}馬|馬.{0,2}天",
}
# Few hits of characters that nearly every row has, in a shape that the index knows nothing of.
WORST = {
    "之?之?之?之?之?之?之": "之.之.之.之.之.之.之",
    "王??馬??軍": "王..馬..軍",
    "天 NEAR/2 馬 NEAR/2 軍": "天.{0,2}馬|馬.{0,2}天",
}
SORTS = ["date", "after"]


def sources() -> list[Path]:
    patterns = ["kanripo/*.bundle", "cbeta/p5/*.xml", "tls/texts/*.xml"]
    return [
        harness.LAOZI,
        *(path for each in patterns for path in sorted(harness.CORPORA.glob(each))),
    ]


def load_copy(copy: int) -> dict[str, float]:
    """Seconds to load it with its index, and the bytes that were read. Aligning comes on top."""
    from django.conf import settings

    from editions.library.loading import load
    from editions.library.models import Source
    from krxsite.management.aligning import align_works

    works, started = [], time.perf_counter()
    for path in sources():
        works += [
            each.work
            for each in load([str(path)], work_id=f"{path.stem}-{path.parent.name}-{copy}")
        ]
    seconds = time.perf_counter() - started
    align_works(works, lambda note: None)
    kept = {each.name: each.stat().st_size for each in settings.MEDIA_ROOT.rglob("*")}
    stored = Source.objects.filter(text__work__in=works).values_list("files", flat=True)
    size = sum(kept[digest] for files in stored for _, digest in files)
    return {"seconds": seconds, "bytes": size}


def tokens() -> int:
    from django.db.models import Sum

    from editions.library.models import Edition

    return Edition.objects.aggregate(n=Sum("text__length"))["n"] or 0


def grow(home: Path, enough: Callable[[list[dict[str, float]]], bool]) -> list[dict[str, float]]:
    log = home / "loads.json"
    loads = json.loads(log.read_text()) if log.exists() else []
    while not enough(loads):
        before = tokens()
        loads.append(load_copy(len(loads)) | {"tokens": tokens() - before})
        log.write_text(json.dumps(loads))
        print(f"loaded {tokens():,} tokens", file=sys.stderr)
    return loads


def write_texts(folder: Path) -> None:
    from editions.layers.reading import Texts
    from editions.library.models import Edition

    folder.mkdir(exist_ok=True)
    for edition in Edition.objects.select_related("text"):
        if not (path := folder / f"{edition.text_id}.txt").exists():
            path.write_text("\n".join(each.chars for each in Texts().whole(edition.text, kinds=())))


def ripgrep(pattern: str, folder: Path) -> float:
    started = time.perf_counter()
    done = subprocess.run(["rg", "--count", "--no-ignore", pattern, folder], stdout=subprocess.PIPE)
    assert done.returncode in (0, 1)
    return time.perf_counter() - started


def compare(query: str, pattern: str, folder: Path, **more: str) -> None:
    from django.test import Client

    parameters = urlencode({"q": query, **more})
    url = f"/search/?{parameters}"
    # Taking turns, so that a change in the machine's load touches both alike.
    rounds = [(fetch(url), ripgrep(pattern, folder)) for _ in range(ROUNDS + 1)][1:]
    ours, theirs = map(median, zip(*rounds, strict=True))
    started = time.perf_counter()
    total = (
        Client(SERVER_NAME="localhost").get(f"/api/v1/search/totals/?{parameters}").json()["total"]
    )
    counted = time.perf_counter() - started
    print(
        f"{ours * 1000:6.1f} ms  ripgrep {theirs * 1000:6.1f} ms {theirs / ours:5.1f} ×"
        f"  {total:>9,} hits counted in {counted * 1000:5.0f} ms  {query} {' '.join(more.values())}"
    )


def database_size() -> int:
    from django.db import connection

    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT pg_database_size(current_database())")
        else:
            cursor.execute("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size")
        return cursor.fetchone()[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tokens", type=int, default=100_000_000)
    parser.add_argument("--copies", type=int, default=10, help="up to which loading is timed")
    parser.add_argument("--database", metavar="URL", help="an empty one, instead of SQLite")
    options = parser.parse_args()
    if not shutil.which("rg"):
        sys.exit("This benchmark needs ripgrep.")
    harness.start(KRX_DATABASE_URL=options.database or "", KRX_RATE_LIMIT="999999999")
    harness.krx("migrate")
    home = Path(os.environ["KRX_HOME"])
    loads = grow(home, lambda loads: tokens() >= options.tokens)
    write_texts(folder := home / "texts")
    os.sync()

    print(f"{tokens():,} tokens in {len(loads)} copies")
    size = sum(each["bytes"] for each in loads)
    print(f"database {database_size() / 1e6:,.0f} MB, {database_size() / size:.2f} × the sources")
    print("Rare phrases")
    for phrase in RARE:
        compare(phrase, phrase, folder)
    print("Others")
    for query, pattern in OTHERS.items():
        compare(query, pattern, folder)
    for sort in SORTS:
        compare("之", "之", folder, sort=sort)
        compare("君子", "君子", folder, sort=sort)
    print("The worst that we know")
    for query, pattern in WORST.items():
        compare(query, pattern, folder)

    loads = grow(home, lambda loads: len(loads) >= options.copies)
    paces = [1e6 * each["seconds"] / each["tokens"] for each in loads]
    print("µs per token to load and index each copy:", *(f"{each:.2f}" for each in paces))
    print(f"all {len(loads)} against the first: {mean(paces) / paces[0]:.2f} × per token")


if __name__ == "__main__":
    main()
