"""Finds the signs in a line of Leiden text, in their ASCII and their Unicode forms."""

from collections.abc import Container
from typing import Any, NamedTuple

import regex

from editions.text.layers.operations import Payload
from editions.text.leiden.notation import ESCAPE, INNER_NUMERAL, NUMERAL, WORD_DIVISION

# The sign, then each way to open and to close it. The first closer stands for all.
_PAIRS: list[tuple[Payload, list[str], list[str]]] = [
    ({"sign": "restored"}, ["[", "［"], ["]", "］"]),
    ({"sign": "erased"}, ["⟦", "〚", "[["], ["⟧", "〛", "]]"]),
    ({"sign": "omitted"}, ["<", "⟨", "\u2329"], [">", "⟩", "\u232a"]),
    ({"sign": "superfluous"}, ["{", "｛"], ["}", "｝"]),
    ({"sign": "added", "place": "above"}, ["`", "⸌", "\\"], ["´", "⸍", "/"]),
    ({"sign": "added", "place": "overstrike"}, ["«"], ["»"]),
    ({"sign": "correction"}, ["⸢"], ["⸣"]),
    ({"sign": "understood"}, ["(scil. "], [")"]),
    ({"sign": "abbreviation"}, ["("], [")"]),
]
OPENERS = {each: (closers[0], sign) for sign, openers, closers in _PAIRS for each in openers}
CLOSERS = {each: closers[0] for _, _, closers in _PAIRS for each in closers}


def _any_of(texts: Any) -> str:
    return "|".join(map(regex.escape, sorted(texts, key=len, reverse=True)))


_N = "[0-9]{1,5}"
_AMOUNT = rf"(?:(?:ca?\.|±) ?)?(?:(?:{_N}|\?) ?[-–] ?(?:{_N}|\?)|{_N}|\?)"
_EXTENT = rf"{_AMOUNT}(?: (?:lines?|cm|mm|metres?))?"
_LOST = (
    rf"\.\. \? \.\.|- ?(?=ca?\.|±){_EXTENT} ?-|\. ?{_EXTENT}\.|(?<![\p{{L}}\p{{M}}])\.{_AMOUNT}"
    rf"|(?=ca?\. ?[0-9?]|±){_EXTENT}|---(?!-)|[-–—](?: [-–—])+|[–—]{{2,}}|(?<=\[)[–—]|…"
    r"|\.{2,}|\.(?: \.(?!\.| ?(?:c\. )?[0-9]))+|(?<![\p{L}\p{M}])\."
)
# Each is tried in turn: the kind, its pattern, and the bracket that must be open for it.
_RULES = [
    ("literal", rf"{regex.escape(ESCAPE)}(?P<text>\X)", ""),
    ("unencoded", r"\[[\p{Han}()]+(?:[-+*/@][\p{Han}()]+)+\]", ""),
    ("symbol", r"\(\((?P<text>[^()]{1,200})\)\)", ""),
    ("space", rf"\( ?vac(?:at|\.) *(?P<text>(?:{_EXTENT})?) *\)", ""),
    ("unresolved", r"\((?:- - -|---)(?P<doubt>\?)?\)", ""),
    ("remark", r"\((?P<text>sic|!|\?)\)", ""),
    ("lines", r"------(?:-{2,})?", ""),
    ("traces", rf"\+ ?{_EXTENT}\+|\+(?:\+(?! ?{_EXTENT}\+))*|(?:\.\u0323)+", ""),
    ("lost", _LOST, "]"),
    ("lost", rf"(?<=[<⟨])(?:{_LOST})(?=\??[>⟩])", ">"),
    ("hyphen", rf"(?<!-)[-‐](?=\??(?:{_any_of(CLOSERS)})* *$)|(?<=------)-(?= *$)", ""),
    ("open", _any_of(OPENERS), ""),
    ("close", r"(?P<doubt>\?)?(?P<text>\])", "]"),
    ("close", r"(?P<doubt>\?)?(?P<text>[´/])", "´"),
    ("close", rf"(?P<doubt>\?)?(?P<text>{_any_of(CLOSERS.keys() - {'´', '/'})})", ""),
    ("doubt", r"\?", "]"),
    ("number", f"[{NUMERAL}{INNER_NUMERAL}]", ""),
    ("block", r"\|(?:(?P<text>[0-9]{1,3}) ?|(?P<text>))", ""),
    ("word-division", WORD_DIVISION, ""),
]
_COMPILED = [(kind, regex.compile(pattern), within) for kind, pattern, within in _RULES]
_NO_SIGN = regex.compile(r"(?!ca?\.)[\p{L}\p{N}\p{M} ]")
_UNITS = regex.compile("line|cm|mm|metre")


class Lexeme(NamedTuple):
    kind: str
    text: str
    end: int
    doubtful: bool = False


def lexeme_at(line: str, start: int, unclosed: Container[str]) -> Lexeme | None:
    if _NO_SIGN.match(line, start):
        return None
    for kind, pattern, within in _COMPILED:
        if (not within or within in unclosed) and (found := pattern.match(line, start)):
            groups = found.groupdict()
            text = found[0] if groups.get("text") is None else groups["text"]
            return Lexeme(kind, text, found.end(), bool(groups.get("doubt")))
    return None


def extent_in(written: str) -> dict[str, Any]:
    """The fields of a gap or space, from its notation."""
    extent: dict[str, Any] = {"unit": unit[0]} if (unit := _UNITS.search(written)) else {}
    if bounds := regex.search(rf"({_N}|\?) ?[-–] ?({_N}|\?)", written):
        named = zip(("least", "most"), bounds.groups(), strict=True)
        extent |= {name: int(bound) for name, bound in named if bound != "?"}
        if extent.get("least", 0) > extent.get("most", extent.get("least", 0)):
            extent["least"], extent["most"] = extent["most"], extent["least"]
    elif number := regex.search(_N, written):
        extent["quantity"] = int(number[0])
        extent |= {"approximate": True} if regex.search(r"ca?\.|±", written) else {}
    elif "?" not in written and (count := written.count(".") + written.count("+")):
        extent["quantity"] = count
    return extent
