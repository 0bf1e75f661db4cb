"""Finds the stretches in which two rows of tokens differ, cut as a reader would cut them."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from rapidfuzz.distance import Levenshtein

from editions.text.scanning import Scanned
from editions.text.span import Span

Block = tuple[Span, Span]  # in the old tokens, and in the new
# Words that differ by less than this share of their letters are respelt, not replaced.
_RESPELT = 0.4


def by_tokens(old: Sequence[object], new: Sequence[object], a: int = 0, b: int = 0) -> list[Block]:
    """Counted from `a` in the old, and from `b` in the new."""
    blocks = []
    for equal, steps in groupby(Levenshtein.opcodes(old, new), lambda step: step.tag == "equal"):
        if not equal:
            first, *_, last = [*steps] * 2
            ours = Span(a + first.src_start, a + last.src_end)
            blocks.append((ours, Span(b + first.dest_start, b + last.dest_end)))
    return blocks


def by_words(old: Scanned, new: Scanned) -> Iterator[Block]:
    """A respelling changes only its letters, so that marks on the others stay."""
    (ours, old_words), (theirs, new_words) = _words(old), _words(new)
    for gone, come in by_tokens(old_words, new_words):
        a, b = ours[gone.start : gone.end + 1], theirs[come.start : come.end + 1]
        had, has = old.tokens[a[0] : a[-1]], new.tokens[b[0] : b[-1]]
        if Levenshtein.normalized_distance(had, has) < _RESPELT:
            yield from by_tokens(had, has, a[0], b[0])
            continue
        # Word for word, and the last pair has what is left on either side.
        pairs = max(min(len(gone), len(come)), 1)
        cuts = zip(pairwise([*a[:pairs], a[-1]]), pairwise([*b[:pairs], b[-1]]), strict=True)
        for (low, high), (start, end) in cuts:
            if old.tokens[low:high] != new.tokens[start:end]:
                yield Span(low, high), Span(start, end)


def _words(text: Scanned) -> tuple[list[int], list[str]]:
    """Where each begins, with the end of the last, and the words."""
    count = len(text.tokens)
    edges = sorted({0, *(n for n, gap in enumerate(text.gaps) if gap), count})
    return edges, ["".join(text.tokens[start:end]) for start, end in pairwise(edges)]
