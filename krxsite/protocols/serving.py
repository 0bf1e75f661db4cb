"""What the three protocols share in taking a request and answering it."""

import re
from collections.abc import Mapping
from typing import Any

from django.core.exceptions import BadRequest, PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, JsonResponse

from editions.library.models import User, Work
from editions.library.titles import Title, find_titles
from krxsite.accounts.tokens import use_token

Json = dict[str, Any]
MOST_TITLES = 1_000


def user_of(request: HttpRequest, key: str = "") -> User:
    """By an API token, given here or in the Authorization header, or else by the session."""
    scheme, _, sent = request.headers.get("Authorization", "").partition(" ")
    if not (key := key or (sent.strip() if scheme.lower() == "token" else "")):
        return request.user
    if (token := use_token(key)) is None:
        raise PermissionDenied("This token is unknown, or has been revoked.")
    return token.user


def library_of(user: User) -> QuerySet[Work]:
    return Work.objects.visible_to(user).listed()


def works_titled(query: str, user: User) -> tuple[list[tuple[Work, Title]], bool]:
    """The best matches among those that are loaded, and whether these are all."""
    titles = find_titles(query, user, loaded=True, limit=MOST_TITLES + 1)
    found = [(work, title) for title in titles for work in title.works]
    return found[:MOST_TITLES], len(found) <= MOST_TITLES


def required(query: Mapping[str, Any], name: str) -> str:
    if not (value := str(query.get(name, "")).strip()):
        raise BadRequest(f"The parameter {name} is missing.")
    return value


def whole_number(query: Mapping[str, Any], name: str, default: int, least: int = 0) -> int:
    value = str(query.get(name, "")).strip() or str(default)
    if not re.fullmatch("-?[0-9]{1,9}", value) or int(value) < least:
        raise BadRequest(f"{name} must be a whole number from {least}, of at most nine digits.")
    return int(value)


def json_response(content: Mapping[str, Any], **options: Any) -> JsonResponse:
    # With no charset named, some clients guess one.
    options.setdefault("content_type", "application/json; charset=utf-8")
    return JsonResponse(content, json_dumps_params={"ensure_ascii": False}, **options)


def text_response(content: str) -> HttpResponse:
    return HttpResponse(content, "text/plain; charset=utf-8")
