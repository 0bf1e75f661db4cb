"""Makes a virtual text's passage from the base's and the slots that differ, and packs those."""

import json
import zlib
from bisect import bisect_left
from collections.abc import Mapping
from operator import itemgetter

from editions.text.characters import STAND_IN, is_unencoded
from editions.text.passage import Passage
from editions.text.slots import Numbering, Slot, Written
from editions.text.span import Span
from editions.text.tokens import Kind, Mark

FORMAT = 1


def repacked(data: bytes | memoryview | None, changes: Mapping[int, Slot | None]) -> bytes:
    """Packed slots with some set anew, or with None taken out."""
    lines = dict(zip(*_lines(data), strict=True)) if data else {}
    for tp, slot in changes.items():
        lines.pop(tp, None)
        if slot is not None:
            lines[tp] = _json(slot[:4])
    places = sorted(lines)
    return zlib.compress(b"\n".join([_json([FORMAT, places]), *map(lines.__getitem__, places)]), 1)


def _json(value: object) -> bytes:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")).encode()


def _lines(data: bytes | memoryview) -> tuple[list[int], list[bytes]]:
    """Each slot is a line of JSON, so that only those that are wanted are decoded."""
    head, *lines = zlib.decompress(data).split(b"\n")
    version, places = json.loads(head)
    if version != FORMAT:
        raise ValueError(f"This text is stored in format {version}; upgrade krxsite to read it.")
    return places, lines


def unpack_slots(data: bytes | memoryview, span: Span | None = None) -> dict[int, Slot]:
    places, lines = _lines(data)
    part = slice(None)
    if span is not None:
        part = slice(bisect_left(places, span.start), bisect_left(places, span.end))
    rows = json.loads(b"[" + b",".join(lines[part]) + b"]")
    return {
        tp: Slot(tuple(map(Written._make, tokens)), tuple(map(tuple, gaps)), own, tuple(breaks))
        for tp, (tokens, gaps, own, breaks) in zip(places[part], rows, strict=True)
    }


def patched(base: Passage, numbering: Numbering) -> Passage:
    if not numbering.slots:
        return base
    changed, slots = numbering.changed_in(base.span), numbering.slots
    place = numbering.position if numbering.uneven else int
    text = Passage(place(base.start), numbering=numbering, base=base)
    text.long, text.before, text.after = (
        {place(tp): value for tp, value in column.items() if tp not in slots}
        for column in (base.long, base.before, base.after)
    )
    for tp, extras in base.extras.items():
        slot = slots.get(tp)
        if slot is None or (slot.own >= 0 and not slot.tokens[slot.own].origin):
            text.extras[place(tp) + (slot.own if slot else 0)] = extras
    chars, done = [], 0
    hanging: list[tuple[int, str, str]] = []
    for tp in changed:
        index, first, slot = tp - base.start, place(tp), slots[tp]
        chars.append(base.chars[done:index])
        done = index + 1
        for position, (token, _, _) in enumerate(slot.tokens, first):
            if len(token) > 1:
                text.long[position] = token
                token = STAND_IN if is_unencoded(token) else token[0]
            chars.append(token)
        hanging += [(at, *gap) for at, gap in enumerate(slot.gaps, first) if gap[0] or gap[1]]
    text.chars = "".join(chars) + base.chars[done:]
    text.roles = numbering.spread(base.roles, base.start)
    if recast := [tp for tp in changed if slots[tp].roles]:
        roles = list(text.roles)
        for tp in recast:
            for index, role in enumerate(slots[tp].roles, place(tp) - text.start):
                roles[index] = role.strip() or roles[index]
        text.roles = "".join(roles)
    _hang(text, hanging)
    text.marks = _marks(base, numbering, changed)
    # What was open before the passage still begins before it.
    text.context = [mark._replace(at=min(place(mark.at), text.start - 1)) for mark in base.context]
    return text


def _hang(text: Passage, hanging: list[tuple[int, str, str]]) -> None:
    """The punctuation of a deleted token goes to its neighbours."""
    befores: dict[int, str] = {}
    for at, after, before in hanging if text else ():
        if at == text.start:
            after, before = "", after + before
        elif at == text.end:
            after, before = after + before, ""
        if after:
            text.after[at - 1] = text.after.get(at - 1, "") + after
        if before:
            befores[at] = befores.get(at, "") + before
    for at, before in befores.items():
        text.before[at] = before + text.before.get(at, "")


def _marks(base: Passage, numbering: Numbering, changed: list[int]) -> list[Mark]:
    slots, place = numbering.slots, numbering.position
    marks, begun = [], set()
    for mark in base.marks:
        if mark.kind == Kind.PHRASE:
            # The first phrase of a text has none before it to join.
            if mark.at and mark.at in slots and slots[mark.at].breaks[:1] != (0,):
                continue
            begun.add(mark.at)
        marks.append(mark._replace(at=place(mark.at)) if numbering.uneven else mark)
    for tp in changed:
        for rank in slots[tp].breaks:
            if (rank or tp not in begun) and (phrase := base.mark_at(tp, Kind.PHRASE)):
                name = f"{phrase.value}+{tp - phrase.at}" + (f"-{rank}" if rank else "")
                marks.append(Mark(place(tp, rank), Kind.PHRASE, name))
    return sorted(marks, key=itemgetter(0))
