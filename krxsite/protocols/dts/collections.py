"""The library as collections: its classes, their works, and those works' editions."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Count, QuerySet

from editions.library.cataloguing import class_names
from editions.library.lookup import NotFound
from editions.library.models import Edition, User, Work
from krxsite.protocols.dts.describing import Describer
from krxsite.protocols.serving import Json, library_of
from krxsite.protocols.urns import resolve

ROOT, CLASS = "urn:krx-library", "urn:krx-class:"


@dataclass
class Found:
    own: Json
    parents: list[Json]
    # The children that are paged, how one is described, and those that come before them.
    children: QuerySet[Any] | list[Any] = field(default_factory=list)
    describe: Callable[[Any], Json] = dict
    leading: list[Json] = field(default_factory=list)


class Library:
    """A work that is in no class stands directly in the root."""

    def __init__(self, describer: Describer, user: User) -> None:
        self.describer, self.user = describer, user
        self.works = library_of(user)
        self.sizes: dict[str, int] = dict(
            self.works.order_by("classmark").values_list("classmark").annotate(Count("pk"))
        )
        self.names = class_names(filter(None, self.sizes))

    def find(self, identifier: str) -> Found:
        if identifier in ("", ROOT):
            classes = list(map(self._class, self.names))
            return Found(self._class(""), [], self._works_in(""), self._work, classes)
        if identifier.startswith(CLASS):
            if (mark := identifier.removeprefix(CLASS)) not in self.names:
                raise NotFound(f"No work is in the class {mark[:40]}.")
            return Found(self._class(mark), [self._class("")], self._works_in(mark), self._work)
        named = resolve(identifier, self.user)
        if named.unit:
            raise NotFound("This URN names a part of a resource, and no collection.")
        editions: QuerySet[Edition] = named.work.editions.with_text()
        work = self.describer.work(named.work, editions.count())
        if named.edition:
            return Found(self.describer.resource(named.edition), [work])
        if not self.works.filter(pk=named.work.pk).exists():  # an anthology
            return Found(work | {"totalParents": 0}, [], editions, self.describer.resource)
        return Found(work, [self._class(named.work.classmark)], editions, self.describer.resource)

    def _class(self, mark: str) -> Json:
        if mark:
            return self.describer.collection(CLASS + mark, self.names[mark], self.sizes[mark])
        children = len(self.names) + self.sizes.get("", 0)
        return self.describer.collection(ROOT, "krxsite", children, parents=0)

    def _works_in(self, mark: str) -> QuerySet[Work]:
        return self.works.filter(classmark=mark).annotate(size=Count("editions")).order_by("key")

    def _work(self, work: Any) -> Json:
        return self.describer.work(work, work.size)
