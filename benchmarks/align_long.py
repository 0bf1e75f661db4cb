"""Long texts: 資治通鑑 SBCK against WYG beside RapidFuzz, its growth, and the worst cases.

Times are CPU seconds on one core. RapidFuzz gets the texts ready and without their notes.
"""

import random
import sys
import time
from collections.abc import Callable, Iterable
from functools import partial

from rapidfuzz.distance import Levenshtein

from alignment.engine.align import align
from alignment.engine.witness import prepare
from benchmarks import harness
from editions.text.passage import Passage
from editions.text.tokens import Script

MILLION = 1_000_000


def seconds(action: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        started = time.process_time()
        action()
        times.append(time.process_time() - started)
    return min(times)


def align_strings(one: str, other: str) -> int:
    a, b = (prepare([Passage(0, text, "p" * len(text))], Script.HAN) for text in (one, other))
    return align(a, b).paired


def with_errors(text: str, count: int) -> str:
    chars, chance = list(text), random.Random(1)
    for _ in range(count):
        chars[chance.randrange(len(chars))] = chance.choice(["", "也", "之乎"])
    return "".join(chars)


def root_text(chunks: Iterable[Passage]) -> str:
    pairs = (zip(chunk.chars, chunk.roles, strict=True) for chunk in chunks)
    return "".join(char for chunk in pairs for char, role in chunk if role != "n")


def main() -> None:
    harness.start()
    from alignment.nexus.tasks import align_pair
    from editions.library.lookup import find_edition, find_work
    from editions.library.passages import read_whole

    if sys.argv[1:2] == ["--job"]:
        return align_pair(*map(int, sys.argv[2:]))
    harness.krx("load", harness.TONGJIAN)
    editions = [find_edition(find_work("KR2b0007"), name) for name in ("SBCK", "WYG")]
    pair = sorted(edition.text_id for edition in editions)
    sbck, wyg = (root_text(read_whole(edition.text)) for edition in editions)

    ours = seconds(lambda: align_pair(*pair))
    _, peak = harness.watch([sys.executable, "-m", __spec__.name, "--job", *map(str, pair)])
    print(f"The job, with reading and storing: {ours:.2f} s, {peak / 2**20:.0f} MiB")

    def first(size: int) -> float:
        return seconds(partial(align_strings, sbck[:size], wyg[:size]))

    growth = first(len(sbck)) / (10 * first(len(sbck) // 10))
    print(f"Time per token, the whole against its first tenth: {growth:.2f} ×")

    real = first(MILLION)
    print(f"A real pair of a million characters: {real:.2f} s")
    shuffled = "".join(random.Random(1).sample(wyg[:MILLION], MILLION))
    cases = {
        "two other parts of the book": (sbck[:MILLION], wyg[-MILLION:]),
        "a text and its characters shuffled": (sbck[:MILLION], shuffled),
        "one character repeated": ("之" * MILLION, "之" * MILLION),
        "the same, one of them shorter": ("之" * MILLION, "之" * (MILLION - 1000)),
        "the same, with 1,000 errors": ("之" * MILLION, with_errors("之" * MILLION, 1000)),
        "one character against a real text": ("之" * MILLION, wyg[:MILLION]),
    }
    for name, texts in cases.items():
        ratio = seconds(partial(align_strings, *texts)) / real
        print(f"  {ratio:.2f} × that, {align_strings(*texts):9,} paired: {name}", flush=True)

    if "--quick" not in sys.argv:
        theirs = seconds(lambda: Levenshtein.editops(sbck, wyg, score_hint=1000), repeats=1)
        print(f"RapidFuzz editops: {theirs:.0f} s, {theirs / ours:.0f} × the job")
    return None


if __name__ == "__main__":
    main()
