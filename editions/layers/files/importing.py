"""The follow-ups of a load that store its layer files."""

from collections import defaultdict
from typing import Any

from editions.formats.hypereidoc.records import LayerRecord, Standing
from editions.formats.problems import SourceError, Warnings
from editions.layers.appending import lock
from editions.layers.files.arrivals import Arrivals
from editions.layers.files.replaying import Replay
from editions.layers.models import Layer
from editions.layers.sources import adopt
from editions.library.follow_ups import follow_up
from editions.library.models import Edition, Work


def adopt_former_sources(work: Work, layers: list[LayerRecord], **_: Any) -> None:
    """Revisions on the former texts that came with a load can build on those texts' footnotes."""
    for edition in list(work.editions.with_text()) if layers else ():
        current = edition.layers.filter(role=Layer.Role.CURRENT).first()
        between = current.text.version + 1 if current else 0, edition.text.version - 1
        texts = work.texts.filter(edition_key=edition.key, version__range=between)
        for edition.text in texts.order_by("version"):
            adopt(edition)


def import_layers(work: Work, layers: list[LayerRecord], warnings: Warnings, **_: Any) -> None:
    """It runs before layers are carried, for a file brings its own way into a changed source."""
    editions = {edition.key: edition for edition in work.editions.with_text()} if layers else {}
    by_edition: dict[Edition, list[LayerRecord]] = defaultdict(list)
    for record in layers:
        by_edition[_edition_of(record, editions, layers)].append(record)
    for edition, records in by_edition.items():
        _import(edition, records, warnings)


def _edition_of(
    record: LayerRecord, editions: dict[str, Edition], others: list[LayerRecord]
) -> Edition:
    if named := [editions[key] for key in record.editions if key in editions]:
        return named[0]
    if record.editions:
        cause = f"this is a layer of {record.editions[0]}, and the work has no such edition"
        raise SourceError(record.origin, cause)
    # All its pointers are relative, so it goes with the layers that it came with.
    beside = {editions[key] for each in others for key in each.editions if key in editions}
    if len(possible := beside or set(editions.values())) > 1:
        cause = 'name its edition in <publicationStmt>, with <idno type="edition">'
        raise SourceError(record.origin, cause)
    return possible.pop()


def _import(edition: Edition, records: list[LayerRecord], warnings: Warnings) -> None:
    current = lock(edition, edition.text).current
    stored = dict(edition.layers.values_list("pk", "head"))
    arrivals = Arrivals(edition, records)
    Replay(arrivals).run()
    for pk, arrival in arrivals.by_layer.items():
        record = arrival.record
        if omitted := sum(each.omitted for each in record.revisions[stored.get(pk, 0) :]):
            cause = "operations that build on an unpublished layer were left out of this file"
            warnings.add(record.origin, cause, detail=f"{omitted:,}")
        if pk not in stored and not record.public:
            warnings.add(record.origin, "this layer was not public, but a loaded layer is")
    if all(record.standing is Standing.SOURCE for record in records):
        warnings.add(records[0].origin, "a source's own layer is made from the source, not loaded")
    _check_carriable(edition, arrivals, records)
    if (layer := arrivals.layers[current.layer.pk]).revised > current.number:
        follow_up("text_revised", edition=edition, revision=layer.head)


def _check_carriable(edition: Edition, arrivals: Arrivals, records: list[LayerRecord]) -> None:
    """One load carries an edition's layers from one former text."""
    behind = {layer.text_id for layer in arrivals.layers.values()} - {edition.text_id}
    if len(behind) > 1:
        cause = f"layers would be left on several former texts of {edition}; load them one by one"
        raise SourceError(records[0].origin, cause)
