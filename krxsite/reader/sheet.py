"""One section of the lead with its columns, as the rows of a table."""

from dataclasses import dataclass
from html import escape

from django.utils.safestring import SafeString

from alignment.engine.counterparts import Counterpart, Part, Piece
from alignment.engine.differences import differences
from alignment.nexus.comparison import Column, Relation, compare
from editions.library.models import Edition
from editions.text.citation import page_and_line
from editions.text.excerpts import Excerpts
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import Kind, Role, Script
from krxsite.reader.address import Address
from krxsite.reader.markup import Typesetter
from krxsite.reader.naming import language_of, short_name

_REMARKS = {
    Relation.PENDING: "not aligned yet",
    Relation.NONE: "has no links to the lead",
    Relation.ALIGNED: "does not have this passage",
    Relation.LINKED: "does not have this passage",
}


@dataclass
class Head:
    edition: Edition
    share: int  # of the table's width
    remark: str = ""
    lead_url: str = ""
    drop_url: str = ""


@dataclass
class Sheet:
    heads: list[Head]
    body: SafeString
    footnotes: list[str]
    has_commentary: bool
    has_differences: bool  # some column is compared token by token


def set_sheet(address: Address, passage: Passage) -> Sheet:
    rows = [row.span for row in passage.rows()]
    lead = Excerpts([passage])
    columns = compare(address.lead, passage, rows, address.shown)
    footnotes: list[str] = []
    own = _Cells(address, address.lead, lead, footnotes)
    others = [_Cells(address, column.edition, column.text, footnotes) for column in columns]
    stem = escape(address.stem("phrase"))
    paragraphs = {mark.at for mark in passage.marks if mark.kind == Kind.PARAGRAPH}
    html = []
    for index, (row, label) in enumerate(zip(rows, _labels(passage, rows), strict=True)):
        heading = passage.role(row.start) == Role.HEADING
        style = "title" if heading else "paragraph" if row.start in paragraphs else ""
        selected = address.phrase is not None and address.phrase in row
        current = ' aria-current="true"' if selected else ""
        html.append(
            f'<tr id="t{row.start}" class="{style}"{current}>'
            f'<th scope="row"><a href="{stem}{row.start}">{label}</a></th>'
        )
        html.append(own.cell(own.setter.pieces([Piece(row, Part.TEXT)])))
        for column, cells in zip(columns, others, strict=True):
            html.append(cells.compared(row, column.counterparts[index], column, lead))
        html.append("</tr>")
    noted = [Role.NOTE in passage.roles, *(_has_commentary(column) for column in columns)]
    heads = [Head(address.lead, _share(address, address.lead, noted[0]))]
    heads += [_head(address, *each) for each in zip(columns, noted[1:], strict=True)]
    aligned = any(column.relation is Relation.ALIGNED for column in columns)
    return Sheet(heads, SafeString("".join(html)), footnotes, any(noted), aligned)


class _Cells:
    def __init__(
        self, address: Address, edition: Edition, text: Excerpts, footnotes: list[str]
    ) -> None:
        self.marking = "differences" not in address.hidden
        self.setter = Typesetter(
            text,
            punctuation=edition.is_translation or "punctuation" not in address.hidden,
            commentary="commentary" not in address.hidden,
            vertical=address.vertical and edition.text.script == Script.HAN,
            beside=edition != address.lead,
            page_labels=edition != address.lead and edition.type == "documentary",
            stem=address.led_by(edition).stem("at"),
            footnotes=footnotes,
        )
        self.opening = (
            f'<td class="{edition.text.script}" lang="{escape(language_of(edition))}"'
            f' data-name="{escape(short_name(edition))}">'
        )

    def cell(self, content: str) -> str:
        return f"{self.opening}{content}</td>"

    def compared(self, row: Span, found: Counterpart, column: Column, lead: Excerpts) -> str:
        if column.relation is not Relation.ALIGNED or not self.marking:
            return self.cell(self.setter.pieces(found.pieces))
        if not found.pieces and is_omitted(row, found, lead):
            return self.cell('<del class="omitted" lang="en">omitted</del>')
        marks = differences(row, found, lead, column.text)
        return self.cell(self.setter.pieces(found.pieces, marks, lead))


def is_omitted(row: Span, found: Counterpart, lead: Excerpts) -> bool:
    """Another edition is not expected to share the lead's headings and notes."""
    return found.covered and bool(lead.without(row, [Role.HEADING, Role.NOTE]))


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


def _head(address: Address, column: Column, noted: bool) -> Head:
    edition = column.edition
    head = Head(edition, _share(address, edition, noted), drop_url=address.dropping(edition).url)
    places = (span.start for each in column.counterparts for span in each.spans(Part.TEXT))
    start = next(places, None)
    head.lead_url = address.led_by(edition).moved(start or 0).url
    if start is None:
        head.remark = _REMARKS[column.relation]
    return head
