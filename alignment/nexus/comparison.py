"""What other editions have for some rows of the lead, in a fixed number of queries.

A translation is tied to one edition, its anchor, and reaches all others through that one's
alignments. The pivot is the text whose alignments are read: the lead, or else its anchor.

Maps and links are stored in the base texts, and say there what has to be read. Only then are
they renumbered for the virtual texts.
"""

from collections.abc import Iterator
from itertools import chain, pairwise
from typing import TypeVar

from alignment.engine.counterparts import counterparts, paired_spans
from alignment.engine.differences import given_counterpart
from alignment.engine.pieces import Counterpart, Part, Piece
from alignment.nexus.columns import Column, Relation
from alignment.nexus.inference import lay_over
from alignment.nexus.maps import StoredMap, read_maps
from alignment.nexus.models import Anchorage
from alignment.nexus.planning import can_align
from alignment.nexus.recorded import Recorded, pieces_of, read_links, share_out
from alignment.nexus.siblings import pair_readings, sibling_column
from editions.layers.reading import Texts
from editions.library.models import BaseText, Edition
from editions.text.excerpts import Excerpts
from editions.text.passage import Passage
from editions.text.span import Span, merged
from editions.text.tokens import NOTES

T = TypeVar("T")
_NEAR = 256


def compare(
    lead: Edition, passage: Passage, rows: list[Span], others: list[Edition], texts: Texts
) -> list[Column]:
    """`rows` are consecutive spans of `passage`. An edition can stand for one of its witnesses."""
    if not rows:
        return []
    plain = [each for each in others if not each.witness and each.pk != lead.pk]
    found = _Comparison(lead, passage, rows, plain).columns(texts) if plain else []
    for each in (each for each in others if each not in plain):
        if each.pk == lead.pk:
            found.append(sibling_column(passage, rows, each, texts.reading(each)))
        else:
            found += _Comparison(lead, passage, rows, [each]).columns(texts.reading(each))
    for column in found:
        if column.edition.pk != lead.pk and (lead.witness or column.edition.witness):
            pair_readings(column)
    return sorted(found, key=lambda column: others.index(column.edition))


class _Comparison:
    def __init__(
        self, lead: Edition, passage: Passage, rows: list[Span], others: list[Edition]
    ) -> None:
        self.lead, self.rows, self.others = lead, rows, others
        self.lead_text = Excerpts([passage])
        self.anchors = _anchors([lead, *others])
        self.pivot = self.anchors.get(lead.text_id, lead.text)
        # For each row, what stands for it in the texts that links may start from.
        numbering = passage.numbering
        edges = [numbering.tp(row.start) for row in rows] + [numbering.base(rows[-1]).end]
        self.places = {lead.text_id: [[Span(*each)] for each in pairwise(edges)]}
        if self.pivot != lead.text:
            links = read_links({lead.text_id: [passage.base_span]}, [self.pivot.pk])
            shares = share_out(
                links.get((lead.text_id, self.pivot.pk), []), self.places[lead.text_id]
            )
            self.places[self.pivot.pk] = [[span for span, _ in pieces_of(s)] for s in shares]
        self.stretches = list(_stretches(self.places[self.pivot.pk]))
        self.reach = merged([_hull(stretch) for stretch in self.stretches], bridge=_NEAR)

    def columns(self, source: Texts) -> list[Column]:
        through = {anchor.pk for anchor in self.anchors.values()} - self.places.keys()
        aligned = {each.text_id for each in self.others if not each.is_translation}
        maps = read_maps(self.pivot, self.reach, through | aligned)
        for anchor in through & maps.keys():
            found = [paired_spans(each, maps[anchor].token_map) for each in self.stretches]
            self.places[anchor] = [list(chain(*each)) for each in self.by_row(found)]
        maps = {e.text_id: maps[e.text_id] for e in self.others if self.uses_map(e, maps)}
        recorded = self.recorded(maps)
        wanted = {self.pivot: self.reach} if self.pivot != self.lead.text else {}
        for edition in self.others:
            spans = [link.there.span for links in recorded[edition.text_id] for link in links]
            for span in self.reach if edition.text_id in maps else []:
                spans += maps[edition.text_id].spans_to_read(span)
            wanted[edition.text] = wanted.get(edition.text, []) + spans
        texts = source.excerpts(wanted)
        lay_over((text.pk, each) for text, excerpts in texts.items() for each in excerpts.passages)
        texts[self.lead.text] = self.lead_text
        return [
            self.column(edition, maps.get(edition.text_id), recorded[edition.text_id], texts)
            for edition in self.others
        ]

    def uses_map(self, edition: Edition, maps: dict[int, StoredMap]) -> bool:
        # A map can be left from before a manifest set the edition apart.
        apart = self.pivot == self.lead.text and not can_align(self.lead, edition)
        return edition.text_id in maps and not apart

    def recorded(self, maps: dict[int, StoredMap]) -> dict[int, list[list[Recorded]]]:
        wanted = {text: list(chain(*rows)) for text, rows in self.places.items()}
        links = read_links(wanted, [edition.text_id for edition in self.others])
        found = {}
        for text in (edition.text_id for edition in self.others):
            direct = links.get((self.lead.text_id, text), [])
            # A nexus file speaks of its own edition's phrases. Read backwards it is a last resort.
            if text in maps or any(link.forward and not link.curated for link in direct):
                direct = [link for link in direct if link.forward or link.curated]
            found[text] = share_out(direct, self.places[self.lead.text_id])
            anchor = self.anchors[text].pk if text in self.anchors else None
            if anchor in self.places and anchor != self.lead.text_id:
                through = share_out(links.get((anchor, text), []), self.places[anchor])
                found[text] = [
                    own or other for own, other in zip(found[text], through, strict=True)
                ]
        return found

    def column(
        self,
        edition: Edition,
        stored: StoredMap | None,
        recorded: list[list[Recorded]],
        texts: dict[BaseText, Excerpts],
    ) -> Column:
        text = texts[edition.text]
        relation = self.relation(edition, stored, any(recorded))
        found = [Counterpart(covered=False) for _ in self.rows]
        if stored:
            pivot = texts[self.pivot]
            token_map = stored.between(pivot, text)
            if self.pivot == self.lead.text:
                found = counterparts(self.rows, token_map, pivot, text)
            else:
                stretches = (list(map(pivot.numbering.span, each)) for each in self.stretches)
                found = self.joined([counterparts(s, token_map, pivot, text) for s in stretches])
        if stored and stored.catchwords:
            for each in found:
                each.pieces = _own_glosses(each, text)
        column = Column(edition, relation, text, found, self.lead_text, self.rows)
        column.anchor = self.anchors.get(edition.text_id)
        for index, links in enumerate(recorded):
            if links := [link.between(self.lead_text, text) for link in links]:
                _overrule(
                    column, index, links, in_map=bool(stored) and self.pivot == self.lead.text
                )
        return column

    def relation(self, edition: Edition, stored: StoredMap | None, recorded: bool) -> Relation:
        if can_align(self.lead, edition) and not (stored and stored.catchwords):
            return Relation.ALIGNED if stored or recorded else Relation.PENDING
        linked = stored or recorded or edition.text_id in self.anchors or edition.text == self.pivot
        return Relation.LINKED if linked else Relation.NONE

    def by_row(self, found: list[list[T]]) -> list[list[T]]:
        """Regroup what was found for the pivot's spans by the lead's rows."""
        by_span = {
            span: item
            for stretch, items in zip(self.stretches, found, strict=True)
            for span, item in zip(stretch, items, strict=True)
        }
        return [[by_span[span] for span in row] for row in self.places[self.pivot.pk]]

    def joined(self, computed: list[list[Counterpart]]) -> list[Counterpart]:
        return [
            Counterpart(
                sorted(piece for each in row for piece in each.pieces),
                covered=any(each.covered for each in row),
            )
            for row in self.by_row(computed)
        ]


def _own_glosses(found: Counterpart, text: Excerpts) -> list[Piece]:
    """Without the catchwords that found no place, and the glosses on those."""
    ends = {span.end for span in found.spans(Part.TEXT)}
    pieces = [piece for piece in found.pieces if piece.part is Part.TEXT]
    for span in found.spans(Part.COMMENTARY):
        roles = text.roles(span.start, span.end)
        if span.start in ends and (length := len(roles) - len(roles.lstrip(NOTES))):
            pieces.append(Piece(Span(span.start, span.start + length), Part.COMMENTARY))
    return sorted(pieces)


def _overrule(column: Column, index: int, links: list[Recorded], *, in_map: bool) -> None:
    row, computed, pieces = column.rows[index], column.counterparts[index], pieces_of(links)
    if curated := links[-1].curated:
        column.curated[index] = curated
        # The map has an editor's link already. Only for the very row does it fix the edges too.
        if in_map and (
            len(links) > 1
            or column.lead.without(row, NOTES) != column.lead.without(links[0].here, NOTES)
        ):
            return
        taken = [piece.span for piece in pieces]
        for other in column.counterparts:
            other.pieces = [
                Piece(s, part) for span, part in other.pieces for s in span.minus(taken)
            ]
        pieces = sorted(
            pieces + [p for p in computed.pieces if pieces and p.part is Part.COMMENTARY]
        )
    found = Counterpart(pieces, given=True)
    if column.relation is Relation.ALIGNED:
        found = given_counterpart(row, pieces, column.lead, column.text)
    column.counterparts[index] = found


def _anchors(editions: list[Edition]) -> dict[int, BaseText]:
    translations = [e.text_id for e in editions if e.text.translates and e.is_translation]
    found = Anchorage.objects.filter(translation__in=translations).select_related("anchor")
    return {each.translation_id: each.anchor for each in found} if translations else {}


def _stretches(rows: list[list[Span]]) -> Iterator[list[Span]]:
    """The spans in order, in lists within which each begins where the last ends."""
    stretch: list[Span] = []
    for span in sorted({span for row in rows for span in row}):
        if stretch and stretch[-1].end != span.start:
            yield stretch
            stretch = []
        stretch.append(span)
    if stretch:
        yield stretch


def _hull(stretch: list[Span]) -> Span:
    return Span(stretch[0].start, stretch[-1].end)
