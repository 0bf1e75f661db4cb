"""Lets an outside service rewrite a corpus, and finds where each character of its answer was."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from rapidfuzz.distance import Levenshtein

from alignment.analysis.tools.corpus import Change, Corpus, Progress
from editions.text.layers.problems import Invalid

LONGEST_PIECE = 10_000
_MOST_GROWTH = 20  # tags can make a text several times as long


def transformed(
    corpus: Corpus, progress: Progress, service: Callable[[str], str], *, segments: bool
) -> Corpus:
    changes: list[Change] = []
    pieces = [each for c in corpus.chapters for each in _pieces(corpus.text, c.start, c.end - 1)]
    for number, (start, end) in enumerate(pieces):
        progress(number, len(pieces))
        sent = corpus.text[start:end]
        if len(answer := service(sent)) > _MOST_GROWTH * len(sent) + 1000:
            raise Invalid("The service answered with far more text than it was sent.")
        if not answer.strip() and any(map(str.isalnum, sent)):
            raise Invalid("The service answered with no text.")
        changes += [
            Change(start + e.src_start, start + e.src_end, answer[e.dest_start : e.dest_end])
            for e in Levenshtein.opcodes(sent, answer)
            if e.tag != "equal"
        ]
    return replace(corpus.changed(changes), segmented=segments or corpus.segmented)


def _pieces(text: str, start: int, end: int) -> Iterator[tuple[int, int]]:
    """The stop between two is not sent, for a service may strip it and so join two words."""
    while end - start > LONGEST_PIECE:
        half, last = start + LONGEST_PIECE // 2, start + LONGEST_PIECE
        cut = next((at for stop in "\n。） " if (at := text.rfind(stop, half, last)) > 0), 0)
        yield start, cut or last
        start = cut + 1 if cut else last
    if start < end:
        yield start, end
