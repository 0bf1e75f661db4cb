"""The document around an edition: its source's if that is EpiDoc, and otherwise a new one."""

from collections.abc import Iterator
from itertools import count

from lxml import etree

from editions.formats.epidoc.documents import (
    NOTES_DIV,
    OWN_ID,
    WITNESSES_DIV,
    documents_in,
    edition_of,
    may_be_epidoc,
    own_divs,
)
from editions.formats.epidoc.nesting import TEI, add
from editions.formats.frozen import Frozen
from editions.formats.manifest_writer import LANGUAGE
from editions.formats.problems import Warnings
from editions.formats.records import Format
from editions.formats.source_header import SOURCE_HEADER, as_text, source_header, terms_in
from editions.formats.xinclude import INCLUDE
from editions.formats.xml import XML_ID, XML_LANG, Element, UniqueIds, children, parse, text_of
from editions.text.tokens import Script

_XML_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
_TITLES = "{*}teiHeader/{*}fileDesc/{*}titleStmt"


class Frame:
    def __init__(self, frozen: Frozen, warnings: Warnings) -> None:
        sources = list(_source_documents(frozen))
        if sources[1:]:
            cause = "of several documents, only the first one's header and commentary are written"
            warnings.add(frozen.id, cause)
        self.root, self.edition = sources[0] if sources else _new_document(frozen)
        taken = [key for each in self.root.iter("{*}*") if (key := each.get(XML_ID))]
        self._ids, self._numbers = UniqueIds(*taken), count(1)
        self._people = {text_of(each): key for each, key in self._named()}
        self._notes: Element | None = None
        self._empty()
        self.witnesses = self._list_witnesses(frozen)  # the id of each siglum

    def _empty(self) -> None:
        own = [*own_divs(self.root, NOTES_DIV), *own_divs(self.root, WITNESSES_DIV)]
        for each in [*self.root.iter(INCLUDE), *own]:
            _remove(each)
        self.edition.text = None
        del self.edition[:]
        self.edition.attrib.update({"type": "edition", _XML_SPACE: "preserve"})

    def _named(self) -> Iterator[tuple[Element, str]]:
        for each in self.root.iterfind(f"{_TITLES}//*"):
            if key := each.get(XML_ID):
                yield next(children(each, "name", "persName"), each), key

    def _add_div(self, attributes: dict[str, str]) -> Element:
        body = self.edition.getparent()
        assert body is not None
        div = add(body, "div", attributes)
        div.tail = "\n"
        return div

    def _list_witnesses(self, frozen: Frozen) -> dict[str, str]:
        ids = {each.siglum: self._ids(f"wit.{each.siglum}") for each in frozen.witnesses}
        if ids:
            listed = add(self._add_div(WITNESSES_DIV), "listBibl")
            for siglum, name, _ in frozen.witnesses:
                add(listed, "bibl", {XML_ID: ids[siglum], "n": siglum}).text = name
        return ids

    def new_id(self) -> str:
        return self._ids(f"{OWN_ID}{next(self._numbers)}")

    def person(self, name: str) -> str:
        """A pointer to someone whom the header names, or nothing."""
        return f"#{self._people[name]}" if name in self._people else ""

    def contributor(self, name: str) -> str:
        """A pointer to a user, who is entered in the header."""
        if name not in self._people and (titles := self.root.find(_TITLES)) is not None:
            self._people[name] = self._ids(name)
            statement = add(titles, "respStmt")
            add(statement, "resp").text = "signs, readings and notes"
            add(statement, "name", {XML_ID: self._people[name]}).text = name
        return self.person(name)

    def add_note(self, target: Element, text: str, author: str, kind: str = "") -> None:
        """Outside the edition, where a stylesheet would print it among the letters."""
        if self._notes is None:
            self._notes = add(self._add_div(NOTES_DIV), "p")
        target.set(XML_ID, target.get(XML_ID) or self.new_id())
        given = {"type": kind, "target": f"#{target.get(XML_ID)}"}
        given |= {"n": author, "resp": self.contributor(author)} if author else {}
        note = add(self._notes, "note", {key: value for key, value in given.items() if value})
        note.text, note.tail = text, "\n"

    def finish(self) -> str:
        seen = set()
        for each in self.root.iter("{*}*"):
            # The parts of a very long sign, or a sign and its copy, have one id.
            if (key := each.get(XML_ID)) in seen:
                del each.attrib[XML_ID]
            seen.add(key or "")
        for each in self.edition.iter("{*}div", "{*}ab", "{*}p", "{*}lg", "{*}head"):
            each.tail = "\n"
        etree.cleanup_namespaces(self.root)
        return etree.tostring(self.root, encoding="unicode", with_tail=False)


def _source_documents(frozen: Frozen) -> Iterator[tuple[Element, Element]]:
    files = frozen.source_files() if frozen.source_format is Format.TEI else []
    for file in filter(may_be_epidoc, files):
        for document in documents_in(parse(file)):
            whole = document.tag == f"{{{TEI}}}TEI" and document.find(_TITLES) is not None
            if whole and (edition := edition_of(document)) is not None:
                yield document, edition


def _new_document(frozen: Frozen) -> tuple[Element, Element]:
    root = etree.Element(f"{{{TEI}}}TEI", nsmap={None: TEI})
    header, former = add(root, "teiHeader"), source_header(frozen)
    description = add(header, "fileDesc")
    titles = add(description, "titleStmt")
    add(titles, "title").text = frozen.title or frozen.id
    for each in frozen.about.creation:
        if each["kind"] == "resp":
            statement = add(titles, "respStmt")
            add(statement, "resp").text = each["attributes"].get("role", "responsible")
            add(statement, "name").text = each["text"]
    publication = add(description, "publicationStmt")
    add(publication, "authority")
    add(publication, "idno", {"type": "filename"}).text = frozen.id
    for terms in terms_in(former):
        add(add(publication, "availability"), "p").text = terms
    if former is not None:
        add(header, "xenoData", {"type": SOURCE_HEADER}).text = as_text(former)
    source = frozen.about.text or frozen.work_title or frozen.title or frozen.id
    add(add(description, "sourceDesc"), "p").text = source
    edition = add(add(add(root, "text"), "body"), "div")
    unknown = "lzh" if frozen.script is Script.HAN else "und"
    edition.set(XML_LANG, frozen.language if LANGUAGE.fullmatch(frozen.language) else unknown)
    etree.indent(root)
    return root, edition


def _remove(element: Element) -> None:
    """The text after it stays."""
    if (parent := element.getparent()) is None:
        return
    if (previous := element.getprevious()) is not None:
        previous.tail = (previous.tail or "") + (element.tail or "")
    else:
        parent.text = (parent.text or "") + (element.tail or "")
    parent.remove(element)
