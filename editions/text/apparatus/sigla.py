"""Sigla: how they are written, and what the Taishō's stand for."""

import re
from collections.abc import Iterable, Iterator
from itertools import count, product
from string import ascii_uppercase
from typing import NamedTuple

from editions.text.tokens import Script

LONGEST_SIGLUM = 200  # an edition's id can serve as one
PRINTED_BASES = ("大", "卍續")
UNKNOWN = "？"
COLLECTIVE = {"三": ("宋", "元", "明")}
_SIGLUM = re.compile(r"【([^【】]*)】|([^\s【】,，、]+)")
_ORDINALS = dict(
    zip("甲乙丙丁戊己", ["first", "second", "third", "fourth", "fifth", "sixth"], strict=True)
)
_TAISHO = {
    "CB": "CBETA’s text",
    "大": "大正藏, the Taishō canon",
    "卍續": "卍續藏, the Manji supplement to the canon",
    "宋": "宋本, the Song edition (1239)",
    "元": "元本, the Yuan edition (1290)",
    "明": "明本, the Ming edition (1601)",
    "麗": "麗本, the Koryŏ edition",
    "麗乙": "麗本別刷, another print of the Koryŏ edition",
    "聖": "正倉院聖語藏本, the Shōgozō manuscripts",
    "聖乙": "聖語藏本別寫, a second Shōgozō copy",
    "聖丙": "A third Shōgozō copy",
    "宮": "宮內省圖書寮本, the Old Song edition (1104–1148)",
    "宮乙": "Another copy of the Old Song edition",
    "德": "大德寺本, the Daitoku-ji manuscripts",
    "万": "万德寺本, the Mantoku-ji manuscripts",
    "石": "石山寺本, the Ishiyama-dera manuscripts",
    "知": "知恩院本, the Chion-in manuscripts",
    "醍": "醍醐寺本, the Daigo-ji manuscripts",
    "和": "仁和寺本, the Ninna-ji manuscripts",
    "東": "東大寺本, the Tōdai-ji manuscripts",
    "中": "中村不折藏本, Nakamura’s Dunhuang manuscripts",
    "久": "久原文庫本, the Kuhara Library’s manuscripts",
    "森": "森田清太郎藏本, Morita’s manuscripts",
    "敦": "敦煌本, a Dunhuang manuscript",
    "敦乙": "A second Dunhuang manuscript",
    "敦丙": "A third Dunhuang manuscript",
    "福": "西福寺本, the Saifuku-ji manuscripts",
    "福乙": "A second Saifuku-ji copy",
    "博": "東京帝室博物館本, the Imperial Museum’s Tang manuscripts",
    "縮": "縮刷本, the small-type Tokyo edition",
    "金": "金剛藏本, the Kongō-zō manuscripts of Tō-ji",
    "高": "高野版本, the Kōya-san edition (about 1250)",
    "南藏": "南藏, the Ming Southern canon",
    "北藏": "北藏, the Ming Northern canon",
    "磧": "磧砂藏, the Qisha canon",
    "房山": "房山石經, the stone sutras of Fangshan",
    "金藏": "趙城金藏, the Jin canon",
    "嘉興": "嘉興藏, the Jiaxing canon",
    "龍": "龍藏, the Qing Dragon canon",
    "原": "The book on which this work’s printed text is based",
    UNKNOWN: "A witness that the note does not name",
    **{siglum: f"The {nth} text collated for this work" for siglum, nth in _ORDINALS.items()},
}


class Witness(NamedTuple):
    siglum: str  # without 【】
    name: str = ""
    edition: str = ""  # the id of the edition that it was collated from, if any


def bare(siglum: str) -> str:
    return siglum.strip().removeprefix("【").removesuffix("】").strip()


def parse_sigla(written: str) -> tuple[str, ...]:
    """From `【三】【宮】` or `A B, C`, each once."""
    found = (bracketed.strip() or loose for bracketed, loose in _SIGLUM.findall(written))
    return tuple(dict.fromkeys(s for each in found if each for s in COLLECTIVE.get(each, (each,))))


def write_sigla(sigla: Iterable[str], script: str) -> str:
    return "".join(f"【{each}】" for each in sigla) if script == Script.HAN else " ".join(sigla)


def taisho_name(siglum: str) -> str:
    """Empty for a siglum that neither the Taishō nor CBETA explains."""
    checked = siglum.removesuffix("-CB")
    if checked == siglum:
        return _TAISHO.get(siglum, "")
    return f"{_TAISHO.get(checked, checked)}, as CBETA checked it at single places"


def letter_sigla() -> Iterator[str]:
    """A to Z, then AA, AB and so on, for witnesses that have no siglum fit to print."""
    return ("".join(each) for n in count(1) for each in product(ascii_uppercase, repeat=n))
