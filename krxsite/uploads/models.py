"""Loads that editors start through the browser or the API."""

from typing import Self

from django.conf import settings
from django.db import models
from django.utils import timezone

from editions.jobs.models import Job
from editions.library.models import User
from editions.library.roles import is_site_editor


class LoadQuerySet(models.QuerySet["Load"]):
    def visible_to(self, user: User) -> Self:
        loads = self.select_related("user", "job")
        return loads if is_site_editor(user) else loads.filter(user=user.pk)

    def unread(self) -> Self:
        return self.filter(read_at=None)


class Load(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    title = models.TextField()  # what was uploaded
    work_key = models.TextField(blank=True)  # as `krx load --work`
    private = models.BooleanField(default=False)
    archive = models.CharField(max_length=100, blank=True)  # in the storage, until it is read
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    bytes_read = models.PositiveBigIntegerField(default=0)
    bytes_in_all = models.PositiveBigIntegerField(default=0)
    edition = models.TextField(blank=True)  # the one being read
    read_at = models.DateTimeField(null=True)  # also if it was refused
    error = models.TextField(blank=True)
    warnings = models.JSONField(default=list)
    summary = models.JSONField(default=list)
    pairs = models.JSONField(default=dict)  # how many were queued, by work id
    aligning_jobs = models.PositiveIntegerField(default=0)

    objects = LoadQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.title
