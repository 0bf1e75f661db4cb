"""Editors' links. They outrank computed ones, and are withdrawn but never deleted."""

import numpy as np
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from alignment.engine.arrays import runs_of
from alignment.engine.differences import given_counterpart
from alignment.engine.pieces import Part, Piece
from alignment.nexus.maps import follow
from alignment.nexus.models import Alignment, CuratedLink, CuratedLinkQuerySet
from alignment.nexus.planning import batch_of, pair_job
from alignment.nexus.recording import LONGEST_LINK
from alignment.nexus.tasks import align_pair
from editions.jobs.running import enqueue
from editions.library.models import BaseText, Edition, User, Work
from editions.library.passages import read_excerpts
from editions.library.roles import may_edit
from editions.text.span import Span

LONGEST_NOTE = 2000
# A pair of at most this many tokens is aligned again within the request.
_QUICK = 200_000


class InvalidLink(ValueError):
    pass


def curate(
    lead: Edition, span: Span, other: Edition, there: Span | None, *, note: str, user: User
) -> CuratedLink:
    """Say where the other edition has a span of the lead or, with None, that it omits it."""
    if not may_edit(user, lead.work):
        raise PermissionDenied(f"Only an editor of {lead.work} can correct its links.")
    _check(lead, span, other, there, note := note.strip())
    with transaction.atomic():
        # Two editors who link the same words take turns, so that only the later link stands.
        Work.objects.select_for_update().get(pk=lead.work_id)
        link = _new_link(lead.text, span, other.text, there or Span(0, 0))
        link.note, link.author_id = note, user.pk  # type: ignore[assignment]
        rivals = _rivals(link)
        if rival := rivals.exclude(pk__in=rivals.touching(lead.text_id, span)).first():
            raise InvalidLink(
                f"{rival.author} has linked those words to another phrase (“{rival.note[:80]}”). "
                "Withdraw that link first."
            )
        rivals.update(withdrawn_at=timezone.now(), withdrawn_by=user.pk)
        link.save()
    _realign(link)
    return link


def withdraw(link: CuratedLink, *, user: User) -> None:
    """The computed link holds again."""
    if not may_edit(user, link.source.work):
        raise PermissionDenied(f"Only an editor of {link.source.work} can withdraw its links.")
    standing = CuratedLink.objects.standing().filter(pk=link.pk)
    if standing.update(withdrawn_at=timezone.now(), withdrawn_by=user.pk):
        _realign(link)


def _check(lead: Edition, span: Span, other: Edition, there: Span | None, note: str) -> None:
    if other == lead:
        raise InvalidLink("A link leads to another edition.")
    if not 0 < len(note) <= LONGEST_NOTE or not all(c.isprintable() or c.isspace() for c in note):
        raise InvalidLink(
            f"Give your reason in a note of at most {LONGEST_NOTE:,} printable characters."
        )
    for edition, each in ((lead, span), (other, there)):
        if each is not None and not 0 < len(each) <= LONGEST_LINK:
            raise InvalidLink(f"A link has from 1 to {LONGEST_LINK:,} tokens at each end.")
        if each and each.end > edition.text.length:
            raise InvalidLink(f"{edition} ends at token {edition.text.length - 1}.")


def _new_link(source: BaseText, span: Span, target: BaseText, there: Span) -> CuratedLink:
    texts = read_excerpts({source: [span], target: [there]})
    pieces = [Piece(there, Part.TEXT)] if there else []
    fragments = given_counterpart(span, pieces, texts[source], texts[target]).fragments
    runs = runs_of(np.array([f.a for f in fragments]), np.array([f.b for f in fragments]))
    return CuratedLink(
        source=source,
        start=span.start,
        end=span.end,
        target=target,
        target_start=there.start,
        target_end=there.end,
        runs=runs.tolist(),
    )


def _rivals(link: CuratedLink) -> CuratedLinkQuerySet:
    pair = CuratedLink.objects.standing().between(link.source_id, link.target_id)
    return pair.touching(link.source_id, link.span) | pair.touching(
        link.target_id, link.target_span
    )


def _realign(link: CuratedLink) -> None:
    a, b = sorted([link.source, link.target], key=lambda text: text.pk)
    if not Alignment.objects.filter(a=a, b=b).exists():
        return
    if a.length + b.length <= _QUICK:
        align_pair(a.pk, b.pk)
    else:
        job = pair_job(a, b)
        job.key += f" {timezone.now().timestamp()}"  # one that is running may have missed this
        enqueue(batch_of(a.work), [job])


def carry_curated_links(work: Work) -> None:
    """Move links from former texts to the current ones. One whose words are gone stays behind."""
    current = {text.edition_key: text for text in work.texts.order_by("version")}
    links = CuratedLink.objects.standing().filter(source__work=work)
    for old in links.exclude(source__in=current.values(), target__in=current.values()):
        source, target = current[old.source.edition_key], current[old.target.edition_key]
        span, there = (
            _carried(old.source, old.span, source),
            _carried(old.target, old.target_span, target),
        )
        if span is None or there is None:
            continue
        link = _new_link(source, span, target, there)
        link.note, link.author_id, link.created_at = old.note, old.author_id, old.created_at
        with transaction.atomic():
            still = CuratedLink.objects.standing().filter(pk=old.pk)
            if _rivals(link).exists() or not still.update(withdrawn_at=timezone.now()):
                continue
            link.save()
        _realign(link)


def _carried(former: BaseText, span: Span, current: BaseText) -> Span | None:
    if former == current or not span:
        return span
    first, last = (follow(former, tp, current, exactly=True) for tp in (span.start, span.end - 1))
    if (
        first is None
        or last is None
        or not 0 <= last - first < min(2 * len(span) + 8, LONGEST_LINK)
    ):
        return None
    return Span(first, last + 1)
