"""Senses and rhetorical devices, each under its line, with what peers have said of it."""

from bisect import bisect_right
from collections.abc import Sequence
from html import escape

from editions.layers.models import Layer
from editions.layers.placing import Placed
from editions.lexicon.attesting import KINDS, article_in
from editions.lexicon.lookup import Line, lines_of
from editions.lexicon.standing import Standing, standings
from editions.library.models import User
from editions.text.excerpts import Excerpts
from editions.text.layers.kinds.sense import SENSE
from krxsite.reader.address import Address
from krxsite.reader.pane import Pane
from krxsite.reader.section import Section

_LONGEST_GLOSS = 240
_MOST_WORDS = 40
_UNREVIEWED = Standing()


def glosses_by_row(
    address: Address, section: Section, marks: Sequence[Placed], user: User
) -> dict[int, str]:
    marks = [m for m in marks if m.operation.kind in KINDS and m.layer.role != Layer.Role.PROPOSAL]
    if not marks:
        return {}
    lines = lines_of(article_in(mark.operation) for mark in marks)
    reviewed = standings(address.lead.pk, [mark.operation.id for mark in marks])
    said = {key: _said(line) for key, line in lines.items()}
    starts, passage = [row.start for row in section.rows], section.passage
    rows: dict[int, list[str]] = {}
    # Devices first, and those without a word of their own last.
    for mark in sorted(
        marks, key=lambda m: (m.operation.kind == SENSE, "loose" in m.operation.payload)
    ):
        operation, span = mark.operation, mark.span
        key, url = article_in(operation), f"/lexicon/attestations/{mark.layer.pk}/{operation.id}/"
        word, rest = said.get(key) or (
            "",
            f"<span></span><span>{escape(operation.payload['label'])}</span>",
        )
        if operation.kind != SENSE:
            word, rest = '<span class="rubric">Rhetoric</span>', _device(lines.get(key), mark)
        elif "loose" in operation.payload:
            word += ' <abbr title="Its place in the phrase is not known">?</abbr>'
        elif key not in lines:
            word = f'<b lang="lzh">{escape(operation.quote)}</b>'
        elif not _spells(lines[key], written := passage.text(span, punctuation=False)):
            word = f'<b lang="lzh">{escape(written or operation.quote)}</b> for {word}'
        ends = ""
        if user.pk and span and span.within(passage.span) == span:
            spot = passage.numbering.spot
            ends = f' data-first="{spot(span.start)}" data-last="{spot(span.end - 1)}"'
        rows.setdefault(max(bisect_right(starts, min(span.start, mark.token)) - 1, 0), []).append(
            f"<li{ends}><span>{word}</span>{rest}"
            f"{peers(url, operation.author, reviewed.get(operation.id, _UNREVIEWED), user)}</li>"
        )
    return {row: f"<ul>{''.join(items)}</ul>" for row, items in rows.items()}


def _spells(line: Line, written: str) -> bool:
    return bool(line.word and written in line.word.split(" / "))


def _said(line: Line) -> tuple[str, str]:
    """Of a sense: its word, and its concept with its gloss."""
    gloss = line.gloss if len(line.gloss) <= _LONGEST_GLOSS else f"{line.gloss[:_LONGEST_GLOSS]}…"
    concept = "<span></span>"
    if line.concept_key:
        url = f"/lexicon/concepts/{line.concept_key}/"
        concept = f'<a class="concept" href="{url}">{escape(line.concept or "")}</a>'
    state = "" if line.state == "approved" else f' <span class="state">{line.state}</span>'
    return (
        f'<b lang="lzh">{escape(line.word or "")}</b> <i>{escape(line.reading or "")}</i>',
        f'{concept}<a class="gloss" href="/lexicon/senses/{line.key}/">'
        f"<b>{escape(line.function or '')}</b> <i>{escape(line.feature or '')}</i> "
        f"{escape(gloss)}{state}</a>",
    )


def _device(line: Line | None, mark: Placed) -> str:
    payload, quote = mark.operation.payload, mark.operation.quote
    name = escape(line.name if line else payload["label"])
    link = f'<a class="concept" href="/lexicon/devices/{payload["device"]}/">{name}</a>'
    words = quote if len(quote) <= 12 else f"{quote[:5]}…{quote[-5:]}"
    note = escape(payload["note"])
    return f'{link}<span class="gloss"><q lang="lzh">{escape(words)}</q> {note}</span>'


def peers(url: str, author: str, standing: Standing, user: User) -> str:
    """Its standing and, for one who is signed in, the buttons that change that."""
    by = f'<a class="by" href="{url}" title="Its history and comments">{escape(author) or "…"}'
    by += (
        f' <span title="Comments">❝{standing.comments}</span></a>' if standing.comments else "</a>"
    )
    if standing is _UNREVIEWED and not user.pk:
        return f'<span class="peers">{by}</span>'
    vote, own = standing.vote_of(user.pk), author.casefold() == user.get_username().casefold()
    buttons = [
        ("approve", "Approve", standing.approvals, vote == "approve", not own),
        ("delete", "Vote to delete", standing.objections, vote == "delete", not own),
        ("example", "A model example", int(standing.example), standing.example, not own),
    ]
    html = []
    for name, title, count, pressed, allowed in buttons:
        number = count if count and name != "example" else ""
        if user.pk and allowed:
            html.append(
                f'<button class="{name}" title="{title}" aria-pressed="{str(pressed).lower()}"'
                f' aria-label="{title}">{number}</button>'
            )
        elif count:
            html.append(f'<span class="{name} given" role="img" title="{title}">{number}</span>')
    if user.pk:
        html.append(f'<a class="comment" href="{url}" title="Comment" aria-label="Comment"></a>')
    return f'<span class="peers">{by}{"".join(html)}</span>'


def words_in(address: Address, pane: Pane) -> list[tuple[str, str]]:
    """Of the pane's phrase, each with the address of its senses."""
    passage, lead = pane.passage, address.lead
    if lead.is_translation or lead.witness:
        return []
    text, spot = Excerpts([passage]), passage.numbering.spot
    units = [unit for span in pane.body for unit in text.units(span, lead.text.script)]
    stem = f"{address.path}senses/?{address.query}&version={lead.text.version}"
    return [
        (passage.text(u, punctuation=False), f"{stem}&from={spot(u.start)}&to={spot(u.end - 1)}")
        for u in units[:_MOST_WORDS]
    ]
