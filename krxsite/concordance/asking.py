"""A search as a URL holds it. The pages and the API read the same parameters."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from urllib.parse import urlencode

from django.db.models import QuerySet
from django.utils.functional import SimpleLazyObject
from rest_framework import serializers

from editions.formats.xml import as_id
from editions.library.models import User, Work
from editions.search.finding import Search
from editions.search.hits import Hit, Side
from editions.search.scope import Scope, Where
from editions.text.dynasties import BY_NAME, dated, is_period
from editions.text.search.query import BadQuery
from krxsite.accounts.models import Collection

SECONDS = 20
PAGE_SIZE = 20
DEEPEST_ROW = 10_000
SORTED_AT_ONCE, MOST_SORTED = 2_500, 50_000
NONE = "none"  # as a filter: the works that have no dynasty, or no class
SORTS = {"work": "Work", "date": "Date", "after": "Following", "before": "Preceding"}
FILTERS = ("collection", "work", "dynasty", "division", "class", "where")
_SIDES = {"after": Side.AFTER, "before": Side.BEFORE}


class SearchQuery(serializers.Serializer[Any]):
    q = serializers.CharField(help_text="Characters, with AND, OR, NOT, NEAR/5 and ? at will.")
    exact = serializers.BooleanField(default=False, help_text="Without variant forms.")
    collection = serializers.IntegerField(required=False, min_value=1, max_value=2**31)
    work = serializers.CharField(required=False, max_length=300, help_text="A work's id.")
    dynasty = serializers.ChoiceField([*BY_NAME, NONE], required=False)
    # A catalogue file can add divisions to Kanripo's six.
    division = serializers.ChoiceField([*(f"KR{n}" for n in range(1, 10)), NONE], required=False)
    where = serializers.ChoiceField([each.value for each in Where], required=False)

    def get_fields(self) -> dict[str, Any]:
        wrong = {"invalid": "Name a class as the catalogue does, such as KR1h."}
        field = serializers.RegexField("^KR[0-9][a-z]$", required=False, error_messages=wrong)
        return super().get_fields() | {"class": field}


class PageQuery(SearchQuery):
    sort = serializers.ChoiceField([*SORTS], default="work")
    sort_all = serializers.BooleanField(
        default=False, help_text=f"Sort up to {MOST_SORTED:,} by context, not {SORTED_AT_ONCE:,}."
    )
    fold = serializers.BooleanField(default=True, help_text="One row for a passage's editions.")
    page = serializers.IntegerField(default=1, min_value=1, max_value=DEEPEST_ROW)
    page_size = serializers.IntegerField(default=PAGE_SIZE, min_value=1, max_value=200)


_FORM = PageQuery()
_DEFAULTS = {name: field.default for name, field in _FORM.fields.items()}


@dataclass
class Asked:
    """Each of its parts raises `BadQuery` for what is wrong with that."""

    values: dict[str, Any]
    user: User

    @classmethod
    def of(cls, parameters: Mapping[str, Any], user: User) -> "Asked":
        given = {name: value for name, value in parameters.items() if value}
        if is_period(period := given.get("dynasty", "")):
            given["dynasty"] = dated(period)[0]
        try:
            values = _FORM.run_validation({**given, "q": "."})  # a query has messages of its own
        except serializers.ValidationError as error:
            name, (cause, *_) = next(iter(serializers.as_serializer_error(error).items()))
            choices = ", ".join(getattr(_FORM.fields[name], "choices", ()))
            raise BadQuery(f"{name}: {f'Choose from {choices}.' if choices else cause}") from None
        return cls({**values, "q": given.get("q", "")}, user)

    def __getitem__(self, name: str) -> Any:
        return self.values.get(name)

    @cached_property
    def collection(self) -> Collection | None:
        if not (pk := self["collection"]):
            return None
        if not (found := Collection.objects.visible_to(self.user).filter(pk=pk).first()):
            raise BadQuery(f"There is no collection {pk}, or it is not shared with you.")
        return found

    @cached_property
    def work(self) -> Work | None:
        if not (key := self["work"]):
            return None
        found: Work | None = self._readable().filter(key=as_id(key)).first()
        if not found:
            raise BadQuery(f"There is no work {key} to search in.")
        return found

    def _readable(self) -> QuerySet[Work]:
        return Work.objects.visible_to(self.user).listed()

    @cached_property
    def works(self) -> QuerySet[Work]:
        works = self._readable()
        if self.collection:
            works = works.filter(collections=self.collection)
        if self.work:
            works = works.filter(pk=self.work.pk)
        if dynasty := self["dynasty"]:
            works = works.filter(dynasty="" if dynasty == NONE else dynasty)
        for mark in filter(None, (self["division"], self["class"])):
            works = works.filter(
                **{"classmark": ""} if mark == NONE else {"classmark__startswith": mark}
            )
        return works

    def search(self, seconds: float = SECONDS) -> Search:
        where = frozenset([Where(self["where"])] if self["where"] else Where)
        whole = not any(self[name] for name in FILTERS if name != "where")
        works: Any = SimpleLazyObject(lambda: self.works) if whole else self.works
        scope = Scope(works, where, by_date=self["sort"] == "date", all_public=whole)
        return Search(self["q"], scope, exact=self["exact"], seconds=seconds)

    def hits(self, search: Search, most: int | None = None) -> tuple[Iterator[Hit], int | None]:
        """In the order asked for and, if that covers only some, how many."""
        if (side := _SIDES.get(self["sort"])) is None:
            return search.hits(), None
        return search.sorted_hits(
            side, most or (MOST_SORTED if self["sort_all"] else SORTED_AT_ONCE)
        )

    def query(self, **changes: Any) -> str:
        """Of the first page with some parameters changed. None takes one out."""
        values = self.values | {"page": None} | changes
        given = {k: v for k, v in values.items() if v is not None and v != _DEFAULTS[k]}
        return urlencode({k: int(v) if isinstance(v, bool) else v for k, v in given.items()})
