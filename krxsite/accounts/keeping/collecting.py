"""Makes and changes collections. What cannot be done raises `ValidationError`."""

from collections.abc import Iterable
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Count, Q, QuerySet

from editions.library.models import User as Anyone
from editions.library.models import Work
from krxsite.accounts.limits import require_room, take_turn
from krxsite.accounts.models import Collection, User

MOST_COLLECTIONS = 200
MOST_WORKS = 2000
LONGEST_DESCRIPTION = 2000


def works_in(collection: Collection, user: Anyone) -> QuerySet[Work]:
    """Sharing a collection opens none of its private works."""
    return Work.objects.visible_to(user).filter(collections=collection)


def counted(user: Anyone) -> QuerySet[Collection]:
    """Those that the user may see, each with the `size` that it has for them."""
    size = Count("works", filter=Q(works__in=Work.objects.visible_to(user)))
    visible = Collection.objects.visible_to(user).select_related("owner")
    return visible.annotate(size=size).order_by("title", "pk")


def require_owner(collection: Collection, user: Anyone) -> None:
    if collection.owner_id != user.pk:
        raise PermissionDenied("Only its owner can change a collection.")


@transaction.atomic
def make_collection(*, user: User, works: Iterable[Work] = (), **fields: Any) -> Collection:
    require_room(user, user.collections.all(), MOST_COLLECTIONS)
    collection = Collection.objects.create(owner=user, **fields)
    add_works(collection, works, user=user)
    return collection


def change_collection(collection: Collection, *, user: User, **fields: Any) -> None:
    require_owner(collection, user)
    for name, value in fields.items():
        setattr(collection, name, value)
    collection.save(update_fields=fields)


def delete_collection(collection: Collection, *, user: User) -> None:
    require_owner(collection, user)
    collection.delete()


@transaction.atomic
def add_works(collection: Collection, works: Iterable[Work], *, user: User) -> None:
    """The user may read them. One that it has already is no fault."""
    require_owner(collection, user)
    works = list(works)
    if quoting := Work.objects.filter(pk__in=[w.pk for w in works]).exclude(anthology=None).first():
        raise ValidationError(f"{quoting.title} is an anthology. Add the works that it quotes.")
    take_turn(user)
    collection.works.add(*works)
    if works_in(collection, user).count() > MOST_WORKS:
        raise ValidationError(f"A collection holds at most {MOST_WORKS:,} works.")


def remove_work(collection: Collection, work: Work, *, user: User) -> None:
    require_owner(collection, user)
    collection.works.remove(work)
