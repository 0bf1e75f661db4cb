"""The lexicon's history, and the review of what is proposed for it."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from editions.lexicon import changing
from editions.lexicon.lookup import find_article
from editions.lexicon.models import Change
from editions.library.roles import is_site_editor
from editions.text.lexicon.fields import FIELDS, UNOFFERED_COLUMNS, Field, Shape
from krxsite.reader.address import number_in
from krxsite.reader.errors import or_404
from krxsite.review.pages import attempt, page_of
from krxsite.thesaurus.forms import spelt_out

_PER_PAGE = 30


class Difference(NamedTuple):
    label: str
    before: str
    after: str


def differences_in(change: Change) -> Iterator[Difference]:
    kind = change.article.sort
    before, after = spelt_out(kind, change.before), spelt_out(kind, change.after)
    for field in (each for each in FIELDS[kind] if each.offered and each.name in after):
        yield Difference(field.label, *(_said(field, e.get(field.name)) for e in (before, after)))


def _said(field: Field, value: Any) -> str:
    if field.shape is Shape.ROWS:
        columns = [each for each in field.columns if each not in UNOFFERED_COLUMNS]
        return "\n".join(" · ".join(filter(None, map(row.get, columns))) for row in value or ())
    return ", ".join(value or ()) if field.shape is Shape.KEYS else value or ""


@require_safe
def changes(request: HttpRequest) -> HttpResponse:
    found, state = Change.objects.in_full(), request.GET.get("state", "")
    context: dict[str, Any] = {"state": state, "decides": is_site_editor(request.user)}
    if key := request.GET.get("article"):
        with or_404():
            context["article"] = find_article(key)
        found = found.filter(article=context["article"])
    if state not in ("", *Change.State.values):
        raise BadRequest(f"state must be one of {', '.join(Change.State.values)}.")
    found = found.filter(state=state) if state else found
    page = page_of(request, found.reverse() if state == Change.State.OPEN else found, _PER_PAGE)
    context |= {"page": page, "changes": [(each, list(differences_in(each))) for each in page]}
    return render(request, "thesaurus/changes.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def change(request: HttpRequest, pk: int) -> HttpResponse:
    def find() -> Change:
        if found := Change.objects.in_full().filter(pk=min(pk, 2**31)).first():
            return found
        raise Http404(f"There is no change {pk} in the lexicon.")

    context: dict[str, Any] = {"decides": is_site_editor(request.user)}
    if response := attempt(request, lambda: _act(request, find()), context):
        return response
    context |= {"change": (found := find()), "differences": list(differences_in(found))}
    return render(request, "thesaurus/change.html", context, status=context.get("status", 200))


def _act(request: HttpRequest, found: Change) -> HttpResponse:
    form, user = request.POST, request.user
    action, text = form.get("action"), form.get("text", "")
    if action == "approve":
        changing.approve(found, user=user, text=text, seen=number_in(form, "seen"))
    elif action == "reject":
        changing.reject(found, user=user, text=text)
    elif action == "retract":
        changing.retract(found, user=user, text=text)
    elif action == "undo" and found.action == Change.Action.EDIT:
        reason = text or f"Undo change {found.pk}."
        found = changing.edit(found.article, found.before, user=user, reason=reason)
    else:
        raise BadRequest("That is nothing that can be done with a change.")
    messages.success(
        request, f"{found.article}: the change is {found.get_state_display().lower()}."
    )
    if "queue" in form:
        return redirect("/lexicon/changes/?state=open")
    return redirect("lexicon-change", found.pk)
