"""Strings pieces into one text. Each is a page of it, and so is cited by its number."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count

from alignment.nexus.anthologies.models import Anthology, Piece
from alignment.nexus.anthologies.quoting import LONGEST_PIECE, shifted
from editions.formats.frozen import Annotation, Frozen, FrozenLayer
from editions.formats.records import Description
from editions.formats.source_layers import LEIDEN, PROVENANCE
from editions.text.builder import TextBuilder
from editions.text.characters import SCANNERS
from editions.text.layers.kinds.ordering import Leaf
from editions.text.layers.operations import Operation, Payload
from editions.text.layers.points import Point, Side
from editions.text.leiden.signs import KIND as SIGN
from editions.text.outline import Heading
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import Kind, Mark, Role, Script

NOTES_LAYER = "notes"
_LAYERS = {
    PROVENANCE: "The sources of the pieces",
    NOTES_LAYER: "The compiler’s notes",
    LEIDEN: "The sources’ Leiden signs",
}
_INCIPIT = {Script.HAN: 8, Script.ALPHABETIC: 24}
_LETTERS_TO_AN_IDEOGRAPH = 4


@dataclass
class Composition:
    frozen: Frozen
    places: dict[int, Span] = field(default_factory=dict)  # of each piece's words, by its id
    contents: list[Heading] = field(default_factory=list)


def compose(anthology: Anthology, pieces: Sequence[Piece]) -> Composition:
    """With no piece the text is the title, for no text is empty."""
    key, script = anthology.work.key, _script_of(pieces)
    about = Description(anthology.title, anthology.description)
    about.creation = [
        {"kind": "resp", "text": anthology.owner.get_username(), "attributes": {"role": "editor"}}
    ]
    languages = {piece.language for piece in pieces if piece.script == script}
    frozen = Frozen(key, anthology.title, Passage(), script, work=key, about=about)
    frozen.language = languages.pop() if len(languages) == 1 else ""
    frozen.layers = [FrozenLayer(name, title, 1) for name, title in _LAYERS.items()]
    made = Composition(frozen)
    parts = [] if pieces else [_heading(anthology.title, 0, "0")]
    headed = False
    for number, piece in enumerate(pieces, 1):
        start = parts[-1].end if parts else 0
        opening = len(parts)
        if piece.heading:
            parts.append(_heading(piece.heading, start, str(number)))
            made.contents.append(Heading(start, piece.heading, 1))
            headed = True
        parts.append(words := _words(piece, parts[-1].end if parts else 0, number))
        parts[opening].marks.insert(0, Mark(start, Kind.PAGE, str(number)))
        made.places[piece.pk] = words.span
        made.contents.append(Heading(words.start, f"{number} {incipit(piece)}", 1 + headed))
        frozen.annotations += _annotations(piece, words.span, anthology.owner.get_username())
    frozen.text = Passage.join(parts)
    frozen.leaves = [Leaf(frozen.text.span, "")]
    frozen.annotations.sort(key=lambda each: each.span)
    return made


def incipit(piece: Piece) -> str:
    passage, most = piece.passage, _INCIPIT[Script(piece.script)]
    return passage.words(Span(0, min(most, len(passage)))).strip() + "…" * (len(passage) > most)


def _script_of(pieces: Sequence[Piece]) -> Script:
    ideographs = sum(piece.length for piece in pieces if piece.script == Script.HAN)
    letters = sum(piece.length for piece in pieces) - ideographs
    return Script.HAN if ideographs * _LETTERS_TO_AN_IDEOGRAPH >= letters else Script.ALPHABETIC


def _heading(title: str, start: int, number: str) -> Passage:
    """Its letters are tokens even among Chinese pieces, or it would be mere punctuation."""
    builder = TextBuilder(Script.ALPHABETIC)
    builder.role = Role.HEADING
    builder.phrase(f"{number}.0")
    builder.mark(Kind.HEADING, title, size=1)
    if SCANNERS[Script.ALPHABETIC].search(title):
        builder.write(title)
    else:  # such as * * *
        builder.token(title[0])
        builder.punctuate(title[1:])
    return shifted(builder.finish(), start)


def _words(piece: Piece, start: int, number: int) -> Passage:
    words = shifted(piece.passage, start)
    begun = (Kind.PARAGRAPH, Kind.PHRASE)
    marks = [Mark(start, kind) for kind in begun]
    marks += [mark for mark in words.marks if mark.at > start or mark.kind not in begun]
    phrases = count(1)
    words.marks = [
        mark._replace(value=f"{number}.{next(phrases)}") if mark.kind == Kind.PHRASE else mark
        for mark in marks
    ]
    # Neither its indentation nor the lack of a space at its end means anything here.
    if before := words.before.pop(start, "").lstrip():
        words.before[start] = before
    space = " " * (piece.script == Script.ALPHABETIC)
    if after := words.after.pop(words.end - 1, "").rstrip() + space:
        words.after[words.end - 1] = after
    return words


def _annotations(piece: Piece, span: Span, owner: str) -> list[Annotation]:
    def marked(
        layer: str, kind: str, at: Span, payload: Payload, side: Side, by: str
    ) -> Annotation:
        ends = Point(at.start, side), Point(at.end, Side.LEFT if at else side)
        return Annotation(at, Operation(kind, *ends, payload, author=by, size=len(at)), layer)

    noted = Span(span.start, min(span.end, span.start + LONGEST_PIECE))  # corrections can add to it
    notes = [(PROVENANCE, f"Source: {piece.provenance}", ""), (NOTES_LAYER, piece.note, owner)]
    found = [
        marked(layer, "note", noted, {"text": text}, Side.RIGHT, author)
        for layer, text, author in notes
        if text
    ]
    for start, end, side, payload in piece.signs:
        at = Span(span.start + start, span.start + end)
        standing = {name: value for name, value in payload.items() if name != "replaces"}
        found.append(marked(LEIDEN, SIGN, at, standing, Side(side), ""))
    return found
