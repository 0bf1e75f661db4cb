"""Background work, and the processes that do it. These rows are the truth, not the broker."""

from typing import Self

from django.db import models
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone


class Worker(models.Model):
    """A process that runs jobs. It holds them for as long as it keeps `seen_at` fresh."""

    name = models.CharField(max_length=300, unique=True)
    listening = models.BooleanField(default=False)  # to the broker; otherwise it is a command
    seen_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name


class State(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"


UNFINISHED = [State.QUEUED, State.RUNNING]


class JobQuerySet(models.QuerySet["Job"]):
    def queued(self) -> Self:
        return self.filter(state=State.QUEUED)

    def ready(self) -> Self:
        """Queued, and with no earlier stage of their batch left to do."""
        earlier = Job.objects.unfinished().filter(
            batch=OuterRef("batch"), stage__lt=OuterRef("stage")
        )
        return self.queued().filter(Q(stage=0) | ~Exists(earlier))

    def running(self) -> Self:
        return self.filter(state=State.RUNNING)

    def unfinished(self) -> Self:
        return self.filter(state__in=UNFINISHED)

    def failed(self) -> Self:
        return self.filter(state=State.FAILED)


class Job(models.Model):
    kind = models.CharField(max_length=40)  # a key of settings.KRX_JOBS
    key = models.CharField(max_length=200)  # jobs with the same kind and key do the same thing
    batch = models.CharField(max_length=200, db_index=True)  # progress is told for a batch
    stage = models.PositiveSmallIntegerField(default=0)
    title = models.TextField()
    arguments = models.JSONField(default=dict)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    worker = models.ForeignKey(Worker, models.SET_NULL, null=True, related_name="jobs")
    attempts = models.PositiveSmallIntegerField(default=0)
    error = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    sent_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    objects = JobQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["kind", "key"],
                condition=Q(state__in=UNFINISHED),
                name="one_unfinished_job_per_key",
            )
        ]

    def __str__(self) -> str:
        return self.title
