"""The reader's form that adds a selection to an anthology."""

from typing import Any
from urllib.parse import urlencode

from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest
from django.db import transaction
from django.http import HttpRequest, HttpResponse, QueryDict
from django.views.decorators.http import require_http_methods

from alignment.nexus.anthologies import compiling
from alignment.nexus.anthologies.models import Anthology, Piece
from alignment.nexus.anthologies.quoting import LONGEST_PIECE, Quoter
from editions.layers.appending import Superseded
from editions.library.lookup import NotFound
from editions.library.models import Edition, User
from editions.text.layers.problems import Invalid
from editions.text.slots import Spot
from krxsite.reader.address import number_in, spot_in
from krxsite.reader.requests import locate, render_fragment

_PLACE = ("of", "version", "from", "to")


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def excerpt(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    shelf, address = locate(request, work, edition, every=True)
    source, user = shelf.find(request.GET.get("of") or edition), request.user
    if (first := spot_in(request.GET, "from")) is None:
        raise BadRequest("from must name the first token. Select some characters in the reader.")
    last = spot_in(request.GET, "to") or first
    own = Anthology.objects.filter(owner=user.pk or 0)
    place = urlencode({name: request.GET[name] for name in _PLACE if name in request.GET})
    context: dict[str, Any] = {"anthologies": own, "typed": request.POST}
    context["here"] = f"{request.path}?{address.query}&{place}"
    try:
        compiling.check_source(source)
        if number_in(request.GET, "version") not in (None, source.text.version):
            raise Superseded(f"{source} was loaded from a changed source. Select its text anew.")
        Quoter(source).cut(preview := Piece(), first, last)
        context |= {"piece": preview, "continued": _continued(own.first(), source, last)}
        if request.method == "POST":
            context["added"] = context["piece"] = _add(request.POST, source, first, last, user)
    except (Invalid, NotFound) as error:
        context["notice"] = str(error)
    status = 400 if "notice" in context and request.method == "POST" else 200
    return render_fragment(request, "anthologies/excerpt.html", shelf, address, context, status)


def _continued(anthology: Anthology | None, source: Edition, last: Spot) -> Piece | None:
    """A selection ends with its section, so a longer piece is taken in steps."""
    piece = anthology.pieces.last() if anthology else None
    if piece is None or piece.text_id != source.text_id or piece.spots[1] >= last:
        return None
    return piece if last.tp - piece.start < LONGEST_PIECE else None


@transaction.atomic
def _add(form: QueryDict, source: Edition, first: Spot, last: Spot, user: User) -> Piece:
    if pk := number_in(form, "continues"):
        piece = Piece.objects.filter(pk=pk, anthology__owner=user.pk, text=source.text).first()
        if piece is None:
            raise NotFound("That piece has been removed.")
        return compiling.change_piece(piece, last=last, user=user)
    if pk := number_in(form, "anthology"):
        anthology = Anthology.objects.filter(pk=pk, owner=user.pk).first()
        if anthology is None:
            raise NotFound("You have no such anthology.")
    else:
        anthology = compiling.start_anthology(form.get("title", ""), user=user)
    heading, note = form.get("heading", ""), form.get("note", "")
    return compiling.add_piece(
        anthology, source, first, last, heading=heading, note=note, user=user
    )
