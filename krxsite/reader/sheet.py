"""One section of the lead with its columns, as the rows of a table."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from django.utils.safestring import SafeString

from alignment.engine.confidence import DOUBTFUL
from alignment.engine.differences import Difference
from alignment.engine.pieces import Part, Piece
from alignment.nexus.columns import Column, Relation, Standing
from alignment.nexus.comparison import compare
from editions.layers.marks import marks_on
from editions.layers.models import Layer
from editions.layers.pending import proposed_on
from editions.layers.placing import Placed
from editions.layers.stacks import Stack
from editions.lexicon.attesting import KINDS as GLOSSED
from editions.library.models import Edition, User
from editions.text.citation import page_and_line
from editions.text.excerpts import Excerpts
from editions.text.layers.kinds.colophon import COLOPHON
from editions.text.layers.kinds.illustration import ILLUSTRATION
from editions.text.layers.kinds.translation import TRANSLATION
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import INFERRED_NOTE, NOTES, Kind, Role, Script
from krxsite.reader.address import Address
from krxsite.reader.entries import LONGEST_MARKED, EntrySetter, by_row, entries_on
from krxsite.reader.glosses import glosses_by_row
from krxsite.reader.markup import Typesetter
from krxsite.reader.naming import language_of, short_name
from krxsite.reader.overlay import Overlay
from krxsite.reader.pictured import figures_by_row
from krxsite.reader.pieces import Credit, credits_in
from krxsite.reader.section import Section
from krxsite.reader.shelf import Shelf
from krxsite.reader.signs import SignSetter
from krxsite.reader.translated import Translated, TranslationColumn

_WIDEST = 6  # columns that the style sheet tells apart
_INFERRED = "commentary inferred"
_REMARKS = {
    Relation.PENDING: "not aligned yet",
    Relation.NONE: "has no links to the lead",
    Relation.ALIGNED: "does not have this passage",
    Relation.LINKED: "does not have this passage",
}


@dataclass
class Head:
    edition: Edition
    stack: Stack
    share: int  # of the table's width
    title: str
    remark: str = ""
    lead_url: str = ""
    drop_url: str = ""


@dataclass
class Sheet:
    heads: list[Head]
    body: SafeString
    notes: list[Placed]
    has_commentary: bool
    has_differences: bool  # some column is compared token by token
    has_entries: bool
    shows_entries: bool  # in a last column
    signs: set[str]  # the names of the Leiden signs in any column
    translations: list[TranslationColumn]
    has_glosses: bool
    has_flags: bool  # on a translation

    @property
    def width(self) -> int:
        return min(len(self.heads) + len(self.translations) + self.shows_entries, _WIDEST)


def set_sheet(shelf: Shelf, address: Address, section: Section, user: User) -> Sheet:
    passage, rows = section.passage, section.rows
    lead = Excerpts([passage])
    columns = compare(address.lead, passage, rows, address.shown, shelf.texts)
    notes: list[Placed] = []
    marks = _marks(shelf, address.lead, passage, columns, user)
    translated = Translated(shelf, address, section, columns, user)
    translations = translated.columns(marks[address.lead])
    flags = [translated.flags(column) for column in columns]
    glosses = glosses_by_row(address, section, marks[address.lead], user)
    under = dict(glosses)
    for index, figure in figures_by_row(address.lead, rows, marks[address.lead]).items():
        under[index] = under.get(index, "") + figure
    marks = {edition: list(filter(_is_in_the_text, each)) for edition, each in marks.items()}
    script, witness = Script(address.lead.text.script), address.lead.witness
    entries = entries_on(
        passage, _standing(marks[address.lead]), script, shelf.witness_of(address.lead)
    )
    listed = by_row(entries if "apparatus" not in address.hidden else (), rows)
    own, *others = (
        _Cells(address, edition, text, Overlay(marks[edition], _selectable(edition, user), notes))
        for edition, text in [(address.lead, lead), *((c.edition, c.text) for c in columns)]
    )
    own.overlay.lit = address.lit
    setter = EntrySetter(passage, script, shelf.witnesses(address.lead), witness, own.signs.signs)
    if listed and not witness:
        own.overlay.lemmas = [
            each.span for each in entries if len(each.span) <= LONGEST_MARKED[script]
        ]
    chosen = section.row_at(address) if rows and address.phrase is not None else None
    stem = escape(address.stem("phrase"))
    paragraphs = {mark.at for mark in passage.marks if mark.kind == Kind.PARAGRAPH}
    credits = credits_in(shelf.work, section) if section.in_pieces else []
    html = []
    for index, (row, label) in enumerate(zip(rows, _labels(passage, rows), strict=True)):
        heading = passage.role(row.start) == Role.HEADING
        style = "title" if heading else "paragraph" if row.start in paragraphs else ""
        current = ' aria-current="true"' if index == chosen else ""
        spot = passage.numbering.spot(row.start)
        html.append(
            f'<tr id="t{spot}" class="{style}"{current}>'
            f'<th scope="row"><a href="{stem}{spot}">{label}</a></th>'
        )
        html.append(own.leading(row, next((c for c in credits if row.start in c.span), None)))
        for column, cells, flagged in zip(columns, others, flags, strict=True):
            html.append(cells.compared(column, index, flagged.get(index, "")))
        html += [each.cells[index] for each in translations]
        if listed:
            said = " ".join(map(setter.entry, listed.get(index, ())))
            html.append(
                f'<td class="apparatus" lang="{escape(language_of(address.lead))}">{said}</td>'
            )
        html.append("</tr>")
        if index in under:
            width = 1 + len(columns) + len(translations) + bool(listed)
            html.append(
                f'<tr class="glosses"><td></td><td colspan="{width}">{under[index]}</td></tr>'
            )
    noted = [
        any(role in passage.roles for role in NOTES),
        *(_has_commentary(column) for column in columns),
    ]
    share = _share(address, address.lead, noted[0])
    heads = [Head(address.lead, shelf.stacks[address.lead], share, _title(shelf, address.lead))]
    heads[0].remark = _INFERRED if INFERRED_NOTE in passage.roles else ""
    heads += [_head(shelf, address, *each) for each in zip(columns, noted[1:], strict=True)]
    aligned = any(column.relation is Relation.ALIGNED for column in columns)
    signs = {sign.name for cells in (own, *others) for sign in cells.signs.signs}
    body = SafeString("".join(html))
    has = any(noted), aligned, bool(entries), bool(listed), signs
    return Sheet(heads, body, notes, *has, translations, bool(glosses), translated.has_flags)


def _is_in_the_text(mark: Placed) -> bool:
    """The others have lines and columns of their own, but for what is proposed for the text."""
    if mark.layer.role == Layer.Role.PROPOSAL:
        return mark.layer.proposal.target_id is None
    return mark.operation.kind not in (*GLOSSED, TRANSLATION, COLOPHON, ILLUSTRATION)


def _selectable(edition: Edition, user: User) -> bool:
    """A witness is changed by an entry on the text that it varies, an anthology in its sources."""
    return user.is_authenticated and not edition.witness and not edition.work.is_anthology


def _standing(marks: Sequence[Placed]) -> list[Placed]:
    return [mark for mark in marks if mark.layer.role != Layer.Role.PROPOSAL]


def _title(shelf: Shelf, edition: Edition) -> str:
    witness = shelf.witness_of(edition)
    return (witness and witness.name) or edition.title


def _marks(
    shelf: Shelf, lead: Edition, passage: Passage, columns: list[Column], user: User
) -> dict[Edition, list[Placed]]:
    wanted = {shelf.stacks[lead]: (passage.numbering, [passage.span])}
    wanted |= {shelf.stacks[c.edition]: (c.text.numbering, c.shown) for c in columns}
    marks = marks_on(shelf.texts, wanted)
    proposed = proposed_on(user, {s: place for s, place in wanted.items() if not s.witness})
    for stack in wanted:
        # The lead has its witnesses' notes, and those of an anthology stand below their pieces.
        if (stack.edition.pk == lead.pk and stack.edition != lead) or shelf.work.is_anthology:
            marks[stack] = [each for each in marks[stack] if each.operation.kind != "note"]
    return {
        stack.edition: sorted(marks[stack] + proposed.get(stack, []), key=lambda mark: mark.span)
        for stack in wanted
    }


class _Cells:
    def __init__(
        self, address: Address, edition: Edition, text: Excerpts, overlay: Overlay
    ) -> None:
        self.marking = "differences" not in address.hidden
        self.overlay = overlay
        self.signs = SignSetter(
            _standing(overlay.marks), Script(edition.text.script), address.hidden
        )
        self.setter = Typesetter(
            text,
            punctuation=edition.is_translation or "punctuation" not in address.hidden,
            commentary="commentary" not in address.hidden,
            vertical=address.vertical and edition.text.script == Script.HAN,
            beside=edition != address.lead,
            page_labels=edition.pk != address.lead.pk and edition.type == "documentary",
            broken_words=edition == address.lead and edition.text.script == Script.ALPHABETIC,
            stem=address.led_by(edition).stem("at"),
            overlay=overlay,
            signs=self.signs,
        )
        self.opening = (
            f'<td class="{edition.text.script}" lang="{escape(language_of(edition))}"'
            f' data-name="{escape(short_name(edition))}">'
        )

    def cell(self, content: str) -> str:
        return f"{self.opening}{content}</td>"

    def leading(self, row: Span, credit: Credit | None) -> str:
        content = self.setter.pieces([Piece(row, Part.TEXT)])
        if credit is None:
            return self.cell(content)
        below = credit.html if row.end >= credit.span.end else ""
        return f'<td class="{credit.script}" lang="{escape(credit.language)}">{content}{below}</td>'

    def compared(self, column: Column, row: int, flags: str) -> str:
        found = column.counterparts[row]
        if not self.marking:
            return self.cell(flags + self.setter.pieces(found.pieces))
        marks = column.differences(row) if column.relation is Relation.ALIGNED else []
        content = self.setter.pieces(found.pieces, marks, column.lead)
        if not found.pieces and column.standing(row) is Standing.OMITTED:
            content = '<del class="omitted" lang="en">omitted</del>'
        return self.cell(flags + _signs(column, row, marks) + content)


def _signs(column: Column, row: int, marks: list[Difference]) -> str:
    if row in column.curated:
        return '<i class="sign curated" role="img" title="Linked by an editor"></i>'
    signs, found = "", column.counterparts[row]
    # Of a long stretch that has moved, only the beginning is marked.
    if found.moved and not (row and found.joined_before and column.counterparts[row - 1].moved):
        signs = '<i class="sign move" role="img" title="Stands elsewhere in this edition"></i>'
    if len(marks) > 1 and (sureness := column.confidence(row, marks)) < DOUBTFUL:
        signs += f'<i class="sign doubt" role="img" title="A doubtful link: {sureness:.2f}"></i>'
    return signs


def _labels(passage: Passage, rows: list[Span]) -> list[str]:
    labels = []
    last_page = last_line = None
    for number, row in enumerate(rows, 1):
        page, line = page_and_line(passage, row.start)
        line = "" if passage.role(row.start) == Role.HEADING else line
        repeated = (page, line) == (last_page, last_line)
        turned = f"<b>{escape(page)}</b> " if page and page != last_page else ""
        dot = "" if turned else f'<i role="img" aria-label="Phrase {number}"></i>'
        labels.append(turned + (dot if repeated or not line else f"<span>{escape(line)}</span>"))
        last_page, last_line = page, line
    return labels


def _has_commentary(column: Column) -> bool:
    return any(part is Part.COMMENTARY for each in column.counterparts for _, part in each.pieces)


def _share(address: Address, edition: Edition, noted: bool) -> int:
    if noted and "commentary" not in address.hidden:
        return 5
    return 3 if edition.text.script == Script.HAN else 4


def _head(shelf: Shelf, address: Address, column: Column, noted: bool) -> Head:
    edition = column.edition
    head = Head(
        edition, shelf.stacks[edition], _share(address, edition, noted), _title(shelf, edition)
    )
    head.drop_url = address.dropping(edition).url
    places = (span.start for each in column.counterparts for span in each.spans(Part.TEXT))
    start = next(places, None)
    head.lead_url = address.led_by(edition).moved(column.text.numbering.tp(start or 0)).url
    if start is None:
        head.remark = _REMARKS[column.relation]
    elif noted and any(INFERRED_NOTE in each.roles for each in column.text.passages):
        head.remark = _INFERRED
    return head
