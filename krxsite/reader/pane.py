"""The variant pane: one phrase in every edition, then its commentaries and translations."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from django.utils.safestring import SafeString

from alignment.engine.counterparts import Counterpart, Part, Piece
from alignment.engine.differences import Change, Difference, differences
from alignment.nexus.comparison import Column, Relation, compare
from editions.library.models import Edition
from editions.text.citation import citation
from editions.text.excerpts import Excerpts
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import Kind, Mark, Role
from krxsite.reader.address import Address
from krxsite.reader.markup import Typesetter
from krxsite.reader.naming import language_of
from krxsite.reader.sheet import is_omitted


@dataclass
class Witness:
    edition: Edition
    url: str
    place: str


@dataclass
class Reading:
    html: SafeString
    language: str
    script: str
    distance: tuple[int, int]  # from the lead: differences of substance, and all of them
    witnesses: list[Witness] = field(default_factory=list)


@dataclass
class Pane:
    place: str
    permanent_url: str
    close_url: str
    readings: list[Reading]
    omitted: list[Witness]
    commentaries: list[list[Reading]]  # one list for each group of editions
    translations: list[Reading]
    remarks: list[Mark]  # the source's footnotes and comments
    absent: list[Edition]
    pending: list[Edition]


@dataclass
class _Excerpt:
    edition: Edition
    text: Excerpts
    pieces: list[Piece]
    differences: Sequence[Difference] = ()

    @property
    def tokens(self) -> tuple[str, ...]:
        return tuple(t for span, _ in self.pieces for t in self.text.written(span.start, span.end))

    @property
    def punctuated(self) -> bool:
        after = self.text.at(self.pieces[0].span.start).after
        return any(
            after.get(tp, "").strip() for s, _ in self.pieces for tp in range(s.start, s.end)
        )


def set_pane(address: Address, editions: list[Edition], passage: Passage, tp: int) -> Pane:
    rows = [each.span for each in passage.rows()]
    index = next(index for index, span in enumerate(rows) if tp in span)
    row, lead = rows[index], Excerpts([passage])
    # With the whole section, so that the pane divides the text exactly as the columns do.
    columns = compare(address.lead, passage, rows, [e for e in editions if e != address.lead])
    found = [(column, column.counterparts[index]) for column in columns]
    root = lead.without(row, [Role.NOTE])
    notes = lead.without(row, [role for role in Role if role is not Role.NOTE])
    texts = [_Excerpt(address.lead, lead, [Piece(span, Part.TEXT) for span in root])]
    texts += [_text_of(column, each, row, lead) for column, each in found]
    comments = [_Excerpt(address.lead, lead, [Piece(span, Part.COMMENTARY) for span in notes])]
    comments += [_Excerpt(c.edition, c.text, _only(each, Part.COMMENTARY)) for c, each in found]
    lacking = [
        (c, e) for c, e in found if c.relation is Relation.ALIGNED and not e.spans(Part.TEXT)
    ]
    readings = _grouped(address, (e for e in texts if not e.edition.is_translation), lead)
    groups = dict.fromkeys(excerpt.edition.group_id for excerpt in comments if excerpt.pieces)
    return Pane(
        place=citation(passage, row.start),
        permanent_url=Address(address.work, address.lead).selecting(row.start).url,
        close_url=address.moved(row.start).url,
        readings=sorted(readings, key=lambda reading: reading.distance),
        omitted=[_near(address, c, index) for c, each in lacking if is_omitted(row, each, lead)],
        commentaries=[
            _grouped(address, _legible_first(e for e in comments if e.edition.group_id == g), lead)
            for g in groups
        ],
        translations=_grouped(address, (e for e in texts if e.edition.is_translation), lead),
        remarks=[m for m in passage.marks_in(row) if m.kind in (Kind.FOOTNOTE, Kind.ASIDE)],
        absent=[c.edition for c, each in lacking if not each.covered and not each.pieces],
        pending=[column.edition for column in columns if column.relation is Relation.PENDING],
    )


def _near(address: Address, column: Column, index: int) -> Witness:
    """An edition that omits a row opens where it has the nearest one."""
    rows = sorted(enumerate(column.counterparts), key=lambda each: abs(each[0] - index))
    start = next((span.start for _, row in rows for span in row.spans(Part.TEXT)), 0)
    return Witness(column.edition, address.led_by(column.edition).selecting(start).url, "")


def _only(found: Counterpart, part: Part) -> list[Piece]:
    return [piece for piece in found.pieces if piece.part is part]


def _text_of(column: Column, found: Counterpart, row: Span, lead: Excerpts) -> _Excerpt:
    excerpt = _Excerpt(column.edition, column.text, _only(found, Part.TEXT))
    if column.relation is Relation.ALIGNED:
        excerpt.differences = [
            difference
            for difference in differences(row, found, lead, column.text)
            if any(
                span.start <= difference.other.start and difference.other.end <= span.end
                for span, _ in excerpt.pieces
            )
        ]
    return excerpt


def _legible_first(excerpts: Iterable[_Excerpt]) -> list[_Excerpt]:
    return sorted((each for each in excerpts if each.pieces), key=lambda each: not each.punctuated)


def _grouped(address: Address, excerpts: Iterable[_Excerpt], lead: Excerpts) -> list[Reading]:
    """Editions agree if their tokens do, whatever their punctuation."""
    equal: dict[tuple[str, ...], list[_Excerpt]] = {}
    for excerpt in excerpts:
        if excerpt.pieces:
            equal.setdefault(excerpt.tokens, []).append(excerpt)
    return [_reading(address, members, lead) for members in equal.values()]


def _reading(address: Address, members: list[_Excerpt], lead: Excerpts) -> Reading:
    in_view = (address.lead, *address.columns)
    shown = min(
        members,
        key=lambda each: (
            each.edition != address.lead,
            not each.punctuated,
            each.edition not in in_view,
        ),
    )
    edition = shown.edition
    punctuation = edition.is_translation or "punctuation" not in address.hidden
    html = Typesetter(shown.text, punctuation).pieces(shown.pieces, shown.differences, lead)
    sizes = [(each.change, max(len(each.lead), len(each.other))) for each in members[0].differences]
    distance = sum(n for change, n in sizes if change is not Change.FORM), len(sizes)
    reading = Reading(SafeString(html), language_of(edition), edition.text.script, distance)
    # The punctuation shown is that of the first witness.
    for member in sorted(members, key=lambda each: each is not shown):
        start = member.pieces[0].span.start
        url = address.led_by(member.edition).selecting(start).url
        place = citation(member.text.at(start), start)
        reading.witnesses.append(Witness(member.edition, url, place))
    return reading
