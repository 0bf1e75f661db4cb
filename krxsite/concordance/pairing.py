"""Editors extend and correct the table of variant forms."""

from django.utils import timezone

from editions.layers.permissions import account, require
from editions.library.models import User, VariantPair
from editions.library.roles import is_site_editor
from editions.text.characters import is_unencoded
from editions.text.keys import keys_of, scan_loose
from editions.text.layers.kinds import clean_text, quoted
from editions.text.layers.problems import Invalid

LONGEST_REASON = 500


def rule_on(one: str, other: str, *, same: bool, reason: str = "", user: User) -> VariantPair:
    """It takes the place of an earlier word on the same two. Raises `Invalid`."""
    _require_site_editor(user)
    first, second = sorted([_key(one), _key(other)])
    if first == second:
        raise Invalid(f"{quoted(one)} and {quoted(other)} are one character to every search.")
    said = {"same": same, "reason": clean_text(reason, "The reason", LONGEST_REASON).strip()}
    said |= {"author": account(user), "created_at": timezone.now()}
    return VariantPair.objects.update_or_create(one=first, other=second, defaults=said)[0]


def withdraw_pair(pair: VariantPair, *, user: User) -> None:
    _require_site_editor(user)
    pair.delete()


def _require_site_editor(user: User) -> None:
    require(
        is_site_editor(user), "The table holds for every work, so it is for editors of the site."
    )


def _key(written: str) -> str:
    written = clean_text(written, "A character", 60, required=True).strip()
    if scan_loose(written).tokens != [written] or is_unencoded(written):
        raise Invalid(f"{quoted(written)} is not one encoded character.")
    return keys_of(written)
