"""`krx align KR5c0057 --all` beside difflib, which KanripoX's own script uses.

Ours is the wall time of the whole command. difflib gets the same characters as strings, and is
timed by its CPU seconds. It takes several minutes.
"""

import time
from difflib import SequenceMatcher
from itertools import permutations
from statistics import median

from benchmarks import harness


def main() -> None:
    harness.start()
    harness.krx("load", harness.LAOZI)
    from editions.jobs.waiting import cores
    from editions.library.lookup import find_work
    from editions.library.passages import read_whole

    runs = []
    for _ in range(5):
        started = time.perf_counter()
        harness.krx("align", "KR5c0057", "--all")
        runs.append(time.perf_counter() - started)
    ours = median(runs)
    print(f"krx align --all on {cores()} cores: {ours:.2f} s", flush=True)
    editions = [
        each for each in find_work("KR5c0057").editions.with_text() if not each.is_translation
    ]
    texts = ["".join(chunk.chars for chunk in read_whole(each.text)) for each in editions]
    started = time.process_time()
    for one, other in permutations(texts, 2):
        SequenceMatcher(None, one, other, autojunk=False).get_opcodes()
    theirs = time.process_time() - started
    print(
        f"difflib, every ordered pair of {len(texts)}: {theirs:.0f} s, {theirs / ours:.0f} × ours"
    )


if __name__ == "__main__":
    main()
