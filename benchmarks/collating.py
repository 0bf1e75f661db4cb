"""Collates the rebuilt 宋, 元 and 明 of T01n0001 with its 大, and scores the outcome.

tests/support/recollation.py says what counts. The entries that are missed are listed.
"""

import tempfile
from pathlib import Path

from benchmarks import harness


def main() -> None:
    harness.start()
    harness.krx("migrate")
    from tests.support.recollation import recollate

    with tempfile.TemporaryDirectory() as folder:
        score = recollate(harness.CORPORA / "cbeta" / "p5" / "T01n0001.xml", Path(folder))
    print(*score.missed, score, sep="\n")


if __name__ == "__main__":
    main()
