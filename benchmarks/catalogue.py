"""A library of many small works: loading its folder, loading it again, and its pages.

The catalogue is the two real classes of the corpora, repeated under other ids.
"""

import re
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from urllib.parse import quote

from benchmarks import harness
from benchmarks.reader import count_queries, fetch

ROUNDS = 9
PAGES = (
    "/",
    "/catalogue/",
    "/catalogue/?division=KR1",
    "/catalogue/?dynasty=唐&order=date",
    "/catalogue/?q=论语注疏",
    "/catalogue/?q=经",
    "/catalogue/persons/",
    "/catalogue/entries/KR1a0007/",
    "/read/KR1a0007/",
)


def write_library(folder: Path, count: int) -> None:
    files = (harness.CORPORA / "catalog" / f"{name}.txt" for name in ("KR1h", "KR5c"))
    real = [each for file in files for each in file.read_text("utf-8").split("\n*** ")[1:]]
    marks = [f"KR{division}{letter}" for letter in "abcdefghij" for division in range(1, 7)]
    for mark, start in zip(marks, range(0, count, len(real)), strict=False):
        entries = [f"** {mark} {mark}"]
        for number, entry in enumerate(real[: count - start], 1):
            key = f"{mark}{number:04}"
            entries.append(re.sub(r"KR[15][hc][0-9]{4}", key, entry))
            text = f"#+TITLE: {entry.split()[1].split('-')[0]}\n<pb:{key}_1a>¶\n道可道，非常道。¶\n"
            (folder / f"{key}_001.txt").write_text(text, "utf-8")
        (folder / f"{mark}.txt").write_text("\n*** ".join(entries), "utf-8")


def main(count: int) -> None:
    harness.start()
    with tempfile.TemporaryDirectory() as folder:
        write_library(Path(folder), count)
        for name in ("Loading", "Loading again"):
            started = time.perf_counter()
            harness.krx("load", folder, "--no-align")
            print(f"{name} {count:,} works: {time.perf_counter() - started:.0f} s", flush=True)
    for page in PAGES:
        url = quote(page, safe="/?=&")
        seconds = median(fetch(url) for _ in range(ROUNDS))
        print(f"{page}: {1000 * seconds:.0f} ms, {count_queries(url)} queries")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 10_000)
