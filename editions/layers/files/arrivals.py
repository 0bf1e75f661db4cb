"""Pairs the layer files of one load with an edition's layers, and resolves what they point to."""

from dataclasses import dataclass, field
from itertools import count

from editions.formats.hypereidoc import names
from editions.formats.hypereidoc.pointers import Pointer
from editions.formats.hypereidoc.readings import tokens_of
from editions.formats.hypereidoc.records import (
    Annotation,
    BaseRecord,
    LayerRecord,
    RevisionRecord,
    Standing,
)
from editions.formats.problems import SourceError
from editions.layers.files.naming import Version, file_of, standing_of, versions_of
from editions.layers.models import Layer
from editions.library.models import Edition
from editions.text.layers.checking import cleaned
from editions.text.layers.operations import Operation
from editions.text.layers.points import Point
from editions.text.layers.problems import Invalid
from editions.text.tokens import Script


@dataclass
class Arrival:
    record: LayerRecord
    layer: Layer
    ids: set[str] = field(init=False)  # as the file has them

    def __post_init__(self) -> None:
        self.ids = {each.id for revision in self.record.revisions for each in revision.added}

    @property
    def is_done(self) -> bool:
        return self.layer.head >= len(self.record.revisions)

    @property
    def coming(self) -> RevisionRecord:
        return self.record.revisions[self.layer.head]

    def id_of(self, written: str) -> str:
        if self.record.exported:
            return written.partition(".")[0]
        return names.scoped_id(self.record.name, written)


class Arrivals:
    """It makes the layers that are new, so it is for use in a transaction."""

    def __init__(self, edition: Edition, records: list[LayerRecord]) -> None:
        self.edition = edition
        self.versions = versions_of(edition.work_id, edition.key)
        layers = edition.layers.exclude(role=Layer.Role.PROPOSAL)
        self.layers = {layer.pk: layer for layer in layers}
        self.by_layer: dict[int, Arrival] = {}
        for record in (each for each in records if each.standing is not Standing.SOURCE):
            layer = self._stored(record) or self._new(record)
            if other := self.by_layer.get(layer.pk):
                raise SourceError(record.origin, f"{other.record.origin} has the same layer")
            self.by_layer[layer.pk] = Arrival(record, layer)
        for layer in self.layers.values():
            layer.edition = edition
        self.public = [each for each in self.layers.values() if each.visibility == "public"]
        self._by_file = {each.name: each for each in self.public if each.role == each.Role.LOADED}
        self._by_file |= {names.stem_of(file_of(each, edition.key)): each for each in self.public}
        for arrival in self.by_layer.values():
            record = arrival.record
            usual = names.layer_file(edition.key, record.standing, record.name, record.created)
            self._by_file |= dict.fromkeys(map(names.stem_of, [usual, record.file]), arrival.layer)

    def _stored(self, record: LayerRecord) -> Layer | None:
        """A name alone never finds a personal layer: it may be a namesake's, and private."""
        name = record.name.partition(names.NAMESAKE)[0]
        for layer in self.layers.values():
            if standing_of(layer) is not record.standing:
                continue
            if record.created is None:
                same = layer.role == Layer.Role.LOADED and layer.name == record.name
            else:
                named = layer.name.partition(names.NAMESAKE)[0] == name
                same = named and layer.created_at == record.created
            if same or layer.is_current:
                return layer
        return None

    def _new(self, record: LayerRecord) -> Layer:
        taken = {each.name for each in self.layers.values() if each.role != Layer.Role.PERSONAL}
        free = (record.name if n == 1 else f"{record.name}{names.NAMESAKE}{n}" for n in count(1))
        layer = Layer(
            edition=self.edition,
            text=self.edition.text,
            name=next(name for name in free if name not in taken),
            title=record.title,
            role=Layer.Role.LOADED,
            visibility=Layer.Visibility.PUBLIC,
        )
        layer.created_at = record.created or layer.created_at
        layer.save()
        self.layers[layer.pk] = layer
        return layer

    def layer_in(self, file: str) -> Layer:
        if (layer := self._by_file.get(names.stem_of(file))) is None:
            raise Invalid(f"It builds on {file[:300]}, which is not loaded. Load both together.")
        return layer

    def version(self, base: BaseRecord) -> Version:
        """By its digest if the file gives one, for sites can number their versions otherwise."""
        if not base.digest and base.version is None:
            return self.versions[self.edition.text_id]
        alike = [v for v in self.versions.values() if base.digest in ("", v.text.digest)]
        numbered = [each for each in alike if each.text.version == base.version]
        if not (found := numbered or (alike if base.digest else [])):
            raise Invalid(
                f"It lies on {base.file[:300]}, a text that {self.edition} has never had here. "
                "Load the whole export, as another work if need be."
            )
        return found[-1]

    def operation(self, arrival: Arrival, base: BaseRecord, annotation: Annotation) -> Operation:
        """With a clean payload, but as yet without its reach and quote."""
        text = self.version(base).text
        script, payload = Script(text.script), annotation.payload
        if annotation.reading is not None:
            payload = {**payload, "tokens": tokens_of(annotation.reading, script)}
        over = annotation.over if annotation.size is not None else ()
        operation = Operation(
            annotation.kind,
            self._point(arrival, base, annotation.start),
            self._point(arrival, base, annotation.end),
            payload,
            arrival.id_of(annotation.id),
            annotation.author,
            tuple(sorted({self._origin(arrival, each) for each in over})),
            size=annotation.size or 0,
        )
        return cleaned(operation, script, text.length)

    def _point(self, arrival: Arrival, base: BaseRecord, pointer: Pointer) -> Point:
        if pointer.annotation:
            return Point(pointer.character, pointer.side, self._origin(arrival, pointer))
        if pointer.file and names.stem_of(pointer.file) != names.stem_of(base.file):
            raise Invalid(f"It points into {pointer.file[:300]}, but its base is {base.file}.")
        gap = self.version(base).grid.resolve(pointer.steps, pointer.character or 0)
        return Point(gap, pointer.side)

    def _origin(self, arrival: Arrival, pointer: Pointer) -> str:
        written = pointer.annotation
        layer = self.layer_in(pointer.file) if pointer.file else arrival.layer
        other = self.by_layer.get(layer.pk)
        if other and (written in other.ids or other.id_of(written) in other.ids):
            return other.id_of(written)
        if pointer.file:
            for id in (written.partition(".")[0], names.scoped_id(layer.name, written)):
                if layer.entries.filter(key=id).exists():
                    return id
        where = pointer.file[:300] or "this file"
        raise Invalid(f"There is no annotation “{written[:60]}” in {where}.")
