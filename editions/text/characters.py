"""Which written characters make a token, and which only hang on one."""

from functools import lru_cache

import regex

from editions.text.tokens import Script

LOST = "□■⬤〓◍"
STAND_IN = "〓"
OPENING = "「『（〔【《〈〖［｛“‘([{⟦⸌«‹¿¡●○〇"
CLAUSE_END = "，。；：？！．｡,.;:?!·;"
# These say what an editor deleted or supplied, so they stay when punctuation is hidden.
EDITORIAL = "（）〔〕()[]{}⟦⟧⸌⸍"

_IDEOGRAPH = (
    r"[[\p{Han}\p{Hiragana}\p{Katakana}\p{Hangul}\p{Bopomofo}\p{Siddham}\p{Tangut}\p{Co}"
    rf"ー\U00020000-\U0003FFFD{LOST}]--[〇\p{{M}}\p{{P}}]]"
)
# 〇 is a section mark in old books, and a token only as the zero of a number.
_ZERO = r"(?<=[一二三四五六七八九十]〇*)〇"
_DESCRIPTION = (
    rf"(?P<ids>[⿰⿱⿴-⿻](?:(?&ids)|{_IDEOGRAPH}){{2}}|[⿲⿳](?:(?&ids)|{_IDEOGRAPH}){{3}})"
)
COMPOUND = f"{_ZERO}|{_DESCRIPTION}"  # tokens that no single character shows to be such
_LETTER = rf"[\p{{L}}\p{{N}}\p{{Co}}\U00020000-\U0003FFFD{LOST}]"


def _scanner(single: str, special: str) -> regex.Pattern[str]:
    # Plain characters are taken a run at a time, for texts have millions of them.
    return regex.compile(
        rf"(?P<run>{single}+(?!\p{{M}}))|(?P<one>(?:{single}|{special})\p{{M}}*)", regex.V1
    )


SCANNERS = {
    Script.HAN: _scanner(_IDEOGRAPH, COMPOUND),
    Script.ALPHABETIC: _scanner(_LETTER, _DESCRIPTION),
}
_WRITTEN = regex.compile(r"\P{M}\p{M}*")
_IDEOGRAPHS = regex.compile(_IDEOGRAPH, regex.V1)
_LETTERS = regex.compile(rf"[\p{{L}}--{_IDEOGRAPH}]", regex.V1)
_HAN_LANGUAGES = {"lzh", "och", "ltc", "zh", "zho", "chi", "cmn", "ja", "jpn", "ojp", "ko", "kor"}


def is_unencoded(token: str) -> bool:
    """True for a reference or description such as `&KR2791;` or `[車*犬]`."""
    return not _WRITTEN.fullmatch(token)


def script_of(sample: str, language: str = "") -> Script:
    """The script of a language or, if none is named, of a sample of the text."""
    primary, *subtags = language.lower().split("-")
    if primary in _HAN_LANGUAGES and "latn" not in subtags:
        return Script.HAN
    ideographs = len(_IDEOGRAPHS.findall(sample))
    letters = len(_LETTERS.findall(sample))
    # An ideograph is a word; it takes several letters to make one.
    return Script.HAN if ideographs and ideographs * 4 >= letters else Script.ALPHABETIC


@lru_cache(maxsize=4096)
def ends_clause(punctuation: str) -> bool:
    return any(char in CLAUSE_END for char in punctuation)
