"""Regular expressions. Even to compile one can take all memory, so each gets a process."""

import json
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

from alignment.analysis.tools.corpus import Arrays, Change, Corpus, Progress
from alignment.engine.arrays import table
from editions.text.layers.problems import Invalid

MOST_MATCHES = 500_000
SECONDS = 3  # and as many again for each million characters
_GLANCE = 0.25


def matches(corpus: Corpus, progress: Progress, *, pattern: str) -> Arrays:
    """None is empty, and none runs from one chapter into the next."""
    return {"spans": table(_run(corpus, pattern, None, progress), 2)}


def replaced(corpus: Corpus, progress: Progress, *, pattern: str, replacement: str) -> Corpus:
    if not (changes := _run(corpus, pattern, replacement, progress)):
        raise Invalid("The regular expression matches nothing, so there is nothing to replace.")
    if any("\ud800" <= char <= "\udfff" for char in set("".join(each[2] for each in changes))):
        raise Invalid("The replacement has half of a surrogate pair, which is no character.")
    return corpus.changed([Change(*each) for each in sorted(changes, key=lambda each: each[:2])])


def _run(corpus: Corpus, pattern: str, replacement: str | None, progress: Progress) -> list[Any]:
    seconds, started = round(SECONDS * (1 + len(corpus.text) / 10**6)), time.monotonic()
    asked = [corpus.chapter_texts(), pattern, replacement, MOST_MATCHES]
    command = [sys.executable, "-P", str(Path(__file__).with_name("matcher.py"))]
    with TemporaryFile() as question:
        question.write(json.dumps(asked, ensure_ascii=False).encode())
        question.seek(0)
        with subprocess.Popen(command, stdin=question, stdout=subprocess.PIPE) as process:
            try:
                while (output := _output(process)) is None:
                    progress(0, 0)
                    if time.monotonic() - started > seconds:
                        raise Invalid(
                            f"The regular expression was stopped after {seconds} seconds. "
                            "One repetition within another, as in (.+)+, is the usual cause."
                        )
            finally:
                process.kill()
    answer = json.loads(output) if process.returncode == 0 else "it needs too much memory"
    if isinstance(answer, str):
        raise Invalid(f"The regular expression cannot be used: {answer}.")
    return list(answer)


def _output(process: "subprocess.Popen[bytes]") -> bytes | None:
    try:
        return process.communicate(timeout=_GLANCE)[0]
    except subprocess.TimeoutExpired:
        return None
