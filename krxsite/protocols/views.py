"""The pages that lead from a URN to the reader, and from the reader to a citation."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_safe

from editions.library.lookup import NotFound
from krxsite.protocols.citing import cite
from krxsite.protocols.urns import resolve
from krxsite.reader.address import number_in
from krxsite.reader.requests import in_current_text, locate, render_fragment
from krxsite.reader.section import Section


@require_safe
def open_urn(request: HttpRequest, urn: str) -> HttpResponse:
    try:
        return redirect(resolve(urn, request.user).url)
    except NotFound as error:
        raise Http404(str(error)) from None


@require_safe
def citation(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    shelf, address = locate(request, work, edition)
    if (version := number_in(request.GET, "v")) not in (None, address.lead.text.version):
        address = in_current_text(shelf, address, version)
    cited = cite(request, address, Section.of(shelf, address), shelf.stacks[address.lead])
    return render_fragment(request, "protocols/citation.html", shelf, address, {"citation": cited})
