from typing import Self

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils import timezone

from editions.library.models import BaseText, Edition, Work
from editions.library.models import User as Anyone


class User(AbstractUser):
    """Our own from the start, for Django cannot change the user model of a site in use."""


class Token(models.Model):
    """Lets a program act as its user. The key itself is never stored."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=timezone.now)
    used_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name


class CollectionQuerySet(models.QuerySet["Collection"]):
    def visible_to(self, user: Anyone) -> Self:
        """One's own and the shared ones. Their works still need `Work.objects.visible_to`."""
        if not (user.pk and user.is_active):
            return self.filter(shared=True)
        return self.filter(models.Q(shared=True) | models.Q(owner=user.pk))


class Collection(models.Model):
    """Works that a user keeps together, to search them and to export them."""

    owner = models.ForeignKey(User, models.CASCADE, related_name="collections")
    title = models.CharField(max_length=200)
    description = models.TextField(blank=True)
    shared = models.BooleanField(default=False)  # with everybody
    works = models.ManyToManyField(Work, related_name="collections")
    created_at = models.DateTimeField(default=timezone.now)

    objects = CollectionQuerySet.as_manager()

    class Meta:
        ordering = ["title", "pk"]

    def __str__(self) -> str:
        return self.title


class BookmarkQuerySet(models.QuerySet["Bookmark"]):
    def visible_to(self, user: Anyone) -> Self:
        """One's own, for as long as one may read their works."""
        own = self.filter(owner=user.pk, edition__work__in=Work.objects.visible_to(user))
        return own.select_related("edition__work", "edition__text", "text")

    def of_work(self, key: str) -> Self:
        return self.filter(edition__work__in=Work.objects.called(key))


class Bookmark(models.Model):
    """A place in the base text that it was set in, so that no correction moves it."""

    owner = models.ForeignKey(User, models.CASCADE, related_name="bookmarks")
    edition = models.ForeignKey(Edition, models.CASCADE, related_name="+")
    text = models.ForeignKey(BaseText, models.CASCADE, related_name="+")
    tp = models.PositiveIntegerField()
    rank = models.PositiveIntegerField(default=0)  # see editions.text.slots.Spot
    label = models.CharField(max_length=200, blank=True)
    quotation = models.TextField()  # as the place read then
    created_at = models.DateTimeField(default=timezone.now)

    objects = BookmarkQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["owner", "text", "tp", "rank"], name="one_bookmark")
        ]

    def __str__(self) -> str:
        return self.label or self.quotation
