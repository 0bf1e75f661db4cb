"""What a search compares: one character for each token, without case or accents."""

import unicodedata
import zlib

from editions.text.characters import is_unencoded
from editions.text.passage import Passage
from editions.text.scanning import Scanned, scan
from editions.text.tokens import Script
from editions.text.variants import plain_form

# Unicode assigns nothing in planes 4 to 13, so unencoded characters are hashed into those.
_SPARE = range(0x40000, 0xE0000)
_NUMERALS = set("一二三四五六七八九十〇")


class _Keys(dict[int, str]):
    def __missing__(self, code: int) -> str:
        plain = plain_form(chr(code))
        self[code] = plain if len(plain) == 1 else chr(code).lower()[0]
        return self[code]


_KEYS = _Keys()


def key_of(token: str) -> str:
    if len(token) > 1 and is_unencoded(token):
        return chr(_SPARE[zlib.crc32(token.encode()) % len(_SPARE)])
    return _KEYS[ord(unicodedata.normalize("NFC", token)[0])]


def keys_in(passage: Passage) -> str:
    keys = passage.chars.translate(_KEYS)
    if not passage.long:
        return keys
    each = list(keys)
    for tp, token in passage.long.items():
        each[tp - passage.start] = key_of(token)
    return "".join(each)


def keys_of(text: str) -> str:
    """Of loose text in any script. Punctuation and spaces have none."""
    return "".join(map(key_of, scan_loose(text).tokens))


def scan_loose(text: str) -> Scanned:
    """Letters and ideographs alike are tokens, and 〇 only as the zero of a number."""
    scanned = scan(text, Script.ALPHABETIC)
    if "〇" not in text:
        return scanned
    tokens: list[str] = []
    gaps = scanned.gaps[:1]
    for token, gap in zip(scanned.tokens, scanned.gaps[1:], strict=True):
        if token == "〇" and (gaps[-1] or not _NUMERALS.intersection(tokens[-1:])):
            gaps[-1] += token + gap
        else:
            tokens.append(token)
            gaps.append(gap)
    return Scanned(tokens, gaps)
