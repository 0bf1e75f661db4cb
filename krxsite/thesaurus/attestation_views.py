"""Lists of attestations, and one annotation with its peers' review."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.safestring import SafeString
from django.views.decorators.http import require_http_methods, require_safe

from editions.lexicon.annotating import is_author, may_withdraw, review, withdraw
from editions.lexicon.lookup import find_article, keys_under
from editions.lexicon.models import Attestation, Review
from editions.lexicon.standing import Standing
from editions.text.layers.problems import Invalid
from krxsite.reader.errors import or_404
from krxsite.reader.glosses import peers
from krxsite.review.pages import page_of
from krxsite.thesaurus.examples import examples_of, find_attestation, listed
from krxsite.thesaurus.pages import render_part

_PER_PART, _PER_PAGE = 10, 30
_SHOWN: dict[str, tuple[str, dict[str, Any]]] = {
    "": ("All", {}),
    "unapproved": ("Not yet approved", {"approved": False}),
    "examples": ("Model examples", {"example": True}),
    "loose": ("Without a place in their phrase", {"loose": True}),
}


@require_safe
def every(request: HttpRequest) -> HttpResponse:
    query, partial = request.GET, "HX-Request" in request.headers
    with or_404():
        article = find_article(query["article"]) if query.get("article") else None
    shown = query.get("show", "") if query.get("show", "") in _SHOWN else ""
    found = listed(
        request.user,
        articles=article and keys_under(article),
        work=query.get("work", ""),
        author=query.get("author", ""),
        **_SHOWN[shown][1],
    )
    page = page_of(request, found, _PER_PART if partial else _PER_PAGE)
    context = {
        "article": article,
        "page": page,
        "examples": examples_of(page, request.user),
        "tabs": [(name, title, name == shown) for name, (title, _) in _SHOWN.items()],
        "with_senses": not article or article.kind not in ("sense", "device"),
    }
    title = f"Attestations of {article}" if article else "Attestations"
    return render_part(request, "thesaurus/attestations.html", title, context)


@require_http_methods(["GET", "HEAD", "POST"])
def one(request: HttpRequest, pk: int, key: str) -> HttpResponse:
    user, partial = request.user, "HX-Request" in request.headers
    with or_404():
        attestation = find_attestation(pk, key, user)
    (example,) = examples_of([attestation], user) if "part" not in request.GET else (None,)
    context: dict[str, Any] = {}
    standing = example.standing if example else Standing()
    if request.method == "POST":
        try:
            now = _act(request, attestation)
        except Invalid as error:
            context = {"notice": str(error), "typed": request.POST, "status": 400}
        else:
            if example and not partial:
                if not now:
                    messages.success(request, "The annotation is withdrawn.")
                return redirect(request.path if now else example.url)
            context["gone"], standing = not now, now or standing
    line = (
        ""
        if context.get("gone")
        else peers(request.path, attestation.entry.author_name, standing, user)
    )
    if not example:  # for the buttons on its line
        return HttpResponse(line, status=context.get("status", 200))
    example.standing = standing
    context |= {
        "example": example,
        "peers": SafeString(line),
        "reviews": Review.objects.filter(edition=attestation.layer.edition, annotation=key),
        "vote": standing.vote_of(user.pk),
        "is_own": is_author(user, attestation),
        "may_withdraw": user.is_authenticated and may_withdraw(user, attestation),
    }
    return render_part(request, "thesaurus/attestation.html", "An annotation", context)


def _act(request: HttpRequest, attestation: Attestation) -> Standing | None:
    verdict, text = request.POST.get("verdict", ""), request.POST.get("text", "")
    if verdict == "withdraw":
        withdraw(attestation, user=request.user, reason=text)
        return None
    return review(attestation, verdict, user=request.user, text=text)
