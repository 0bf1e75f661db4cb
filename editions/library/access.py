"""Changes who may read and edit a work, and on what terms."""

from collections.abc import Iterable
from typing import Any

from django.contrib.auth import get_user_model
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import QuerySet

from editions.library.follow_ups import follow_up
from editions.library.models import Editorship, User, Work
from editions.library.roles import is_site_editor, may_edit

SWITCHES = ("private", "open_editing", "self_approval")
MOST_PEOPLE = 500  # in one role of one work


def require_editor(user: User, work: Work) -> None:
    if not may_edit(user, work):
        raise PermissionDenied(f"Only an editor of {work.title} can see and change its settings.")


def people_of(work: Work) -> dict[str, list[str]]:
    """The names of its `readers` and `editors`. Editors of every work are not among them."""
    editors = Editorship.objects.filter(work=work).values_list("user__username", flat=True)
    readers = work.readers.values_list("username", flat=True)
    return {
        "readers": sorted(readers, key=str.casefold),
        "editors": sorted(editors, key=str.casefold),
    }


@transaction.atomic
def change_settings(
    work: Work,
    *,
    user: User,
    readers: list[str] | None = None,
    editors: list[str] | None = None,
    **switches: bool,
) -> None:
    """Change what is given. A `ValidationError` names the field, and nothing has changed."""
    _lock(work, user)
    if readers is not None:
        work.readers.set(_named(readers, "readers"))
    if editors is not None:
        _set_editors(work, _named(editors, "editors"), user)
    changed = [name for name in SWITCHES if name in switches]
    for name in changed:
        setattr(work, name, switches[name])
    work.save(update_fields=changed)
    follow_up("access_changed", work=work)


@transaction.atomic
def change_role(work: Work, role: str, name: str, *, holds: bool, user: User) -> None:
    """Add one of the `readers` or `editors`, or remove one."""
    _lock(work, user)
    others = [each for each in people_of(work)[role] if each != name]
    change: dict[str, Any] = {role: [*others, name] if holds else others}
    change_settings(work, user=user, **change)


def _lock(work: Work, user: User) -> None:
    # Two editors who remove each other at once must not both succeed.
    Work.objects.select_for_update().get(pk=work.pk)
    require_editor(user, work)


def _named(names: Iterable[str], role: str) -> QuerySet[Any]:
    wanted = set(map(get_user_model().normalize_username, names))
    if len(wanted) > MOST_PEOPLE:
        raise ValidationError({role: f"A work can have at most {MOST_PEOPLE} {role}."})
    users = get_user_model().objects.filter(username__in=wanted)
    if unknown := wanted - {each.username for each in users}:
        raise ValidationError({role: f"Nobody here has the name “{min(unknown)}”."})
    return users


def _set_editors(work: Work, editors: QuerySet[Any], user: User) -> None:
    if not editors and not is_site_editor(user):
        raise ValidationError({"editors": "Add another editor before the last one leaves."})
    Editorship.objects.filter(work=work).exclude(user__in=editors).delete()
    roles = [Editorship(user=each, work=work) for each in editors]
    Editorship.objects.bulk_create(roles, ignore_conflicts=True)
