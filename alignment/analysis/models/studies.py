"""What the text tools work on, and the results that took long enough to be kept."""

import uuid
from typing import Self

from django.conf import settings
from django.db import models
from django.utils import timezone

from editions.jobs.models import Job, State
from editions.library.models import Edition, User, Work

CORPUS = "corpus"  # the tool of the run that makes a study's text


class StudyQuerySet(models.QuerySet["Study"]):
    def visible_to(self, user: User) -> Self:
        """To whoever has its link, and may read all its works."""
        hidden = Work.objects.filter(private=True).exclude(pk__in=Work.objects.visible_to(user))
        return self.exclude(editions__work__in=hidden)


class Study(models.Model):
    """A working copy of some texts as they once read. It never changes, so links to it last."""

    key = models.UUIDField(default=uuid.uuid4, unique=True)
    owner = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="studies"
    )
    title = models.TextField()
    editions = models.ManyToManyField(Edition, related_name="+")
    size = models.PositiveIntegerField()  # in tokens, at most
    steps = models.JSONField(default=list)  # in words, what was done to the texts
    parent = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")
    digest = models.CharField(max_length=64, db_index=True)  # of all that decides its text
    created_at = models.DateTimeField(default=timezone.now)

    objects = StudyQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        verbose_name_plural = "working copies"

    def __str__(self) -> str:
        return self.title


class RunQuerySet(models.QuerySet["Run"]):
    def under_way(self) -> Self:
        return self.filter(finished_at=None).exclude(job__state=State.FAILED)


class Run(models.Model):
    study = models.ForeignKey(Study, models.CASCADE, related_name="runs")
    tool = models.CharField(max_length=20)
    options = models.JSONField()
    digest = models.CharField(max_length=64)  # of the tool and its options
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True)
    data = models.BinaryField(null=True)  # NumPy's .npz, without pickles
    finished_at = models.DateTimeField(null=True)

    objects = RunQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["study", "digest"], name="one_run")]

    def __str__(self) -> str:
        return f"{self.tool} of {self.study}"

    @property
    def cause(self) -> str:
        """Why it has no result, if it will have none."""
        failed = self.job and self.job.state == State.FAILED and not self.finished_at
        return "The job failed. The site’s log has the cause." if failed else self.error
