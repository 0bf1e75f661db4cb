"""The dynasties that works are grouped by, and the names under which sources give them.

The tables are model-compiled.
"""

import re
from typing import NamedTuple

from editions.text.years import Years, years_in


class Dynasty(NamedTuple):
    name: str
    english: str
    start: int
    end: int


DYNASTIES = (
    Dynasty("周", "Zhou", -1046, -222),
    Dynasty("秦", "Qin", -221, -207),
    Dynasty("漢", "Han", -206, 220),
    Dynasty("三國", "Three Kingdoms", 220, 280),
    Dynasty("六朝", "Six Dynasties", 222, 589),
    Dynasty("晉", "Jin", 266, 420),
    Dynasty("十六國", "Sixteen Kingdoms", 304, 439),
    Dynasty("南北朝", "Northern and Southern Dynasties", 420, 589),
    Dynasty("隋", "Sui", 581, 618),
    Dynasty("唐", "Tang", 618, 907),
    Dynasty("新羅", "Silla", 668, 935),
    Dynasty("五代", "Five Dynasties", 907, 960),
    Dynasty("遼", "Liao", 916, 1125),
    Dynasty("高麗", "Goryeo", 918, 1392),
    Dynasty("宋", "Song", 960, 1279),
    Dynasty("西夏", "Western Xia", 1038, 1227),
    Dynasty("金", "Jurchen Jin", 1115, 1234),
    Dynasty("元", "Yuan", 1271, 1368),
    Dynasty("明", "Ming", 1368, 1644),
    Dynasty("清", "Qing", 1644, 1911),
    Dynasty("民國", "Republic", 1912, 1949),
)
BY_NAME = {dynasty.name: dynasty for dynasty in DYNASTIES}
# A year alone does not say that a work was written in one of these.
_BESIDE = {"六朝", "十六國", "新羅", "遼", "高麗", "西夏", "金"}

# Other names, and parts. A name that is here again means the later only where the years say so.
_PARTS = (
    ("周", -1046, -771, "西周|western zhou"),
    ("周", -770, -222, "東周|先秦|eastern zhou|pre-han|pre-qin"),
    ("周", -770, -476, "春秋|spring and autumn"),
    ("周", -475, -222, "戰國|戦國|戦国|warring states"),
    ("漢", -206, 24, "西漢|前漢|western han|former han"),
    ("漢", 25, 220, "東漢|後漢|eastern han|later han"),
    ("三國", 220, 266, "魏|曹魏|蜀|蜀漢"),
    ("三國", 222, 280, "吳|孫吳|東吳"),
    ("六朝", 220, 420, "魏晉"),
    ("晉", 266, 316, "西晉|western jin"),
    ("晉", 317, 420, "東晉|eastern jin"),
    ("十六國", 320, 376, "前涼"),
    ("十六國", 351, 394, "前秦|苻秦|符秦"),
    ("十六國", 384, 417, "後秦|姚秦"),
    ("十六國", 385, 431, "西秦|乞伏秦|秦"),
    ("十六國", 397, 439, "北涼"),
    ("南北朝", 420, 589, "南朝|北朝"),
    ("南北朝", 420, 479, "劉宋|南朝宋|宋|liu song"),
    ("南北朝", 479, 502, "齊|南齊|蕭齊|南朝齊"),
    ("南北朝", 502, 557, "梁|蕭梁|南朝梁"),
    ("南北朝", 557, 589, "陳|南朝陳"),
    ("南北朝", 386, 557, "北魏|後魏|元魏|東魏|西魏|魏|northern wei"),
    ("南北朝", 550, 577, "北齊|高齊"),
    ("南北朝", 557, 581, "北周|宇文周|周"),
    ("唐", 690, 705, "武周|大周|周"),
    ("五代", 907, 960, "後梁|後唐|後晉|後周|南唐|南漢|前蜀|後蜀|吳越|蜀"),
    ("宋", 960, 1127, "北宋|northern song"),
    ("宋", 1127, 1279, "南宋|southern song"),
    ("宋", 960, 1279, "趙宋"),
)
_OTHER_FORMS = str.maketrans(
    "汉国晋辽东后战吴呉刘齐陈凉萧赵罗丽淸", "漢國晉遼東後戰吳吳劉齊陳涼蕭趙羅麗清"
)
_OUTLIVED = 40  # years by which a person may precede or outlive the dynasty that they are given


class Period(NamedTuple):
    dynasty: str
    years: Years


def _periods() -> dict[str, list[Period]]:
    named = [(d.name, d.start, d.end, f"{d.name}|{d.english.lower()}") for d in DYNASTIES]
    periods: dict[str, list[Period]] = {}
    for dynasty, start, end, names in (*named, *_PARTS):
        for name in names.split("|"):
            periods.setdefault(name, []).append(Period(dynasty, Years(start, end)))
    return periods


_PERIODS = _periods()
_NAMES = "|".join(sorted(_PERIODS, key=len, reverse=True))
# Not the 元 of 開元十年 or 元和, nor the han of Shang.
_NAMED = re.compile(
    rf"(?<![a-z\u3400-\u9fff])({_NAMES})(?:(?![a-z\u3400-\u9fff])|(?=[初早前中後晚末代朝]|{_NAMES}))"
)


def is_period(name: str) -> bool:
    return name.translate(_OTHER_FORMS) in _PERIODS


def dynasty_at(year: int) -> str:
    ruling = (d.name for d in DYNASTIES if d.start <= year <= d.end and d.name not in _BESIDE)
    return next(ruling, "")


def dated(period: str, year: int | None = None) -> tuple[str, int | None]:
    """The dynasty that `period` names first, and the likeliest year in it.

    `year` is what else is known. It tells the two 宋 apart, and is dropped if it fits neither.
    """
    words = period.lower().translate(_OTHER_FORMS)
    if year is None and (years := years_in(re.sub(r"\(.*?\)|\d(?=[a-z]{3})", "", words))):
        year = years.middle
    if not (found := _NAMED.search(words)):
        return "", year
    periods = _PERIODS[found[1]]
    if year is not None:
        dynasty, years = min(periods, key=lambda each: abs(each.years.nearest(year) - year))
        if abs(years.nearest(year) - year) <= _OUTLIVED:
            return dynasty, years.nearest(year)
    dynasty, years = periods[0]
    return dynasty, years.narrowed(words[: found.end() + 2]).middle
