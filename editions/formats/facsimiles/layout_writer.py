"""Writes a page with its current text as ALTO 4 or as PAGE 2019."""

from collections.abc import Sequence
from datetime import datetime
from statistics import mean
from typing import NamedTuple

from lxml import etree

from editions.formats.xml import Element
from editions.text.pages.regions import Box, Direction, Part, lines_of
from editions.text.pages.setting import SetLine, Sort
from editions.text.tokens import Script

_ALTO = "http://www.loc.gov/standards/alto/ns-v4#"
_PAGE = "http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15"
_KINDS = {Part.TEXT: "Text", Part.NOTE: "Commentary", Part.MARGIN: "Margin"}
_DIRECTIONS = {
    Direction.DOWN: ("ttb", "top-to-bottom"),
    Direction.RIGHT: ("ltr", "left-to-right"),
    Direction.LEFT: ("rtl", "right-to-left"),
}


class SetPage(NamedTuple):
    image: str  # the name of its file
    width: int
    height: int
    lines: Sequence[SetLine]
    script: Script
    date: datetime

    def columns(self) -> list[list[SetLine]]:
        return [[self.lines[n] for n in each] for each in lines_of([e.region for e in self.lines])]

    def bounds(self, lines: Sequence[SetLine]) -> Box:
        return Box.around(each.region.bounds for each in lines).within(self.width, self.height)

    def glyphs(self, line: SetLine) -> list[Sort]:
        """Letters have no places of their own that are worth telling."""
        return line.sorts if self.script is Script.HAN else []


def as_alto(page: SetPage) -> bytes:
    root = etree.Element(f"{{{_ALTO}}}alto", nsmap={None: _ALTO})
    about = _add(root, "Description")
    _add(about, "MeasurementUnit").text = "pixel"
    _add(_add(about, "sourceImageInformation"), "fileName").text = page.image
    tags = _add(root, "Tags")
    for part, label in _KINDS.items():
        _add(tags, "OtherTag", ID=part, LABEL=label)
    size = {"WIDTH": page.width, "HEIGHT": page.height}
    sheet = _add(_add(root, "Layout"), "Page", ID="page", PHYSICAL_IMG_NR=1, **size)
    space = _add(sheet, "PrintSpace", HPOS=0, VPOS=0, **size)
    for number, column in enumerate(page.columns(), 1):
        block = _add(space, "TextBlock", ID=f"b{number}", **_placed(page.bounds(column)))
        for index, line in enumerate(column, 1):
            box, region = _placed(page.bounds([line])), line.region
            said = {"TAGREFS": region.part, "BASEDIRECTION": _DIRECTIONS[region.direction][0]}
            element = _add(block, "TextLine", ID=f"b{number}l{index}", **said, **box)
            for each in page.glyphs(line):
                sure = {} if each.confidence is None else {"WC": each.confidence}
                sure = sure or ({"WC": 1} if region.confidences else {})
                _add(element, "String", CONTENT=_written(each), **_placed(each.box), **sure)
            if not page.glyphs(line):
                _add(element, "String", CONTENT=line.text, **box)
    return _serialised(root)


def as_page_xml(page: SetPage) -> bytes:
    root = etree.Element(f"{{{_PAGE}}}PcGts", nsmap={None: _PAGE})
    about = _add(root, "Metadata")
    _add(about, "Creator").text = "krxsite"
    for name in ("Created", "LastChange"):
        _add(about, name).text = page.date.isoformat(timespec="seconds")
    size = {"imageWidth": page.width, "imageHeight": page.height}
    sheet, columns = _add(root, "Page", imageFilename=page.image, **size), page.columns()
    if columns:
        order = _add(_add(sheet, "ReadingOrder"), "OrderedGroup", id="order")
        for number in range(len(columns)):
            _add(order, "RegionRefIndexed", index=number, regionRef=f"r{number + 1}")
    for number, column in enumerate(columns, 1):
        first = column[0].region
        kind = "marginalia" if first.part is Part.MARGIN else "paragraph"
        direction = _DIRECTIONS[first.direction][1]
        block = _add(sheet, "TextRegion", id=f"r{number}", type=kind, readingDirection=direction)
        _outline(block, page.bounds(column))
        for index, line in enumerate(column, 1):
            _page_line(block, f"r{number}l{index}", line, page)
    return _serialised(root)


def _page_line(block: Element, id: str, line: SetLine, page: SetPage) -> None:
    custom = f"structure {{type:{_KINDS[line.region.part]};}}"
    element = _add(block, "TextLine", id=id, custom=custom)
    _outline(element, page.bounds([line]))
    for number, each in enumerate(page.glyphs(line), 1):
        word = _add(element, "Word", id=f"{id}w{number}")
        _outline(word, each.box.within(page.width, page.height))
        _equivalent(word, _written(each), [each] * bool(line.region.confidences))
    _equivalent(element, line.text, line.sorts * bool(line.region.confidences))


def _written(sort: Sort) -> str:
    return (sort.before + sort.text + sort.after).strip()


def _equivalent(parent: Element, text: str, sorts: Sequence[Sort]) -> None:
    sure = [1 if each.confidence is None else each.confidence for each in sorts]
    said = _add(parent, "TextEquiv", **({"conf": round(mean(sure), 3)} if sure else {}))
    _add(said, "Unicode").text = text


def _outline(parent: Element, box: Box) -> None:
    left, top, right, bottom = box.edges
    _add(parent, "Coords", points=f"{left},{top} {right},{top} {right},{bottom} {left},{bottom}")


def _placed(box: Box) -> dict[str, int]:
    return dict(zip(("HPOS", "VPOS", "WIDTH", "HEIGHT"), box, strict=True))


def _add(parent: Element, name: str, /, **attributes: object) -> Element:
    tag = f"{{{etree.QName(parent).namespace}}}{name}"
    return etree.SubElement(parent, tag, {key: str(value) for key, value in attributes.items()})


def _serialised(root: Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)
