"""Lays out the pictures of a work."""

from math import sqrt

from alignment.analysis.density import densities, parts_of
from alignment.analysis.distances import Distances
from alignment.analysis.ribbons import ribbons_of
from alignment.engine.tree import Branch
from editions.library.lookup import chapters_of
from editions.library.models import Edition, Landmark
from editions.text.citation import number_in_title
from krxsite.reader.address import Address
from krxsite.reader.naming import full_name, short_name
from krxsite.shapes import WIDTH, Figure, Label, Shape, hue, rectangle

_ROW, _NAMES = 22, 170
_UPPER, _LOWER, _BAR = 50, 250, 14
# At this share of differing tokens a cell is at its darkest.
DARKEST = 0.4


def ribbon_figure(work: str, upper: Edition, lower: Edition) -> Figure | None:
    chapters = chapters_of(upper.text)
    ribbons = ribbons_of(upper.text, lower.text, chapters)
    if not ribbons:
        return None
    figure = Figure("ribbons", f"{full_name(upper)} above, {full_name(lower)} below", 315)
    address = Address(work, upper, (lower,))
    top, bottom, middle = _UPPER + _BAR, _LOWER, (_UPPER + _BAR + _LOWER) // 2
    for y in (_UPPER, _LOWER):
        figure.shapes.append(Shape(rectangle(0, y, WIDTH, _BAR), "currentColor", 0.12))
    for ribbon in sorted(ribbons, key=lambda each: (each.moved, -len(each.upper))):
        (a, b), (c, d) = (
            (round(WIDTH * tp / edition.text.length, 1) for tp in (span.start, span.end))
            for edition, span in ((upper, ribbon.upper), (lower, ribbon.lower))
        )
        colour = hue(ribbon.upper.start / upper.text.length)
        band = f"M{a} {top}C{a} {middle} {c} {middle} {c} {bottom}"
        band += f"H{d}C{d} {middle} {b} {middle} {b} {top}Z"
        place = ribbon.chapter.label if ribbon.chapter else f"From token {ribbon.upper.start:,}"
        title, url = place + ", moved" * ribbon.moved, address.moved(ribbon.upper.start).url
        figure.shapes.append(Shape(band, colour, 0.5, title=title, url=url))
        figure.shapes.append(
            Shape(rectangle(a, _UPPER, b - a, _BAR) + rectangle(c, _LOWER, d - c, _BAR), colour)
        )
    figure.labels = [
        Label(0, 16, full_name(upper), "start", 16),
        Label(0, 308, full_name(lower), "start", 16),
        *_chapter_numbers(address, chapters, _UPPER - 6),
        *_chapter_numbers(address.led_by(lower), chapters_of(lower.text), _LOWER + _BAR + 15),
    ]
    return figure


def _chapter_numbers(address: Address, chapters: list[Landmark], y: int) -> list[Label]:
    """As many as fit, and first those where the order breaks."""
    numbers = [number_in_title(each.label) or each.ordinal + 1 for each in chapters]
    breaks = [n for n, number in enumerate(numbers) if not n or number != numbers[n - 1] + 1]
    ends = [n - 1 for n in [*breaks[1:], len(numbers)] if n]
    rounds = [
        n for step in (50, 10, 5, 1) for n, number in enumerate(numbers) if number % step == 0
    ]
    labels: list[Label] = []
    for n in dict.fromkeys([*breaks, *ends, *rounds][:2000]):
        chapter, text = chapters[n], str(numbers[n])
        x = round(WIDTH * (chapter.start + chapter.end) / 2 / address.lead.text.length, 1)
        x = min(max(x, 3 * len(text)), WIDTH - 3 * len(text))
        if all(abs(x - other.x) > 2.8 * len(text + other.text) + 2.5 for other in labels):
            labels.append(
                Label(
                    x, y, text, size=11, title=chapter.label, url=address.moved(chapter.start).url
                )
            )
    return labels


def density_figure(work: str, lead: Edition, others: list[Edition]) -> Figure | None:
    parts = parts_of(lead.text, chapters_of(lead.text))
    rows = densities(lead.text, parts, others)
    if not rows:
        return None
    figure = Figure(
        "density", f"Where editions differ from {full_name(lead)}", _ROW * (len(rows) + 1)
    )
    width = min((WIDTH - _NAMES) / len(parts), 60)
    for n in range(0, len(parts), int(22 // width) + 1):
        number = str(number_in_title(parts[n].title) or n + 1) if parts[n].titled else ""
        figure.labels.append(Label(round(_NAMES + (n + 0.5) * width, 1), 14, number, size=11))
    for row, (edition, cells) in enumerate(rows.items(), 1):
        y, stem = row * _ROW, Address(work, lead, (edition,)).stem("at")
        figure.labels.append(
            Label(_NAMES - 8, y + 15, short_name(edition), "end", 14, edition.title)
        )
        for n, (part, cell) in enumerate(zip(parts, cells, strict=True)):
            if cell.compared:
                title = f"{part.title}: {cell.differing} of {cell.compared} differ"
                box = rectangle(_NAMES + n * width, y, width - 1, _ROW - 2)
                url = f"{stem}{part.span.start}"
                figure.shapes.append(Shape(box, "#b8391f", shade(cell.share), title=title, url=url))
    return figure


def shade(share: float) -> float:
    """By the square root, so that small differences can still be told apart."""
    return round(0.1 + 0.9 * sqrt(min(share / DARKEST, 1)), 2)


def tree_figure(distances: Distances, editions: dict[str, Edition], page: str) -> Figure | None:
    """A fork leads to `page`, the pictures' address, with one edition of each side."""
    if not (order := distances.order):
        return None
    figure = Figure("tree", "The editions, grouped by likeness", _ROW * (len(order) + 2))
    right, tallest = WIDTH - 380, max(max(tree.height for tree in distances.trees), 0.01)

    def x_of(height: float) -> float:
        return round(right - (right - 20) * height / tallest, 1)

    def draw(branch: Branch) -> tuple[float, float]:
        if not branch.parts:
            edition, y = editions[branch.leaves[0]], _ROW * (order.index(branch.leaves[0]) + 0.5)
            url = Address(edition.work.key, edition).url
            figure.labels.append(Label(right + 10, y + 5, full_name(edition), "start", 14, url=url))
            return right, y
        (x1, y1), (x2, y2), x = *map(draw, branch.parts), x_of(branch.height)
        one, other = (part.leaves[0] for part in branch.parts)
        figure.shapes.append(Shape(f"M{x1} {y1}H{x}V{y2}H{x2}", line=True))
        dot, title = rectangle(x - 3, (y1 + y2) / 2 - 3, 6, 6), f"{branch.height:.1%} apart"
        figure.shapes.append(Shape(dot, "#b8391f", title=title, url=f"{page}?a={one}&b={other}"))
        return x, (y1 + y2) / 2

    for tree in distances.trees:
        draw(tree)
    axis = _ROW * len(order) + 12
    step = next(each for each in (0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2) if tallest / each <= 8)
    ticks = [step * n for n in range(int(tallest / step) + 1)]
    marks = "".join(f"M{x_of(tick)} {axis}v5" for tick in ticks)
    figure.shapes.append(Shape(f"M20 {axis}H{right}{marks}", opacity=0.5, line=True))
    figure.labels += [Label(x_of(tick), axis + 20, f"{round(100 * tick, 1):g}%") for tick in ticks]
    return figure
