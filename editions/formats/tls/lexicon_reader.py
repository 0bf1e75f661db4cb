"""Reads concepts, words with their senses, the core lists, and lexical relations."""

from collections.abc import Iterator
from typing import Any

from editions.formats.problems import Warnings
from editions.formats.tls import names
from editions.formats.tls.elements import (
    attribute,
    author_of,
    child,
    credit,
    date_of,
    descendants,
    id_of,
    mention,
    place,
    pointer,
    prose,
    typed,
)
from editions.formats.tls.records import ArticleRecord
from editions.formats.xml import XML_LANG, Element, children, name_of, text_of
from editions.text.lexicon.fields import FIELDS, Kind

_KNOWN_DIVISIONS = ("definition", "notes", "pointers", "source-references", "words")


def read_lexicon(root: Element, origin: str, warnings: Warnings) -> list[ArticleRecord]:
    return list(_Reader(origin, warnings).articles(root))


class _Reader:
    def __init__(self, origin: str, warnings: Warnings) -> None:
        self.origin, self.warnings = origin, warnings

    def skip(self, element: Element, cause: str, detail: str = "") -> None:
        self.warnings.add(
            self.origin, cause, element.sourceline, detail=detail, shown=Warnings.EVERY
        )

    def articles(self, root: Element) -> Iterator[ArticleRecord]:
        for group in descendants(root, "superEntry"):
            headword = text_of(child(group, "form", "orth"))
            if not (entries := list(children(group, "entry"))):
                self.skip(group, "a headword has no word under it, and is not loaded", headword)
            filed = ("", "") if attribute(group, "made") else (headword, id_of(group))
            for entry in entries:
                concept = mention(
                    Kind.CONCEPT, attribute(entry, "concept-id"), attribute(entry, "concept")
                )
                yield from self.word(entry, concept, *filed)
        for division in descendants(root, "div"):
            if kind := names.DIVISIONS.get(attribute(division, "type")):
                yield from self.named(division, kind)
            elif attribute(division, "type") == "word-rel-type":
                yield from self.relations(division)

    def named(self, division: Element, kind: Kind) -> Iterator[ArticleRecord]:
        name = text_of(child(division, "head"))
        if not (name or id_of(division)):
            self.skip(division, f"a {kind} has neither name nor id, and is not loaded")
            return
        definitions = [*typed(division, "div", "definition"), *children(division, "p")]
        data: dict[str, Any] = {
            "name": name,
            "definition": "\n".join(filter(None, map(prose, definitions))),
            "labels": [
                {"language": item.get(XML_LANG, ""), "text": text_of(item)}
                for item in _items(division, "translations")
            ],
            "other_names": [{"text": text_of(item)} for item in _items(division, "altnames")],
            "sources": _sources(division),
            "credits": _own_credit(division) + credit("definition", *definitions),
            "notes": [],
        }
        if kind is Kind.CONCEPT:
            data["contrast"] = ""
        for sort, note in _notes(division):
            data["credits"] += credit(sort, note) if prose(note) else []
            if sort == names.CONTRAST and data.get("contrast") == "":
                data["contrast"] = prose(note)
            elif prose(note):
                data["notes"].append({"type": sort, "note": prose(note)})
        record = ArticleRecord(kind, id_of(division), data, True, [], place(self.origin, division))
        _point(record, division)
        yield record
        for words in typed(division, "div", "words"):
            for entry in children(words, "entry"):
                yield from self.word(entry, mention(kind, record.id, name), "", "")

    def word(
        self, entry: Element, concept: ArticleRecord | None, headword: str, group: str
    ) -> Iterator[ArticleRecord]:
        forms = [row for form in children(entry, "form") for row in read_forms(form)]
        if headword and not any(form["written"] for form in forms):
            forms = [form | {"written": headword} for form in forms or [{}]]
        data = {
            "concept": concept,
            "forms": forms,
            "discussion": "\n".join(map(prose, children(entry, "def"))),
            "headword": headword,
            "headword_id": group,
            "credits": _own_credit(entry) + credit("discussion", *children(entry, "def")),
        }
        if not any(form["written"] for form in forms):
            self.skip(entry, "a word has no spelling, so that only its concept leads to it")
        word = ArticleRecord(Kind.WORD, id_of(entry), data, True, [], place(self.origin, entry))
        yield word
        named = ArticleRecord(Kind.WORD, word.id, {"concept": concept, "forms": forms})
        for sense in children(entry, "sense"):
            credits = _own_credit(sense) + credit("gloss", *children(sense, "def"))
            said = read_sense(sense, named) | {"credits": credits}
            yield ArticleRecord(Kind.SENSE, id_of(sense), said, True, [], place(self.origin, sense))

    def relations(self, division: Element) -> Iterator[ArticleRecord]:
        head = text_of(child(division, "head"))
        for pair in (e for e in descendants(division, "div") if attribute(e, "type") == "word-rel"):
            lists = [each for each in descendants(pair, "list") if len(_sides(each)) == 2]
            if not lists:
                self.skip(pair, "a relation does not name two words, and is not loaded", head)
                continue
            left, right = (_related_word(item) for item in _sides(lists[0]))
            data = {
                "type": names.RELATIONS.get(head, head),
                "left": left,
                "right": right,
                "examples": [row for each in lists for row in _examples(each, left.id)],
                "sources": _sources(pair),
            }
            first = lists[0].getparent()
            id = id_of(pair) or (id_of(first) if first is not None else "")
            yield ArticleRecord(Kind.RELATION, id, data, True, [], place(self.origin, pair))


def read_forms(form: Element) -> list[dict[str, str]]:
    """A row for each spelling. Readings are paired with them if there are as many."""
    spellings = [text_of(each) for each in children(form, "orth")] or [""]
    rows = [{"written": each, "id": attribute(form, "corresp")} for each in spellings]
    for language, column in names.READINGS.items():
        prons = children(form, "pron")
        said = [text_of(e) for e in prons if e.get(XML_LANG, "zh-Latn-x-pinyin") == language]
        for index, row in enumerate(rows):
            row[column] = said[index] if len(said) == len(rows) else ", ".join(dict.fromkeys(said))
    return rows


def read_sense(sense: Element | None, word: ArticleRecord) -> dict[str, Any]:
    grammar = child(sense, "gramGrp")
    function, feature = child(grammar, "syn-func"), child(grammar, "sem-feat")
    return {
        "word": word,
        "gloss": prose(child(sense, "def")),
        "part_of_speech": text_of(child(grammar, "pos")),
        "function": mention(Kind.FUNCTION, pointer(function, "corresp"), text_of(function)),
        "feature": mention(Kind.FEATURE, pointer(feature, "corresp"), text_of(feature)),
        "usage": [
            {"type": attribute(each, "type"), "value": text_of(each)}
            for each in descendants(grammar, "usg")
            if text_of(each)
        ],
    }


def _own_credit(element: Element) -> list[dict[str, str]]:
    author, date = author_of(element), date_of(element)
    return [{"part": "", "author": author, "date": date}] if author or date else []


def _items(element: Element, kind: str) -> Iterator[Element]:
    lists = typed(element, "list", kind)
    return (item for each in lists for item in children(each, "item") if text_of(item))


def _notes(division: Element) -> Iterator[tuple[str, Element]]:
    for each in children(division, "div", "note"):
        if (sort := attribute(each, "type") or name_of(each)) == "notes":
            yield from ((attribute(note, "type"), note) for note in children(each, "div", "p"))
        elif sort not in (*_KNOWN_DIVISIONS, *names.DIVISIONS):
            yield sort, each


def _point(record: ArticleRecord, division: Element) -> None:
    own = {field.name for field in FIELDS[record.kind]}
    record.data |= {name: [] for name in ("pointers", *names.UPWARD.values()) if name in own}
    for listing in (e for d in typed(division, "div", "pointers") for e in children(d, "list")):
        sort = attribute(listing, "type")
        for item in children(listing, "item"):
            target, text = pointer(child(item, "ref"), "target"), text_of(item)
            if not (other := mention(record.kind, target, text)):
                continue
            if names.UPWARD.get(sort) in own:
                record.data[names.UPWARD[sort]].append(other)
            elif names.DOWNWARD.get(sort) in own:
                record.below.append((names.DOWNWARD[sort], other))
            else:
                record.data["pointers"].append({"type": sort, "text": text, "id": target})


def _sources(element: Element) -> list[dict[str, str]]:
    lists = [*typed(element, "div", "source-references"), *children(element, "listBibl")]
    return [
        {
            "reference": text_of(child(book, "ref")),
            "id": pointer(child(book, "ref"), "target"),
            "title": text_of(child(book, "title")),
            "pages": text_of(child(book, "biblScope")),
            "unit": attribute(child(book, "biblScope"), "unit"),
            "note": prose(child(book, "note")),
        }
        for each in lists
        for book in descendants(each, "bibl")
    ]


def _sides(listing: Element) -> list[Element]:
    items = [e for e in children(listing, "item") if pointer(e, "corresp") or text_of(e)]
    return sorted(items, key=lambda item: attribute(item, "p") == "right-word")


def _related_word(item: Element) -> ArticleRecord:
    concept = mention(Kind.CONCEPT, attribute(item, "concept-id"), attribute(item, "concept"))
    data = {"concept": concept, "forms": [{"written": text_of(item)}]}
    return ArticleRecord(Kind.WORD, pointer(item, "corresp"), data)


def _examples(listing: Element, left: str) -> list[dict[str, str]]:
    """The sides can be swapped from one attestation to the next."""
    parent, items = listing.getparent(), _sides(listing)
    items.sort(key=lambda item: pointer(item, "corresp") != left)
    return [
        {
            "id": id_of(parent) if parent is not None else "",
            "side": side,
            "work": attribute(item, "txt"),
            "text": attribute(item, "textline"),
            "segment": attribute(item, "line-id"),
            "offset": attribute(item, "offset"),
            "length": attribute(item, "range"),
        }
        for side, item in zip(("left", "right"), items, strict=True)
        if attribute(item, "textline") or attribute(item, "line-id")
    ]
