"""What the writers of TLS's XML share."""

from lxml import etree

from editions.formats.tls.names import OURS, TEI, TLS
from editions.formats.xml import XML_ID, XML_LANG, Element

_SPACES = {"tls": TLS, "krx": OURS}
_PREFIXES: dict[str | None, str] = {None: TEI, "tls": TLS, "krx": OURS}
_SPECIAL = {"id": XML_ID, "lang": XML_LANG}


def add(parent: Element | None, name: str, text: str = "", /, **attributes: str) -> Element:
    """`tls_` or `krx_` before a name is its namespace, and any other _ is a hyphen."""
    tag = _qualified(name) if name.partition("_")[0] in _SPACES else f"{{{TEI}}}{name}"
    if parent is None:
        element = etree.Element(tag, nsmap=_PREFIXES)
    else:
        element = etree.SubElement(parent, tag)
    for key, value in attributes.items():
        if value:
            element.set(_SPECIAL.get(key) or _qualified(key), value)
    element.text = text or None
    return element


def _qualified(name: str) -> str:
    prefix, _, rest = name.partition("_")
    space, local = (f"{{{_SPACES[prefix]}}}", rest) if prefix in _SPACES else ("", name)
    return space + local.replace("_", "-")


def to(id: str) -> str:
    return id and f"#{id}"


def paragraphs(parent: Element, text: str, **attributes: str) -> None:
    for line in filter(str.strip, text.split("\n")):
        add(parent, "p", line, **attributes)


def document(id: str, title: str, **attributes: str) -> tuple[Element, Element, Element]:
    """Its root, its file description and its body."""
    root = add(None, "TEI", id=id, **attributes)
    about = add(add(root, "teiHeader"), "fileDesc")
    add(add(about, "titleStmt"), "title", title)
    add(add(about, "publicationStmt"), "ab", "Exported from krxsite.")
    add(about, "sourceDesc")
    return root, about, add(add(root, "text"), "body")


def written(root: Element) -> bytes:
    """Elements that hold only others are indented, but for those where space would be text."""
    _indent(root, "\n")
    etree.cleanup_namespaces(root)
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8") + b"\n"


def _indent(element: Element, margin: str) -> None:
    is_phrase = element.tag == f"{{{TEI}}}seg" and element.find(f"{{{TEI}}}line") is None
    if not len(element) or element.text or is_phrase or any(each.tail for each in element):
        return
    element.text = margin + "  "
    for each in element:
        _indent(each, margin + "  ")
        each.tail = margin + "  "
    element[-1].tail = margin
