"""Reads one `app` or `note` of a layer file."""

from collections.abc import Iterator
from typing import Any

from editions.formats.hypereidoc.features import read_features
from editions.formats.hypereidoc.pointers import Pointer, parse_pointer
from editions.formats.hypereidoc.records import Annotation, Piece
from editions.formats.xml import Element, children, name_of
from editions.text.layers.kinds import Target, kind_of
from editions.text.layers.points import Side
from editions.text.layers.problems import Invalid

_ENDS = {"app": ("from", "to"), "note": ("target", "targetEnd")}


def usual_kind(element: Element) -> str:
    """For one that names none."""
    if next(children(element, "rdg"), None) is not None:
        return "correction"
    return "note" if _text(element).strip() else "location"


def read_annotation(element: Element, id: str, kind: str) -> Annotation:
    """Raises `Invalid`."""
    start, end = _ends(element)
    annotation = Annotation(id, kind, start, end, {}, line=element.sourceline)
    annotation.over = tuple(map(parse_pointer, element.get("corresp", "").split()))
    target, readings = kind_of(kind).target, list(children(element, "rdg"))
    if target is Target.SPAN:
        if readings:
            raise Invalid(f"A {kind} only marks, so it has no <rdg>.")
        annotation.payload = _features(element)
        if text := _text(element).strip():
            annotation.payload = {"text": text, **annotation.payload}
        return annotation
    if len(readings) != 1:
        raise Invalid(f"A {kind} is an <app> with one <rdg>, and this has {len(readings)}.")
    annotation.payload = _features(readings[0])
    if target is Target.TOKENS:
        annotation.reading = tuple(_pieces(readings[0]))
        quotes = (each for each in children(element, "note") if each.get("type") == "quote")
        annotation.quote = next(map(_text, [*children(element, "lem"), *quotes]), None)
    elif _text(readings[0]).strip():
        raise Invalid(f"A {kind} puts in no tokens, so its <rdg> holds an <fs> and no text.")
    return annotation


def _ends(element: Element) -> tuple[Pointer, Pointer]:
    first, last = _ENDS[name_of(element)]
    if not (written := element.get(first)):
        raise Invalid(f"<{name_of(element)}> lacks its {first} attribute.")
    start, end = parse_pointer(written), parse_pointer(element.get(last, written))
    return _sided(start, Side.BEFORE), _sided(end, Side.AFTER)


def _sided(pointer: Pointer, side: Side) -> Pointer:
    """To name an annotation and no more is to mean all of it."""
    whole = pointer.character is None and not pointer.side
    return pointer._replace(side=side) if whole else pointer


def _features(element: Element) -> dict[str, Any]:
    found: Any = next(map(read_features, children(element, "fs")), {})
    if not isinstance(found, dict):
        raise Invalid("The <fs> of an annotation has named features, and is no list.")
    return found


def _pieces(element: Element) -> Iterator[Piece]:
    if element.text:
        yield Piece(element.text, False)
    for child in element:
        if name_of(child) == "g":
            yield Piece(_text(child), True)
        elif name_of(child) not in ("", "fs"):
            yield from _pieces(child)
        if child.tail:
            yield Piece(child.tail, False)


def _text(element: Element) -> str:
    return "".join(piece.text for piece in _pieces(element))
