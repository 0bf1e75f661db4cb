"""Page images in the reader: illustrations under their rows, and a phrase's lines in the pane."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.template.loader import render_to_string

from editions.facsimiles.access import page_at
from editions.facsimiles.illustrating import figures_of
from editions.facsimiles.showing import shown
from editions.layers.models import Layer
from editions.layers.placing import Placed
from editions.layers.reading import Texts
from editions.library.models import Edition
from editions.text.layers.kinds.illustration import ILLUSTRATION
from editions.text.span import Span
from krxsite.facsimiles.drawing import crop
from krxsite.reader.readings import Excerpt

_MOST_LINES, _MOST_EDITIONS = 3, 12


@dataclass
class Pictured:
    edition: Edition
    label: str
    url: str
    crops: list[str]


def figures_by_row(edition: Edition, rows: list[Span], marks: Sequence[Placed]) -> dict[int, str]:
    own = [
        each
        for each in marks
        if each.operation.kind == ILLUSTRATION and each.layer.role != Layer.Role.PROPOSAL
    ]
    starts, found = [row.start for row in rows], dict[int, str]()
    for mark, figure in zip(
        own, own and figures_of((e.operation, edition) for e in own), strict=True
    ):
        row = max(bisect_right(starts, mark.token) - 1, 0)
        found[row] = found.get(row, "") + render_to_string(
            "facsimiles/figure.html", {"figure": figure}
        )
    return found


def pictured(excerpts: Iterable[Excerpt], texts: Texts) -> list[Pictured]:
    found = []
    with_images = [e for e in excerpts if e.pieces and hasattr(e.edition, "facsimile")]
    for each in (e for e in with_images[:_MOST_EDITIONS] if not e.edition.witness):
        spot = each.text.numbering.spot
        first, last = spot(each.pieces[0].span.start), spot(each.pieces[-1].span.end - 1)
        if page := page_at(each.edition, first.tp):
            page.facsimile.edition, last = each.edition, max(first, last)
            boxes = shown(page, texts).around(first, last) if page.digest else []
            crops = [crop(page, box, f"The line in {each.edition}") for box in boxes[:_MOST_LINES]]
            url = f"{page.get_absolute_url()}?lit={first}-{last}"
            found.append(Pictured(each.edition, page.label, url, crops))
    return found
