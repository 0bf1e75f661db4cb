"""The page of one's plugins, and the reader's pane for a selection."""

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest, ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from krxsite.accounts.authentication import signed_in
from krxsite.plugins.offering import LONGEST_TEXT, Words
from krxsite.plugins.saving import save_plugin
from krxsite.plugins.url_templates import LONGEST_TEMPLATE, PLACEHOLDERS, Scope
from krxsite.reader.address import number_in, spot_in
from krxsite.reader.requests import locate, render_fragment


class PluginForm(forms.Form):
    name = forms.CharField(max_length=60)
    scope = forms.ChoiceField(label="Offer it for", choices=Scope.choices, initial=Scope.CHARACTER)
    template = forms.CharField(
        label="Address",
        max_length=LONGEST_TEMPLATE,
        help_text="With placeholders, as in https://en.wiktionary.org/wiki/{character}",
        widget=forms.TextInput(
            {"inputmode": "url", "autocapitalize": "none", "spellcheck": "false"}
        ),
    )


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def plugins(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    """With a form for a new one, or else for the one that is named."""
    user = signed_in(request)
    plugin = None if pk is None else user.plugins.filter(pk=pk).first()
    if pk is not None and plugin is None:
        raise Http404("You have no such plugin.")
    if plugin and "delete" in request.POST:
        plugin.delete()
        messages.success(request, f"The plugin “{plugin}” is removed.")
        return redirect("plugins")
    posted = request.POST if request.method == "POST" else None
    form = PluginForm(posted, initial=vars(plugin) if plugin else None)
    if form.is_valid():
        try:
            saved = save_plugin(plugin, user=user, **form.cleaned_data)
            messages.success(request, f"The reader now offers “{saved}” for a {saved.scope}.")
            return redirect("plugins")
        except ValidationError as error:
            form.add_error(None, error)
    context = {
        "form": form,
        "editing": plugin,
        "plugins": user.plugins.all(),
        "placeholders": PLACEHOLDERS,
    }
    return render(request, "plugins/plugins.html", context, status=400 if form.errors else 200)


@require_safe
def look_up(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    """For the tokens `from` and `to` of the column that `of` counts from 0."""
    shelf, address = locate(request, work, edition)
    first, last = spot_in(request.GET, "from"), spot_in(request.GET, "to")
    column = [address.lead, *address.shown][number_in(request.GET, "of") or 0 :][:1]
    if not (first and last and column):
        raise BadRequest("Give the first and the last token of a column: from, to and of.")
    (chosen,) = column
    if number_in(request.GET, "version") not in (None, chosen.text.version):
        raise Http404(f"{chosen} has been loaded anew. Open the page again.")
    words = Words.between(shelf.texts.reading(chosen), chosen, first, last)
    if words is None:
        raise Http404(f"{chosen} has no text there.")
    context = {"words": words, "cut": LONGEST_TEXT * (last.tp - first.tp >= LONGEST_TEXT)}
    return render_fragment(request, "plugins/look_up.html", shelf, address, context)
