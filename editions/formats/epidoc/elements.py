"""Which TEI element says what a sign says, and the reverse."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any
from urllib.parse import quote, unquote

from editions.formats.xml import Element, children, name_of, text_of
from editions.text.layers.operations import Payload
from editions.text.leiden.signs import ELEMENTS, FIELDS, SIGNS

TAGS = {"persName": "person", "placeName": "place", "date": "date", "title": "title"}
_XML = "{http://www.w3.org/XML/1998/namespace}"
# Each sign's element, and the attributes that go with it unless its source had others.
_ELEMENTS: dict[str, tuple[str, dict[str, str]]] = {
    "restored": ("supplied", {"reason": "lost"}),
    "omitted": ("supplied", {"reason": "omitted"}),
    "understood": ("supplied", {"reason": "subaudible"}),
    "earlier": ("supplied", {"reason": "undefined", "evidence": "previouseditor"}),
    "superfluous": ("surplus", {}),
    "erased": ("del", {"rend": "erasure"}),
    "added": ("add", {}),
    "unclear": ("unclear", {}),
    "gap": ("gap", {"reason": "lost", "unit": "character"}),
    "space": ("space", {"unit": "character"}),
    "abbreviation": ("ex", {}),
    "unresolved": ("abbr", {}),
    "abbreviation-mark": ("am", {}),
    "correction": ("corr", {}),
    "uninterpreted": ("orig", {}),
    "spelling": ("orig", {}),  # within a choice
    "symbol": ("g", {}),
    "number": ("num", {}),
    "ligature": ("hi", {"rend": "ligature"}),
    "word-division": ("milestone", {"unit": "word"}),
    "block": ("milestone", {"unit": "block"}),
    "hand": ("handShift", {}),
    "remark": ("note", {}),
}
_TOLD_BY = {"supplied": "reason", "hi": "rend", "milestone": "unit"}
_SIGNS = {
    (element, given.get(_TOLD_BY.get(element, ""))): sign
    for sign, (element, given) in reversed(_ELEMENTS.items())
} | {("supplied", "explanation"): "understood", ("supplied", "undefined"): "restored"}
_SUPPLIED = ("lost", "omitted", "subaudible", "explanation", "undefined")
_ATTRIBUTES = {"state": "reason", "least": "atLeast", "most": "atMost"}
_ATTRIBUTES |= {name: name for name in ("cert", "resp", "quantity", "unit", "place", "value")}
_NAMED_BY = {"symbol": "type", "block": "n", "hand": "new"}
_FLAGS = {"approximate": ("precision", "low"), "tick": ("rend", "tick")}
_WITH_REASON = ("unclear", "superfluous")  # their attribute is free, if it is one word
_WORD = re.compile(r"[^\W\d][\w.-]*")
_NUMBER = re.compile(r"-?[0-9]+(?:[./][0-9]+)?")
_POINTER = re.compile(r"https?://\S+|[\w./-]*#?[\w.-]+")


def element_of(payload: Payload) -> tuple[str, dict[str, str]]:
    """The name and the attributes, as lxml has them. `unsaid` gives what they leave out."""
    sign = payload["sign"]
    name, fixed = _ELEMENTS.get(sign) or (payload["element"], {})
    attributes = fixed | {key: value for key, value in _said(payload).values() if value}
    attributes |= {k: v for k, v in payload.get("attributes", {}).items() if "." not in k}
    if name in ("gap", "space") and attributes.keys().isdisjoint(["quantity", "atLeast", "atMost"]):
        attributes.setdefault("extent", "unknown")
    return name, as_attributes({key: value for key, value in attributes.items() if value})


def unsaid(payload: Payload) -> dict[str, Any]:
    """The fields for which the element has no attribute, such as `sic` or a reason in words."""
    said = {"sign", "element", "attributes", *_said(payload)}
    return {name: value for name, value in payload.items() if name not in said}


def _said(payload: Payload) -> dict[str, tuple[str, str]]:
    sign = payload["sign"]
    said = {name: (key, str(payload[name])) for name, key in _ATTRIBUTES.items() if name in payload}
    said |= {name: flag for name, flag in _FLAGS.items() if name in payload}
    if "resp" in said:
        said["resp"] = "resp", as_pointers(payload["resp"])
    if not _NUMBER.fullmatch(payload.get("value", "0")):
        del said["value"]
    if sign in _WITH_REASON and _WORD.fullmatch(payload.get("reason", "")):
        said["reason"] = "reason", payload["reason"]
    if name := payload.get("name"):
        # Another attribute of the source may have named it.
        named = sign == "symbol" and "ref" in payload.get("attributes", {})
        value = name if sign == "block" else as_word(name)
        said["name"] = _NAMED_BY[sign], "" if named else value
    return said


def payload_of(element: Element, faults: list[str] | None = None) -> dict[str, Any] | None:
    """None if it is no sign, nor markup that one can keep. `faults` gets what was misspelt."""
    name, given, faults = name_of(element), attributes_of(element), [] if faults is None else faults
    sign = _sign_of(element, given, faults)
    if sign is None:
        return None
    payload: dict[str, Any] = {"sign": sign} | ({"element": name} if sign == "markup" else {})
    fields = ("cert", "resp", *SIGNS[sign].fields)
    if any(each.get("match", "..") == ".." for each in children(element, "certainty")):
        given.setdefault("cert", "low")
    if name in ("gap", "space"):
        _read_extent(element, given, payload)
    for field, key in _ATTRIBUTES.items():
        if field in fields and (value := _value(field, given.get(key, ""), faults)) is not None:
            payload[field] = value
            del given[key]
    for field, (key, flag) in _FLAGS.items():
        if field in fields and given.get(key) == flag:
            payload[field] = bool(given.pop(key))
    if sign in _WITH_REASON and _WORD.fullmatch(given.get("reason", "")):
        payload["reason"] = given.pop("reason")
    if sign == "symbol":
        if not text_of(element):
            named = given.get("ref", "").rpartition("#")[2] or from_pointers(given.pop("type", ""))
            payload["name"] = named or "symbol"
    elif named := given.pop(_NAMED_BY.get(sign, ""), ""):
        payload["name"] = from_pointers(named)
    if sign == "erased":
        given.setdefault("rend", "")  # to write none
    fixed = _ELEMENTS.get(sign, ("", {}))[1]
    kept = {key: value for key, value in given.items() if fixed.get(key) != value}
    return payload | ({"attributes": kept} if kept else {})


def _sign_of(element: Element, given: dict[str, str], faults: list[str]) -> str | None:
    name, parent = name_of(element), element.getparent()
    if name == "seg" and given.get("type") == "leiden" and given.get("subtype") in _ELEMENTS:
        del given["type"]
        return given.pop("subtype")
    if name == "orig" and parent is not None and name_of(parent) == "choice":
        return "spelling"
    if name == "supplied":
        given["reason"] = _spelt(given.get("reason", ""), _SUPPLIED, faults) or "lost"
        evidence = _spelt(given.get("evidence", ""), ("previouseditor", "parallel"), faults)
        given |= {"evidence": evidence} if evidence else {}
        unlost = given["reason"] == "undefined"
        if (evidence == "previouseditor" and given["reason"] == "lost") or (evidence and unlost):
            return "earlier"
    found = _SIGNS.get((name, given.get(_TOLD_BY.get(name, ""))))
    return found or ("markup" if name in ELEMENTS else None)


def _read_extent(element: Element, given: dict[str, str], payload: dict[str, Any]) -> None:
    extent = given.get("extent", "")
    if counted := re.fullmatch(r"(ca?\.? ?)?([0-9]{1,5})", extent):
        given.setdefault("quantity", counted[2])
        given |= {"precision": "low"} if counted[1] else {}
    if counted or get_close_matches(extent, ["unknown"]):
        del given["extent"]
    if "quantity" in given:
        for bound in ("atLeast", "atMost"):
            given.pop(bound, None)
    if description := text_of(next(children(element, "desc"), None)):
        payload["desc"] = description


def _value(name: str, written: str, faults: list[str]) -> str | int | None:
    field = FIELDS[name]
    if field.type is int:
        whole = re.fullmatch("[0-9]{1,9}", written) and int(written) <= field.longest
        return int(written) if whole else None
    if field.choices:
        return _spelt(written, field.choices, faults) or None
    return (from_pointers(written) if name == "resp" else written) or None


def _spelt(written: str, choices: tuple[str, ...], faults: list[str]) -> str:
    """The choice that was meant, if there is one."""
    if written in choices or not written:
        return written
    lower = written.lower()
    begun = [each for each in choices if len(lower) > 2 and each.startswith(lower)]
    if meant := begun or get_close_matches(lower, choices, 1, 0.75):
        faults.append(f"“{written}” is read as “{meant[0]}”")
    return meant[0] if meant else ""


def attributes_of(element: Element) -> dict[str, str]:
    """With `xml:id` under that name, and without those of other namespaces."""
    named = ((str(key).replace(_XML, "xml:"), value) for key, value in element.items())
    return {key: " ".join(value.split()) for key, value in named if "{" not in key}


def as_attributes(attributes: Mapping[str, str]) -> dict[str, str]:
    return {key.replace("xml:", _XML): value for key, value in attributes.items()}


def as_pointers(text: str) -> str:
    """Any text as a list of addresses, which is what `resp` and its like must be."""
    return " ".join(w if _POINTER.fullmatch(w) else quote(w, safe="(),;'") for w in text.split())


def as_word(text: str) -> str:
    return as_pointers(text).replace(" ", "%20")


def from_pointers(value: str) -> str:
    return " ".join(word if "://" in word else unquote(word) for word in value.split())


def hidden_attributes(wrapper: Element | None, hidden: list[Element]) -> dict[str, str]:
    """Those of a `choice` and its `reg`, say, as `choice.cert` and `reg0.xml-lang`."""
    named = [(f"{name_of(each)}{index}", each) for index, each in enumerate(hidden)]
    named += [] if wrapper is None else [(name_of(wrapper), wrapper)]
    return {
        f"{prefix}.{key.replace(':', '-')}": value
        for prefix, element in named
        for key, value in attributes_of(element).items()
    }


def kept_for(prefix: str, payload: Payload) -> dict[str, str]:
    """The reverse of `hidden_attributes`, for one element."""
    kept = payload.get("attributes", {})
    own = {key.partition(".")[2]: kept[key] for key in kept if key.startswith(f"{prefix}.")}
    return as_attributes({key.replace("xml-", "xml:"): value for key, value in own.items()})
