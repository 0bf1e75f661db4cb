"""A layer at one revision as a collection of Web Annotations."""

from collections import defaultdict
from typing import Protocol

from editions.formats import web_annotations as web
from editions.formats.web_annotations import Json
from editions.layers.files.histories import companions
from editions.layers.models import Entry, Layer
from editions.library.lookup import NotFound
from editions.library.models import BaseText, User
from editions.library.passages import read_excerpts
from editions.text.excerpts import Excerpts
from editions.text.layers.kinds import Target, kind_of
from editions.text.span import Span

PAGE_SIZE = 50


class Iris(Protocol):
    """Where a site serves things. A `revision` of None is the latest."""

    def collection(self, layer: int, revision: int | None, page: int | None = None) -> str: ...

    def annotation(self, layer: int, id: str, revision: int | None) -> str: ...

    def part(self, text: BaseText, number: int) -> str: ...

    def edition(self) -> str: ...

    def notation(self) -> str:
        """What explains our points."""


class Collection:
    """The caller has checked that the user may see the layer. Methods raise `NotFound`."""

    def __init__(self, layer: Layer, user: User, iris: Iris, number: int | None = None) -> None:
        if (number or 0) > layer.head:
            raise NotFound(f"The last revision of {layer.title} is {layer.head}.")
        self.layer, self.user, self.iris, self.asked = layer, user, iris, number
        self.number = layer.head if number is None else number
        self.revision = layer.revisions.select_related("text").filter(number=self.number).first()
        self.text = self.revision.text if self.revision else layer.text
        self.entries = layer.entries.filter(text=self.text).standing(self.number)

    def whole(self) -> Json:
        total, pk = self.entries.count(), self.layer.pk
        # Pages name their revision, so that nothing shifts under one who reads through them.
        ends = (0, (total - 1) // PAGE_SIZE) if total else ()
        pages = [self.iris.collection(pk, self.number, page) for page in ends]
        modified = (self.revision or self.layer).created_at
        iri = self.iris.collection(pk, self.asked)
        return web.collection(iri, self.layer.title, total, modified, pages)

    def page(self, number: int) -> Json:
        """From 0."""
        whole, start, pk = self.whole(), number * PAGE_SIZE, self.layer.pk
        if start >= whole["total"]:
            raise NotFound(f"There is no page {number}.")
        ids = self.entries.order_by("pk").values_list("pk", flat=True)[start : start + PAGE_SIZE]
        items = self._annotations(list(Entry.objects.filter(pk__in=list(ids)).order_by("pk")))
        links = {
            name: self.iris.collection(pk, self.number, other)
            for name, other in (("prev", number - 1), ("next", number + 1))
            if 0 <= other * PAGE_SIZE < whole["total"]
        }
        whole["id"] = self.iris.collection(pk, self.number)
        return web.page(self.iris.collection(pk, self.asked, number), whole, start, items, links)

    def annotation(self, id: str) -> Json:
        found = [each for each in self.layer.entries.filter(key=id) if self._stands(each)]
        if not found:
            raise NotFound(f"There is no such operation at revision {self.number} of this layer.")
        return {"@context": web.CONTEXT, **self._annotations(found)[0]}

    def _stands(self, entry: Entry) -> bool:
        within = entry.added <= self.number < (entry.withdrawn or self.number + 1)
        return within and entry.text_id == self.text.pk

    def _annotations(self, entries: list[Entry]) -> list[Json]:
        operations = [entry.operation for entry in entries]
        hosts = self._hosts({id for operation in operations for id in operation.origins})
        spans = [Span(self._part_start(op.first), op.last + web.AROUND) for op in operations]
        excerpts = read_excerpts({self.text: spans})[self.text]
        # One that was restored, or has followed a changed source, was made when it first came.
        firsts: dict[str, int] = defaultdict(lambda: self.number)
        namesakes = self.layer.entries.filter(key__in=[entry.key for entry in entries])
        for key, added in namesakes.values_list("key", "added"):
            firsts[key] = min(firsts[key], added)
        revisions = self.layer.revisions.filter(number__in=firsts.values())
        dates = dict(revisions.values_list("number", "created_at"))
        return [
            web.annotation(
                self._iri(entry, self.layer),
                entry.operation,
                dates[firsts[entry.key]],
                self._targets(entry, hosts, excerpts),
            )
            for entry in entries
        ]

    def _part_start(self, gap: int) -> int:
        return web.part_span(web.part_of(gap, self.text.length)).start

    def _hosts(self, ids: set[str]) -> dict[str, Entry]:
        """Of several entries of one operation: one that stands, and in this layer if it can be."""
        depends = self.revision.depends if self.revision else {}
        layers = companions(self.layer, self.user).filter(pk__in=[self.layer.pk, *depends])
        found = Entry.objects.filter(layer__in=layers, key__in=ids).select_related("layer")
        here = (entry for entry in found if entry.text_id == self.text.pk)
        ranked = sorted(here, key=lambda e: (not e.withdrawn, e.layer_id == self.layer.pk, e.pk))
        return {entry.key: entry for entry in ranked}

    def _iri(self, entry: Entry, layer: Layer) -> str:
        """One that no longer stands is named with a revision at which it did."""
        stands = entry.withdrawn is None and entry.text_id == layer.text_id
        return self.iris.annotation(layer.pk, entry.key, None if stands else entry.added)

    def _targets(self, entry: Entry, hosts: dict[str, Entry], base: Excerpts) -> list[Json | str]:
        operation = entry.operation
        if kind_of(operation.kind).target is Target.WHOLE:
            return [self.iris.edition()]
        own = [hosts[id] for id in sorted(operation.origins) if id in hosts]
        # Its points would give away an operation of a layer that is not to be seen.
        hidden = len(own) < len(operation.origins)
        points = None if hidden else web.points_selector(operation, self.iris.notation())
        targets = [web.host_target(self._iri(each, each.layer), operation, points) for each in own]
        span = web.in_base(operation, {each.key: each.operation for each in own})
        if span is not None:
            number = web.part_of(operation.first, self.text.length)
            part = web.part_span(number)
            passage = base.at(part.start).slice(part.within(Span(0, span.end + web.AROUND)))
            source = web.Source(self.iris.part(self.text, number), passage)
            targets.append(web.text_target(source, span, points))
        return targets
