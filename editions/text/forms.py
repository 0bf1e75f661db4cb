"""What someone who types a character means to find."""

from functools import cache, lru_cache

from editions.text.likeness import readings_of
from editions.text.variants import are_attested, plain_form, traditional_forms, variants_of


@lru_cache(maxsize=65536)
def forms_of(char: str) -> str:
    """Beginning with itself.

    后 finds 後, for it is how that is simplified. 後 does not find 后, which is a word of its own.
    """
    meant = [char, *traditional_forms().get(char, ())]
    written = meant + [each for one in meant for each in variants_of(one) if _is_form(one, each)]
    simplified = [each for one in written for each in _simplified().get(one, ())]
    return "".join(dict.fromkeys([char, *(plain_form(each)[0] for each in written + simplified)]))


def _is_form(one: str, other: str) -> bool:
    """The big table also joins words that merely share a rare form, as 來 and 敕 do 勑."""
    ours, theirs = _words(one), _words(other)
    return are_attested(one, other) or not (ours and theirs) or not ours.isdisjoint(theirs)


def _words(char: str) -> set[str]:
    """An everyday character is a word of its own. Any other writes those that it is read like."""
    if _is_everyday(char):
        return {char}
    return {
        each for each in variants_of(char) if _is_everyday(each) and _sound(each) == _sound(char)
    }


def _is_everyday(char: str) -> bool:
    """It is one of the 5,401 in the first level of Big5."""
    return b"\xa4\x40" <= char.encode("big5", "ignore") <= b"\xc6\x7e"


def _sound(char: str) -> str:
    return "".join(map(plain_form, readings_of(char)[:1]))


@cache
def _simplified() -> dict[str, list[str]]:
    """Without the simplified forms that are also old words in their own right."""
    found: dict[str, list[str]] = {}
    for char, forms in traditional_forms().items():
        for form in () if char in forms else forms:
            found.setdefault(form, []).append(char)
    return found
