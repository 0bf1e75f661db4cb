"""The page on which a work's editors say who may read and edit it."""

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest, ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from editions.library.access import (
    SWITCHES,
    change_role,
    change_settings,
    people_of,
    require_editor,
)
from editions.library.models import Work
from editions.library.roles import may_edit


class SwitchesForm(forms.Form):
    private = forms.BooleanField(
        required=False,
        help_text="Only its editors and the readers named below can see that the work exists.",
    )
    open_editing = forms.BooleanField(
        required=False,
        help_text="Edits go live at once and can be reverted. Otherwise they wait for an editor.",
    )
    self_approval = forms.BooleanField(
        label="Editors may approve their own proposals",
        required=False,
        help_text="Otherwise an editor’s proposal needs a second editor.",
    )


class RoleForm(forms.Form):
    role = forms.ChoiceField(choices=[(role, role) for role in ("readers", "editors")])
    name = forms.CharField()
    remove = forms.BooleanField(required=False)


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def work_settings(request: HttpRequest, work: str) -> HttpResponse:
    found = Work.objects.visible_to(request.user).called(work).first()
    if found is None:
        raise Http404(f"There is no work {work}.")
    require_editor(request.user, found)
    faults = {}
    if request.method == "POST":
        try:
            messages.success(request, _change(request, found))
        except ValidationError as error:
            faults = error.message_dict
        else:
            return redirect(request.path if may_edit(request.user, found) else "home")
    context = {
        "work": found,
        "form": SwitchesForm(initial={name: getattr(found, name) for name in SWITCHES}),
        "people": people_of(found),
        "faults": faults,
    }
    return render(request, "settings/work.html", context, status=400 if faults else 200)


def _change(request: HttpRequest, work: Work) -> str:
    """Returns what to tell the editor."""
    if "role" not in request.POST:
        switches = SwitchesForm(request.POST)
        switches.full_clean()
        change_settings(work, user=request.user, **switches.cleaned_data)
        return "The settings are saved."
    form = RoleForm(request.POST)
    if not form.is_valid():
        raise BadRequest("Give the name of a reader or an editor.")
    role, name, remove = (form.cleaned_data[key] for key in ("role", "name", "remove"))
    change_role(work, role, name, holds=not remove, user=request.user)
    return f"{name} is {'no longer' if remove else 'now'} one of the {role}."
