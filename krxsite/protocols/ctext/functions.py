"""The functions. A text comes as paragraphs if it is short, and otherwise as further URNs."""

from collections.abc import Callable
from dataclasses import dataclass
from urllib.parse import urlencode

from django.conf import settings
from django.core.exceptions import BadRequest
from django.db.models import Count, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from editions.library.models import Edition, User
from editions.text.citation import citation
from editions.text.likeness import readings_of
from editions.text.span import Span
from editions.text.variants import are_variants, families
from krxsite.protocols.ctext.links import named_by
from krxsite.protocols.ctext.simplifying import simplified
from krxsite.protocols.current import LONGEST_PART, CurrentText
from krxsite.protocols.serving import Json, library_of, required, whole_number, works_titled
from krxsite.protocols.units import Unit
from krxsite.protocols.urns import Named, edition_urn, resolve, unit_urn, work_urn

BOOKS_PER_PAGE = 1_000


@dataclass
class Call:
    request: HttpRequest
    query: dict[str, str]
    user: User

    def named(self) -> Named:
        return resolve(required(self.query, "urn"), self.user)

    def written(self, text: str) -> str:
        return simplified(text) if self.query.get("remap") == "gb" else text


def gettext(call: Call) -> Json:
    named = call.named()
    current = CurrentText(named.edition_or_base())
    unit = named.unit or Unit(current.text.span)
    answer: Json = {"title": call.written(_title(named, current))}
    if parts := current.parts(unit):
        return answer | {"subsections": [unit_urn(current.edition, part) for part in parts]}
    around = current.passage(unit.span)
    passages = (around.slice(around.numbering.span(span)) for span in current.pieces(unit.span))
    paragraphs = [
        call.written(passage.text(span).strip(" "))
        for passage in passages
        for span in current.paragraphs(passage)
    ]
    return answer | {"fulltext": paragraphs} if paragraphs else answer


def gettextinfo(call: Call) -> Json:
    named = call.named()
    current = CurrentText(edition := named.edition_or_base())
    editions = named.work.editions.all() if named.edition is None else []
    return {
        "urn": named.urn,
        "title": call.written(_title(named, current)),
        "toptitle": call.written(named.work.title),
        "topurn": work_urn(named.work),
        "edition": _book(call, edition.title, edition_urn(edition)),
        "version": current.text.version,
        "revision": current.stack.current.number,
        **(
            {"editions": [_book(call, e.title, edition_urn(e)) for e in editions]}
            if editions
            else {}
        ),
    }


def _title(named: Named, current: CurrentText) -> str:
    if named.unit is None:
        return (named.edition or named.work).title
    if title := current.title_of(named.unit):
        return title
    opening = current.passage(Span(named.unit.span.start, named.unit.span.start + 1))
    place = citation(opening, opening.start) if opening else ""
    return f"{current.edition.title} {place or named.unit.reference}"


def searchtexts(call: Call) -> Json:
    found, complete = works_titled(required(call.query, "title"), call.user)
    books = [_book(call, work.title, work_urn(work)) for work, _ in found]
    return {"books": books, "complete": complete}


def gettexttitles(call: Call) -> Json:
    works = library_of(call.user)
    page, total = whole_number(call.query, "page", 1, least=1), works.count()
    shown = works.only("key", "title")[(page - 1) * BOOKS_PER_PAGE : page * BOOKS_PER_PAGE]
    books = [_book(call, work.title, work_urn(work)) for work in shown]
    more = {"nextpage": page + 1} if page * BOOKS_PER_PAGE < total else {}
    return {"books": books, "total": total, **more}


def _book(call: Call, title: str, urn: str) -> Json:
    return {"title": call.written(title), "urn": urn}


def getlink(call: Call) -> Json | HttpResponse:
    named = call.named()
    path = named.url
    if words := call.query.get("search"):
        path = f"/search/?{urlencode({'q': words, 'work': named.work.key})}"
    if call.query.get("redirect") == "1":
        return redirect(path)
    return {"url": call.request.build_absolute_uri(path)}


def readlink(call: Call) -> Json:
    return {"urn": named_by(required(call.query, "url"), call.query, call.user).urn}


def getcharacter(call: Call) -> Json:
    if len(char := required(call.query, "char")) != 1:
        raise BadRequest("char must be one character.")
    family = families().get(char)
    kin = (other for other, head in families().items() if head == family and other != char)
    return {
        "char": char,
        "readings": {"mandarinpinyin": readings_of(char)},
        "variants": [{"character": other} for other in sorted(kin) if are_variants(char, other)],
        "url": call.request.build_absolute_uri(f"/search/?{urlencode({'q': char})}"),
    }


def getstatus(call: Call) -> Json:
    return {"loggedin": call.user.is_authenticated}


def getstats(call: Call) -> Json:
    works = library_of(call.user)
    editions = Edition.objects.filter(work__in=works)
    sums = editions.aggregate(editions=Count("pk"), characters=Sum("text__length", default=0))
    return {"works": works.count(), **sums}


def getcapabilities(call: Call) -> Json:
    return {
        "functions": list(FUNCTIONS),
        "longesttext": LONGEST_PART,
        "booksperpage": BOOKS_PER_PAGE,
        "requestlimit": {"reads": settings.KRX_RATE_LIMIT, "seconds": settings.KRX_RATE_SECONDS},
        "documentation": call.request.build_absolute_uri(reverse("api-manual") + "#ctext"),
    }


FUNCTIONS: dict[str, Callable[[Call], Json | HttpResponse]] = {
    function.__name__: function
    for function in (
        gettext,
        gettextinfo,
        searchtexts,
        gettexttitles,
        getlink,
        readlink,
        getcharacter,
        getstatus,
        getstats,
        getcapabilities,
    )
}
