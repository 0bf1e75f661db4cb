"""Who may write to a layer, and who may decide a proposal."""

from typing import Any

from django.core.exceptions import PermissionDenied

from editions.layers.models import Layer, Proposal
from editions.library.models import User, Work
from editions.library.roles import may_edit, may_read


def may_contribute(user: User, work: Work) -> bool:
    return bool(user.pk and user.is_active) and may_read(user, work) and not work.is_anthology


def may_revert(user: User, layer: Layer) -> bool:
    """To withdraw or restore what a layer has had, which is less than to add to it."""
    work = layer.edition.work
    if layer.is_current:
        return may_contribute(user, work) and (work.open_editing or may_edit(user, work))
    return may_keep(user, layer)


def may_keep(user: User, layer: Layer) -> bool:
    """To add to it, rename it and say who sees it. Additions to the current text are proposed."""
    work = layer.edition.work
    if layer.role == Layer.Role.LOADED:
        return may_edit(user, work)
    return layer.owner_id is not None and layer.owner_id == user.pk and may_contribute(user, work)


def may_decide(user: User, proposal: Proposal) -> bool:
    return may_keep(user, proposal.target) if proposal.target else may_edit(user, proposal.work)


def may_approve(user: User, proposal: Proposal) -> bool:
    work = proposal.work
    own_too = work.self_approval or work.open_editing
    return (own_too or proposal.author_id != user.pk) and may_decide(user, proposal)


def account(user: User) -> Any:
    """For a foreign key: the site's user model lies above this app, and cannot be named here."""
    return user


def require(allowed: bool, refusal: str) -> None:
    if not allowed:
        raise PermissionDenied(refusal)


def require_account(user: User, work: Work) -> None:
    require(not work.is_anthology, "An anthology follows its sources. Correct or annotate those.")
    require(may_contribute(user, work), "Sign in to correct or annotate a text.")
