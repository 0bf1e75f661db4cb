"""The four endpoints."""

import hashlib
from collections.abc import Callable
from functools import wraps
from typing import Any

from django.core.exceptions import BadRequest, PermissionDenied
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponseBase, StreamingHttpResponse
from django.urls import reverse
from django.views.decorators.http import require_safe
from rest_framework.utils.urls import replace_query_param

from editions.library.lookup import NotFound
from editions.library.models import User
from krxsite.protocols import limits
from krxsite.protocols.current import LONGEST_PART, CurrentText, arranged
from krxsite.protocols.dts.collections import Library
from krxsite.protocols.dts.describing import (
    PLAIN,
    TEI,
    VERSION,
    Describer,
    citable_unit,
    resource_title,
)
from krxsite.protocols.dts.documents import as_plain_text, as_tei
from krxsite.protocols.dts.trees import Node, Tree
from krxsite.protocols.serving import Json, json_response, required, user_of, whole_number
from krxsite.protocols.urns import edition_urn, resolve

WORKS_PER_PAGE, UNITS_PER_PAGE = 1_000, 5_000
_CONTEXT = {"@context": "https://dtsapi.org/context/v1.0.json"}
_STATUSES = {BadRequest: 400, PermissionDenied: 403, NotFound: 404}
Answer = Json | HttpResponseBase


def _endpoint(view: Callable[[HttpRequest, User], Answer]) -> Callable[..., HttpResponseBase]:
    @require_safe
    @wraps(view)
    def endpoint(request: HttpRequest) -> HttpResponseBase:
        try:
            answer = view(request, user_of(request))
        except (BadRequest, PermissionDenied, NotFound) as error:
            return json_response({"detail": str(error)}, status=_STATUSES[type(error)])
        if isinstance(answer, HttpResponseBase):
            return answer
        return json_response(_CONTEXT | VERSION | answer, content_type="application/ld+json")

    return endpoint


def _describer(request: HttpRequest) -> Describer:
    return Describer(request.build_absolute_uri(reverse("dts")))


@_endpoint
def entry(request: HttpRequest, user: User) -> Json:
    base = _describer(request).base
    return {
        "@id": base,
        "@type": "EntryPoint",
        "collection": base + "collection{?id,page,nav}",
        "navigation": base + "navigation{?resource,ref,start,end,down,tree,page}",
        "document": base + "document{?resource,ref,start,end,tree,mediaType}",
    }


@_endpoint
def collection(request: HttpRequest, user: User) -> Json:
    if (nav := request.GET.get("nav") or "children") not in ("children", "parents"):
        raise BadRequest("nav must be children or parents.")
    found = Library(_describer(request), user).find(request.GET.get("id", "").strip())
    if nav == "parents":
        return found.own | {"member": found.parents}
    if found.own["@type"] == "Resource":
        return found.own
    return found.own | _paged(
        request, found.children, WORKS_PER_PAGE, found.describe, found.leading
    )


@_endpoint
def navigation(request: HttpRequest, user: User) -> Json:
    down = whole_number(request.GET, "down", 0, least=-1) if request.GET.get("down") else None
    tree, ends = _addressed(request, user)
    if down is None and not ends:
        raise BadRequest("Give down, ref, or start and end.")
    if down == 0 and "ref" not in ends:
        raise BadRequest("down=0 asks for the siblings of a ref, so it needs one.")

    def describe(node: Node) -> Json:
        return citable_unit(node, tree.current)

    answer = {
        "@id": request.build_absolute_uri(),
        "@type": "Navigation",
        "resource": _describer(request).resource(tree.current.edition),
        **{name: describe(node) for name, node in ends.items()},
    }
    if down is None:
        return answer
    members = tree.members(list(ends.values()), down)
    return answer | _paged(request, members, UNITS_PER_PAGE, describe, [])


@_endpoint
def document(request: HttpRequest, user: User) -> HttpResponseBase:
    tree, ends = _addressed(request, user)
    # An unescaped + arrives as a space.
    media_type = request.GET.get("mediaType", "").replace(" ", "+") or TEI
    if media_type not in (TEI, PLAIN):
        raise NotFound(f"A document is {TEI} or {PLAIN}.")
    current, nodes = tree.current, list(ends.values())
    pieces = tree.pieces(nodes[0], nodes[-1]) if nodes else current.order
    units = [ends["ref"].unit] if "ref" in ends else list(arranged(tree.units, pieces))
    limits.charge(request, sum(map(len, pieces)) // LONGEST_PART)
    content = (
        as_tei(current, units, whole=not ends)
        if media_type == TEI
        else as_plain_text(current, pieces)
    )
    # It is written while it is sent, so the ETag is of all that it is written from.
    edition, text = current.edition, current.text
    state = [resource_title(edition), edition.about, edition.language, text.digest, text.version]
    state += [str(current.stack), units, pieces, media_type]
    headers = {
        "ETag": f'"{hashlib.sha256(repr(state).encode()).hexdigest()[:32]}"',
        "Link": f'<{_describer(request).collection_url(edition_urn(edition))}>; rel="collection"',
    }
    return StreamingHttpResponse(content, f"{media_type}; charset=utf-8", headers=headers)


@_endpoint
def nowhere(request: HttpRequest, user: User) -> Json:
    raise NotFound("The endpoints are collection, navigation and document.")


def _addressed(request: HttpRequest, user: User) -> tuple[Tree, dict[str, Node]]:
    """The tree, and the units that `ref`, or `start` and `end`, name in it."""
    given = {name: value for name in ("ref", "start", "end") if (value := request.GET.get(name))}
    if list(given) not in ([], ["ref"], ["start", "end"]):
        raise BadRequest("Give either ref, or both start and end.")
    named = resolve(required(request.GET, "resource"), user)
    if named.edition is None or named.unit:
        raise NotFound("A resource is an edition, as urn:krx:WORK:EDITION.")
    tree = Tree(CurrentText(named.edition), request.GET.get("tree", ""))
    ends = {name: tree.find(identifier) for name, identifier in given.items()}
    if "end" in ends and not tree.between(ends["start"], ends["end"]):
        raise BadRequest("start comes after end.")
    return tree, ends


def _paged(
    request: HttpRequest,
    items: Any,
    size: int,
    describe: Callable[[Any], Json],
    leading: list[Json],
) -> Json:
    pages, number = Paginator(items, size), whole_number(request.GET, "page", 1, least=1)
    if number > pages.num_pages:
        raise NotFound(f"The last page is {pages.num_pages}.")
    answer: Json = {"member": leading * (number == 1) + list(map(describe, pages.page(number)))}
    if pages.num_pages > 1:
        links = {"@id": number, "first": 1, "previous": number - 1, "next": number + 1}
        url = request.build_absolute_uri()
        answer["view"] = {"@type": "Pagination"} | {
            name: replace_query_param(url, "page", page) if page in pages.page_range else None
            for name, page in (links | {"last": pages.num_pages}).items()
        }
    return answer
