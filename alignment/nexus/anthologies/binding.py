"""Stores an anthology's text as a work, so that it is read and exported like any other.

The text goes by way of flat TEI, which is then its source, and so an export loads again.
"""

from functools import partial

from django.db import transaction

from alignment.nexus.anthologies.composing import Composition, compose
from alignment.nexus.anthologies.models import Anthology, Layout, Piece
from editions.formats.files import File
from editions.formats.problems import Warnings
from editions.formats.reading import Reading
from editions.formats.records import EditionRecord, Format, WorkRecord
from editions.formats.tei.writer import write_tei
from editions.layers.models import Layer
from editions.layers.sources import adopt
from editions.library import storage
from editions.library.follow_ups import follow_up
from editions.library.lookup import find_edition
from editions.library.models import Edition, Landmark, Source, Work
from editions.library.packing import (
    PackedText,
    fingerprint,
    headed_places,
    pack_edition,
    section_places,
    section_size,
)
from editions.library.saving import save_work
from editions.text.outline import Heading
from editions.text.tokens import Kind


def locked(anthology_id: int) -> Anthology:
    """All who change an anthology take turns. Raises `Anthology.DoesNotExist`."""
    anthology = Anthology.objects.select_for_update().get(pk=anthology_id)
    anthology.work = Work.objects.get(pk=anthology.work_id)
    return anthology


def bind(anthology: Anthology) -> None:
    """Make its text anew, of the pieces that all its readers may see. The caller has the lock."""
    audience = None if anthology.published else anthology.owner
    pieces = list(anthology.pieces.legible_to(audience).exclude(length=0))
    made = compose(anthology, pieces)
    moved = [piece for piece in pieces if piece.at != made.places[piece.pk].start]
    for piece in moved:
        piece.at = made.places[piece.pk].start
    Piece.objects.bulk_update(moved, ["at"])
    anthology.pieces.exclude(pk__in=made.places).update(at=None)
    edition = _store(anthology.work, made)
    places = [[pk, span.start, span.end] for pk, span in made.places.items()]
    Layout.objects.update_or_create(
        anthology=anthology, version=edition.text.version, defaults={"places": places}
    )


def _store(work: Work, made: Composition) -> Edition:
    frozen, name = made.frozen, f"{work.key}.xml"
    file = File(name, "".join(write_tei(frozen, Warnings())).encode(), name)
    record = EditionRecord(work.key, Format.TEI, name, frozen.about, "interpretative", files=[file])
    record.language, record.origin, record.from_manifest = frozen.language, name, True
    former = list(Source.objects.filter(text__work=work))
    if [source.fingerprint for source in former] == [fingerprint(record)]:
        return find_edition(work, work.key)
    storage.keep(file.data)
    whole = WorkRecord(work.key, frozen.about, editions=[record], from_manifest=True)
    packed = {work.key: _packed(record, made)}
    save_work(whole, packed, Warnings(), adding=False, private=False)
    edition = find_edition(work, work.key)
    if not former or former[0].text_id != edition.text_id:
        _succeed(edition)
    Source.objects.filter(pk__in=[source.pk for source in former]).delete()
    discard_files(work, former)
    return edition


def _packed(record: EditionRecord, made: Composition) -> PackedText:
    """Every piece is in the contents, and short ones share a section."""
    packed, text = pack_edition(Reading(record)), made.frozen.text
    starts = [mark.at for mark in text.marks if mark.kind == Kind.PAGE]
    cuts = [0]
    for start, end in zip(starts, [*starts[1:], len(text)], strict=False):
        if end - cuts[-1] > section_size(packed.script):
            cuts.append(start)
    packed.places = [
        *(place for place in packed.places if place.kind == Landmark.Kind.PAGE),
        *headed_places(Landmark.Kind.HEADING, made.contents, len(text)),
        *section_places(text, [Heading(at, "", 1) for at in cuts], packed.script),
    ]
    return packed


def _succeed(edition: Edition) -> None:
    """No former text is kept, for it may quote what has been withheld since."""
    edition.layers.exclude(role=Layer.Role.CURRENT).delete()
    edition.layers.update(text=edition.text)
    for former in edition.work.texts.exclude(pk=edition.text_id):
        follow_up("text_replaced", former=former, text=edition.text)
        former.delete()
    adopt(edition)


def discard_files(work: Work, sources: list[Source]) -> None:
    """Once the transaction is committed. Each change would otherwise leave a file behind."""
    for source in sources:
        transaction.on_commit(partial(_discard, work.pk, source.files[0][1]), robust=True)


@transaction.atomic
def _discard(work_id: int, digest: str) -> None:
    # Under the lock, for the next change may be bringing back the same text.
    Anthology.objects.select_for_update().filter(work=work_id).first()
    if not Source.objects.filter(files__icontains=digest).exists():
        storage.discard(digest)
