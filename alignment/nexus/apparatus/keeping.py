"""Stores a generated apparatus as a layer."""

from django.db import transaction

from alignment.nexus.apparatus.choosing import Plan
from alignment.nexus.apparatus.generating import Generated, Tally
from editions.layers.keeping import create_layer, write_unowned
from editions.layers.models import Layer
from editions.layers.revising import LONGEST_REASON, write
from editions.library.models import User

DEFAULT_TITLE = "Collation"


@transaction.atomic
def keep(plan: Plan, generated: Generated, title: str, *, user: User) -> Layer:
    """As a private layer of the user's."""
    layer = create_layer(plan.base, title or DEFAULT_TITLE, user=user)
    write(layer, generated.draft, user=user, reason=_account(plan, generated))
    return layer


def keep_unowned(plan: Plan, generated: Generated, name: str) -> Layer:
    """As a public layer, which the work's editors keep."""
    return write_unowned(generated.draft, name, reason=_account(plan, generated))


def left_out(tally: Tally) -> str:
    sides = (tally.own_left_out, "its own"), (tally.base_left_out, "the base’s")
    said = " and ".join(f"{count:,} of {whose}" for count, whose in sides if count)
    return f"commentary and headings not compared: {said} tokens" if said else ""


def _account(plan: Plan, generated: Generated) -> str:
    start, end = plan.span.start, plan.span.end
    extent = "" if plan.span == plan.base.text.span else f", tokens {start:,} to {end - 1:,}"
    account = f"Generated from the collation{extent}, with{'out' * (not plan.forms)} variant forms."
    if partly := [tally.witness.siglum for tally in generated.tallies if left_out(tally)]:
        account += f" Unshared commentary and headings are left out for {', '.join(partly)}."
    return account[:LONGEST_REASON]
