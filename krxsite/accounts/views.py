"""The pages of one's own account that django-allauth does not have."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from editions.library.models import Work
from editions.library.roles import is_site_editor
from krxsite.accounts.authentication import signed_in
from krxsite.accounts.forms import TokenForm
from krxsite.accounts.tokens import make_token


@login_required
@require_safe
def account(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    context = {
        "site_editor": is_site_editor(user),
        "edited": Work.objects.filter(pk__in=user.editorships.values("work")),
        "read": Work.objects.listed().filter(private=True, readers=user),
    }
    return render(request, "account/overview.html", context)


@login_required
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def tokens(request: HttpRequest) -> HttpResponse:
    user, key = signed_in(request), None
    form = TokenForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            _, key = make_token(form.cleaned_data["name"], user=user)
            form = TokenForm()
        except ValidationError as error:
            form.add_error(None, error)
    context = {"form": form, "key": key, "tokens": user.tokens.all()}
    return render(request, "account/tokens.html", context, status=400 if form.errors else 200)


@login_required
@require_POST
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(signed_in(request).tokens.all(), pk=pk)
    token.delete()
    messages.success(request, f"The token “{token}” is revoked.")
    return redirect("tokens")
