"""One section of the lead with its columns, as the rows of a table."""

from dataclasses import dataclass
from html import escape

from django.utils.safestring import SafeString

from alignment.engine.confidence import DOUBTFUL
from alignment.engine.differences import Difference
from alignment.engine.pieces import Part, Piece
from alignment.nexus.columns import Column, Relation, Standing
from alignment.nexus.comparison import compare
from editions.library.models import Edition
from editions.text.citation import page_and_line
from editions.text.excerpts import Excerpts
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import INFERRED_NOTE, NOTES, Kind, Role, Script
from krxsite.reader.address import Address
from krxsite.reader.markup import Typesetter
from krxsite.reader.naming import language_of, short_name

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
            html.append(cells.compared(column, index))
        html.append("</tr>")
    noted = [
        any(role in passage.roles for role in NOTES),
        *(_has_commentary(column) for column in columns),
    ]
    heads = [Head(address.lead, _share(address, address.lead, noted[0]))]
    heads[0].remark = _INFERRED if INFERRED_NOTE in passage.roles else ""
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

    def compared(self, column: Column, row: int) -> str:
        found = column.counterparts[row]
        if not self.marking:
            return self.cell(self.setter.pieces(found.pieces))
        marks = column.differences(row) if column.relation is Relation.ALIGNED else []
        content = self.setter.pieces(found.pieces, marks, column.lead)
        if not found.pieces and column.standing(row) is Standing.OMITTED:
            content = '<del class="omitted" lang="en">omitted</del>'
        return self.cell(_signs(column, row, marks) + content)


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


def _head(address: Address, column: Column, noted: bool) -> Head:
    edition = column.edition
    head = Head(edition, _share(address, edition, noted), drop_url=address.dropping(edition).url)
    places = (span.start for each in column.counterparts for span in each.spans(Part.TEXT))
    start = next(places, None)
    head.lead_url = address.led_by(edition).moved(start or 0).url
    if start is None:
        head.remark = _REMARKS[column.relation]
    elif noted and any(INFERRED_NOTE in each.roles for each in column.text.passages):
        head.remark = _INFERRED
    return head
