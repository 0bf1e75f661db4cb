"""A report on a working copy: as a page, as CSV or as SVG."""

import io
import re
from functools import partial
from typing import Any
from uuid import UUID

from django.core.exceptions import BadRequest
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_http_methods

from alignment.analysis.studies.running import Pending, corpus_of
from editions.text.layers.problems import Invalid
from krxsite.concordance.spreadsheet import MOST_ROWS, as_text, begin_sheet
from krxsite.tools.desk import Desk, Report, Row
from krxsite.tools.reports import TOOLS
from krxsite.tools.waiting import find_study, framed, unfinished, waiting

_TYPES = {"csv": "text/csv; charset=utf-8", "svg": "image/svg+xml"}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@require_http_methods(["GET", "HEAD", "POST"])
def report(request: HttpRequest, key: UUID, tool: str, suffix: str = "") -> HttpResponse:
    study = find_study(request, key)
    if tool not in TOOLS or (suffix and suffix not in _TYPES):
        raise Http404(f"The tools are {', '.join(TOOLS)}, each also as .csv and .svg.")
    (tab, settings, make), form, made, notice = TOOLS[tool], None, None, ""
    try:
        desk = Desk(study, corpus_of(study))
        if (form := settings(request.GET, desk.corpus)).is_valid():
            made = make(desk, **form.cleaned_data)
        notice = " ".join(
            f"{form[name].label} ({name}): {said[0]}" for name, said in form.errors.items()
        )
    except Pending as pending:
        if suffix:
            return unfinished()
        return waiting(request, study, pending, tab, form)
    except Invalid as error:
        notice = str(error)
    if request.method == "POST":  # it was done before it could be started or cancelled
        return redirect(request.get_full_path())
    if "HX-Request" in request.headers:
        return HttpResponse(headers={"HX-Refresh": "true"})
    context: dict[str, Any] = framed(request, study, tab) | {
        "form": form,
        "tool": tool,
        "notice": notice,
    }
    if made is not None:
        page = Paginator(made, made.page_size).get_page(request.GET.get("page") or made.page)  # type: ignore[arg-type,var-annotated]
        if suffix:
            return _download(request, made, list(page), f"{tool}.{suffix}")
        context |= {"report": made, "page": page, "figure": partial(made.figure, list(page))}
        context["extra"] = made.extra(range(max(page.start_index() - 1, 0), page.end_index()))
    elif suffix:
        raise BadRequest(notice or "Nothing is asked for yet.")
    return render(request, "tools/report.html", context, status=400 if notice else 200)


def _download(request: HttpRequest, made: Report, rows: list[Row], name: str) -> HttpResponse:
    site, suffix = request.build_absolute_uri("/").rstrip("/"), name[-3:]
    if suffix == "svg":
        drawn = render_to_string("compare/figure.svg", {"figure": made.figure(rows), "site": site})
        content = _NOT_IN_XML.sub("", drawn)
    else:
        content = _spreadsheet(made, site)
    headers = {"Content-Disposition": content_disposition_header(True, name) or ""}
    return HttpResponse(content, _TYPES[suffix], headers=headers)


def _spreadsheet(made: Report, site: str) -> str:
    write_row = begin_sheet(file := io.StringIO(), [*made.columns, "Link"])
    for row in made[:MOST_ROWS]:
        # A number's link leads to its passages.
        links = [
            each.url for each in sorted(row, key=lambda e: isinstance(e.value, str)) if each.url
        ]
        values = (as_text(e.value) if isinstance(e.value, str) else e.value for e in row)
        write_row([*values, site + links[0] if links else ""])
    if len(made) > MOST_ROWS:
        write_row([f"Incomplete: these are {MOST_ROWS:,} of {len(made):,} rows."])
    return file.getvalue()
