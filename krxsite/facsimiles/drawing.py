"""A page's transcription as SVG, in the same places as on its image, and parts of images."""

from collections.abc import Callable, Iterable
from html import escape
from statistics import median

from django.utils.html import format_html
from django.utils.safestring import SafeString

from editions.facsimiles.models import Page
from editions.facsimiles.showing import Shown
from editions.text.characters import STAND_IN, is_unencoded
from editions.text.glyphs import coined_name
from editions.text.pages.regions import Box, Direction, Part, evenly
from editions.text.pages.setting import SetLine, Sort
from editions.text.tokens import Script

Dress = Callable[[Sort], tuple[list[str], str]]  # a token's classes, and its tooltip
_FILL = 0.72  # of a box's width, that its characters take up


def transcription(page: Shown, dress: Dress) -> SafeString:
    sizes = {part: _size([e for e in page.lines if e.region.part is part]) for part in Part}
    drawn = []
    for line in page.lines:
        region = line.region
        if region.part is Part.MARGIN or not line.sorts:
            inner = _as_read(line)
        elif page.script is Script.HAN:
            size = min(sizes[region.part], _size([line]) * 1.15)
            inner = "".join(_character(each, size, dress) for each in line.sorts)
        else:
            letters = "".join(_letter(each, dress) for each in line.sorts)
            inner = _run(line, letters, stretched=page.on_image)
        drawn.append(f'<g class="{region.part}">{inner}</g>')
    return SafeString("".join(drawn))


def cells(page: Shown, dress: Dress) -> SafeString:
    """To lay over the image."""
    sorts = (each for line in page.lines if page.on_image for each in line.sorts)
    return SafeString("".join(f"<rect {_dressed(e, dress)} {_placed(e.box)}/>" for e in sorts))


def running(sorts: Iterable[Sort], dress: Dress) -> SafeString:
    spans = (f"<span {_dressed(e, dress)}>{escape(e.text)}</span>{escape(e.after)}" for e in sorts)
    return SafeString("".join(spans))


def crop(
    page: Page, box: Box, label: str, *, side: int = 600, size: tuple[int, int] = (0, 0)
) -> str:
    """The browser cuts it out of an image that is elsewhere, and has that `size`."""
    if page.digest:
        box = box.within(page.width, page.height)
        url = f"{page.image_url}&box={box}&side={side}"
        html = '<img class="crop" src="{}" alt="{}" width="{}" height="{}" loading="lazy">'
        return format_html(html, url, label, box.width, box.height)
    if not (page.url and all(size)):
        return ""
    return format_html(
        '<svg class="crop" role="img" aria-label="{}" viewBox="{}" width="{}" height="{}">'
        '<image href="{}" width="{}" height="{}" preserveAspectRatio="none"/></svg>',
        *(label, " ".join(map(str, box)), box.width, box.height, page.url, *size),
    )


def _size(lines: list[SetLine]) -> float:
    sizes = [
        min(_FILL * min(box.width, box.height), 0.88 * line.region.length / len(line.sorts))
        for line in lines
        for box in [line.region.box] * len(line.sorts)
    ]
    return median(sizes) if sizes else 0


def _character(sort: Sort, size: float, dress: Dress) -> str:
    (x, y), text = sort.box.middle, sort.text
    if name := coined_name(text):
        square = _placed(Box.between(x - size / 2, y - size / 2, x + size / 2, y + size / 2))
        body = f'<image class="glyph" href="/glyphs/{name}/image.png" {square}/>'
    else:
        shown = STAND_IN if is_unencoded(text) else escape(text)
        body = f'<text x="{x:g}" y="{y:g}" font-size="{size:.0f}">{shown}</text>'
    if stop := sort.after.strip()[:2]:
        place = f'x="{x + size * 0.55:.0f}" y="{y + size * 0.4:.0f}" font-size="{size / 2:.0f}"'
        body += f'<text class="stop" {place}>{escape(stop)}</text>'
    title = " ".join(filter(None, [text * is_unencoded(text), dress(sort)[1]]))
    tip = title and f"<title>{escape(title)}</title>"
    return f"<g {_dressed(sort, dress)}>{tip}<rect {_placed(sort.box)}/>{body}</g>"


def _letter(sort: Sort, dress: Dress) -> str:
    letter = f"<tspan {_dressed(sort, dress)}>{escape(sort.text)}</tspan>"
    return escape(sort.before) + letter + escape(sort.after)


def _run(line: SetLine, content: str, *, stretched: bool) -> str:
    box, backwards = line.region.box, line.region.direction is Direction.LEFT
    size = min(_FILL * box.height, 2.4 * box.width / max(len(line.text), 1))
    length = f' textLength="{box.width}" lengthAdjust="spacingAndGlyphs"' * stretched
    return (
        f'<text class="run" x="{box.right if backwards else box.x}" y="{box.middle[1]:g}" '
        f'font-size="{size:.0f}" direction="{"rtl" if backwards else "ltr"}"{length}>'
        f"{content}</text>"
    )


def _as_read(line: SetLine) -> str:
    """What is no part of the text: the margin strip, or a run that the transcription lacks."""
    region = line.region
    why = "In the margin" if region.part is Part.MARGIN else "Read here, but not in the text"
    if region.direction is not Direction.DOWN:
        run = _run(line, escape(region.text), stretched=True)
        return f'<g class="apart"><title>{why}</title>{run}</g>'
    boxes = region.cells(evenly(len(region.text)))
    chars = (
        f'<text x="{box.middle[0]:g}" y="{box.middle[1]:g}" '
        f'font-size="{_FILL * min(box.width, box.height):.0f}">{escape(char)}</text>'
        for char, box in zip(region.text, boxes, strict=True)
    )
    return f'<g class="apart"><title>{why}</title>{"".join(chars)}</g>'


def _dressed(sort: Sort, dress: Dress) -> str:
    return f'data-t="{sort.spot}" class="{" ".join(dress(sort)[0])}"'


def _placed(box: Box) -> str:
    return f'x="{box.x}" y="{box.y}" width="{box.width}" height="{box.height}"'
