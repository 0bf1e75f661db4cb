"""Writes the lexicon as TLS keeps it: a file for each concept and headword, and the core lists."""

import re
import uuid
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from editions.formats.tls import names
from editions.formats.tls.markup import add, document, paragraphs, to, written
from editions.formats.xml import Element
from editions.text.lexicon.fields import Kind, name_of, spellings_in

_CORE = {
    Kind.FUNCTION: ("syntactic-functions", "Syntactic functions"),
    Kind.FEATURE: ("semantic-features", "Semantic features"),
    Kind.DEVICE: ("rhetorical-devices", "Rhetorical devices"),
}
_TYPES = {kind: name for name, kind in names.DIVISIONS.items()}
_HEADS = {ours: theirs for theirs, ours in names.RELATIONS.items()}


class Described(NamedTuple):
    kind: Kind
    id: str  # at TLS
    data: Mapping[str, Any]  # which names others by their keys
    written: bool = True  # or else it is only there to be named


class Lexicon:
    def __init__(self, articles: Mapping[str, Described]) -> None:
        self.articles = articles
        self._below: dict[tuple[str, str], list[str]] = defaultdict(list)
        for key, each in articles.items():
            for field in names.DOWNWARD.values() if each.written else ():
                for parent in each.data.get(field, ()):
                    self._below[articles[parent].id, field].append(key)

    def id(self, key: str) -> str:
        return key and self.articles[key].id

    def name(self, key: str) -> str:
        return key and name_of(self.articles[key].kind, self.articles[key].data)

    def _all(self, kind: Kind) -> list[Described]:
        return [each for each in self.articles.values() if each.kind is kind and each.written]

    def files(self) -> Iterator[tuple[str, bytes]]:
        taken: set[str] = set()
        for concept in self._all(Kind.CONCEPT):
            stem = re.sub(r"\W+", "-", concept.data["name"]).strip("-")[:60]
            if not stem or stem.casefold() in taken:
                stem = f"{stem}-{uuid.uuid5(uuid.NAMESPACE_OID, concept.id)}".lstrip("-")
            taken.add(stem.casefold())
            yield f"concepts/{stem}.xml", written(self._named(None, concept))
        yield from self._headwords()
        for kind, (name, title) in _CORE.items():
            if terms := self._all(kind):
                root, _, body = document(name, title)
                for term in terms:
                    self._named(body, term)
                yield f"core/{name}.xml", written(root)
        if relations := self._all(Kind.RELATION):
            yield "core/word-relations.xml", written(self._relations(relations))

    def _named(self, parent: Element | None, article: Described) -> Element:
        data = article.data
        root = add(parent, "div", type=_TYPES[article.kind], id=article.id, **_credit(data, ""))
        add(root, "head", data["name"])
        for sort, rows in (("translations", data["labels"]), ("altnames", data["other_names"])):
            if rows:
                listing = add(root, "list", type=sort)
                for row in rows:
                    add(listing, "item", row["text"], lang=row.get("language", ""))
        flat = article.kind in (Kind.FUNCTION, Kind.FEATURE)
        definition = root if flat else add(root, "div", type="definition")
        paragraphs(definition, data["definition"], **_credit(data, "definition"))
        notes = [{"type": names.CONTRAST, "note": data.get("contrast", "")}, *data["notes"]]
        within = add(root, "div", type="notes") if article.kind is Kind.CONCEPT else root
        for sort, text in ((row["type"], row["note"]) for row in notes if row["note"]):
            name, typed = ("note", "") if sort == "note" and within is root else ("div", sort)
            paragraphs(add(within, name, type=typed, **_credit(data, sort)), text)
        self._pointers(add(root, "div", type="pointers"), article)
        _sources(root, data)
        if article.kind is Kind.CONCEPT:
            add(root, "div", type="words")
        return root

    def _pointers(self, parent: Element, article: Described) -> None:
        lists = {sort: article.data.get(field, []) for sort, field in names.UPWARD.items()}
        lists |= {sort: self._below[article.id, field] for sort, field in names.DOWNWARD.items()}
        rows = [
            (sort, self.id(key), self.name(key)) for sort, keys in lists.items() for key in keys
        ]
        rows += [(row["type"], row["id"], row["text"]) for row in article.data["pointers"]]
        made: dict[str, Element] = {}
        for sort, id, text in rows:
            if sort not in made:
                made[sort] = add(parent, "list", type=sort)
            add(add(made[sort], "item"), "ref", text, target=to(id))

    def _headwords(self) -> Iterator[tuple[str, bytes]]:
        senses: dict[str, list[Described]] = defaultdict(list)
        for sense in self._all(Kind.SENSE):
            senses[self.id(sense.data["word"])].append(sense)
        groups: dict[tuple[str, str, bool], list[Described]] = defaultdict(list)
        for word in self._all(Kind.WORD):
            headword, id = word.data["headword"], word.data["headword_id"]
            shown = headword or "".join(spellings_in(word.data)[:1])
            groups[id or f"uuid-{uuid.uuid5(uuid.NAMESPACE_OID, shown)}", shown, not id].append(
                word
            )
        taken: set[str] = set()
        for (id, headword, made), words in groups.items():
            root = add(None, "superEntry", id=id, n=str(len(words)), krx_made="true" * made)
            add(add(root, "form"), "orth", headword)
            for word in words:
                self._word(root, word, senses[word.id])
            stem = re.sub(r"[^\w-]", "-", id)[:100]
            stem += f"-{len(taken)}" * (stem in taken)
            taken.add(stem)
            yield f"words/{stem.removeprefix('uuid-')[:1] or '0'}/{stem}.xml", written(root)

    def _word(self, parent: Element, word: Described, senses: list[Described]) -> None:
        data, concept = word.data, word.data["concept"]
        named = {"tls_concept": self.name(concept), "tls_concept_id": self.id(concept)}
        entry = add(parent, "entry", id=word.id, **named, **_credit(data, ""))
        for row in data["forms"]:
            form = add(entry, "form", corresp=row["id"])
            add(form, "orth", row["written"])
            for language, column in names.READINGS.items():
                if row[column]:
                    add(form, "pron", row[column], lang=language)
        for line in filter(str.strip, data["discussion"].split("\n")):
            add(entry, "def", line, **_credit(data, "discussion"))
        for sense in senses:
            self.describe(add(entry, "sense", id=sense.id, **_credit(sense.data, "")), sense.data)

    def describe(self, sense: Element, data: Mapping[str, Any]) -> None:
        grammar = add(sense, "gramGrp")
        if data["part_of_speech"]:
            add(grammar, "pos", data["part_of_speech"])
        for name, key in (("tls_syn_func", data["function"]), ("tls_sem_feat", data["feature"])):
            if key:
                add(grammar, name, self.name(key), corresp=to(self.id(key)))
        for row in data["usage"]:
            add(grammar, "usg", row["value"], type=row["type"])
        add(sense, "def", data["gloss"], **_credit(data, "gloss"))

    def _relations(self, relations: list[Described]) -> Element:
        root, _, body = document("word-relations", "Word relations")
        types: dict[str, Element] = {}
        for relation in relations:
            data = relation.data
            if (name := data["type"]) not in types:
                id = f"uuid-{uuid.uuid5(uuid.NAMESPACE_OID, name)}"
                division = add(body, "div", type="word-rel-type", id=id)
                add(division, "head", _HEADS.get(name, name))
                types[name] = add(division, "div", type="word-rels")
            # TLS gives ids to attestations only, and the first of them stands for the pair.
            attesting = [row["id"] for row in data["examples"][:1]] == [relation.id]
            pair = add(types[name], "div", type="word-rel", id=relation.id * (not attesting))
            _sources(pair, data)
            attested: list[dict[str, Mapping[str, str]]] = []
            for row in data["examples"]:
                side = row["side"] or "left"
                if not attested or side in attested[-1] or _id_of(attested[-1]) != row["id"]:
                    attested.append({})
                attested[-1][side] = row
            for rows in attested or [{}]:
                id = _id_of(rows)
                listing = add(add(pair, "div", type="word-rel-ref", id=id), "list")
                for side in ("left", "right"):
                    self._side(listing, side, data[side], rows.get(side, {}))
        return root

    def _side(self, listing: Element, side: str, key: str, row: Mapping[str, str]) -> None:
        word = self.articles[key]
        concept = word.data["concept"]
        columns = {"txt": "work", "line_id": "segment", "textline": "text", "range": "length"}
        add(
            listing,
            "item",
            "".join(spellings_in(word.data)[:1]),
            p=f"{side}-word",
            corresp=to(word.id),
            concept=self.name(concept),
            concept_id=self.id(concept),
            offset=row.get("offset", ""),
            **{name: row.get(column, "") for name, column in columns.items()},
        )


def _id_of(rows: Mapping[str, Mapping[str, str]]) -> str:
    return next((row["id"] for row in rows.values()), "")


def _credit(data: Mapping[str, Any], part: str) -> dict[str, str]:
    rows = (row for row in data["credits"] if row["part"] == part)
    return next(({"resp": to(row["author"]), "modified": row["date"]} for row in rows), {})


def _sources(parent: Element, data: Mapping[str, Any]) -> None:
    listing = add(add(parent, "div", type="source-references"), "listBibl")
    for row in data["sources"]:
        book = add(listing, "bibl")
        add(book, "ref", row["reference"], target=to(row["id"]))
        add(book, "title", row["title"])
        if row["pages"] or row["unit"]:
            add(book, "biblScope", row["pages"], unit=row["unit"])
        if row["note"]:
            paragraphs(add(book, "note"), row["note"])
