"""Gives each edition its current layer, and layers of what its source says about its text."""

import zlib
from collections.abc import Iterator
from typing import Any

from django.db import transaction
from django.db.models import F, QuerySet

from editions.formats.source_layers import SourceLayer, unpack_layers
from editions.layers.appending import append
from editions.layers.models import Layer
from editions.layers.models.layers import CURRENT, EMENDATIONS, FOOTNOTES
from editions.layers.weaving import base_around
from editions.library.models import BaseText, Edition, SourceMarks, Work
from editions.library.passages import packed_chunks
from editions.text.chunks import unpack
from editions.text.layers import adoption
from editions.text.passage import Passage
from editions.text.tokens import Kind, Script


def adopt_sources(work: Work, **_: Any) -> None:
    """The follow-up of a load."""
    kept_up = Layer.objects.filter(role=Layer.Role.CURRENT, text=F("edition__text"))
    _adopt_all(work.editions.exclude(layers__in=kept_up))


def adopt_earlier_loads() -> None:
    """For editions that were loaded by a release without layers."""
    _adopt_all(Edition.objects.exclude(layers__role=Layer.Role.CURRENT))


def _adopt_all(editions: QuerySet[Edition]) -> None:
    for edition in list(editions.select_related("text")):
        adopt(edition)


@transaction.atomic
def adopt(edition: Edition) -> None:
    text = edition.text
    _layer(edition, Layer.Role.CURRENT, CURRENT, "Approved changes")
    remarks = adoption.find_remarks(_chunks_with_remarks(text), Script(text.script))
    base = base_around(text, remarks.spans)
    marks = SourceMarks.objects.filter(text=text).first()
    layers = unpack_layers(marks.data if marks else b"")
    for name, operations in (
        (FOOTNOTES, adoption.footnote_operations(remarks, base)),
        (EMENDATIONS, adoption.emendation_operations(remarks, base)),
    ):
        if operations:
            layers.setdefault(name, SourceLayer(f"The source’s {name}")).operations += operations
    # One that the new source no longer has becomes empty.
    for layer in edition.layers.filter(role=Layer.Role.SOURCE).exclude(name__in=layers):
        layers[layer.name] = SourceLayer(layer.title)
    for name, found in layers.items():
        layer = _layer(edition, Layer.Role.SOURCE, name, found.title)
        summary = f"The {name} of version {text.version}"
        append(layer, text, found.operations, summary=summary, created_at=text.loaded_at)


def _layer(edition: Edition, role: Layer.Role, name: str, title: str) -> Layer:
    # Emendations take characters away, so the text stays as its source has it until asked.
    fields = {"title": title, "visibility": Layer.Visibility.PUBLIC, "shown": name != EMENDATIONS}
    return edition.layers.get_or_create(
        role=role, name=name, defaults={"text": edition.text, **fields}
    )[0]


def _chunks_with_remarks(text: BaseText) -> Iterator[Passage]:
    """Searching a chunk's bytes costs a twentieth of decoding it."""
    signs = [f'"{Kind.FOOTNOTE}"', *"".join(adoption.BRACKETS[Script(text.script)])]
    for data in packed_chunks(text):
        content = zlib.decompress(data)
        if any(sign.encode() in content for sign in signs):
            yield unpack(data, kinds=[Kind.FOOTNOTE])
