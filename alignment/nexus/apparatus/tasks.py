"""Generating an apparatus in the background. The job's row has its order and how far it is."""

import json
from dataclasses import asdict, dataclass, field
from datetime import timedelta
from typing import Any, NamedTuple

from django.contrib.auth import get_user_model
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from alignment.nexus.apparatus.choosing import Plan, plan_collation
from alignment.nexus.apparatus.generating import generate
from alignment.nexus.apparatus.keeping import keep
from editions.jobs.models import UNFINISHED, Job, JobQuerySet, State
from editions.layers.permissions import account, require_account
from editions.library.lookup import NotFound
from editions.library.models import Edition, User
from editions.library.storage import hash_of
from editions.text.layers.kinds import clean_text
from editions.text.layers.problems import Invalid
from editions.text.span import Span

KIND = "apparatus"
MOST_UNFINISHED = 2  # for each user
_REMEMBERED = timedelta(days=7)


class Busy(Invalid):
    pass


@dataclass(frozen=True)
class Order:
    """As `plan_collation` takes it."""

    names: list[str] = field(default_factory=list)
    extent: list[int] | None = None  # a start and an end
    forms: bool = True
    every_token: bool = False
    title: str = ""

    def plan(self, base: Edition, user: User) -> Plan:
        require_account(user, base.work)
        span = Span(*self.extent) if self.extent else None
        return plan_collation(
            base, self.names, user=user, span=span, forms=self.forms, every_token=self.every_token
        )


class Progress(NamedTuple):
    id: int
    state: str
    done: int  # witnesses
    total: int
    layer: int | None
    error: str

    @property
    def is_over(self) -> bool:
        return self.state not in UNFINISHED


def collations_of(user: User) -> JobQuerySet:
    return Job.objects.filter(kind=KIND, batch=_batch(user))


def _batch(user: User) -> str:
    return f"{KIND} {user.pk}"


@transaction.atomic
def start_collation(base: Edition, order: Order, *, user: User) -> Job:
    """An idle worker finds the job. The same order, sent again meanwhile, gets the same one."""
    total = len(order.plan(base, user).sources)
    clean_text(order.title, "The title", 200)
    # Two requests of one user take turns, so that both cannot take the last free place.
    get_user_model().objects.select_for_update().get(pk=account(user).pk)
    arguments = {"user_id": user.pk, "text_id": base.text_id, "order": asdict(order)}
    key, own = hash_of(json.dumps(arguments).encode()), collations_of(user)
    if same := own.unfinished().filter(key=key).first():
        return same
    if own.unfinished().count() >= MOST_UNFINISHED:
        raise Busy(f"You have {MOST_UNFINISHED} collations under way. Wait for one to finish.")
    own.filter(finished_at__lt=timezone.now() - _REMEMBERED).delete()
    job = Job.objects.create(kind=KIND, key=key, batch=_batch(user), title=f"Collating {base}")
    job.arguments = arguments | {"job_id": job.pk, "edition_id": base.pk, "total": total}
    job.save()
    return job


def progress_of(base: Edition, pk: int, *, user: User) -> Progress:
    """Raises `NotFound` unless it is the user's own."""
    job = collations_of(user).filter(pk=min(pk, 2**31)).first()
    if job is None or job.arguments["edition_id"] != base.pk:
        raise NotFound(f"You have no collation {pk} of {base}.")
    said = job.arguments
    layer, error = said.get("layer"), said.get("error", "")
    if job.state == State.FAILED and not layer:
        # A job's own error can name the server's files.
        error = error or "The server could not finish this collation. The cause is in its log."
    state = State.DONE if layer else State.FAILED if error else job.state
    return Progress(job.pk, state, said.get("done", 0), said["total"], layer, error)


def run_collation(job_id: int, user_id: int, text_id: int, order: dict[str, Any], **_: Any) -> None:
    if _record(job_id, done=0):
        return
    user = get_user_model().objects.get(pk=user_id)
    base = Edition.objects.with_text().filter(text=text_id).first()
    try:
        if base is None:
            raise Invalid("The edition was removed or loaded anew meanwhile. Collate it again.")
        plan = Order(**order).plan(base, user)
        steps = iter(range(1, len(plan.sources) + 1))
        author = user.get_username()
        generated = generate(plan, author=author, step=lambda: _record(job_id, done=next(steps)))
        with transaction.atomic():
            # The layer and the word that it exists are stored together, so none is made twice.
            if not _record(job_id):
                _record(job_id, layer=keep(plan, generated, order["title"], user=user).pk)
    except (Invalid, NotFound, PermissionDenied) as error:
        _record(job_id, error=str(error))


@transaction.atomic
def _record(job_id: int, **news: object) -> bool:
    """True, and nothing is recorded, if the job has its layer already."""
    job = Job.objects.select_for_update().get(pk=job_id)
    if "layer" in job.arguments:
        return True
    job.arguments |= news
    job.save(update_fields=["arguments"])
    return False
