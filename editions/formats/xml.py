"""Reads XML without touching any other file or the network, and repairs ids."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import replace

from lxml import etree

from editions.formats.files import File, readable
from editions.formats.problems import SourceError

Element = etree._Element
XML_ID = "{http://www.w3.org/XML/1998/namespace}id"
XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
KRX = "http://kanripo.org/ns/KRX/1.0"

_ID_START = "A-Za-z_\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u0131\u0391-\u03a1\u03a3-\u03ce\u0410-\u044f"
_ID_START += "\u3041-\u3094\u30a1-\u30fa\u4e00-\u9fa5\uac00-\ud7a3"
# Validators still apply the first edition of XML 1.0, which knows fewer letters than Unicode.
_NOT_IN_ID = re.compile(f"[^{_ID_START}0-9.-]")
_STARTS_ID = re.compile(f"[{_ID_START}]")


class _NothingOutside(etree.Resolver):
    # Without id collection libxml2 fetches a DOCTYPE's external subset even when told not to.
    def resolve(self, system_url: str, public_id: str, context: object, /) -> object:  # type: ignore[override]
        return self.resolve_string("", context)


def parse(file: File) -> Element:
    parser = etree.XMLParser(
        resolve_entities="internal",
        no_network=True,
        load_dtd=False,
        collect_ids=False,  # real files have ids that are repeated or are no NCName
        remove_pis=True,
    )
    parser.resolvers.add(_NothingOutside())
    data = file.data.removeprefix(codecs.BOM_UTF8)
    # Blank lines above the declaration are an editor's slip, not a reason to refuse.
    content = data.lstrip() if data.lstrip().startswith(b"<?xml") else data
    try:
        return etree.fromstring(content, parser)
    except etree.XMLSyntaxError as error:
        if "not defined" in (error.msg or "") and (known := _without_cbetas_dtd(data)) != data:
            return parse(replace(file, data=known))
        cause = re.sub(r", line \d+, column \d+$", "", error.msg or "").strip()
        if "Entity" in cause and "not defined" in cause:
            cause += " (external entities and DTDs are not read)"
        line = (error.lineno or 1) + data[: len(data) - len(content)].count(b"\n")
        raise SourceError(file.origin, f"malformed XML: {cause}", line) from None


def _without_cbetas_dtd(data: bytes) -> bytes:
    """CBETA's first files write an omission and unencoded characters as entities."""
    data = re.sub(rb"(<!ENTITY\s+%\s+(\w+)\s+SYSTEM[^>]*>\s*)%\2;", rb"\1", data)
    data = re.sub(rb"&lac(?:-space)?;", b"", data).replace(b"&unrec;", b"<unclear/>")
    return re.sub(rb"&((?:CB|CI|M)[0-9]{4,6}|(?:SD|RJ)-[0-9A-F]{4});", rb"&amp;\1;", data)


def name_of(element: Element) -> str:
    """The tag without its namespace, which differs between releases of every format we read."""
    tag = element.tag
    return tag.rpartition("}")[2] if isinstance(tag, str) else ""


def children(element: Element, *names: str) -> Iterator[Element]:
    return (child for child in element if name_of(child) in names)


def text_of(element: Element | None) -> str:
    if element is None:
        return ""
    return " ".join(
        (str(element.xpath("string()")) if len(element) else element.text or "").split()
    )


def whole_number(element: Element, attribute: str, origin: str) -> int | None:
    value = element.get(attribute)
    if value is None:
        return None
    if not re.fullmatch(r"\+?[0-9]{1,9}", value.strip()):
        cause = f'{attribute}="{value}" on <{name_of(element)}> must be a whole number, 0 or more'
        raise SourceError(origin, cause, element.sourceline)
    return int(value)


def required(element: Element, attribute: str, origin: str) -> str:
    if value := element.get(attribute, "").strip():
        return value
    cause = f"<{name_of(element)}> lacks its {attribute} attribute"
    raise SourceError(origin, cause, element.sourceline)


def as_id(name: str) -> str:
    """The name as an XML id, which is also safe in an address and as a file name."""
    name = _NOT_IN_ID.sub(lambda m: f"u{ord(m[0]):x}" if m[0].isalnum() else "-", readable(name))
    return name if _STARTS_ID.match(name) else f"_{name}"


class UniqueIds:
    """Hands out valid ids for one file, none of them twice."""

    def __init__(self, *taken: str) -> None:
        self._taken = set(taken)

    def __contains__(self, name: str) -> bool:
        return name in self._taken

    def __call__(self, name: str) -> str:
        wanted = unique = as_id(name)
        count = 1
        while unique in self._taken:
            count += 1
            unique = f"{wanted}_{count}"
        self._taken.add(unique)
        return unique
