"""What programs and image tags fetch: images, manifests, annotations and layout files."""

from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils.cache import get_conditional_response, patch_cache_control
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from editions.facsimiles.exporting import layout_of, stem_of
from editions.facsimiles.pictures import view_of
from editions.facsimiles.showing import shown
from editions.text.layers.problems import Invalid
from editions.text.pages.regions import box_on
from krxsite.facsimiles.iiif import CONTEXT, Json, annotations_of, manifest_of
from krxsite.facsimiles.pages import facsimile_for, page_for
from krxsite.reader.address import number_in

# Viewers on other sites send no cookies, and so see only what is public.
_CORS = {"Access-Control-Allow-Origin": "*"}


@require_safe
def image(request: HttpRequest, work: str, edition: str, number: int) -> HttpResponse:
    page = page_for(request, work, edition, number)
    if not page.digest:
        raise Http404(f"The image of page {page} is not on this site.")
    try:
        box = box_on(request.GET["box"], page.whole) if "box" in request.GET else None
    except Invalid as error:
        raise BadRequest(str(error)) from None
    side, tag = number_in(request.GET, "side") or 0, f'"{page.digest[:32]}"'
    response = get_conditional_response(request, tag) or HttpResponse(
        view_of(page, box, side and min(max(side, 16), 10_000)), "image/jpeg", headers=_CORS
    )
    response["ETag"] = tag
    patch_cache_control(response, private=True, max_age=3600)
    return response


@require_safe
def manifest(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    return _linked_data(
        manifest_of(facsimile_for(request, work, edition), request.build_absolute_uri)
    )


@require_safe
def annotations(request: HttpRequest, work: str, edition: str, number: int) -> HttpResponse:
    found = annotations_of(page_for(request, work, edition, number), request.build_absolute_uri)
    return _linked_data({"@context": CONTEXT} | found)


@require_safe
def layout(request: HttpRequest, work: str, edition: str, number: int, name: str) -> HttpResponse:
    page = page_for(request, work, edition, number)
    if page.regions is None:
        raise Http404(f"Page {page} has no regions yet.")
    disposition = content_disposition_header(True, f"{stem_of(page)}.xml") or ""
    data = layout_of(shown(page), name, f"{stem_of(page)}.jpg")
    return HttpResponse(data, "application/xml", headers={"Content-Disposition": disposition})


def _linked_data(data: Json) -> HttpResponse:
    kind, readable = f'application/ld+json;profile="{CONTEXT}"', {"ensure_ascii": False}
    return JsonResponse(data, content_type=kind, json_dumps_params=readable, headers=_CORS)
