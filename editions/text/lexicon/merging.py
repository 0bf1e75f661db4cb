"""Joins what a source now says of an article with what the site has made of it."""

from collections.abc import Mapping
from typing import Any

from editions.text.lexicon.fields import Data, Kind, Shape, field_of


def merged(
    kind: Kind, former: Mapping[str, Any], ours: Mapping[str, Any], theirs: Mapping[str, Any]
) -> tuple[Data, Data]:
    """The fields to take from the source, and those that both have changed since `former`."""
    taken, disputed = {}, {}
    for name, value in theirs.items():
        field = field_of(kind, name)
        was = former.get(name, field.empty)
        if _plain(value) in (_plain(was), _plain(ours[name])):
            continue
        if field.shape is Shape.KEYS:
            kept = [key for key in ours[name] if key in value or key not in was]
            taken[name] = kept + [key for key in value if key not in was and key not in kept]
        elif ours[name] == was:
            taken[name] = value
        else:
            disputed[name] = value
    return {name: value for name, value in taken.items() if value != ours[name]}, disputed


def _plain(value: Any) -> Any:
    """XML keeps neither blank lines nor runs of spaces."""
    if isinstance(value, list):
        return [_plain(each) for each in value]
    if isinstance(value, dict):
        return {name: _plain(each) for name, each in value.items()}
    return " ".join(value.split())
