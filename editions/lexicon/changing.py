"""Proposing and reviewing changes to the lexicon. What an editor of the site does holds at once."""

import uuid
from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from editions.layers.discussion import LONGEST_REMARK
from editions.layers.permissions import require
from editions.layers.reviewing import Outdated
from editions.layers.revising import credit
from editions.lexicon.checking import check, check_unnamed, naming
from editions.lexicon.models import Article, Change
from editions.lexicon.storing import lock, store
from editions.library.models import User
from editions.library.roles import is_site_editor
from editions.text.layers.kinds import clean_text
from editions.text.layers.problems import Invalid
from editions.text.lexicon.fields import Kind, blank, cleaned, field_of, keys_in


@transaction.atomic
def create(kind: Kind, given: Mapping[str, Any], *, user: User, reason: str = "") -> Change:
    """The article is there at once, as a proposed one, so that work with it can go on."""
    _begin(user)
    article = Article(key=f"uuid-{uuid.uuid4()}", kind=kind, state=Article.State.PROPOSED)
    article.data = cleaned(kind, blank(kind) | dict(given))
    check(article, article.data)
    store([article])
    after = {name: value for name, value in article.data.items() if value}
    return _propose(article, Change.Action.CREATE, {}, after, user, reason)


@transaction.atomic
def edit(
    article: Article,
    given: Mapping[str, Any],
    *,
    user: User,
    reason: str = "",
    seen: int | None = None,
) -> Change:
    """`seen` is the version that the user read. Fields that are not given stay."""
    _begin(user)
    article.refresh_from_db()
    if seen not in (None, article.version):
        raise Outdated(f"{article} was changed meanwhile. Read it again.")
    if article.state == Article.State.WITHDRAWN:
        raise Invalid(f"{article} is withdrawn. Restore it first.")
    given = cleaned(article.sort, given, strict=False)
    after = cleaned(article.sort, {k: v for k, v in given.items() if v != article.data[k]})
    if not after:
        raise Invalid("Nothing is changed.")
    check(article, after)
    if own := _creation(article).filter(author=user.pk).first():
        _apply(article, after)
        own.after = {name: value for name, value in article.data.items() if value}
        own.reason = credit(user, reason)["reason"] or own.reason
        own.save()
        return own
    before = {name: article.data[name] for name in after}
    return _propose(article, Change.Action.EDIT, before, after, user, reason)


@transaction.atomic
def set_withdrawn(article: Article, withdrawn: bool, *, user: User, reason: str = "") -> Change:
    _begin(user)
    article.refresh_from_db()
    action = Change.Action.WITHDRAW if withdrawn else Change.Action.RESTORE
    _check_action(article, action)
    if withdrawn and (own := _creation(article).filter(author=user.pk).first()):
        return retract(own, user=user)
    return _propose(article, action, {}, {}, user, reason)


@transaction.atomic
def approve(change: Change, *, user: User, text: str = "", seen: int | None = None) -> Change:
    """With the proposed articles that it names. `seen` is the article's version as it was read."""
    _require_editor(user)
    require(change.author_id != user.pk, "Another editor has to approve your own proposal.")
    if seen not in (None, _open(change).article.version):
        raise Outdated(f"{change.article} was changed meanwhile. Read it again.")
    _carry_out(change, user.get_username(), text)
    return change


@transaction.atomic
def reject(change: Change, *, user: User, text: str = "") -> Change:
    _require_editor(user)
    return _turn_down(_open(change), Change.State.REJECTED, user.get_username(), text)


@transaction.atomic
def retract(change: Change, *, user: User, text: str = "") -> Change:
    require(bool(user.pk) and change.author_id == user.pk, "Only its proposer can take it back.")
    lock()
    if _open(change).action == Change.Action.CREATE:
        check_unnamed(change.article)
    return _turn_down(change, Change.State.RETRACTED, "", text)


def changes_awaiting(user: User) -> int:
    """How many the user could decide."""
    waiting = Change.objects.filter(state=Change.State.OPEN).count()
    return waiting if waiting and is_site_editor(user) else 0


def _begin(user: User) -> None:
    require(bool(user.pk and user.is_active), "Sign in to work on the lexicon.")
    lock()


def _require_editor(user: User) -> None:
    require(is_site_editor(user), "Only an editor of the site can decide a change to the lexicon.")
    lock()


def _creation(article: Article) -> QuerySet[Change]:
    return article.changes.filter(action=Change.Action.CREATE, state=Change.State.OPEN)


def _open(change: Change) -> Change:
    change.refresh_from_db()
    change.article.refresh_from_db()
    if not change.is_open:
        raise Outdated(f"This change is {change.get_state_display().lower()} already.")
    return change


def _propose(
    article: Article, action: str, before: Any, after: Any, user: User, reason: str
) -> Change:
    fields = credit(user, reason)
    change = article.changes.create(action=action, before=before, after=after, **fields)
    if is_site_editor(user):
        _carry_out(change, "", "", user.get_username())
    return change


def _check_action(article: Article, action: str) -> None:
    if (article.state == Article.State.WITHDRAWN) != (action == Change.Action.RESTORE):
        state = "not withdrawn" if action == Change.Action.RESTORE else "withdrawn"
        raise Outdated(f"{article} is {state}.")
    if action == Change.Action.WITHDRAW:
        check_unnamed(article)
    elif action == Change.Action.RESTORE:
        check(article, article.data)


def _carry_out(change: Change, reviewer: str, text: str, editor: str = "") -> None:
    article, editor = change.article, editor or reviewer
    _check_action(article, change.action)
    if change.action == Change.Action.EDIT:
        for name, value in change.before.items():
            if article.data[name] not in (value, change.after[name]):
                label = field_of(article.sort, name).label
                raise Outdated(f"“{label}” has been changed since this was proposed.")
        check(article, change.after)
    _close(change, Change.State.APPROVED, reviewer, text)
    withdrawing = change.action == Change.Action.WITHDRAW
    for creation in _creation(article):
        state = Change.State.REJECTED if withdrawing else Change.State.APPROVED
        _close(creation, state, editor, "")
    article.state = Article.State.WITHDRAWN if withdrawing else Article.State.APPROVED
    _apply(article, change.after)
    named = [key for _, key in keys_in(article.sort, article.data) if not withdrawing]
    for other in Article.objects.filter(key__in=named, state=Article.State.PROPOSED):
        for creation in _creation(other):
            _carry_out(creation, editor, f"Approved together with {article}.")


def _turn_down(change: Change, state: str, reviewer: str, text: str) -> Change:
    """A new article goes, with the proposed ones that name it."""
    _close(change, state, reviewer, text)
    if change.action == Change.Action.CREATE:
        article = change.article
        article.state = Article.State.WITHDRAWN
        _apply(article, {})
        for other in naming(article).filter(state=Article.State.PROPOSED):
            for creation in _creation(other):
                _turn_down(creation, state, reviewer, f"It went with {article}.")
        check_unnamed(article)
    return change


def _apply(article: Article, fields: Mapping[str, Any]) -> None:
    article.data = article.data | dict(fields)
    article.version, article.outline = article.version + 1, article.outline and not fields
    store([article])


def _close(change: Change, state: str, reviewer: str, text: str) -> None:
    change.remark = clean_text(text, "The remark", LONGEST_REMARK).strip()
    change.state, change.reviewer_name, change.decided_at = state, reviewer, timezone.now()
    change.save()
