"""Groups what the editions have for one phrase into readings, each with its witnesses."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from django.utils.safestring import SafeString

from alignment.engine.differences import Change, Difference
from alignment.engine.pieces import Piece
from editions.library.models import Edition
from editions.text.citation import citation
from editions.text.excerpts import Excerpts
from krxsite.reader.address import Address
from krxsite.reader.markup import Typesetter
from krxsite.reader.naming import language_of, short_name


@dataclass
class Witness:
    edition: Edition
    url: str
    place: str
    confidence: float | None = None
    remarks: Sequence[str] = ()


@dataclass
class Reading:
    html: SafeString
    language: str
    script: str
    distance: tuple[int, int]  # from the lead: differences of substance, and all of them
    catchword: str = ""
    adopted: str = ""  # the lead's phrase with this reading, if that is another
    credit: str = ""  # the reason for adopting it
    witnesses: list[Witness] = field(default_factory=list)


@dataclass
class Excerpt:
    edition: Edition
    text: Excerpts
    pieces: list[Piece]
    differences: Sequence[Difference] = ()
    confidence: float | None = None
    remarks: list[str] = field(default_factory=list)
    catchword: str = ""
    adopted: str = ""

    @property
    def tokens(self) -> tuple[str, ...]:
        return tuple(t for span, _ in self.pieces for t in self.text.written(span.start, span.end))

    @property
    def punctuated(self) -> bool:
        after = self.text.at(self.pieces[0].span.start).after
        return any(
            after.get(tp, "").strip() for s, _ in self.pieces for tp in range(s.start, s.end)
        )


def grouped(address: Address, excerpts: Iterable[Excerpt], lead: Excerpts) -> list[Reading]:
    """Editions agree if their tokens do, whatever their punctuation."""
    equal: dict[tuple[str, ...], list[Excerpt]] = {}
    for excerpt in excerpts:
        if excerpt.pieces:
            equal.setdefault(excerpt.tokens, []).append(excerpt)
    return [_reading(address, members, lead) for members in equal.values()]


def _reading(address: Address, members: list[Excerpt], lead: Excerpts) -> Reading:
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
    html = Typesetter(shown.text, punctuation, beside=True).pieces(
        shown.pieces, shown.differences, lead
    )
    sizes = [(each.change, max(len(each.lead), len(each.other))) for each in members[0].differences]
    distance = sum(n for change, n in sizes if change is not Change.FORM), len(sizes)
    reading = Reading(
        SafeString(html),
        language_of(edition),
        edition.text.script,
        distance,
        shown.catchword,
        shown.adopted,
    )
    if lenders := [member for member in members if member.adopted]:
        reading.adopted = lenders[0].adopted
        reading.credit = f"The reading of {', '.join(short_name(e.edition) for e in lenders)}."
    # The punctuation shown is that of the first witness.
    for member in sorted(members, key=lambda each: each is not shown):
        start = member.pieces[0].span.start
        url = address.led_by(member.edition).selecting(*member.text.numbering.spot(start)).url
        place = citation(member.text.at(start), start)
        reading.witnesses.append(
            Witness(member.edition, url, place, member.confidence, member.remarks)
        )
    return reading
