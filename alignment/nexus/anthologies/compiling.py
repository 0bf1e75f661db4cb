"""What an anthology's owner does to it. A refusal is `Invalid`, and changes nothing."""

import secrets
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Sum
from django.utils import timezone

from alignment.nexus.anthologies.binding import bind, locked
from alignment.nexus.anthologies.models import LONGEST_TITLE, Anthology, Piece
from alignment.nexus.anthologies.quoting import Quoter
from editions.layers.appending import lock
from editions.layers.permissions import account, require
from editions.library.lookup import NotFound
from editions.library.models import ANTHOLOGY_PREFIX, Edition, User, Work
from editions.library.removal import remove_work
from editions.library.roles import may_read
from editions.text.layers.kinds import clean_text
from editions.text.layers.problems import Invalid
from editions.text.slots import Spot

MOST_ANTHOLOGIES, MOST_PIECES = 200, 500
MOST_TOKENS = 100_000  # every change writes the whole text anew
LONGEST_NOTE = 5000


@transaction.atomic
def start_anthology(title: str, description: str = "", *, user: User) -> Anthology:
    require(bool(user.pk and user.is_active), "Sign in to compile an anthology.")
    if Anthology.objects.filter(owner=user.pk).count() >= MOST_ANTHOLOGIES:
        raise Invalid(f"You have {MOST_ANTHOLOGIES} anthologies, which is the most.")
    work = Work.objects.create(key=ANTHOLOGY_PREFIX + secrets.token_hex(5), private=True)
    work.readers.add(account(user))
    anthology = Anthology.objects.create(work=work, owner=account(user))
    return change_anthology(anthology, title=title, description=description, user=user)


def change_anthology(
    anthology: Anthology,
    *,
    title: str | None = None,
    description: str | None = None,
    published: bool | None = None,
    user: User,
) -> Anthology:
    with _changing(anthology, user) as own:
        if title is not None:
            own.title = _line(title, "The title", required=True)
        if description is not None:
            own.description = clean_text(description, "The description", LONGEST_NOTE).strip()
        if published is not None:
            own.work.private = not published
            own.work.save(update_fields=["private"])
    return own


@transaction.atomic
def delete_anthology(anthology: Anthology, *, user: User) -> None:
    remove_work(_own(anthology, user).work)


@transaction.atomic
def add_piece(
    anthology: Anthology,
    edition: Edition,
    first: Spot,
    last: Spot,
    *,
    heading: str = "",
    note: str = "",
    position: int | None = None,
    user: User,
) -> Piece:
    """The spots count in the edition's current text. Without a position it comes last."""
    quoter = _hold_source(edition, user)
    with _changing(anthology, user) as own:
        if own.pieces.count() >= MOST_PIECES:
            raise Invalid(f"An anthology has at most {MOST_PIECES} pieces.")
        piece = Piece(anthology=own, rank=0)
        quoter.cut(piece, first, last)
        _describe(piece, heading, note)
        piece.save()
        _check_length(own)
        _move(piece, position)
    piece.refresh_from_db()
    return piece


@transaction.atomic
def change_piece(
    piece: Piece,
    *,
    heading: str | None = None,
    note: str | None = None,
    position: int | None = None,
    first: Spot | None = None,
    last: Spot | None = None,
    user: User,
) -> Piece:
    """Change what is given. Positions count from 1."""
    quoter = None
    if first or last:
        if piece.edition is None or not piece.is_live or not may_read(user, piece.edition.work):
            raise Invalid("This piece's source is no longer there to take more or less of.")
        quoter = _hold_source(piece.edition, user)
    with _changing(piece.anthology, user) as own:
        piece = _piece_in(own, piece.pk)
        if quoter:
            quoter.quote(piece)  # a correction may be waiting for the worker
            quoter.cut(piece, first or piece.spots[0], last or piece.spots[1])
        _describe(piece, heading, note)
        piece.save()
        if quoter:
            _check_length(own)
        if position is not None:
            _move(piece, position)
    piece.refresh_from_db()
    return piece


def remove_piece(piece: Piece, *, user: User) -> None:
    with _changing(piece.anthology, user) as own:
        _piece_in(own, piece.pk).delete()
        _rank(list(own.pieces.only("rank", "anthology")))


def order_pieces(anthology: Anthology, ids: Sequence[int], *, user: User) -> None:
    with _changing(anthology, user) as own:
        pieces = own.pieces.only("rank", "anthology").in_bulk()
        if sorted(ids) != sorted(pieces):
            raise Invalid("The order must name each of the anthology's pieces once.")
        _rank([pieces[pk] for pk in ids])


def check_source(edition: Edition) -> None:
    if edition.work.is_anthology:
        raise Invalid(f"{edition.work.title} is an anthology. Take the passage from its source.")
    if edition.witness:
        raise Invalid("A piece is taken from an edition's own text, and not from a witness.")


@contextmanager
def _changing(anthology: Anthology, user: User) -> Iterator[Anthology]:
    with transaction.atomic():
        own = _own(anthology, user)
        yield own
        own.changed_at = timezone.now()
        own.save()
        bind(own)


def _own(anthology: Anthology, user: User) -> Anthology:
    if anthology.owner_id != user.pk or not user.is_active:
        raise PermissionDenied("Only its compiler can change an anthology.")
    try:
        return locked(anthology.pk)
    except Anthology.DoesNotExist:
        raise NotFound("This anthology has been deleted.") from None


def _hold_source(edition: Edition, user: User) -> Quoter:
    """So that it is not corrected, reloaded or made private before its follow-up sees the piece."""
    work = Work.objects.select_for_update().filter(pk=edition.work_id).first()
    if work is None or not may_read(user, work):
        raise NotFound(f"There is no edition {edition}.")
    check_source(edition)
    lock(edition, edition.text)
    return Quoter(edition)


def _piece_in(anthology: Anthology, pk: int) -> Piece:
    if (piece := anthology.pieces.filter(pk=pk).first()) is None:
        raise NotFound("This piece has been removed.")
    return piece


def _line(text: str, what: str, *, required: bool = False) -> str:
    return " ".join(clean_text(text, what, LONGEST_TITLE, required=required).split())


def _describe(piece: Piece, heading: str | None, note: str | None) -> None:
    if heading is not None:
        piece.heading = _line(heading, "The heading")
    if note is not None:
        piece.note = clean_text(note, "The note", LONGEST_NOTE).strip()


def _check_length(anthology: Anthology) -> None:
    if anthology.pieces.aggregate(total=Sum("length"))["total"] > MOST_TOKENS:
        raise Invalid(f"An anthology has at most {MOST_TOKENS:,} characters.")


def _move(piece: Piece, position: int | None) -> None:
    pieces = list(piece.anthology.pieces.exclude(pk=piece.pk).only("rank", "anthology"))
    if position is not None and not 1 <= position <= len(pieces) + 1:
        raise Invalid(f"The position must be from 1 to {len(pieces) + 1}.")
    pieces.insert(len(pieces) if position is None else position - 1, piece)
    _rank(pieces)


def _rank(pieces: list[Piece]) -> None:
    moved = [Piece(pk=each.pk, rank=n) for n, each in enumerate(pieces, 1) if each.rank != n]
    Piece.objects.bulk_update(moved, ["rank"])
