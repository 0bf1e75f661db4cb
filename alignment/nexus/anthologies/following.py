"""Keeps anthologies in step with their sources."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np
from django.db import transaction
from django.db.models import Q, QuerySet

from alignment.nexus.anthologies.binding import bind, discard_files, locked
from alignment.nexus.anthologies.models import Anthology, Piece
from alignment.nexus.anthologies.quoting import LONGEST_PIECE, Quoter
from alignment.nexus.succession import succession_of
from editions.jobs.models import Job
from editions.jobs.running import enqueue
from editions.layers.models import Layer
from editions.library.models import BaseText, Edition, Source, Work
from editions.library.roles import may_read
from editions.text.layers.kinds import revises
from editions.text.layers.operations import Operation
from editions.text.leiden.signs import KIND as SIGN
from editions.text.span import Span, hull
from editions.text.succession import Succession

_SLACK = 8  # tokens by which even the shortest piece may grow in a new version


def follow_revision(layer: Layer, text: BaseText, changed: Sequence[Operation] | None) -> None:
    """The follow-up of a revision. It leaves the work to jobs, so that an approval is quick."""
    # A source's layers, and revisions that come unannounced, are part of a load.
    if not (layer.is_current and changed):
        return
    reaches = [each.reach.widened(1) for each in changed if revises(each) or each.kind == SIGN]
    if not reaches:
        return
    whole = hull(reaches)
    pieces = Piece.objects.filter(text=text, start__lt=whole.end, end__gt=whole.start)
    for pk in sorted(set(pieces.values_list("anthology", flat=True))):
        key, title = f"{pk} {layer.pk} {layer.head}", f"Following {layer.edition} in an anthology"
        arguments = {"anthology_id": pk, "source": layer.edition_id}
        enqueue(batch_of(pk), [Job(kind="anthology", key=key, title=title, arguments=arguments)])


def batch_of(anthology_id: int) -> str:
    return f"anthology {anthology_id}"


@transaction.atomic
def refresh_anthology(anthology_id: int, source: int) -> None:
    """The job."""
    pieces = Piece.objects.filter(anthology=anthology_id, edition=source)
    for anthology in _rebinding(pieces):
        _requote(pieces.filter(anthology=anthology))


def follow_load(work: Work, **_: Any) -> None:
    """The follow-up of a load. A source that is removed and loaded again gets its pieces back."""
    pieces = Piece.objects.filter(work_key=work.key)
    editions = {each.key: each for each in work.editions.with_text()} if pieces.exists() else {}
    succession = cache(succession_of)
    for anthology in _rebinding(pieces):
        for piece in pieces.filter(anthology=anthology, edition_key__in=editions):
            edition = editions[piece.edition_key]
            if piece.text is None:
                if piece.digest == edition.text.digest and may_read(anthology.owner, work):
                    piece.edition, piece.text = edition, edition.text
            elif piece.text != edition.text and piece.lost_in != edition.text.version:
                if span := _carried(piece.span, succession(piece.text, edition.text)):
                    piece.text, piece.start, piece.end = edition.text, span.start, span.end
                else:
                    piece.lost_in = edition.text.version
            piece.save()
        _requote(pieces.filter(anthology=anthology))


def follow_access(work: Work | None) -> None:
    """The follow-up of a change in who may read a work, or any. It cannot wait for a job."""
    quoting = Q(edition__work=work) if work else Q(edition__work__private=True)
    for _ in _rebinding(Piece.objects.filter(quoting)):
        pass


def follow_removal(work: Work, edition: Edition | None) -> None:
    """The follow-up of a removal, called before anything is deleted."""
    if work.is_anthology:
        discard_files(work, list(Source.objects.filter(text__work=work)))
    pieces = Piece.objects.filter(Q(edition=edition) if edition else Q(edition__work=work))
    for anthology in _rebinding(pieces):
        heir = Piece.Heir.OWNER if may_read(anthology.owner, work) else Piece.Heir.NOBODY
        own = pieces.filter(anthology=anthology)
        _requote(own)
        own.update(edition=None, text=None, left_to=heir if work.private else Piece.Heir.ANYONE)


def _rebinding(pieces: QuerySet[Piece]) -> Iterator[Anthology]:
    """Locks each anthology that has any of them, and binds it when the caller is done with it."""
    for pk in sorted(set(pieces.values_list("anthology", flat=True))):
        with suppress(Anthology.DoesNotExist):
            yield (anthology := locked(pk))
            bind(anthology)


def _requote(pieces: QuerySet[Piece]) -> None:
    quoter = cache(Quoter)
    for piece in pieces.select_related("edition__text", "edition__work"):
        if piece.edition and piece.text_id == piece.edition.text_id:
            quoter(piece.edition).quote(piece)
            piece.save()


def _carried(span: Span, succession: Succession) -> Span | None:
    """Where a piece lies in a newer text. None if it is gone, rewritten or torn apart."""
    places = succession.places
    kept = np.flatnonzero(places[span.start : span.end] >= 0) + span.start
    if 2 * len(kept) < len(span) and len(span) > _SLACK:
        return None
    first, last = (int(kept[0]), int(kept[-1])) if len(kept) else (span.end, span.start - 1)
    # A changed token at an edge lies between the piece's unchanged ones and its neighbour.
    before = succession.token(span.start - 1) if span.start else -1
    after = succession.token(span.end) if span.end < len(places) else succession.length
    if len(kept):
        start = int(places[first]) - (first - span.start)
        end = int(places[last]) + span.end - last
        start = max(start, before + 1 if before is not None and before < places[first] else 0)
        end = min(end, after if after is not None and after > places[last] else succession.length)
    elif before is not None and after is not None:
        start, end = before + 1, after
    else:
        return None
    inside = bool(np.all((start <= places[kept]) & (places[kept] < end)))
    fits = 0 < end - start <= min(2 * len(span) + _SLACK, LONGEST_PIECE)
    return Span(start, end) if inside and fits else None
