"""A work's parallels, one of them with its decisions, and the sources of a pasted passage."""

from collections import Counter
from typing import Any

from django.core.exceptions import BadRequest
from django.db.models import Count
from django.http import HttpRequest, HttpResponse, JsonResponse, StreamingHttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_http_methods, require_safe

from alignment.analysis.models import Compared, Parallel
from alignment.analysis.parallels.exporting import file_name, nexus_file
from alignment.analysis.parallels.lookup import by_date, recurrences
from alignment.analysis.parallels.planning import comparisons
from alignment.analysis.parallels.quoting import quote
from alignment.analysis.parallels.reviewing import decide
from alignment.analysis.parallels.sources import LONGEST_PASTE, find_sources
from editions.jobs.presence import anyone_listening
from editions.library.models import Work
from editions.text.layers.problems import Invalid
from krxsite.parallels.choosing import ParallelQuery, chosen, find_parallel
from krxsite.parallels.showing import Side, pairs_of
from krxsite.reader.errors import or_404
from krxsite.reader.requests import locate
from krxsite.reader.section import Section
from krxsite.reader.shelf import Shelf
from krxsite.review.pages import attempt, page_of

_LISTED = 30
STATES = {
    "": "All",
    "found": "Not reviewed",
    "confirmed": "Confirmed",
    "stock": "Stock formulas",
    "rejected": "Rejected",
}


def _query(request: HttpRequest) -> dict[str, Any]:
    form = ParallelQuery(data={name: value for name, value in request.GET.items() if value})
    if not form.is_valid():
        raise BadRequest(" ".join(f"{name}: {said[0]}" for name, said in form.errors.items()))
    return dict(form.validated_data)


@require_safe
def of_work(request: HttpRequest, work: str) -> HttpResponse:
    shelf, query, user = Shelf.of(work, request.user), _query(request), request.user
    with or_404():
        page = page_of(request, chosen(shelf.work, query, user), _LISTED)
        every = chosen(shelf.work, {k: v for k, v in query.items() if k != "with"}, user)
    counts: Counter[int] = Counter()
    for a, b, count in every.order_by().values_list("a__work", "b__work").annotate(Count("pk")):
        counts[b if a == shelf.work.pk else a] += count
    others = Work.objects.filter(pk__in=[pk for pk, _ in counts.most_common(200)])
    is_alone = not Work.objects.visible_to(user).listed().exclude(pk=shelf.work.pk).exists()
    begun = Compared.objects.filter(text=shelf.base.text).exists()
    waiting = not (is_alone or shelf.work.is_anthology) and (
        not begun or comparisons().unfinished().filter(kind="reuse").exists()
    )
    context = {
        "work": shelf.work,
        "base": shelf.base,
        "page": page,
        "pairs": pairs_of(list(page), shelf.work, user),
        "others": [(each, counts[each.pk]) for each in sorted(others, key=by_date)],
        "states": STATES,
        "query": query,
        "waiting": waiting,
        "unattended": waiting and not anyone_listening(),
    }
    return render(request, "parallels/work.html", context)


@require_safe
def nexus(request: HttpRequest, work: str) -> StreamingHttpResponse:
    shelf = Shelf.of(work, request.user)
    with or_404():
        found = chosen(shelf.work, _query(request), request.user).of_texts([shelf.base.text_id])
    parts = nexus_file(shelf.base, found.iterator())
    name = content_disposition_header(True, file_name(shelf.base)) or ""
    return StreamingHttpResponse(parts, "application/xml", headers={"Content-Disposition": name})


@require_http_methods(["GET", "HEAD", "POST"])
def one(request: HttpRequest, pk: int) -> HttpResponse:
    with or_404():
        parallel = find_parallel(pk, request.user)
    form, context = request.POST, dict[str, Any](parallel=parallel)

    def act() -> HttpResponse:
        said = {name: form.get(name, getattr(parallel, name)).strip() for name in ("label", "note")}
        decide(parallel, form.get("state", ""), **said, user=request.user)
        return redirect("parallel", parallel.pk)

    done = attempt(request, act, context)
    if request.method == "POST" and "HX-Request" in request.headers:
        return render(request, "parallels/verdict.html", context | {"may_decide": True})
    if done:
        return done
    earlier = min(parallel.a.work, parallel.b.work, key=by_date)
    context["pair"] = pairs_of([parallel], earlier, request.user)[0]
    context["decisions"] = parallel.decisions.select_related("author")
    return render(request, "parallels/one.html", context, status=context.get("status", 200))


@require_safe
def sources(request: HttpRequest) -> HttpResponse:
    pasted = request.GET.get("q", "").replace("\r\n", "\n").strip()
    context: dict[str, Any] = {"pasted": pasted, "longest": LONGEST_PASTE}
    try:
        if pasted:
            passage, found = find_sources(pasted, request.user)
            context["page"] = page = page_of(request, found, _LISTED)
            quoted = quote(each.place for each in page)
            context["found"] = [(e, Side.of(quoted[e.place], e.words)) for e in page]
            covered = {tp for e in found for tp in range(e.tokens.start, e.tokens.end)}
            context["tokens"] = [(each, each.tp in covered) for each in passage.tokens()]
    except Invalid as error:
        context["notice"] = str(error)
    return render(
        request, "parallels/sources.html", context, status=400 if "notice" in context else 200
    )


@require_safe
def recurring(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    """For the reader's margin: by the id of each row, how many parallels it has."""
    shelf, address = locate(request, work, edition, every=True)
    section, counts = Section.of(shelf, address), Counter[str]()
    numbering = section.passage.numbering
    rows = {f"t{numbering.spot(row.start)}": numbering.base(row) for row in section.rows}
    for parallel, span in recurrences(section.text, section.span, shelf.base.text, request.user):
        if parallel.state != Parallel.State.REJECTED and not parallel.is_formula:
            # A phrase that only lends it a word or two, as 子曰 does, has no mark.
            counts.update(
                name for name, row in rows.items() if len(span.within(row)) >= min(3, len(row))
            )
    return JsonResponse(counts)
