"""What the page images show of a change, for whoever has to judge it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from editions.facsimiles.access import page_at
from editions.facsimiles.illustrating import Figure, figures_of
from editions.facsimiles.models import Glyph, Page
from editions.facsimiles.showing import shown
from editions.library.models import Edition, User
from editions.text.layers.kinds import kind_of
from editions.text.layers.kinds.illustration import ILLUSTRATION
from editions.text.layers.operations import Operation
from editions.text.pages.regions import Box
from editions.text.scanning import scan
from editions.text.slots import Spot
from editions.text.tokens import Script

_CONTEXT, _MOST_BOXES = 2, 3


@dataclass
class Evidence:
    figures: list[Figure] = field(default_factory=list)
    glyphs: list[Glyph] = field(default_factory=list)
    page: Page | None = None
    boxes: list[Box] = field(default_factory=list)
    lit: str = ""


def evidence_for(operations: Sequence[Operation], edition: Edition, user: User) -> Evidence:
    if not (operations and hasattr(edition, "facsimile")):
        return Evidence()
    if pictures := [(each, edition) for each in operations if each.kind == ILLUSTRATION]:
        return Evidence(figures_of(pictures))
    said = "".join(kind_of(each.kind).body(each.payload) for each in operations)
    tokens = [each for each in scan(said, Script.HAN).tokens if each.startswith("&")]
    found = Evidence(glyphs=list(Glyph.objects.visible_to(user).filter(token__in=tokens)))
    first = min(min(each.first for each in operations), edition.text.length - 1)
    last = max(max(each.last for each in operations) - 1, first)
    if page := page_at(edition, first):
        found.page, found.lit = page, f"{first}-{last}"
        if page.digest:
            page.facsimile.edition = edition
            found.boxes = shown(page).around(Spot(first), Spot(last), _CONTEXT)[:_MOST_BOXES]
    return found
