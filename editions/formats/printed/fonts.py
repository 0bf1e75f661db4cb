"""Finds the fonts of this machine, and for each character the best one that has it."""

import os
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from importlib.resources import files
from pathlib import Path
from typing import Any

import regex
import uharfbuzz as hb

from editions.formats.printed.book import Style
from editions.formats.printed.writing import INVISIBLE, is_wide

LATIN = ("EB Garamond", "Noto Serif", "DejaVu Serif", "Times New Roman")
_SERIF = ("Noto Serif CJK {}", "Source Han Serif {}", "Songti {}", "PMingLiU", "SimSun")
_RARE = ("HanaMinA", "HanaMinB", "Jigmo", "Jigmo2", "Jigmo3", "BabelStone Han", "SimSun-ExtB")
_SANS = ("Noto Sans CJK {}", "Source Han Sans {}", "Heiti {}", "Microsoft JhengHei")
_SIGNS = ("Noto Sans Math", "Noto Sans Symbols", "Noto Sans Symbols2", "DejaVu Sans")
SPARES = (*LATIN[1:2], "Noto Sans", *_SIGNS[:1], *_RARE[:2], *_SIGNS[1:])
_REGIONS = {"ja": "JP", "jpn": "JP", "ojp": "JP", "ko": "KR", "kor": "KR"}
_FOLDERS = (
    "/usr/share/fonts",
    "/usr/local/share/fonts",
    "~/.local/share/fonts",
    "~/.fonts",
    "/System/Library/Fonts",
    "/Library/Fonts",
    "~/Library/Fonts",
    "$WINDIR/Fonts",
    "$LOCALAPPDATA/Microsoft/Windows/Fonts",
)
_SUFFIXES = (".ttf", ".otf", ".ttc", ".otc")
_UPRIGHT = ("Regular", "Book", "Roman", "Medium", "Light")
# These have a box or a picture for what they lack.
_UNFIT = regex.compile(r"^\.|last ?resort|blank|notdef|emoji|unifont", regex.I)
_FAMILY, _SUBFAMILY = 1, 2  # in a font's table of names


@dataclass(frozen=True, eq=False)
class Face:
    path: Path
    index: int  # in a collection
    family: str
    italic: bool = False
    weight: int = 0  # of a variable font, unless its usual one

    @cached_property
    def font(self) -> Any:
        font = hb.Font(hb.Face(hb.Blob.from_file_path(str(self.path)), self.index))
        if self.weight:
            font.set_variations({"wght": self.weight})
        return font

    def has(self, text: str) -> bool:
        return all(self.font.get_nominal_glyph(ord(char)) for char in INVISIBLE.sub("", text))

    def measure(self, text: str) -> tuple[float, float, float, float]:
        """In ems: its advance, and the left, right and lower edge of its ink."""
        buffer, font = hb.Buffer(), self.font
        buffer.add_str(text)
        buffer.guess_segment_properties()
        buffer.language = "en"  # as the typesetter is told, so that no other forms are chosen
        hb.shape(font, buffer, {"rlig": False})
        x, edges, lowest = 0, [], 0
        for glyph, place in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True):
            if (ink := font.get_glyph_extents(glyph.codepoint)) and ink.width:
                left = x + place.x_offset + ink.x_bearing
                edges += [left, left + ink.width]
                lowest = min(lowest, place.y_offset + ink.y_bearing + ink.height)
            x += place.x_advance
        em = font.face.upem
        return x / em, min(edges, default=0) / em, max(edges, default=x) / em, lowest / em


def han_families(language: str) -> tuple[list[str], list[str]]:
    """For the text and for sigla, each with the best first."""
    tags = language.lower().split("-")
    region = "SC" if {"hans", "cn"} & set(tags) else _REGIONS.get(tags[0], "TC")
    return [n.format(region) for n in (*_SERIF, *_RARE)], [n.format(region) for n in _SANS]


class Fonts:
    def __init__(self, language: str = "") -> None:
        own = Path(str(files("fontpkg_eb_garamond") / "files"))
        garamond = {face.italic: face for face in _faces_in(own)}
        self.latin, self._italic = garamond[False], garamond[True]
        self._bold = replace(self.latin, weight=600)
        installed: dict[str, Face] = {}
        for folder in _FOLDERS:
            for face in _faces_in(Path(os.path.expandvars(folder)).expanduser()):
                if not face.italic:
                    installed.setdefault(face.family, face)
        serif, sans = han_families(language)
        self._han, self._sans, self._letters = (
            [installed.pop(name) for name in names if name in installed]
            for names in (serif, sans, (*LATIN, *_SIGNS))
        )
        self._rest = sorted(installed.values(), key=lambda f: ("Serif" not in f.family, f.family))

    def face_for(self, cluster: str, style: Style = Style.PLAIN) -> Face | None:
        """None if no font has it. What a font keeps at a private-use code is anybody's guess."""
        if unicodedata.category(cluster[0]) == "Co":
            return None
        if is_wide(cluster[0]):
            faces = [*(self._sans if Style.SIGLUM in style else ()), *self._han, *self._letters]
            forms = [cluster]  # normalising would change a compatibility ideograph
        else:
            styled = [self._italic] * (Style.ITALIC in style) + [self._bold] * (Style.BOLD in style)
            faces = [*styled, self.latin, *self._letters, *self._han]
            forms = [cluster, unicodedata.normalize("NFC", cluster)]
        candidates = (*faces, *self._rest, *self._sans)
        return next((face for face in candidates if any(map(face.has, forms))), None)


def _faces_in(folder: Path) -> Iterator[Face]:
    for path in sorted(folder.rglob("*")) if folder.is_absolute() else ():
        if path.suffix.lower() not in _SUFFIXES or not os.access(path, os.R_OK) or path.is_dir():
            continue
        blob = hb.Blob.from_file_path(str(path))
        for index in range(hb.Face(blob).count):
            face = hb.Face(blob, index)
            family, style = face.get_name(_FAMILY), face.get_name(_SUBFAMILY)
            if family and style in (*_UPRIGHT, "Italic") and not _UNFIT.search(family):
                yield Face(path, index, family, style == "Italic")
