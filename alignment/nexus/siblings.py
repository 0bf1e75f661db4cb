"""Pairs what no stored alignment knows of: the readings of an apparatus's witnesses."""

from itertools import accumulate, pairwise

from alignment.engine.differences import Change, given_counterpart, paired_tokens
from alignment.engine.pieces import Counterpart, Part, Piece
from alignment.nexus.columns import Column, Relation
from editions.layers.reading import Texts
from editions.library.models import Edition
from editions.text.builder import LONGEST_PHRASE
from editions.text.excerpts import Excerpts
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import Kind


def sibling_column(passage: Passage, rows: list[Span], edition: Edition, texts: Texts) -> Column:
    """For another reading of the lead's own base text, which shares its addresses."""
    other = texts.passage(edition.text, passage.base_span.widened(LONGEST_PHRASE))
    lead, text = Excerpts([passage]), Excerpts([other])
    edges = [_edge(passage, other, row.start) for row in rows]
    edges.append(_edge(passage, other, rows[-1].end))
    found = []
    for row, (start, end) in zip(rows, pairwise(accumulate(edges, max)), strict=True):
        ours = dict(enumerate(lead.written(row.start, row.end), row.start))
        theirs = dict(enumerate(text.written(start, end), start))
        pieces = [Piece(Span(start, end), Part.TEXT)] if theirs else []
        found.append(Counterpart(pieces, paired_tokens(ours, theirs), given=True, entire=True))
    return Column(edition, Relation.ALIGNED, text, found, lead, rows)


def _edge(lead: Passage, other: Passage, gap: int) -> int:
    """What the lead omits at the start of a phrase belongs to that phrase, and not to the last."""
    edge = min(other.numbering.position(lead.numbering.tp(gap)), other.end)
    phrase = other.mark_at(edge, Kind.PHRASE)
    if phrase and other.start <= phrase.at < edge:
        omitted = lead.numbering.position(other.numbering.tp(phrase.at)) == gap
        return phrase.at if omitted else edge
    return edge


def pair_readings(column: Column) -> None:
    """What a witness adds is new to the stored alignment, though the other edition may have it."""
    for index, found in enumerate(column.counterparts):
        if column.relation is Relation.ALIGNED and not found.given and not found.moved:
            changes = {difference.change for difference in column.differences(index)}
            if changes >= {Change.ADDITION, Change.OMISSION}:
                row = column.rows[index]
                anew = given_counterpart(row, found.pieces, column.lead, column.text)
                found.fragments = anew.fragments
