"""Takes a piece's words from the current text of its source."""

from dataclasses import replace

from django.contrib.auth.models import AnonymousUser

from alignment.nexus.anthologies.models import Piece
from editions.layers.marks import marks_on
from editions.layers.reading import Texts
from editions.layers.stacks import Stack, stack_of
from editions.library.models import Edition
from editions.text.chunks import pack
from editions.text.citation import citation
from editions.text.layers.operations import LONGEST_REACH
from editions.text.layers.problems import Invalid
from editions.text.leiden.placing import signs_among
from editions.text.passage import Passage
from editions.text.slots import Numbering, Spot
from editions.text.span import Span
from editions.text.tokens import NOTES, Kind, Mark, Role, Script

LONGEST_PIECE = LONGEST_REACH  # the note that names its source spans it
_KEPT_MARKS = (Kind.PHRASE, Kind.PARAGRAPH, Kind.COLUMN)
Edge = list[str | int] | None


class Quoter:
    """Reads one edition as everybody does: with what is approved, and no other layer."""

    def __init__(self, edition: Edition) -> None:
        self.edition, self.text = edition, edition.text
        self._stack: Stack = stack_of(edition, AnonymousUser(), {})
        self._texts = Texts([self._stack])

    def cut(self, piece: Piece, first: Spot, last: Spot) -> None:
        """Let the piece run from one token to another. Raises `Invalid`."""
        if last < first:
            raise Invalid(f"The last token, {last}, comes before the first, {first}.")
        if last.tp >= self.text.length:
            raise Invalid(f"{self.edition} ends at token {self.text.length - 1}.")
        if last.tp - first.tp >= LONGEST_PIECE:
            raise Invalid(f"A piece has at most {LONGEST_PIECE:,} characters. Take it in parts.")
        piece.start, piece.end = first.tp, last.tp + 1
        numbering = self._texts.passage(self.text, piece.span).numbering
        # An edge that is also its slot's takes in whatever corrections put there later.
        piece.opening = _edge(numbering, first) if first.rank else None
        goes_on = _edge(numbering, Spot(last.tp, last.rank + 1)) is not None
        piece.closing = _edge(numbering, last) if goes_on else None
        self.quote(piece)
        if not piece.length:
            raise Invalid("Corrections have deleted these characters.")

    def read(self, piece: Piece) -> tuple[Passage, Span]:
        """The source around a piece, and the piece's tokens in that."""
        # A deleted token's punctuation goes to its neighbour, and this may lie outside.
        around = self._texts.passage(self.text, piece.span.widened(1))
        numbering = around.numbering
        whole = numbering.span(piece.span)
        opens = _rank(numbering, piece.start, piece.opening)
        closes = _rank(numbering, piece.end - 1, piece.closing)
        start = whole.start + (opens or 0)
        end = whole.end if closes is None else numbering.position(piece.end - 1, closes) + 1
        return around, Span(start, max(start, end))

    def quote(self, piece: Piece) -> None:
        """Bring all that it holds of its source up to date, without saving it."""
        edition, text = self.edition, self.text
        around, span = self.read(piece)
        numbering = around.numbering
        piece.edition, piece.text, piece.lost_in, piece.left_to = edition, text, None, ""
        piece.work_key, piece.edition_key = edition.work.key, edition.key
        piece.version, piece.digest = text.version, text.digest
        piece.source_title = edition.work.title
        piece.script, piece.language = text.script, edition.language
        piece.words, piece.length = pack(_alone(around, span, text.script)), len(span)
        marks = marks_on(self._texts, {self._stack: (numbering, [span])})[self._stack]
        piece.signs = [
            [part.start - span.start, part.end - span.start, sign.side, dict(sign.payload)]
            for sign in signs_among(marks)
            if (part := sign.span.within(span)) or (not sign.span and part == sign.span)
        ]
        if span:
            ends = span.start, span.end - 1
            piece.first, piece.last = (str(numbering.spot(each)) for each in ends)
            piece.citation = _cited(around, span)
        else:
            piece.first, piece.last = str(piece.start), str(piece.end - 1)


def _edge(numbering: Numbering, spot: Spot) -> Edge:
    slot = numbering.slots.get(spot.tp)
    if slot is None or spot.rank >= len(slot.tokens):
        return None
    token = slot.tokens[spot.rank]
    return [token.origin, token.offset if token.origin else 0]


def _rank(numbering: Numbering, tp: int, edge: Edge) -> int | None:
    """None also if the token at the edge has been corrected away."""
    slot = numbering.slots.get(tp)
    ranks = range(len(slot.tokens)) if slot and edge else ()
    return next((rank for rank in ranks if _edge(numbering, Spot(tp, rank)) == edge), None)


def _cited(passage: Passage, span: Span) -> str:
    """Nothing for a text without pages, lines or ids, whose phrases are merely counted."""
    paged = any(passage.mark_at(span.start, kind) for kind in (Kind.PAGE, Kind.LINE))
    first, last = citation(passage, span.start), citation(passage, span.end - 1)
    if not paged and first.partition("-")[0] == "p":
        return ""
    volume = first.rpartition("_")[0]  # of a canon's line, which need not be said twice
    return first if first == last else f"{first}–{last.removeprefix(f'{volume}_')}"


def _alone(around: Passage, span: Span, script: str) -> Passage:
    """Counted from 0, and without the pages and chapters that it had."""
    if not span:
        return Passage()
    part = around.slice(span)
    roles = part.roles.replace(Role.HEADING, Role.TEXT)
    if not roles.strip(NOTES):  # quoted from a commentary, it is a text of its own
        roles = Role.TEXT * len(roles)
    # Inscriptions and papyri are cited by their lines, and break words at them.
    kinds = (*_KEPT_MARKS, Kind.LINE) if script == Script.ALPHABETIC else _KEPT_MARKS
    marks = [
        Mark(m.at, m.kind, m.value if m.kind == Kind.LINE else "", size=m.size)
        for m in part.marks
        if m.kind in kinds and m.at < span.end
    ]
    return shifted(replace(part, roles=roles, marks=marks), 0)


def shifted(passage: Passage, start: int) -> Passage:
    by = start - passage.start
    return Passage(
        start,
        passage.chars,
        passage.roles,
        {tp + by: value for tp, value in passage.long.items()},
        {tp + by: value for tp, value in passage.before.items()},
        {tp + by: value for tp, value in passage.after.items()},
        {tp + by: value for tp, value in passage.extras.items()},
        [mark._replace(at=mark.at + by) for mark in passage.marks],
    )
