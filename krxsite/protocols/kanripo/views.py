"""The three calls. Each answers in lines of text, and two of them in JSON if that is accepted."""

import re
from collections.abc import Callable
from urllib.parse import urlencode

from django.core.exceptions import BadRequest, PermissionDenied
from django.http import HttpRequest, HttpResponse, QueryDict
from django.utils.cache import patch_vary_headers
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from editions.library.lookup import NotFound, find_edition, find_work
from editions.library.models import Entry, User
from editions.library.titles import Title, titles_of
from editions.text.keys import key_of, scan_loose
from editions.text.search.query import BadQuery, parse_query
from krxsite.protocols.kanripo import searching
from krxsite.protocols.kanripo.files import as_mandoku
from krxsite.protocols.kanripo.listing import Listing
from krxsite.protocols.kanripo.searching import Match
from krxsite.protocols.serving import (
    Json,
    json_response,
    library_of,
    required,
    text_response,
    user_of,
    whole_number,
    works_titled,
)
from krxsite.protocols.urns import Named

MOST_LINES = 2_000
_USUAL_TITLES = 20
_STATUSES = {BadRequest: 400, PermissionDenied: 403, NotFound: 404}
_FILE = re.compile(r"(?:.*/)?([^/]+)_([0-9]{3,4})(?:\.txt)?", re.S)


@csrf_exempt  # nothing is written
@require_http_methods(["GET", "HEAD", "POST"])
def call(request: HttpRequest, name: str) -> HttpResponse:
    query = request.GET.copy()
    query.update(request.POST)
    try:
        if name not in _CALLS:
            raise NotFound(f"The calls are {', '.join(_CALLS)}.")
        response = _CALLS[name](request, query, user_of(request))
    except (BadRequest, PermissionDenied, NotFound) as error:
        cause = f"Not found. {error}" if isinstance(error, NotFound) else str(error)
        response = (
            json_response({"detail": cause}) if _wants_json(request) else text_response(cause)
        )
        response.status_code = _STATUSES[type(error)]
    patch_vary_headers(response, ["Accept"])
    return response


def search(request: HttpRequest, query: QueryDict, user: User) -> HttpResponse:
    words, wanted, works = required(query, "query"), _wanted(query, MOST_LINES), library_of(user)
    if key := query.get("work"):
        works = works.filter(pk=find_work(key, user).pk)
    try:
        if not (_wants_json(request) or "kwic-ready" in query):
            _check_first_character(words)
        found = searching.search(
            words, works, wanted, exact="exact" in query, all_editions="all-editions" in query
        )
    except BadQuery as error:
        raise BadRequest(str(error)) from None
    listing = Listing(request, query, wanted, found.total, found.complete)
    if not _wants_json(request):
        return listing.as_text(
            ["", *(_line(request, query, m) for m in found.matches), *listing.remarks]
        )
    entries = Entry.objects.filter(work__in={match.origin.work_id for match in found.matches})
    listed = titles_of([e.original or e for e in entries.select_related("original")], user)
    persons = {work.pk: _responsible(title) for title in listed for work in title.works}
    return listing.as_json([_record(match, persons) for match in found.matches])


def _check_first_character(words: str) -> None:
    """The client would write it into the text of a hit that begins otherwise."""
    clauses, (tokens, gaps) = parse_query(words).clauses, scan_loose(words)
    if gaps[0] or any(phrase[0] != key_of(tokens[0]) for phrase, _ in clauses):
        raise BadQuery(
            "In this format every match must begin with the query's first character."
            " For OR, or a leading ? or bracket, add kwic-ready or accept JSON."
        )


def _line(request: HttpRequest, query: QueryDict, match: Match) -> str:
    name = match.location["fn"]
    # A client puts the query's first character back between the two halves.
    halves = f"{match.onward[1:]},{match.before}"
    fields = [match.before + match.onward if "kwic-ready" in query else halves]
    if "with-titles" in query:
        file = {"filename": f"{name}.txt"} | ({"edition": match.edition} if match.edition else {})
        url = request.build_absolute_uri(f"/api/v1.0/getfile?{urlencode(file)}")
        fields += [" ".join(match.origin.title.split()), url, match.place]
    else:
        fields.append(f"{name}:{match.place}")
    return "\t".join(filter(None, [*fields, match.edition]))


def _record(match: Match, persons: dict[int, str]) -> Json:
    origin = match.origin
    about = {"title": origin.title, "dynasty": origin.dynasty}
    return {
        "prev": match.before,
        "match": match.onward,
        "textid": origin.work,
        "edition": origin.edition,
        "meta": about | {"resp": persons.get(origin.work_id, "")},
        "location": match.location,
    }


def titles(request: HttpRequest, query: QueryDict, user: User) -> HttpResponse:
    found, complete = works_titled(required(query, "query"), user)
    wanted = _wanted(query, _USUAL_TITLES)
    listing = Listing(request, query, wanted, len(found), complete)
    records = [
        {
            "textid": work.key,
            "title": " ".join(work.title.split()),
            "dynasty": work.dynasty or title.dynasty,
            "responsible": _responsible(title),
        }
        for work, title in found[wanted.start : wanted.stop]
    ]
    if _wants_json(request):
        return listing.as_json(records)
    return listing.as_text(
        ["{textid} {title}-{dynasty}-{responsible}".format_map(r) for r in records]
    )


def _responsible(title: Title) -> str:
    return "、".join(title.persons)


def _wanted(query: QueryDict, usual: int) -> range:
    start = whole_number(query, "start", 0)
    return range(start, start + min(whole_number(query, "count", usual, least=1), MOST_LINES))


def getfile(request: HttpRequest, query: QueryDict, user: User) -> HttpResponse:
    if not (file := _FILE.fullmatch(required(query, "filename"))):
        raise NotFound("A file is named as KR1h0004_001.txt is.")
    work = find_work(file[1], user)
    key = query.get("edition")
    edition = find_edition(work, key) if key else Named(work).edition_or_base()
    return text_response("\n" + as_mandoku(edition, file[2]))


def _wants_json(request: HttpRequest) -> bool:
    return request.get_preferred_type(["text/plain", "application/json"]) == "application/json"


_CALLS: dict[str, Callable[[HttpRequest, QueryDict, User], HttpResponse]] = {
    "search": search,
    "titles": titles,
    "getfile": getfile,
}
