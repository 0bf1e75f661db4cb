"""The forms that propose a new article, or a change to one."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.html import format_html_join
from django.views.decorators.http import require_http_methods, require_safe

from editions.layers.reviewing import Outdated
from editions.lexicon import changing
from editions.lexicon.lookup import find_article, matching
from editions.lexicon.models import Article, Change
from editions.library.roles import is_site_editor
from editions.text.lexicon.fields import FIELDS, TITLES, Data, Kind, Shape
from krxsite.reader.address import number_in
from krxsite.reader.errors import or_404
from krxsite.review.pages import attempt
from krxsite.thesaurus.forms import inputs_for, resolved, spelt_out, typed_in

_OFFERED = 20


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def new(request: HttpRequest, kind: Kind) -> HttpResponse:
    """A parameter that is named like a field fills that in, with an article's id."""
    named = Article.objects.in_bulk(
        [str(e).replace("\0", "") for e in request.GET.values()], field_name="key"
    )
    given: Data = {
        field.name: [key] if field.shape is Shape.KEYS else key
        for field in FIELDS[kind]
        if field.to and (key := request.GET.get(field.name)) in named
    }

    def act() -> HttpResponse:
        data = resolved(kind, typed_in(kind, request.POST), given)
        reason = request.POST.get("reason", "")
        return _done(request, changing.create(kind, data, user=request.user, reason=reason))

    context: dict[str, Any] = {}
    return attempt(request, act, context) or _form(request, kind, given, context)


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def edit(request: HttpRequest, kind: Kind, key: str) -> HttpResponse:
    with or_404():
        article = find_article(key, kind)
    context: dict[str, Any] = {"article": article}

    def act() -> HttpResponse:
        form, user = request.POST, request.user
        reason = form.get("reason", "")
        if (action := form.get("action")) in ("withdraw", "restore"):
            withdrawn = action == "withdraw"
            return _done(
                request, changing.set_withdrawn(article, withdrawn, user=user, reason=reason)
            )
        data, seen = resolved(kind, typed_in(kind, form), article.data), number_in(form, "seen")
        context["seen"] = seen
        try:
            return _done(request, changing.edit(article, data, user=user, reason=reason, seen=seen))
        except Outdated as error:
            context["seen"] = article.version
            raise Outdated(f"{error} What you typed is below, and would take its place.") from None

    return attempt(request, act, context) or _form(request, kind, article.data, context)


def _form(request: HttpRequest, kind: Kind, data: Data, context: dict[str, Any]) -> HttpResponse:
    typed = typed_in(kind, request.POST) if request.method == "POST" else spelt_out(kind, data)
    context |= {
        "kind": kind,
        "title": TITLES[kind],
        "inputs": inputs_for(kind, typed),
        "at_once": is_site_editor(request.user),
    }
    return render(request, "thesaurus/form.html", context, status=context.get("status", 200))


def _done(request: HttpRequest, change: Change) -> HttpResponse:
    if not change.is_open:
        messages.success(request, "The lexicon is changed.")
    elif change.action == Change.Action.CREATE:
        messages.success(request, "It can be used at once, and was sent to the editors.")
    else:
        messages.success(request, "Your proposal was sent to the editors.")
    return redirect(change.article)


@require_safe
def names(request: HttpRequest, kind: Kind) -> HttpResponse:
    """The options of a field, whose name is that of the one parameter."""
    typed = next(iter(request.GET.dict().values()), "")
    first = str(typed).partition(" ")[0] if kind is Kind.WORD else str(typed)
    found = matching(kind, first).standing().in_full()[:_OFFERED]
    options = ((each, each.summary[:80]) for each in found)
    return HttpResponse(format_html_join("", '<option value="{}">{}</option>', options))
