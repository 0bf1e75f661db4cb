"""One edition beside the lead: its counterparts, and what can be said of each."""

from dataclasses import dataclass, field
from enum import StrEnum

from alignment.engine.confidence import confidence
from alignment.engine.differences import Difference, differences
from alignment.engine.pieces import Counterpart, Part
from editions.formats.records import GroupType
from editions.library.models import BaseText, Edition
from editions.text.excerpts import Excerpts
from editions.text.span import Span, merged
from editions.text.tokens import NOTES, Role, Script


class Relation(StrEnum):
    ALIGNED = "aligned"  # token by token, so differences can be told
    LINKED = "linked"  # phrase by phrase, as a translation is, or by catchwords
    PENDING = "pending"  # the pair has not been aligned yet
    NONE = "none"


class Standing(StrEnum):
    PRESENT = "present"
    OMITTED = "omitted"  # the edition has the passage, but not this phrase
    NOT_COVERED = "not-covered"
    RELATED = "related"  # its group is of type other
    UNKNOWN = "unknown"  # the pair is not aligned


@dataclass
class Column:
    edition: Edition
    relation: Relation
    text: Excerpts
    counterparts: list[Counterpart]  # one for each row
    lead: Excerpts
    rows: list[Span]
    curated: dict[int, int] = field(default_factory=dict)  # the ids of editors' links, by row
    anchor: BaseText | None = None  # that it translates

    @property
    def shown(self) -> list[Span]:
        """All that it has for the rows, but for what is folded."""
        pieces = (piece for each in self.counterparts for piece in each.pieces)
        return merged([span for span, part in pieces if part is not Part.FOLDED])

    def differences(self, row: int) -> list[Difference]:
        by_words = self.edition.text.script == Script.ALPHABETIC
        found = self.counterparts[row]
        return differences(self.rows[row], found, self.lead, self.text, by_words=by_words)

    def confidence(self, row: int, known: list[Difference] | None = None) -> float:
        """`known` are the row's differences, if the caller has them."""
        found = self.counterparts[row]
        if found.given or row in self.curated or not found.fragments:
            return 1.0
        if self.relation is not Relation.ALIGNED:
            quoted = sum(fragment.length for fragment in found.fragments)
            return round(quoted / (quoted + 1), 2)
        known = self.differences(row) if known is None else known
        return confidence(self.rows[row], found, known, self.lead, self.text)

    def nearest_text(self, row: int) -> list[Span]:
        """The row's own counterpart or, if it has none, that of the nearest row with one."""
        by_distance = sorted(range(len(self.rows)), key=lambda other: abs(other - row))
        return next(filter(None, (self.counterparts[n].spans(Part.TEXT) for n in by_distance)), [])

    def standing(self, row: int) -> Standing:
        found = self.counterparts[row]
        if found.spans(Part.TEXT):
            return Standing.PRESENT
        if self.relation in (Relation.PENDING, Relation.NONE):
            related = self.edition.group_type == GroupType.OTHER
            return Standing.RELATED if related else Standing.UNKNOWN
        # Another edition is not expected to share the lead's headings and notes.
        expected = self.lead.without(self.rows[row], NOTES + Role.HEADING)
        told = found.given or (self.relation is Relation.ALIGNED and found.covered and expected)
        return Standing.OMITTED if told else Standing.NOT_COVERED
