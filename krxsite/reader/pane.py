"""The variant pane: one phrase in every edition, then its commentaries and translations."""

from collections.abc import Iterable
from dataclasses import dataclass

from alignment.engine.confidence import DOUBTFUL
from alignment.engine.differences import Change
from alignment.engine.pieces import Counterpart, Part, Piece
from alignment.nexus.columns import Column, Relation, Standing
from alignment.nexus.comparison import compare
from alignment.nexus.models import CuratedLink
from alignment.nexus.planning import can_align
from editions.layers.stacks import Stack
from editions.library.models import Edition
from editions.text.citation import citation
from editions.text.excerpts import Excerpts
from editions.text.passage import Passage
from editions.text.slots import Spot
from editions.text.span import Span
from editions.text.tokens import INFERRED_NOTE, NOTES, Kind, Mark, Role
from krxsite.reader.address import Address
from krxsite.reader.adopting import adopted
from krxsite.reader.annotations import Annotations, annotations_on
from krxsite.reader.pictured import Pictured, pictured
from krxsite.reader.readings import Excerpt, Reading, Witness, grouped
from krxsite.reader.recorded import Recorded, recorded_on
from krxsite.reader.section import Section
from krxsite.reader.shelf import Shelf

_LONGEST_LEMMA = 24  # phrases
_MOST_SPOTS = 60


@dataclass
class Pane:
    place: str
    recorded: list[Recorded]
    compared: bool  # with other editions
    permanent_url: str
    close_url: str
    readings: list[Reading]
    omitted: list[Witness]
    commentaries: list[list[Reading]]  # one list for each group of editions
    translations: list[Reading]
    remarks: list[Mark]  # the source's comments and running titles
    annotations: Annotations
    passage: Passage
    body: list[Span]  # the phrase's tokens in it, without the notes on it
    first: Spot
    last: Spot
    absent: list[Edition]
    pending: list[Edition]
    curated: list[CuratedLink]
    pictured: list[Pictured]

    @property
    def spots(self) -> list[tuple[str, Spot]]:
        tps = [tp for span in self.body for tp in range(span.start, span.end)][:_MOST_SPOTS]
        return [
            (self.passage.chars[tp - self.passage.start], self.passage.numbering.spot(tp))
            for tp in tps
        ]


def set_pane(shelf: Shelf, address: Address, section: Section) -> Pane:
    passage, rows, index = section.passage, section.rows, section.row_at(address)
    row, lead = rows[index], Excerpts([passage])
    spot = lead.numbering.spot(row.start)
    others = [each for each in shelf.editions if each.pk != address.lead.pk]
    # With the whole section, so that the pane divides the text exactly as the columns do.
    columns = compare(address.lead, passage, rows, others, shelf.texts)
    own = [Counterpart(_parts_of(each, lead)) for each in rows]
    itself = Column(address.lead, Relation.ALIGNED, lead, own, lead, rows)
    texts = [Excerpt(address.lead, lead, _only(own[index], Part.TEXT))]
    texts += [_text_of(column, index) for column in columns if not _quotes(address, column)]
    for excerpt in texts:
        _name_layers(excerpt, shelf.stacks[excerpt.edition])
    comments = [_comment_of(c, index, _quotes(address, c)) for c in [itself, *columns]]
    aligned = [column for column in columns if column.relation is Relation.ALIGNED]
    readings = grouped(address, (e for e in texts if not e.edition.is_translation), lead)
    body = lead.without(row, NOTES) or [row]
    groups = dict.fromkeys(excerpt.edition.group_id for excerpt in comments if excerpt.pieces)
    curated = [column.curated[index] for column in columns if index in column.curated]
    annotations = annotations_on(shelf, address.lead, lead, index, row, columns)
    return Pane(
        place=citation(passage, row.start),
        recorded=recorded_on(shelf, address, passage, annotations.entries, annotations.signs),
        compared=bool(others),
        permanent_url=Address(address.work, address.lead, layers=address.layers)
        .selecting(*spot)
        .url,
        close_url=address.moved(spot.tp).url,
        readings=sorted(readings, key=lambda reading: reading.distance),
        omitted=[
            _near(address, c, index) for c in columns if c.standing(index) is Standing.OMITTED
        ],
        commentaries=[
            grouped(address, _legible_first(e for e in comments if e.edition.group_id == g), lead)
            for g in groups
        ],
        translations=grouped(address, (e for e in texts if e.edition.is_translation), lead),
        remarks=[m for m in passage.marks_in(row) if m.kind == Kind.ASIDE],
        annotations=annotations,
        passage=passage,
        body=body,
        first=lead.numbering.spot(body[0].start),
        last=lead.numbering.spot(body[-1].end - 1),
        absent=[column.edition for column in aligned if not column.counterparts[index].covered],
        pending=[column.edition for column in columns if column.relation is Relation.PENDING],
        curated=list(CuratedLink.objects.of_work(address.lead.work).filter(pk__in=curated)),
        pictured=pictured(texts, shelf.texts),
    )


def _name_layers(excerpt: Excerpt, stack: Stack) -> None:
    """What a layer makes of an edition is not that edition's reading."""
    for layer, number in stack.unusual:
        excerpt.remarks.append(
            f"at revision {number}" if layer.is_current else f"with {layer.title}"
        )
        excerpt.adopted = ""


def _parts_of(row: Span, lead: Excerpts) -> list[Piece]:
    text = lead.without(row, NOTES)
    notes = [Piece(span, Part.COMMENTARY) for span in row.minus(text)]
    return sorted([Piece(span, Part.TEXT) for span in text] + notes)


def _quotes(address: Address, column: Column) -> bool:
    """It has catchwords, which are no readings of the phrase."""
    annotated = any(each.spans(Part.COMMENTARY) for each in column.counterparts)
    return (
        column.relation is Relation.LINKED and annotated and can_align(address.lead, column.edition)
    )


def _comment_of(column: Column, index: int, quotes: bool) -> Excerpt:
    """A comment that follows several phrases is on each of them."""
    own = column.counterparts[index]
    excerpt = Excerpt(column.edition, column.text, _only(own, Part.COMMENTARY))
    if quotes:
        excerpt.catchword = "、".join(
            column.text.text(s, punctuation=False) for s in own.spans(Part.TEXT)
        )
    elif own.pieces and column.lead.without(column.rows[index], Role.HEADING):
        for ahead, later in enumerate(column.counterparts[index + 1 :][:_LONGEST_LEMMA], 1):
            if not excerpt.pieces and (pieces := _only(later, Part.COMMENTARY)):
                excerpt.pieces = pieces
                excerpt.remarks = [f"stands {ahead} phrase{'s' * (ahead > 1)} later"]
    if any(INFERRED_NOTE in column.text.roles(span.start, span.end) for span, _ in excerpt.pieces):
        excerpt.remarks.append("inferred")
    return excerpt


def _near(address: Address, column: Column, index: int) -> Witness:
    """An edition that omits a row opens where it has the nearest one."""
    start = next((span.start for span in column.nearest_text(index)), 0)
    spot = column.text.numbering.spot(start)
    return Witness(column.edition, address.led_by(column.edition).selecting(*spot).url, "")


def _only(found: Counterpart, part: Part) -> list[Piece]:
    return [piece for piece in found.pieces if piece.part is part]


def _text_of(column: Column, index: int) -> Excerpt:
    found = column.counterparts[index]
    excerpt = Excerpt(column.edition, column.text, _only(found, Part.TEXT))
    if column.relation is Relation.ALIGNED and excerpt.pieces:
        every = column.differences(index)
        excerpt.confidence = column.confidence(index, every)
        excerpt.remarks = ["moved"] * found.moved + ["doubtful"] * (excerpt.confidence < DOUBTFUL)
        excerpt.differences = [
            each
            for each in every
            if each.change is not Change.MOVE
            and any(
                s.start <= each.other.start and each.other.end <= s.end for s, _ in excerpt.pieces
            )
        ]
        excerpt.adopted = adopted(column, index, excerpt.differences)
    return excerpt


def _legible_first(excerpts: Iterable[Excerpt]) -> list[Excerpt]:
    return sorted((each for each in excerpts if each.pieces), key=lambda each: not each.punctuated)
