"""Any payload as a TEI feature structure, so that a new kind of operation needs no format."""

import json
import re
from collections.abc import Mapping
from typing import Any

from editions.formats.hypereidoc.markup import UNWRITABLE, escaped, tag
from editions.formats.xml import Element, children, name_of
from editions.text.layers.problems import Invalid

_NAME = re.compile("[A-Za-z][A-Za-z0-9_-]*")
_OTHER_NAME = "_"  # the key is in `n`, as JSON
_TRUTH = {"true": True, "1": True, "false": False, "0": False}


def write_features(value: Any) -> str:
    if isinstance(value, Mapping):
        return tag("fs", "".join(_feature(key, each) for key, each in value.items()))
    if isinstance(value, list | tuple):
        return tag("fs", "".join(_feature("item", each) for each in value), type="list")
    if isinstance(value, bool):
        return tag("binary", value=json.dumps(value))
    if isinstance(value, int | float):
        return tag("numeric", value=json.dumps(value))
    if value is None:
        return tag("default")
    if UNWRITABLE.search(value):
        return tag("string", escaped(json.dumps(value)), n="json")
    return tag("string", escaped(value))


def _feature(key: str, value: Any) -> str:
    if _NAME.fullmatch(key):
        return tag("f", write_features(value), name=key)
    return tag("f", write_features(value), name=_OTHER_NAME, n=json.dumps(key))


def read_features(element: Element) -> Any:
    """Raises `Invalid`."""
    name, value = name_of(element), element.get("value", "").strip()
    if name == "fs" and element.get("type") == "list":
        return [_value(each) for each in children(element, "f")]
    if name == "fs":
        return {_key(each): _value(each) for each in children(element, "f")}
    if name == "binary" and value in _TRUTH:
        return _TRUTH[value]
    if name == "numeric" and re.fullmatch(r"-?[0-9]{1,30}(\.[0-9]+)?([eE][+-]?[0-9]{1,3})?", value):
        return int(value) if value.lstrip("-").isdecimal() else float(value)
    if name == "string":
        text = str(element.xpath("string()"))
        return _json_text(text) if element.get("n") == "json" else text
    if name == "symbol":
        return value
    if name == "default":
        return None
    raise Invalid(f'<{name} value="{value[:40]}"> is no string, number, truth value or <fs>.')


def _key(feature: Element) -> str:
    name = feature.get("name", "")
    return _json_text(feature.get("n", "")) if name == _OTHER_NAME else name


def _value(feature: Element) -> Any:
    values = [each for each in feature if name_of(each)]
    if len(values) > 1:
        raise Invalid(f"The feature {feature.get('name', '')[:40]} has more than one value.")
    return read_features(values[0]) if values else (feature.text or "").strip()


def _json_text(written: str) -> str:
    try:
        if written.startswith('"'):
            return str(json.loads(written))
    except ValueError:
        pass
    raise Invalid(f"“{written[:40]}” is no JSON string.")
