"""How unencoded characters are named, and how alike two descriptions of one are."""

import re
import secrets
from collections import Counter
from typing import NamedTuple

import regex

from editions.text.likeness import readings_of
from editions.text.variants import are_variants, folded, plain_form

_ENTITY = re.compile(r"&([A-Za-z][A-Za-z0-9_-]{0,60});")
_COINED = re.compile(r"&(KX[A-Z2-7]{6});")
_PART = regex.compile(r"\p{Han}")


class Likeness(NamedTuple):
    composition: str = ""
    standard: str = ""
    reading: str = ""


def new_name() -> str:
    """At random, so that the texts of two sites can meet."""
    return "KX" + "".join(secrets.choice("ABCDEFGHJKLMNPQRSTUVWXYZ234567") for _ in range(6))


def name_in(token: str) -> str:
    return found[1] if (found := _ENTITY.fullmatch(token)) else ""


def coined_name(token: str) -> str:
    """Of a character that was described on a krxsite, and so has an image."""
    return found[1] if (found := _COINED.fullmatch(token)) else ""


def closeness(one: Likeness, other: Likeness) -> float:
    """From 0. Parts count whatever their notation, so ⿰車犬 is as good as [車*犬]."""
    ours, theirs = (Counter(folded("".join(_PART.findall(e.composition)))) for e in (one, other))
    score = 4 * (ours & theirs).total() / max((ours | theirs).total(), 1)
    if one.standard and other.standard and are_variants(one.standard, other.standard):
        score += 3
    return score + 1.5 * bool(_sounds(one) & _sounds(other))


def _sounds(likeness: Likeness) -> set[str]:
    known = readings_of(likeness.standard) if len(likeness.standard) == 1 else ()
    said = [*re.split(r"[\s,;/]+", likeness.reading), *known]
    return {"".join(map(plain_form, each)).rstrip("12345") for each in said if each}
