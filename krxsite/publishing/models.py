"""Editions that users have asked to be written out, through the browser or the API."""

import uuid
from datetime import datetime, timedelta
from enum import StrEnum
from typing import Self

from django.conf import settings
from django.db import models
from django.utils import timezone

from editions.jobs.models import UNFINISHED, Job, State
from editions.library.models import BaseText, Edition, User, Work

KEPT_FOR = timedelta(days=7)


class Output(models.TextChoices):
    PDF = "pdf", "PDF"
    LATEX = "latex", "LaTeX"
    TEI = "tei", "TEI"
    EPIDOC = "epidoc", "EpiDoc"
    MANDOKU = "mandoku", "Mandoku"


PRINTED = (Output.PDF, Output.LATEX)


class Stage(StrEnum):
    WAITING = "waiting"
    WRITING = "writing"
    DONE = "done"
    FAILED = "failed"


class PublicationQuerySet(models.QuerySet["Publication"]):
    def visible_to(self, user: User) -> Self:
        """Not even an editor sees another's, for it can hold private layers."""
        works = Work.objects.visible_to(user)
        own = self.filter(user=user.pk, edition__work__in=works).exclude(pk__in=self.expired())
        return own.select_related("edition__work", "job")

    def expired(self) -> Self:
        return self.filter(created_at__lt=timezone.now() - KEPT_FOR)

    def unfinished(self) -> Self:
        return self.filter(finished_at=None)

    def under_way(self) -> Self:
        return self.unfinished().filter(job__state__in=UNFINISHED)


class Publication(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    edition = models.ForeignKey(Edition, models.CASCADE, related_name="+")
    text = models.ForeignKey(BaseText, models.CASCADE, related_name="+")
    format = models.CharField(max_length=10)  # an Output
    layers = models.JSONField()  # the revision of each when it was asked for, by their ids
    witness = models.TextField(blank=True)
    part = models.TextField(blank=True)
    options = models.JSONField(default=dict)  # of formats.printed.book.PrintOptions
    key = models.UUIDField(default=uuid.uuid4, unique=True)  # of its job and its stored file
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now, db_index=True)
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)
    finished_at = models.DateTimeField(null=True)  # also if it was refused
    error = models.TextField(blank=True)
    warnings = models.JSONField(default=list)
    stored = models.CharField(max_length=100, blank=True)  # its name in the storage
    name = models.TextField(blank=True)  # as it is downloaded
    size = models.PositiveBigIntegerField(default=0)

    objects = PublicationQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.edition} as {self.label}"

    @property
    def label(self) -> str:
        return Output(self.format).label

    @property
    def stage(self) -> Stage:
        if self.finished_at:
            return Stage.FAILED if self.error else Stage.DONE
        if self.job is None or self.job.state == State.FAILED:
            return Stage.FAILED
        return Stage.WAITING if self.job.state == State.QUEUED else Stage.WRITING

    @property
    def is_over(self) -> bool:
        return self.stage in (Stage.DONE, Stage.FAILED)

    @property
    def cause(self) -> str:
        """Why it failed. A job's own error can name the server's files."""
        unknown = "The server could not write this file. The cause is in its log."
        return self.error or unknown * (self.stage is Stage.FAILED)

    @property
    def expires_at(self) -> datetime:
        return self.created_at + KEPT_FOR

    @property
    def choice(self) -> dict[int, int]:
        return {int(pk): number for pk, number in self.layers.items()}
