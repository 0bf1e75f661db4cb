"""The three calls. Each answers in lines of text, and two of them in JSON if that is accepted."""

import re
from collections.abc import Callable

from django.core.exceptions import BadRequest, PermissionDenied
from django.http import HttpRequest, HttpResponse, QueryDict
from django.utils.cache import patch_vary_headers
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from editions.library.lookup import NotFound, find_edition, find_work
from editions.library.models import User
from krxsite.protocols.kanripo.files import as_mandoku
from krxsite.protocols.serving import json_response, required, user_of
from krxsite.protocols.urns import Named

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
        response = json_response({"detail": cause}) if _wants_json(request) else _text(cause)
        response.status_code = _STATUSES[type(error)]
    patch_vary_headers(response, ["Accept"])
    return response


def getfile(request: HttpRequest, query: QueryDict, user: User) -> HttpResponse:
    if not (file := _FILE.fullmatch(required(query, "filename"))):
        raise NotFound("A file is named as KR1h0004_001.txt is.")
    work = find_work(file[1], user)
    key = query.get("edition")
    edition = find_edition(work, key) if key else Named(work).edition_or_base()
    return _text("\n" + as_mandoku(edition, file[2]))


def _wants_json(request: HttpRequest) -> bool:
    return request.get_preferred_type(["text/plain", "application/json"]) == "application/json"


def _text(content: str) -> HttpResponse:
    return HttpResponse(content, "text/plain; charset=utf-8")


_CALLS: dict[str, Callable[[HttpRequest, QueryDict, User], HttpResponse]] = {"getfile": getfile}
