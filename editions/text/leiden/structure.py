"""Text parts, blocks and breaks are marks of the base text. Their `ref` keeps their element."""

from collections.abc import Mapping
from urllib.parse import parse_qsl, urlencode

from editions.text.tokens import Kind, Mark


def as_ref(element: str, attributes: Mapping[str, str]) -> str:
    return f"{element}?{urlencode(attributes)}"


def element_of(mark: Mark) -> tuple[str, dict[str, str]]:
    """Nothing, for the mark of another kind of source."""
    name, found, query = mark.ref.partition("?")
    return (name, dict(parse_qsl(query, keep_blank_values=True))) if found else ("", {})


def is_part(mark: Mark) -> bool:
    return mark.kind == Kind.HEADING and mark.ref.startswith("div?")


def is_plain_paragraph(mark: Mark) -> bool:
    """It begins a line, as a group of verses in an inscription need not."""
    return mark.kind in (Kind.PARAGRAPH, Kind.HEADING) and not mark.ref.startswith("lg?")
