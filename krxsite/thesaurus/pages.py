"""What the lexicon's pages share."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.cache import patch_vary_headers


def render_part(
    request: HttpRequest, template: str, title: str, context: dict[str, Any]
) -> HttpResponse:
    """For htmx just the part, and for anyone else a page around it."""
    partial = "HX-Request" in request.headers
    context |= {"part": template, "title": title, "partial": partial}
    name = template if partial else "thesaurus/part.html"
    response = render(request, name, context, status=200 if partial else context.get("status", 200))
    patch_vary_headers(response, ["HX-Request"])
    return response
