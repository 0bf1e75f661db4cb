"""How a place is cited: by page and line, or by whatever stands for them."""

import re

from editions.text.passage import Passage
from editions.text.tokens import Kind, Mark

_NUMBERED = re.compile(r"(?:.*[_.])?([^_.]+)[.-]0*([0-9]+)")
_DIVIDED = re.compile(r"\+[0-9]+(?:-[0-9]+)?$")
_TENS = {"十": 10, "百": 100, "千": 1000}
_NUMERAL = re.compile(
    "[第卷巻之]([一二三四五六七八九十百千]+)|^([一二三四五六七八九十百千]+)[章篇]"
)


def page_and_line(passage: Passage, tp: int) -> tuple[str, str]:
    """Where phrases are numbered by page, as in TLS, their number is what people cite."""
    page, line = passage.label_at(tp, Kind.PAGE), passage.label_at(tp, Kind.LINE)
    phrase = passage.mark_at(tp, Kind.PHRASE)
    if phrase:  # the parts of a divided phrase are cited alike
        phrase = phrase._replace(value=_DIVIDED.sub("", phrase.value))
    if phrase and not page and not line:
        # A translation is cited like the phrase that it translates.
        numbered = _NUMBERED.fullmatch(phrase.ref.partition(" ")[0] or phrase.value)
        return (numbered[1], numbered[2]) if numbered else ("", phrase.value)
    stem, _, number = phrase.value.rpartition(".") if phrase else ("", "", "")
    if page and number.isdecimal() and stem.endswith(page):
        line = number
    elif line[len(page) :].isdecimal() and not page[-1:].isdecimal():
        line = line.removeprefix(page)  # CBETA's 0748c19 is on page 0748c
    return page, line.lstrip("0") or line


def citation(passage: Passage, tp: int) -> str:
    line = passage.mark_at(tp, Kind.LINE)
    return line.ref if line and _is_canons(line) else _by_page(passage, tp)


def _is_canons(line: Mark) -> bool:
    return line.ref.endswith(f"_p{line.value}")


def _by_page(passage: Passage, tp: int) -> str:
    return ".".join(filter(None, page_and_line(passage, tp)))


def find_cited(passage: Passage, cited: str) -> int | None:
    """The first phrase or line that has this citation or id."""
    marks = [m for m in passage.marks if m.kind in (Kind.PHRASE, Kind.LINE) and m.at < passage.end]
    lines = (m.at for m in marks if m.kind == Kind.LINE and _is_canons(m) and _names(cited, m))
    if (line := next(lines, None)) is not None:
        return line
    plain = re.sub(r"\.0+(?=[0-9]+$)", ".", cited.rpartition("_")[2])
    named = (mark.at for mark in marks if cited in (mark.value, mark.value.rpartition("_")[2]))
    placed = (mark.at for mark in marks if _by_page(passage, mark.at) == plain)
    return next(named, next(placed, None))


def _names(cited: str, line: Mark) -> bool:
    """As T08n0251_p0848c06, with the bar that CBETA's reader copies, or after a page's id."""
    in_full = cited.removesuffix("║") in (line.ref, f"p{line.value}")
    return in_full or cited.endswith(f".{line.value}")


def number_in_title(title: str) -> int | None:
    """41 for “41. Alike”, 同異第四十一, 四十一章 and 卷41."""
    if arabic := re.search("[0-9]{1,9}", title):
        return int(arabic[0])
    numeral = _NUMERAL.search(title.replace("廿", "二十").replace("卅", "三十"))
    if numeral is None:
        return None
    total = digit = 0
    for char in numeral[1] or numeral[2]:
        if char in _TENS:
            total, digit = total + (digit or 1) * _TENS[char], 0
        else:
            digit = "〇一二三四五六七八九".index(char)
    return total + digit
