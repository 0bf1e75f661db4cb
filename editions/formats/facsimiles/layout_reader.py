"""Reads ALTO and PAGE XML, of any version. Real files are often invalid, so none is validated."""

import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import PurePosixPath
from typing import NamedTuple

from editions.formats.facsimiles.records import LONGEST_REGION, MOST_REGIONS, PageRecord
from editions.formats.files import File
from editions.formats.problems import SourceError
from editions.formats.xml import Element, children, name_of, parse, text_of
from editions.text.characters import script_of
from editions.text.pages.layout import joined
from editions.text.pages.regions import Box, Direction, Part, Region
from editions.text.scanning import scan
from editions.text.tokens import Script

_ROOT = re.compile(
    r"(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*>)*<(?:[\w.-]+:)?(alto|PcGts)\b", re.S
)
_MARGIN = re.compile("margin|running|header|footer|page.?number|numbering|版心", re.I)
_NOTE = re.compile("comment|note|注", re.I)
_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
_LARGEST = 1_000_000


class _Word(NamedTuple):
    text: str
    box: Box | None
    confidence: float | None


class _Line(NamedTuple):
    box: Box | None
    words: list[_Word]
    kinds: str  # what it and its block are called
    line: int | None


def is_layout(head: bytes) -> bool:
    wide = head.startswith((b"\xff\xfe", b"\xfe\xff"))
    return bool(_ROOT.match(head[:4096].decode("utf-16" if wide else "utf-8-sig", "replace")))


def read_layout(file: File, label: str) -> Iterator[PageRecord]:
    root = parse(file)
    pages, alto = list(root.iter("{*}Page")), name_of(root) == "alto"
    if not pages:
        raise SourceError(file.origin, f"this <{name_of(root)}> has no <Page>")
    for number, page in enumerate(pages, 1):
        lines = list(_alto_lines(root, page) if alto else _page_lines(page))
        if len(lines) > MOST_REGIONS:
            raise SourceError(file.origin, f"a page can have {MOST_REGIONS:,} lines at most")
        regions = _regions(lines, file.origin)
        names = ("WIDTH", "HEIGHT") if alto else ("imageWidth", "imageHeight")
        width, height = (round(_number(page.get(name)) or 0) for name in names)
        if min(width, height) <= 0:
            _, _, width, height = Box.around([Box(0, 0, 100, 100), *(e.box for e in regions)]).edges
        image = page.get("imageFilename") or text_of(next(root.iter("{*}fileName"), None))
        aliases = [PurePosixPath(image.replace("\\", "/")).stem] * bool(image and not pages[1:])
        own = f"{label}-{number}" if pages[1:] else label
        yield PageRecord(own, file.origin, b"", "", width, height, regions, aliases)


def _alto_lines(root: Element, page: Element) -> Iterator[_Line]:
    tags = {
        each.get("ID"): each.get("LABEL", "")
        for each in root.iter("{*}*")
        if "LABEL" in each.attrib
    }
    first = next(root.iter("{*}OrderedGroup"), None)
    order = [] if first is None else [e.get("REF", "") for e in first.iter("{*}ElementRef")]
    for line in _ordered(page, order, "ID"):
        words = [
            _Word(each.get("CONTENT", ""), _alto_box(each), _number(each.get("WC")))
            for each in children(line, "String", "HYP")
        ]
        above = [line, *line.iterancestors()]
        kinds = [tags.get(ref, "") for each in above for ref in each.get("TAGREFS", "").split()]
        kinds += [name_of(each) for each in above if name_of(each).endswith("Margin")]
        outline = next(line.iter("{*}Polygon"), None)
        box = _alto_box(line) or _bounds("" if outline is None else outline.get("POINTS", ""))
        yield _Line(box, words, " ".join(kinds), line.sourceline)


def _page_lines(page: Element) -> Iterator[_Line]:
    refs = sorted(page.iter("{*}RegionRefIndexed"), key=lambda e: _number(e.get("index")) or 0)
    for line in _ordered(page, [each.get("regionRef", "") for each in refs], "id"):
        glyphs = list(line.iter("{*}Glyph")) or list(children(line, "Word"))
        whole, words = _page_word(line), [_page_word(each) for each in glyphs]
        if whole.text and "".join(each.text for each in words) != whole.text:
            words = [whole]
        above = [line, *line.iterancestors("{*}TextRegion")]
        kinds = [re.findall(r"\btype:\s*([^;}]+)", each.get("custom", "")) for each in above]
        said = [*(each for some in kinds for each in some), *(e.get("type", "") for e in above)]
        yield _Line(whole.box or _along_baseline(line), words, " ".join(said), line.sourceline)


def _page_word(element: Element) -> _Word:
    said = min(
        children(element, "TextEquiv"), key=lambda e: _number(e.get("index")) or 0, default=None
    )
    outline = next(children(element, "Coords"), None)
    points = "" if outline is None else outline.get("points", "")
    if outline is not None and not points:
        points = " ".join(f"{each.get('x')},{each.get('y')}" for each in outline)
    if said is None:
        return _Word("", _bounds(points), None)
    text = text_of(next(children(said, "Unicode", "PlainText"), None))
    return _Word(text, _bounds(points), _number(said.get("conf")))


def _along_baseline(line: Element) -> Box | None:
    box = _bounds(next((each.get("points", "") for each in children(line, "Baseline")), ""))
    if box is None:
        return None
    half = max(box.width, box.height) / max(len(_page_word(line).text), 3) / 2
    return box.grown(half, 0) if box.height > box.width else box.grown(0, half)


def _ordered(page: Element, order: list[str], attribute: str) -> list[Element]:
    """A line goes by its own place in the order, or by that of its block or its first word."""
    ranks = {name: rank for rank, name in reversed(list(enumerate(order)))}

    def rank(line: Element) -> int:
        named = (each.get(attribute, "") for each in [line, *line.iterancestors(), *line])
        return next((ranks[name] for name in named if name in ranks), len(order))

    return sorted(page.iter("{*}TextLine"), key=rank)


def _regions(lines: Sequence[_Line], origin: str) -> list[Region]:
    script = script_of("".join(word.text for line in lines for word in line.words))
    boxes = []
    for line in lines:
        own = [word.box for word in line.words if word.box]
        if not (line.box or own) and any(word.text for word in line.words):
            raise SourceError(origin, "this line has text, but no place on the page", line.line)
        boxes.append(line.box or (Box.around(own) if own else None))
    placed = [(line, box) for line, box in zip(lines, boxes, strict=True) if box]
    upright = sum(box.height - box.width for _, box in placed) > 0 and script is Script.HAN
    return joined([_region(line, box, script, upright, origin) for line, box in placed])


def _region(line: _Line, box: Box, script: Script, upright: bool, origin: str) -> Region:
    space = " " * (script is Script.ALPHABETIC)
    text = " ".join(space.join(word.text for word in line.words).split())
    if len(text) > LONGEST_REGION:
        raise SourceError(origin, f"a line can have {LONGEST_REGION:,} characters", line.line)
    sides = [unicodedata.bidirectional(char) for char in text]
    across = Direction.LEFT if sides.count("R") + sides.count("AL") > sides.count("L") else None
    direction = Direction.DOWN if upright else across or Direction.RIGHT
    kinds = (Part.MARGIN, _MARGIN), (Part.NOTE, _NOTE)
    part = next((part for part, names in kinds if names.search(line.kinds)), Part.TEXT)
    region = Region(box, text, part, direction=direction)
    counted = [(word, n) for word in line.words if (n := len(scan(word.text, script).tokens))]
    if sum(count for _, count in counted) != len(scan(text, script).tokens):
        return region
    if all(word.confidence is not None for word, _ in counted):
        sure = (min(max(w.confidence or 0, 0), 1) for w, count in counted for _ in range(count))
        region = replace(region, confidences=tuple(sure))
    middles = [m for word, count in counted if word.box for m in _middles(word.box, count, region)]
    if all(word.box for word, _ in counted) and len(line.words) > 1 and middles == sorted(middles):
        region = replace(region, middles=tuple(middles))
    return region


def _middles(word: Box, count: int, region: Region) -> Iterator[float]:
    box = region.box
    start, length = {
        Direction.DOWN: (word.y - box.y, word.height),
        Direction.RIGHT: (word.x - box.x, word.width),
        Direction.LEFT: (box.right - word.right, word.width),
    }[region.direction]
    for index in range(count):
        yield round(min(max((start + length * (index + 0.5) / count) / region.length, 0), 1), 3)


def _alto_box(element: Element) -> Box | None:
    x, y, width, height = (_number(element.get(n)) for n in ("HPOS", "VPOS", "WIDTH", "HEIGHT"))
    if x is None or y is None or width is None or height is None or min(width, height) <= 0:
        return None
    return Box.between(x, y, x + width, y + height)


def _bounds(points: str) -> Box | None:
    numbers = [
        each for written in _NUMBER.findall(points) if (each := _number(written)) is not None
    ]
    xs, ys = numbers[::2], numbers[1::2]
    return Box.between(min(xs), min(ys), max(xs), max(ys)) if len(ys) > 1 else None


def _number(written: str | None) -> float | None:
    try:
        number = float(written or "")
    except ValueError:
        return None
    return number if math.isfinite(number) and abs(number) <= _LARGEST else None
