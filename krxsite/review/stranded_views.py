"""The operations that could not follow a changed source."""

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods

from editions.layers.carrying import dismiss
from editions.layers.models import Stranded
from editions.library.models import Work
from krxsite.reader.address import number_in
from krxsite.review.pages import page_of


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def stranded(request: HttpRequest) -> HttpResponse:
    found = Stranded.objects.for_attention_of(request.user).waiting().select_related("text")
    if request.method == "POST":
        dismiss(get_object_or_404(found, pk=number_in(request.POST, "dismiss")), user=request.user)
        return redirect(request.get_full_path())
    if key := request.GET.get("work"):
        found = found.filter(text__work__in=Work.objects.called(key))
    return render(request, "review/stranded.html", {"page": page_of(request, found, 50)})
