"""A page with its current text set on it."""

from dataclasses import dataclass, field
from math import dist

from editions.facsimiles.models import Page
from editions.layers.reading import Texts
from editions.text.pages.regions import Box
from editions.text.pages.setting import SetLine, Sort, imagined, set_lines, unplaced
from editions.text.slots import Spot
from editions.text.tokens import Script


@dataclass
class Shown:
    page: Page
    lines: list[SetLine]
    script: Script = Script.HAN
    on_image: bool = True  # otherwise its lines are set as its source has them, on no image
    rest: list[list[Sort]] = field(default_factory=list)  # what no region has

    @property
    def sorts(self) -> list[Sort]:
        every = [each for line in self.lines for each in line.sorts]
        return sorted([*every, *(each for some in self.rest for each in some)])

    @property
    def canvas(self) -> Box:
        if self.on_image:
            return self.page.whole
        used = Box.around([Box(0, 0, 400, 600), *(each.region.box for each in self.lines)])
        return Box(0, 0, used.right + 40, used.bottom + 40)

    def as_read(self) -> list[SetLine]:
        """Its regions, with none of the text."""
        return [SetLine(each, []) for each in self.page.read_regions()]

    def nearest(self, box: Box) -> Sort | None:
        """On the image."""
        sorts = (each for line in self.lines if self.on_image for each in line.sorts)
        return min(sorts, key=lambda each: dist(each.box.middle, box.middle), default=None)

    def around(self, first: Spot, last: Spot, context: int = 0) -> list[Box]:
        """On the image, a box for each line that has any of these tokens."""
        boxes = []
        for line in self.lines if self.on_image else ():
            if found := [n for n, each in enumerate(line.sorts) if first <= each.spot <= last]:
                sorts = line.sorts[max(found[0] - context, 0) : found[-1] + context + 1]
                boxes.append(Box.around(each.box for each in sorts))
        return boxes


def shown(page: Page, texts: Texts | None = None) -> Shown:
    regions, edition = page.read_regions(), page.facsimile.edition
    if edition is None or page.text_id != edition.text_id or not page.span:
        return Shown(page, [SetLine(each, []) for each in regions], on_image=bool(page.width))
    passage = (texts or Texts()).passage(edition.text, page.span)
    places, script = page.read_places(), Script(edition.text.script)
    if any(places):
        lines = set_lines(passage, regions, places)
        return Shown(page, lines, script, rest=unplaced(passage, page.span, places))
    base = (passage.base or passage).slice(page.span)
    return Shown(page, set_lines(passage, *imagined(base, script)), script, on_image=False)
