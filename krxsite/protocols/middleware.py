"""What all public reads have in common: CORS, ETags, and a limit."""

import re

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.cache import get_conditional_response, set_response_etag

from krxsite.accounts.middleware import Handler
from krxsite.protocols import limits

_PAGES = ("search", "parallels", "tools")  # which are as dear as a search
_SERVICES = "|".join(["ctext", "dts", r"api/v1\.0", "api/v1", *_PAGES])
_PUBLIC = re.compile(rf"/+(?P<service>{_SERVICES})(?:/+(?P<rest>.*))?", re.S)
_READING = ("GET", "HEAD")
# With "*", no browser shows a page the answer to a request that had the user's cookies.
_CORS = {
    "Access-Control-Allow-Origin": "*",
    "Access-Control-Expose-Headers": "ETag, Link, Retry-After",
}
_PREFLIGHT = {
    "Access-Control-Allow-Methods": ", ".join(_READING),
    "Access-Control-Allow-Headers": "Accept, Cache-Control, If-None-Match, X-Requested-With",
    "Access-Control-Max-Age": "86400",
}


def public_reads(get_response: Handler) -> Handler:
    def read(request: HttpRequest, service: str, rest: str) -> HttpResponse:
        is_search = service in _PAGES or rest.startswith(("search", "sources"))
        if wait := limits.charge(request, limits.SEARCH if is_search else 1):
            return _refusal(service, wait)
        response = get_response(request)
        if service in _PAGES or response.status_code != 200 or request.method not in _READING:
            return response
        if not response.has_header("ETag"):
            set_response_etag(response)
        return get_conditional_response(request, response.get("ETag"), None, response) or response

    def middleware(request: HttpRequest) -> HttpResponse:
        public = _PUBLIC.fullmatch(request.path_info)
        if public is None:
            return get_response(request)
        service = public["service"]
        # Kanripo's API reads by POST too, and anybody may post to the text tools.
        posted = request.method == "POST" and service in ("api/v1.0", "tools")
        if request.method in _READING or posted:
            response = read(request, service, public["rest"] or "")
        elif _asks_leave_to_read(request):
            response = HttpResponse(status=204, headers=_PREFLIGHT)
        else:
            return get_response(request)
        for name, value in _CORS.items() if service not in _PAGES else ():
            response[name] = value
        return response

    return middleware


def _asks_leave_to_read(request: HttpRequest) -> bool:
    wanted = request.headers.get("Access-Control-Request-Method")
    return request.method == "OPTIONS" and wanted in _READING


def _refusal(service: str, wait: int) -> HttpResponse:
    """In the form in which the service's clients expect an error."""
    cause = (
        f"Your address has used its {settings.KRX_RATE_LIMIT:,} reads in "
        f"{settings.KRX_RATE_SECONDS:,} seconds, of which a search takes {limits.SEARCH}. "
        f"Try again in {wait} second{'s' * (wait > 1)}."
    )
    response: HttpResponse
    if service in _PAGES:
        context = {"title": "Too many requests", "cause": cause}
        response = HttpResponse(render_to_string("error.html", context))
    elif service == "ctext":
        response = JsonResponse({"error": {"code": "ERR_REQUEST_LIMIT", "description": cause}})
    elif service == "api/v1.0":
        response = HttpResponse(cause, "text/plain; charset=utf-8")
    else:
        response = JsonResponse({"detail": cause})
    response.status_code = 429
    response["Retry-After"] = wait
    return response
