"""Error pages that name the cause."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import BadRequest, DisallowedHost
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from editions.library.lookup import NotFound


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    ours = type(exception) is Http404 and exception.args
    cause = str(exception) if ours else "There is no page at this address."
    return render(request, "error.html", {"title": "Not found", "cause": cause}, status=404)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    cause = str(exception) if isinstance(exception, BadRequest) else "The request is malformed."
    if isinstance(exception, DisallowedHost):
        cause = "The site does not answer to this host name. Add it to KRX_ALLOWED_HOSTS."
    return render(request, "error.html", {"title": "Not understood", "cause": cause}, status=400)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    context = {"title": "Not allowed", "cause": str(exception)}
    return render(request, "error.html", context, status=403)


@contextmanager
def or_404() -> Iterator[None]:
    try:
        yield
    except NotFound as error:
        raise Http404(str(error)) from None
