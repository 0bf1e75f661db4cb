"""From the address of a page of this site to the URN of what it shows."""

from collections.abc import Mapping
from urllib.parse import parse_qsl, unquote, urlsplit

from django.urls import Resolver404
from django.urls import resolve as find_route

from editions.library.lookup import NotFound, resolve_citation, section_at
from editions.library.models import BaseText, User
from editions.text.slots import Spot
from krxsite.protocols.units import Unit, division_headings, divisions_from
from krxsite.protocols.urns import Named, resolve


def named_by(url: str, strays: Mapping[str, str], user: User) -> Named:
    """A place gives the innermost division there, or else the reader's section.

    `strays` are the call's own parameters, among which a client that escapes nothing leaves
    those of the address.
    """
    try:
        parts = urlsplit(url)
        route = find_route(unquote(parts.path).rstrip("/") + "/" * ("/urn/" not in parts.path))
        query = {**strays, **dict(parse_qsl(parts.query))}
        place = query.get("phrase") or query.get("at")
        tp = Spot.parse(place).tp if place else None
    except (ValueError, Resolver404):
        route = None
    if route is None or route.url_name not in ("urn", "work", "read"):
        raise NotFound("This is not the address of a work, or of a place in the reader.")
    urn = route.kwargs.get("urn") or ":".join(["urn:krx", *route.kwargs.values()])
    named = resolve(urn, user)
    if route.url_name != "read" or named.edition is None:
        return named
    text = named.edition.text
    if cited := query.get("go"):
        tp = resolve_citation(text, cited)
    elif tp is not None:
        token = resolve(f"{urn}@{query.get('v') or text.version}:t{tp}-{tp}", user).unit
        tp = token.span.start if token else None
    return named if tp is None else Named(named.work, named.edition, _unit_at(text, tp))


def _unit_at(text: BaseText, tp: int) -> Unit:
    divisions = divisions_from(division_headings(text).filter(start__lte=tp, end__gt=tp))
    return divisions[-1] if divisions else Unit(section_at(text, tp))
