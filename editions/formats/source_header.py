"""The header of an edition's TEI source, for the writers that must pass it on."""

from dataclasses import replace

from lxml import etree

from editions.formats.frozen import Frozen
from editions.formats.records import Format
from editions.formats.xml import Element, children, parse, text_of

SOURCE_HEADER = "source-header"  # the type of the `xenoData` that has it in an export
_OWN = "{*}encodingDesc//{*}application[@ident='krxsite-flat']"


def source_header(frozen: Frozen) -> Element | None:
    """Of a source that is an export itself, that of its own source."""
    files = frozen.source_files()[:1] if frozen.source_format is Format.TEI else []
    header = next(children(parse(files[0]), "teiHeader"), None) if files else None
    if header is None:
        return None
    if kept := header.findtext(f"{{*}}xenoData[@type='{SOURCE_HEADER}']"):
        return parse(replace(files[0], data=kept.encode()))
    return header if header.find(_OWN) is None else None


def as_text(header: Element) -> str:
    """It is passed on as text, for a project's header is seldom valid in every version of TEI."""
    return etree.tostring(header, encoding="unicode", with_tail=False)


def terms_in(header: Element | None) -> list[str]:
    """They hold for what is made of the source, too."""
    path = "{*}fileDesc/{*}publicationStmt/{*}availability"
    terms = (
        " ".join([text_of(each), *(e.get("target", "") for e in children(each, "licence"))])
        for each in ([] if header is None else header.findall(path))
    )
    return [each.strip() for each in terms if each.strip()]
