"""An anthology's pieces as one user may see them, for the pages and the API alike."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from django.db.models import Count, Q, QuerySet
from django.urls import reverse

from alignment.nexus.anthologies.models import Anthology, Piece
from editions.library.models import User
from krxsite.reader.pieces import source_url


class Standing(StrEnum):
    LIVE = "live"  # it follows its source
    OUTDATED = "outdated"  # the source's newer text lacks it
    REMOVED = "removed"  # its source is
    EMPTIED = "emptied"  # by corrections
    CLOSED = "closed"  # the user may not read its source


@dataclass
class Shown:
    piece: Piece
    position: int  # among the pieces that the user sees
    number: int | None  # in the text; none if it is left out of that
    standing: Standing

    @property
    def legible(self) -> bool:
        return self.standing is not Standing.CLOSED

    @property
    def source_url(self) -> str:
        return source_url(self.piece) if self.legible else ""


def anthologies_for(user: User) -> QuerySet[Anthology]:
    """Each with `size`, the number of pieces in its text."""
    size = Count("pieces", filter=Q(pieces__at__isnull=False))
    return Anthology.objects.visible_to(user).annotate(size=size).order_by("-changed_at", "-pk")


def pieces_for(anthology: Anthology, user: User) -> QuerySet[Piece]:
    return anthology.pieces.visible_to(user)


def show(anthology: Anthology, pieces: Iterable[Piece], user: User) -> list[Shown]:
    seen = list(pieces_for(anthology, user).values_list("pk", "at"))
    positions = {pk: n for n, (pk, _) in enumerate(seen, 1)}
    numbers = {pk: n for n, pk in enumerate((pk for pk, at in seen if at is not None), 1)}
    legible = set(anthology.pieces.legible_to(user).values_list("pk", flat=True))
    return [
        Shown(piece, positions[piece.pk], numbers.get(piece.pk), _standing(piece, legible))
        for piece in pieces
        if piece.pk in positions
    ]


def reader_url(anthology: Anthology) -> str:
    return reverse("read", args=[anthology.work.key, anthology.work.key])


def _standing(piece: Piece, legible: set[int]) -> Standing:
    if piece.pk not in legible:
        return Standing.CLOSED
    if not piece.length:
        return Standing.EMPTIED
    if piece.edition_id is None:
        return Standing.REMOVED
    return Standing.LIVE if piece.is_live else Standing.OUTDATED
