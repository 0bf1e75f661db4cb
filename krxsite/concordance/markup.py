"""The rows of the concordance, as HTML."""

from collections.abc import Collection, Iterable, Sequence
from html import escape

from django.utils.safestring import SafeString, mark_safe

from editions.facsimiles.models import Facsimile
from editions.search.hits import Hit, NoteHit, ReadingHit, TextHit
from editions.search.lines import Line
from editions.search.scope import Origin, Where
from editions.text.search.marking import split_at
from editions.text.search.query import Phrase
from editions.text.search.snippets import FIRST_IDEOGRAPH, Run
from krxsite.concordance.linking import url_of
from krxsite.concordance.results import Result

_MARKS = {
    Where.COMMENTARY: ("commentary", "In a note of the source"),
    Where.READING: ("reading", "In a witness’s reading, and not in the edition’s text"),
    Where.TRANSLATION: ("translation", "In a translation"),
    Where.NOTE: ("note", "In a note"),
}
_MOST_SIGLA = 5


def table_rows(results: Sequence[Result], companions: Collection[Phrase]) -> SafeString:
    rows, former = [], None
    texts = {line.hit.origin.text_id for line, _ in results}
    pictured = set(
        Facsimile.objects.filter(edition__text__in=texts).values_list("edition__text", flat=True)
    )
    for line, twins in results:
        origin = line.hit.origin
        image = _image(line.hit) if origin.text_id in pictured else ""
        rows.append(_row(line, twins, companions, image, repeated=origin.work_id == former))
        former = origin.work_id
    return mark_safe("".join(rows))


def _row(
    line: Line, twins: list[Hit], companions: Collection[Phrase], image: str, *, repeated: bool
) -> str:
    origin, (before, match, after) = line.hit.origin, line.snippet
    han = match[0].text >= FIRST_IDEOGRAPH
    language = 'lang="lzh"' if han else 'class="alphabetic"'
    url, dynasty = escape(url_of(line.hit)), escape(origin.dynasty)
    title = escape(origin.title)
    citation = line.citation.removeprefix(f"{origin.edition}_")
    return (
        f'<tr{" class=repeated" * repeated}><th scope="row">'
        f'<span class="work" title="{escape(origin.work)} {title}">{title}'
        f"{f' <small>{dynasty}</small>' * bool(dynasty)}</span>"
        f'<span class="place">{_edition(origin)} <span>{escape(citation)}</span></span></th>'
        f'<td class="before"><span {language}>{_runs(before, companions)}</span></td>'
        f'<td class="after"><span {language}><a href="{url}"><mark>{_runs(match)}</mark></a>'
        f"{_runs(after, companions)}</span></td>"
        f'<td class="marks">{_mark(line)}{image}{_twins(twins)}</td></tr>'
    )


def _image(hit: Hit) -> str:
    if not isinstance(hit, TextHit):
        return ""
    url = escape(url_of(hit).replace("?", "page/?", 1))
    return f' <a class="where image" href="{url}" title="See it on its page">image</a> '


def _edition(origin: Origin) -> str:
    name, more = origin.edition.removeprefix(f"{origin.work}_"), origin.edition_title
    if not origin.edition.startswith(origin.work) and more not in ("", origin.title):
        name, more = more, name  # a book in its own right, such as a commentary
    return f'<span title="{escape(more)}">{escape(name)}</span>'


def _in_full(origin: Origin) -> str:
    title = origin.edition_title if origin.edition_title != origin.edition else ""
    return f'{escape(title)} <span class="id">{escape(origin.edition)}</span>'


def _runs(runs: Iterable[Run], marked: Collection[Phrase] = ()) -> str:
    written = []
    for text, note, passed in runs:
        parts = enumerate(map(escape, split_at(text, marked)))
        html = "".join([f"<b>{part}</b>" if number % 2 else part for number, part in parts])
        written.append(f'<span class="note{" passed" * passed}">{html}</span>' if note else html)
    return "".join(written)


def _mark(line: Line) -> str:
    if line.where is Where.TEXT:
        return ""
    name, title = _MARKS[line.where]
    if isinstance(hit := line.hit, NoteHit):
        title += f"{' of' if line.where is Where.NOTE else ','} “{hit.origin.layer_title}”"
        title += f", by {hit.author}" * bool(hit.author)
    mark = f'<span class="where {name}" title="{escape(title)}">{name}</span>'
    if isinstance(hit, ReadingHit) and hit.sigla:
        shown = " ".join(hit.sigla[:_MOST_SIGLA]) + " …" * (len(hit.sigla) > _MOST_SIGLA)
        mark += f' <span class="sigla" title="{escape(" ".join(hit.sigla))}">{escape(shown)}</span>'
    return mark


def _twins(twins: list[Hit]) -> str:
    if not twins:
        return ""
    links = "".join(
        f'<li><a href="{escape(url_of(e))}">{_in_full(e.origin)}</a></li>' for e in twins
    )
    count = f"+{len(twins)} edition{'s' * (len(twins) > 1)}"
    return f'<details name="twins"><summary>{count}</summary><ul>{links}</ul></details>'
