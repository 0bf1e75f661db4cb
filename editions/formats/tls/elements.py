"""What the readers of TLS's XML share. Elements go by local name, for namespaces have changed."""

import html
import re
from collections.abc import Iterator

from editions.formats.problems import located
from editions.formats.tls.records import ArticleRecord
from editions.formats.xml import XML_ID, Element, children, name_of, text_of
from editions.text.lexicon.fields import Kind

# TLS's editor has left HTML in some paragraphs, as text.
_BLOCK = re.compile(r"</?(?:div|p|br|li|ul|ol)\b[^<>]*>", re.I)
_INLINE = re.compile(r"</?(?:span|b|i|u|em|strong|font)(?:\s+[\w-]+=[^<>]*)?>", re.I)


def child(element: Element | None, *path: str) -> Element | None:
    for name in path:
        element = None if element is None else next(children(element, name), None)
    return element


def descendants(element: Element | None, name: str) -> Iterator[Element]:
    return iter(()) if element is None else element.iter(f"{{*}}{name}")


def typed(element: Element | None, name: str, kind: str) -> Iterator[Element]:
    found = () if element is None else children(element, name)
    return (each for each in found if attribute(each, "type") == kind)


def attribute(element: Element | None, name: str) -> str:
    """In any namespace or none."""
    items = () if element is None else element.items()
    return " ".join(next((v for k, v in items if k.rpartition("}")[2] == name), "").split())


def id_of(element: Element) -> str:
    return (element.get(XML_ID) or element.get("id") or "").strip()


def pointers(element: Element | None, name: str) -> list[str]:
    return [each for part in attribute(element, name).split() if (each := part.lstrip("#"))]


def pointer(element: Element | None, name: str) -> str:
    return next(iter(pointers(element, name)), "")


def author_of(element: Element | None) -> str:
    return attribute(element, "resp").lstrip("#")


def prose(element: Element | None) -> str:
    """A line for each of its paragraphs."""
    if element is None:
        return ""
    parts = list(descendants(element, "p")) or [element]
    return "\n".join(line for part in parts for line in _lines(part))


def _lines(paragraph: Element) -> list[str]:
    text = text_of(paragraph)
    if _BLOCK.search(text):
        text = html.unescape(_INLINE.sub("", _BLOCK.sub("\n", text)))
    return [each for line in text.split("\n") if (each := line.strip())]


def credit(part: str, *elements: Element | None) -> list[dict[str, str]]:
    """Who last changed it, and when, as the first to tell has it."""
    for each in (inner for element in elements if element is not None for inner in element.iter()):
        if name_of(each) and (author_of(each) or date_of(each)):
            return [{"part": part, "author": author_of(each), "date": date_of(each)}]
    return []


def date_of(element: Element | None) -> str:
    return attribute(element, "modified") or attribute(element, "created")


def mention(kind: Kind, id: str, name: str) -> ArticleRecord | None:
    """Of a concept, function, feature or device that is described elsewhere."""
    return ArticleRecord(kind, id, {"name": name}) if id or name else None


def place(origin: str, element: Element) -> str:
    return located(origin, "", element.sourceline).removesuffix(": ")
