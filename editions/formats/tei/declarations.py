"""What a TEI document declares for its text to point to: witnesses, people and characters."""

import re
from typing import NamedTuple

from editions.formats.problems import Warnings
from editions.formats.tei.vocabulary import PRIVATE
from editions.formats.xml import XML_ID, Element, children, name_of, text_of
from editions.text.apparatus.sigla import LONGEST_SIGLUM, Witness, bare, parse_sigla
from editions.text.characters import STAND_IN
from editions.text.layers.kinds.witness import LONGEST_NAME

_BRACKETED = re.compile(r"【[^【】]+】")
_NOT_IN_SIGLUM = re.compile(r"[\s【】,，、]+")
_CODE = re.compile(r"(?:U\+|0x)?([0-9A-Fa-f]{4,5})")
# The closest likeness first. A Siddham character's "font" value is no likeness at all.
_LIKENESSES = ("unicode", "standard", "normal_unicode", "normalized form", "composition")
_ROMANIZED = "Romanized form in Unicode transcription"
_PEOPLE = ("respStmt", "editor", "author", "person", "bibl")
_LONGEST_RESP = 200


def id_in(element: Element) -> str:
    """Before P5 the attribute had no prefix."""
    return element.get(XML_ID) or element.get("id", "")


class Glyph(NamedTuple):
    token: str
    ruby: str = ""  # how a Siddham character is read
    remark: str = ""  # which character it is, if the token only stands in for that


class Declarations:
    def __init__(self, root: Element, warnings: Warnings) -> None:
        self.warnings = warnings
        self.origin = ""  # of the file that is being read
        self.witnesses: dict[str, Witness] = {}
        self._sigla: dict[str, tuple[str, ...]] = {}  # by id or siglum; a group has several
        self._lists: dict[str, tuple[str, ...]] = {}
        self._people: dict[str, str] = {}
        self._characters: dict[str, Element] = {}
        self._glyphs: dict[tuple[str, str], Glyph] = {}
        names = ("witness", "listWit", "char", "glyph", *_PEOPLE)
        found = [(name_of(e), e) for e in root.iter(*(f"{{*}}{name}" for name in names))]
        # A group is known by its members, which the document has after its opening.
        for name, element in sorted(found, key=lambda each: each[0] == "listWit"):
            self._declare(name, element)
        self._listed = bool(self.witnesses)

    def _declare(self, name: str, element: Element) -> None:
        key = id_in(element)
        if name == "witness":
            witness = _witness(element)
            sigla = parse_sigla(witness.siglum)
            self._sigla |= {witness.siglum: sigla, key: sigla}
            if sigla == (witness.siglum,):
                self.witnesses.setdefault(witness.siglum, witness)
        elif name == "listWit" and key:
            members = (_witness(each).siglum for each in element.iter("{*}witness"))
            self._sigla[key] = parse_sigla(" ".join(members))
        elif name in _PEOPLE and key:
            named = next(children(element, "name", "persName", "orgName", "abbr"), element)
            self._people[key] = text_of(named)
        elif key:
            self._characters[key] = element

    def siglum_of(self, key: str) -> str:
        return next(iter(self._sigla.get(key, ())), "")

    def sigla(self, element: Element, written: str = "") -> tuple[str, ...]:
        """Of a `lem` or `rdg`. One that is not declared is taken as it is written."""
        written = written or element.get("wit", "")
        if (known := self._lists.get(written)) is not None:
            return known
        found: list[str] = []
        sound = True
        for pointer in parse_sigla(written):
            key = pointer.rpartition("#")[2][:LONGEST_SIGLUM]
            if key not in self._sigla and self._listed:
                cause = "a siglum is not in the list of witnesses"
                self.warnings.add(self.origin, cause, element.sourceline, detail=pointer)
                sound = False
            found += self._sigla.get(key) or parse_sigla(key)
        for siglum in found:
            self.witnesses.setdefault(siglum, Witness(siglum))
        sigla = tuple(dict.fromkeys(found))
        if sound:
            self._lists[written] = sigla
        return sigla

    def resp(self, element: Element) -> str:
        written = element.get("resp") or element.get("source")
        if not written or "#" not in written:
            return (written or "")[:_LONGEST_RESP].strip()
        keys = (pointer.rpartition("#")[2] for pointer in written.split())
        return ", ".join(self._people.get(key) or key for key in keys)[:_LONGEST_RESP].strip()

    def glyph(self, element: Element) -> Glyph:
        """Of a `g`, or of the `gaiji` of CBETA's first files."""
        key = (element.get("ref") or element.get("cb", "")).rpartition("#")[2]
        content = text_of(element) if len(element) else (element.text or "").strip()
        content = content or _character(element.get("uni", "")) or element.get("des", "")
        if (key, content) not in self._glyphs:
            self._glyphs[key, content] = self._glyph(key, content)
        return self._glyphs[key, content]

    def _glyph(self, key: str, content: str) -> Glyph:
        # A private code point means nothing without its project's font.
        if content and not (key and PRIVATE.search(content)):
            return Glyph(content)
        said = _properties(self._characters[key]) if key in self._characters else {}
        likeness = next((name for name in _LIKENESSES if said.get(name)), "")
        if not likeness:
            return Glyph(f"&{key};" if key else STAND_IN, said.get(_ROMANIZED, ""))
        exact = likeness in _LIKENESSES[:2]
        remark = f"{said[likeness]} stands for {key} {said.get('composition', '')}".strip()
        return Glyph(said[likeness], remark="" if exact else remark)


def _witness(element: Element) -> Witness:
    said = text_of(element)
    marked = element.xpath("*[local-name()='abbr' or local-name()='idno'][@type='siglum']")
    given = text_of(marked[0]) if marked else (m[0] if (m := _BRACKETED.match(said)) else "")
    siglum = bare(given or element.get("n") or id_in(element) or element.get("sigil") or said)
    name = said.removeprefix(given).strip(" :,=")[:LONGEST_NAME].strip()
    siglum = _NOT_IN_SIGLUM.sub("-", siglum)[:LONGEST_SIGLUM]
    return Witness(siglum, name, element.get("corresp", "").rpartition("#")[2][:LONGEST_SIGLUM])


def _properties(character: Element) -> dict[str, str]:
    said = {}
    for each in children(character, "mapping", "charProp", "localProp"):
        if name_of(each) == "mapping":
            said[each.get("type", "").lower()] = _character(text_of(each)) or text_of(each)
        elif name_of(each) == "localProp":
            said[each.get("name", "")] = each.get("value", "")
        else:
            name, value = (text_of(next(children(each, n), None)) for n in ("localName", "value"))
            said[name] = value
    return {name: value for name, value in said.items() if not PRIVATE.search(value)}


def _character(code: str) -> str:
    number = int(found[1], 16) if (found := _CODE.fullmatch(code)) else 0
    return chr(number) if chr(number).isprintable() or number >= 0x20000 else ""
