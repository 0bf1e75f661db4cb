"""The page of variant forms: anybody looks one up, and editors of the site change the table."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods

from editions.library.forms import forms_for
from editions.library.models import VariantPair
from editions.library.roles import is_site_editor
from editions.text.keys import keys_of
from editions.text.layers.problems import Invalid
from krxsite.concordance.pairing import rule_on, withdraw_pair
from krxsite.reader.address import number_in

_MOST_LOOKED_UP = 40


@require_http_methods(["GET", "HEAD", "POST"])
def variants(request: HttpRequest) -> HttpResponse:
    context: dict[str, Any] = {"sent": request.POST}
    if request.method == "POST":
        try:
            messages.success(request, _change(request))
            return redirect(request.get_full_path())
        except Invalid as error:
            context["fault"] = error
    chars = "".join(dict.fromkeys(keys_of(request.GET.get("of", "")[:_MOST_LOOKED_UP])))
    context |= {
        "chars": chars,
        "forms": [(each[0], each[1:]) for each in forms_for(chars)],
        "page": Paginator(VariantPair.objects.select_related("author"), 100).get_page(
            request.GET.get("page")
        ),
        "may_edit": is_site_editor(request.user),
    }
    return render(
        request, "concordance/variants.html", context, status=400 if "fault" in context else 200
    )


def _change(request: HttpRequest) -> str:
    sent = request.POST
    if pk := number_in(sent, "withdraw"):
        withdraw_pair(pair := get_object_or_404(VariantPair, pk=pk), user=request.user)
        return f"The built-in table decides on {pair.one} and {pair.other} again."
    one, other, same = sent.get("one", ""), sent.get("other", ""), "apart" not in sent
    pair = rule_on(one, other, same=same, reason=sent.get("reason", ""), user=request.user)
    return f"{pair.one} and {pair.other} {'now' if same else 'no longer'} find each other."
