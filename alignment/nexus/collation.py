"""The collation table of a passage: the links find it in each edition, and the engine sets it."""

from dataclasses import dataclass, field

from alignment.engine.collation import Row, collate
from alignment.engine.pieces import Part
from alignment.nexus.columns import Relation
from alignment.nexus.comparison import compare
from editions.formats.collatex import Token
from editions.layers.reading import Texts
from editions.library.models import Edition
from editions.text.excerpts import Excerpts
from editions.text.passage import Passage
from editions.text.span import Span, merged
from editions.text.tokens import NOTES, Role


@dataclass
class Witness:
    edition: Edition
    text: Excerpts
    units: list[Span]  # its characters or words, in its own order
    row: Row = field(default_factory=list)
    paired: dict[int, int] = field(default_factory=dict)  # its tokens, by the lead's

    @classmethod
    def of(cls, edition: Edition, text: Excerpts, spans: list[Span]) -> "Witness":
        """Without its titles and commentary."""
        body = [part for span in merged(spans) for part in text.without(span, NOTES + Role.HEADING)]
        return cls(
            edition, text, [u for span in body for u in text.units(span, edition.text.script)]
        )

    def forms(self) -> list[str]:
        return [self.text.text(unit, punctuation=False) for unit in self.units]

    def tokens(self) -> list[Token]:
        return [
            {"t": self.text.text(unit), "n": form, **self.text.numbering.base(unit).extent}
            for unit, form in zip(self.units, self.forms(), strict=True)
        ]


def collate_passage(
    lead: Edition, passage: Passage, others: list[Edition], texts: Texts
) -> list[Witness]:
    """The lead, and the editions that cover its passage. Raises `TooLong`."""
    witnesses = [Witness.of(lead, Excerpts([passage]), [passage.span])]
    rows = [row.span for row in passage.rows()]
    # What stands beside a title is a title, even where it is not marked as one.
    titles = [not witnesses[0].text.without(row, NOTES + Role.HEADING) for row in rows]
    for column in compare(lead, passage, rows, others, texts):
        if column.relation is Relation.ALIGNED and any(
            each.covered for each in column.counterparts
        ):
            found = [
                each for each, title in zip(column.counterparts, titles, strict=True) if not title
            ]
            pieces = [piece for each in found for piece in each.pieces]
            text = [span for span, part in pieces if part is Part.TEXT]
            # What only this edition has belongs to the passage if it stands inside it.
            starts, ends = {span.start for span in text}, {span.end for span in text}
            text += [
                s
                for s, part in pieces
                if part is Part.EXTRA and s.start in ends and s.end in starts
            ]
            witness = Witness.of(column.edition, column.text, text)
            fragments = (fragment for each in found for fragment in each.fragments)
            witness.paired = {f.a + i: f.b + i for f in fragments for i in range(f.length)}
            witnesses.append(witness)
    table = collate({witness.edition.reference: witness.forms() for witness in witnesses})
    for witness in witnesses:
        witness.row = table[witness.edition.reference]
    return witnesses
