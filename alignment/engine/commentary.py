"""Tells commentary from text in an edition that does not mark it, from its alignments."""

from collections.abc import Sequence as Several
from math import sqrt

import numpy as np

from alignment.engine.arrays import Flags, Ints, pairs_of, stretches, where
from alignment.engine.catchwords import catchwords_of, may_quote
from alignment.engine.shares import FINAL_PARTICLES, OPENING_PARTICLES
from alignment.engine.token_map import TokenMap
from alignment.engine.witness import Witness
from editions.text.tokens import INFERRED_NOTE, Role

_SHORTEST_COMMENT, _LONGEST_COMMENT = 3, 5000
_FEWEST_COMMENTS = 3
_SMALLEST_SHARE = 0.08
_ECHO = 12  # tokens on either side of a comment that it is compared with


def may_explain(root_length: int, reference_root_length: int, paired: int) -> bool:
    """Whether an alignment is worth reading: the edition holds the reference, and more."""
    longer = root_length > (1 + _SMALLEST_SHARE) * reference_root_length
    return longer and 2 * paired >= reference_root_length


def quotes_catchwords(witness: Witness, token_map: TokenMap, reference: Witness) -> bool:
    """Whether an edition has only scraps of a text, each with a comment, rather than the text."""
    catchwords = catchwords_of(witness)
    if not may_quote(catchwords, reference) or 2 * token_map.paired < sum(map(len, catchwords)):
        return False
    leaps = (token_map.rows[:, 5] > 0).sum()  # over text of the reference
    return bool(2 * leaps >= len(catchwords) and token_map.paired < 0.6 * len(reference.root))


def infer_roles(
    witness: Witness, chars: str, references: Several[tuple[TokenMap, Witness]], *, declared: bool
) -> str | None:
    """For each token: inferred commentary, a title, or a space. None if there is no commentary.

    Unless a manifest has `declared` a commentary, the text must read like one: a longer
    recension also has much that a shorter one lacks.
    """
    votes = np.zeros(witness.length, np.int8)
    for token_map, reference in references:
        ours, theirs = pairs_of(token_map.rows[:, :3])
        votes[ours[~reference.per_token(reference.is_note)[theirs]]] += 1
    is_root = 2 * votes >= len(references)
    titles, marked = witness.per_token(witness.units.titles), witness.per_token(witness.is_note)
    if witness.units.punctuated:
        is_root = _by_clauses(is_root, witness.token_breaks())
    start, length = stretches(~is_root & ~titles & ~marked)
    # A comment follows text. What follows a title, or opens the book, is a preface or a byline.
    follows_text = (start > 0) & ~titles[start - 1]
    comments = [
        _trimmed(chars, first, first + count, witness.units.punctuated)
        for first, count in np.column_stack([start, length])[follows_text].tolist()
    ]
    comments = [
        (first, end)
        for first, end in comments
        if _SHORTEST_COMMENT <= end - first <= _LONGEST_COMMENT
    ]
    total = sum(end - first for first, end in comments)
    if len(comments) < _FEWEST_COMMENTS or total < _SMALLEST_SHARE * (~marked).sum():
        return None
    if (
        not declared
        and not _glosses(chars, comments)
        and not _echoes(chars, comments, where(is_root))
    ):
        return None
    roles = np.where(titles, ord(Role.HEADING), ord(" ")).astype(np.uint8)
    for first, end in comments:
        roles[first:end] = ord(INFERRED_NOTE)
    return roles.tobytes().decode()


def _by_clauses(is_root: Flags, breaks: Ints) -> Flags:
    sizes = np.diff(breaks)
    share = np.add.reduceat(is_root, breaks[:-1], dtype=np.int32) / sizes
    # A stretch that is too long for a clause has lost its punctuation.
    return np.where(np.repeat(sizes <= 20, sizes), np.repeat(share >= 0.4, sizes), is_root)


def _trimmed(chars: str, start: int, end: int, punctuated: bool) -> tuple[int, int]:
    """Particles at a comment's edges belong to the text, for no comment begins with 也."""
    if punctuated:
        return start, end
    final = FINAL_PARTICLES.match(chars, start, end)
    opening = OPENING_PARTICLES.search(chars, max(end - 2, start), end)
    return final.end() if final else start, opening.start() if opening else end


def _glosses(chars: str, comments: list[tuple[int, int]]) -> bool:
    """Most comments end as definitions do, which most passages of prose do not."""
    defining = sum(chars[end - 1] == "也" for _, end in comments)
    return defining >= max(0.6 * len(comments), 2 * _FEWEST_COMMENTS)


def _echoes(chars: str, comments: list[tuple[int, int]], root: Ints) -> bool:
    """Comments repeat the text before them more often than the text after them."""
    leanings = []
    for start, end in comments:
        used, at = set(chars[start:end]), int(np.searchsorted(root, start))
        before, after = (
            [chars[tp] for tp in part]
            for part in (root[max(at - _ECHO, 0) : at], root[at : at + _ECHO])
        )
        leanings.append(len(used.intersection(before)) - len(used.intersection(after)))
    total, spread = sum(leanings), sqrt(sum(each * each for each in leanings))
    return total > 2.3 * spread and total > 0.5 * len(leanings)  # beyond chance, and marked
