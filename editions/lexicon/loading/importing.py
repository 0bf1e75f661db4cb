"""Takes records into the lexicon, in whatever order they come and however often."""

import json
import uuid
from collections.abc import Iterable, Iterator
from typing import Any

from django.db.models import Q
from django.utils import timezone

from editions.formats.problems import Warnings
from editions.formats.tls.records import ArticleRecord
from editions.lexicon.models import Article, Change
from editions.lexicon.storing import batches, lock, store
from editions.text.keys import keys_of
from editions.text.layers.problems import Invalid
from editions.text.layers.provenance import ARTICLE_KEY, date_in
from editions.text.lexicon.fields import (
    HIERARCHIES,
    LONGEST_LINE,
    NAMED,
    Data,
    Kind,
    blank,
    cleaned,
    spellings_in,
)
from editions.text.lexicon.hierarchy import way_up
from editions.text.lexicon.merging import merged

_NAMESPACE = uuid.UUID("6f1d3c52-0b7e-4c1a-9d55-6b72782d746c")
_BELOW = "below"  # in what a source said: the links that it made from above
Name = tuple[str, ...]


class Importer:
    """Nothing is stored before `save`."""

    def __init__(self, records: Iterable[ArticleRecord], warnings: Warnings) -> None:
        lock()
        self.warnings = warnings
        self._by_key: dict[str, Article] = {}
        self._by_id: dict[str, Article] = {}
        self._by_name: dict[Name, list[Article]] = {}
        self._before: dict[str, Data | None] = {}  # of those that are touched; None for a new one
        self._disputed: dict[str, Data] = {}
        self._origin = ""
        self._any = Article.objects.exists()
        self._fetch([each for record in records for each in _with_mentions(record)])

    def _fetch(self, records: list[ArticleRecord]) -> None:
        ids = {each.id for each in records} - {""}
        names = {each.data["name"] for each in records if each.kind in NAMED}
        written = {form["written"] for each in records for form in each.data.get("forms", ())}
        tests = [Q(key__in=some) | Q(tls_id__in=some) for some in batches(ids)]
        tests += [Q(kind__in=NAMED, name__in=some) for some in batches(names)]
        tests += [Q(spellings__keys__in=some) for some in batches(set(map(keys_of, written)))]
        for test in tests:
            for article in Article.objects.filter(test).order_by("pk"):
                if article.key not in self._by_key:
                    self._know(article)

    def _know(self, article: Article) -> None:
        self._by_key[article.key] = self._by_id[article.key] = article
        if article.tls_id:
            self._by_id.setdefault(article.tls_id, article)
        for data in (article.data, article.loaded):  # it may have been renamed here
            for name in _names(article.sort, data):
                if not any(each is article for each in self._by_name.setdefault(name, [])):
                    self._by_name[name].append(article)

    def _called(self, key: str) -> Article:
        if key not in self._by_key:
            self._know(Article.objects.get(key=key))
        return self._by_key[key]

    def take(self, record: ArticleRecord) -> Article | None:
        """Nothing if it cannot be an article, which is then reported."""
        self._origin = record.origin
        try:
            return self._take(record)
        except Invalid as error:
            self.warn(f"a {record.kind} is not loaded", str(error))
            return None

    def warn(self, cause: str, detail: str) -> None:
        self.warnings.add(self._origin, cause, detail=detail, shown=Warnings.EVERY)

    def _take(self, record: ArticleRecord) -> Article:
        article = self._with_id(record)
        if article and not record.whole and not article.outline:
            return article
        fields = record.data
        if article and not record.whole:  # a copy may be stale, and only fills gaps
            fields = {name: value for name, value in fields.items() if not article.data[name]}
        said = cleaned(record.kind, {k: self._keys(v) for k, v in fields.items()}, strict=False)
        article = article or self._with_name(record, said) or self._new(record, said)
        if record.whole:
            self._describe(article, said, record)
        elif article.outline and (
            new := {k: v for k, v in said.items() if v and not article.data[k]}
        ):
            self._set(article, new)
            article.loaded = article.loaded | new
        self._know(article)
        return article

    def _keys(self, value: Any) -> Any:
        if isinstance(value, list):
            return [self._keys(each) for each in value]
        if isinstance(value, ArticleRecord):
            return self._take(value).key
        return "" if value is None else value

    def _with_id(self, record: ArticleRecord) -> Article | None:
        article = self._by_id.get(record.id)
        if article is None or article.kind != record.kind:
            return None
        name = record.data.get("name")
        if record.kind is Kind.CONCEPT and name and not article.outline:
            names = article.data["name"], article.loaded.get("name")
            if name not in names and (record.whole or (record.kind, name) in self._by_name):
                return None  # two of TLS's files share an id
        return article

    def _with_name(self, record: ArticleRecord, said: Data) -> Article | None:
        """If the record has an id, only among those whose own is not known."""
        taken = record.id in self._by_id
        for name in _names(record.kind, said)[:1]:
            for article in self._by_name.get(name, ()):
                if record.id and not taken and not article.tls_id:
                    self._set(article, {})
                    article.tls_id = record.id[:LONGEST_LINE]
                    return article
                if not record.id or taken:
                    return article
        return None

    def _new(self, record: ArticleRecord, said: Data) -> Article:
        id = "" if record.id in self._by_id else record.id[:LONGEST_LINE]
        if record.id and not id:
            detail = (
                f"{said.get('name', record.kind)} and {self._by_id[record.id].data.get('name')}"
            )
            self.warn("two articles have one id, so the later gets another", detail)
        key = id
        if not ARTICLE_KEY.fullmatch(key):
            # The same on every site, so that layers can go from one to another.
            names = [each[1:] for each in _names(record.kind, said)[:1]]
            parts = [
                said.get(each) for each in ("type", "left", "right", "word", "gloss", "concept")
            ]
            key = f"uuid-{uuid.uuid5(_NAMESPACE, json.dumps([record.kind, id or names or parts]))}"
            if key in self._by_key or (self._any and Article.objects.filter(key=key).exists()):
                return self._called(key)
        self._before[key] = None
        return Article(key=key, kind=record.kind, tls_id=id, data=blank(record.kind), outline=True)

    def _describe(self, article: Article, said: Data, record: ArticleRecord) -> None:
        self._know(article)
        former = article.loaded
        taken, disputed = merged(article.sort, former, article.data, said)
        for field in HIERARCHIES:
            if field in taken:
                known = article.data[field]
                taken[field] = [
                    k for k in taken[field] if k in known or self._fits(article, field, k)
                ]
        below = [[field, self._take(other).key] for field, other in record.below]
        loaded = said | ({_BELOW: below} if below else {})
        if taken or article.outline or loaded != former:
            self._set(article, taken)
            article.loaded, article.outline = loaded, False
        if disputed:
            self._disputed[article.key] = disputed
            cause = "this was changed on the site too, so the file's change awaits review"
            self.warn(cause, f"{article.data.get('name') or article.key}: {', '.join(disputed)}")
        for field, key in (each for each in below if each not in former.get(_BELOW, ())):
            other = self._by_key[key]
            if article.key not in other.data[field] and self._fits(other, field, article.key):
                self._set(other, {field: [*other.data[field], article.key]})

    def _fits(self, article: Article, field: str, parent: str) -> bool:
        way = way_up(parent, article.key, lambda key: self._called(key).data[field])
        if way:
            names = " → ".join(self._by_key[key].data["name"] for key in [article.key, *way])
            self.warn("a link that would close a cycle is left out", names)
        return not way

    def _set(self, article: Article, fields: Data) -> None:
        self._before.setdefault(article.key, article.data)
        article.data = article.data | fields

    def name(self, article: Article) -> str:
        """As `str` will have it once it is stored."""
        if article.kind == Kind.SENSE:
            keys = (article.data[each] for each in ("word", "function", "feature"))
            return " ".join(self.name(self._called(key)) for key in keys if key)
        if article.kind == Kind.WORD:
            concept = self._called(key).data["name"] if (key := article.data["concept"]) else ""
            return f"{' / '.join(spellings_in(article.data))} {concept}".strip()
        return str(article.data["name"])

    def save(self) -> list[Change]:
        """The changes that it has made."""
        changes = []
        touched = [self._by_key[key] for key in self._before]
        for article in touched:
            before = self._before[article.key]
            was = before or blank(article.sort)
            after = {name: value for name, value in article.data.items() if value != was[name]}
            if after or before is None:
                article.version += 1
                changes.append(_change(article, before, after, Change.State.APPROVED))
        store(touched)
        proposals = [
            _change(self._by_key[key], self._by_key[key].data, after, Change.State.OPEN)
            for key, after in self._disputed.items()
        ]
        Change.objects.bulk_create([*changes, *proposals], 500)
        return changes


def _change(article: Article, before: Data | None, after: Data, state: str) -> Change:
    credits = [each for each in after.get("credits", ()) if date_in(each["date"])]
    last: Data = max(credits, key=lambda each: date_in(each["date"]) or timezone.now(), default={})
    return Change(
        article=article,
        action=Change.Action.EDIT if before else Change.Action.CREATE,
        before={name: before[name] for name in after} if before else {},
        after=after,
        state=state,
        author_name=last.get("author", "")[:200],
        created_at=date_in(last.get("date", "")) or timezone.now(),
        reason="Named in a file that was loaded." if article.outline else "Loaded from a file.",
    )


def _names(kind: Kind, data: Data) -> list[Name]:
    """By which it is known where no id is given."""
    if kind is Kind.WORD and "forms" in data:
        return [(kind, data.get("concept", ""), each) for each in spellings_in(data)]
    return [(kind, data["name"])] if data.get("name") else []


def _with_mentions(record: ArticleRecord) -> Iterator[ArticleRecord]:
    yield record
    values = [each for v in record.data.values() for each in (v if isinstance(v, list) else [v])]
    for each in [*values, *(other for _, other in record.below)]:
        if isinstance(each, ArticleRecord):
            yield from _with_mentions(each)
