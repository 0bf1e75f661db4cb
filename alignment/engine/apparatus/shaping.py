"""Gives edits the extent that an editor would give them. What they make of the text stays."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Container

from alignment.engine.apparatus.copies import Copy, Matter, Pair, Unit
from alignment.engine.apparatus.displacement import LONGEST_TRANSPOSITION, Move
from alignment.engine.apparatus.edits import Edit, Kind
from alignment.engine.shares import OPENING_PARTICLES
from editions.text.span import Span

_ABSENT = (Kind.LACUNA, Kind.DISPLACED)
_SHORTEST_PHRASE = 4
_LEAST_SHARED = 0.75


def slid(edits: list[Edit], pair: Pair) -> list[Edit]:
    """Where words repeat, an omission or addition can stand in several places. It takes the best.

    That is beside another edit, with which it is then one, or else between two clauses.
    """
    done: list[Edit] = []
    waiting = edits[::-1]
    while waiting:
        edit = waiting.pop()
        if edit.kind is not Kind.OTHER or (edit.a and edit.b):
            done.append(edit)
            continue
        low = done[-1].a.end if done else 0
        high = waiting[-1].a.start if waiting else len(pair.base)
        copy, own = (pair.base, edit.a) if edit.a else (pair.witness, edit.b)
        shifts = _shifts(copy.units, own, low - edit.a.start, high - edit.a.end)
        first, last = (_shifted(edit, by) for by in (shifts[0], shifts[-1]))
        if shifts[0] and done and _can_join(done[-1], first, pair.base):
            waiting.append(done.pop().through(first, Kind.OTHER))
        elif shifts[-1] and waiting and _can_join(last, waiting[-1], pair.base):
            waiting.append(last.through(waiting.pop(), Kind.OTHER))
        else:
            done.append(_shifted(edit, max(shifts, key=lambda by: _fitness(copy, own, by))))
    return done


def _shifts(units: list[Unit], own: Span, least: int, most: int) -> range:
    low = high = 0
    while low > least and units[own.start + low - 1] == units[own.end + low - 1]:
        low -= 1
    while high < most and units[own.start + high] == units[own.end + high]:
        high += 1
    return range(low, high + 1)


def _shifted(edit: Edit, by: int) -> Edit:
    a, b = (Span(span.start + by, span.end + by) for span in (edit.a, edit.b))
    return Edit(a, b, edit.kind)


def _fitness(copy: Copy, own: Span, by: int) -> tuple[int, bool, int]:
    # Of whole phrases that repeat, the alignment or an editor's link has chosen one.
    edges = int(copy.edges[own.start + by] + copy.edges[own.end + by])
    return edges, by == 0 and len(own) >= _SHORTEST_PHRASE, by


def _can_join(one: Edit, other: Edit, base: Copy) -> bool:
    plain = one.kind is other.kind is Kind.OTHER
    return plain and one.touches(other) and _unbroken(base, one.a.start, other.a.end)


def _unbroken(base: Copy, start: int, end: int) -> bool:
    return all(map(base.joins, range(start + 1, end)))


def transposed(edits: list[Edit], pair: Pair, moves: list[Move]) -> list[Edit]:
    """Words that leave one place and come to another nearby are one edit."""
    reaches = dict[int, int]()
    ends_a, starts_b = [edit.a.end for edit in edits], [edit.b.start for edit in edits]
    for move in moves if edits else ():
        leaves = min(bisect_left(ends_a, move.a.start + 1), len(edits) - 1)
        comes = max(bisect_right(starts_b, move.b.start) - 1, 0)
        if not move.is_displacement and leaves != comes:
            first, last = sorted([leaves, comes])
            reaches[first] = max(last, reaches.get(first, 0))
    done, index = [], 0
    while index < len(edits):
        swaps = (n for n in range(index, index + 3) if _is_swap(edits[index : n + 1], pair))
        last = reaches.get(index, next(swaps, -1))
        some = edits[index : last + 1]
        whole = some[0].through(some[-1], Kind.TRANSPOSITION) if some else None
        if whole and _is_reordered(whole, pair) and not any(e.kind in _ABSENT for e in some):
            done.append(whole)
            index += len(some)
        else:
            done.append(edits[index])
            index += 1
    return done


def _is_reordered(edit: Edit, pair: Pair) -> bool:
    """It is brief, and both have mostly the same units: not just one that meets by chance."""
    size = max(len(edit.a), len(edit.b))
    brief = size <= LONGEST_TRANSPOSITION and _unbroken(pair.base, edit.a.start, edit.a.end)
    return brief and _shared(edit, pair) >= _LEAST_SHARED * size


def _shared(edit: Edit, pair: Pair) -> int:
    ours = Counter(pair.base.units[edit.a.start : edit.a.end])
    return (ours & Counter(pair.witness.units[edit.b.start : edit.b.end])).total()


def _is_swap(edits: list[Edit], pair: Pair) -> bool:
    """The alignment takes one or two units that change places for variants."""
    a, b, _ = whole = edits[0].through(edits[-1], Kind.TRANSPOSITION)
    changed = sum(len(edit.a) for edit in edits)
    if len(a) != len(b) or not 2 <= len(a) <= min(2 * changed + 2, LONGEST_TRANSPOSITION):
        return False
    return _shared(whole, pair) == len(a)


Place = tuple[int, tuple[Unit, ...]]  # a token of the base, and what a witness has there


def place_of(edit: Edit, pair: Pair) -> Place:
    starts = pair.base.starts
    token = int(starts[edit.a.start]) if edit.a.start < len(starts) else -1
    return token, tuple(pair.witness.units[edit.b.start : edit.b.end])


def shared_out(edit: Edit, pair: Pair, singles: Container[Place]) -> list[Edit]:
    """Unit by unit, if other witnesses have one of its changes and not the rest."""
    if edit.kind is not Kind.OTHER or not 1 < len(edit.a) == len(edit.b):
        return [edit]
    first = Edit(Span(edit.a.start, edit.a.start + 1), Span(edit.b.start, edit.b.start + 1))
    parts = [_shifted(first, by) for by in range(len(edit.a))]
    if not any(place_of(part, pair) in singles for part in parts):
        return [edit]
    return [p for p in parts if pair.base.units[p.a.start] != pair.witness.units[p.b.start]]


def leaning(addition: Edit, pair: Pair) -> int:
    """Above 0 if it belongs with what follows, as （佛）＋言 does, and below 0 if not."""
    base, witness, gap = pair.base, pair.witness, addition.a.start
    opens, closes = (bool(witness.edges[n]) for n in (addition.b.start, addition.b.end))
    if opens != closes:
        return 2 if opens else -2
    if 0 < gap < len(base) and base.matter[gap - 1] != base.matter[gap]:
        own = witness.matter[addition.b.start]
        return 1 if base.matter[gap] == own == Matter.TEXT else -1
    words = "".join(map("".join, witness.units[addition.b.start : addition.b.end]))
    return int(bool(base.edges[gap] and OPENING_PARTICLES.fullmatch(words)))


def anchored(edits: list[Edit], pair: Pair, leanings: Counter[Place]) -> list[Edit]:
    """Each addition takes in a unit beside it, so that it has a lemma."""
    done: list[Edit] = []
    waiting = edits[::-1]
    while waiting:
        edit = waiting.pop()
        if edit.a:
            done.append(edit)
            continue
        left = done[-1] if done and done[-1].touches(edit) else None
        right = waiting[-1] if waiting and edit.touches(waiting[-1]) else None
        wishes = _wish(left, edit.a.start == 0), _wish(right, edit.a.start == len(pair.base))
        (a, b, kind), lean = edit, leanings[place_of(edit, pair)]
        if wishes[1] > wishes[0] or (wishes[1] == wishes[0] and lean > 0):
            if right and (right.kind in _ABSENT or not _unbroken(pair.base, a.end, right.a.end)):
                waiting[-1:] = _first_apart(right)[::-1]
            own = Edit(Span(a.end, a.end + 1), Span(b.end, b.end + 1))
            waiting.append(edit.through(waiting.pop() if right else own, kind))
        else:
            if left and (left.kind in _ABSENT or not _unbroken(pair.base, left.a.start, a.end)):
                done[-1:] = _last_apart(left)
            own = done.pop() if left else _shifted(Edit(a, b), -1)
            done.append(own.through(edit, kind))
    return done


def _wish(neighbour: Edit | None, at_end: bool) -> int:
    if at_end:
        return 0
    return 2 if neighbour is None or (neighbour.b and len(neighbour.a) == 1) else 1


def _first_apart(omission: Edit) -> list[Edit]:
    a, b, _ = omission
    first, rest = Span(a.start, a.start + 1), Span(a.start + 1, a.end)
    return [Edit(first, b), *([omission._replace(a=rest)] if rest else [])]


def _last_apart(omission: Edit) -> list[Edit]:
    a, b, _ = omission
    rest, last = Span(a.start, a.end - 1), Span(a.end - 1, a.end)
    return [*([omission._replace(a=rest)] if rest else []), Edit(last, b)]
