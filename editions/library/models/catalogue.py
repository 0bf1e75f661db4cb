"""The catalogue: its classes, and an entry for each work that is catalogued or loaded."""

from typing import Self

from django.db import models

from editions.library.models.works import LONGEST_ID, KeyedQuerySet, User, Work


class ClassName(models.Model):
    """What the catalogue calls a division (KR1) or a class (KR1h)."""

    mark = models.CharField(max_length=4, unique=True)
    name = models.TextField()

    def __str__(self) -> str:
        return f"{self.mark} {self.name}"


class CatalogueQuerySet(KeyedQuerySet):
    def catalogued(self) -> Self:
        return self.filter(work=None)

    def visible_to(self, user: User) -> Self:
        # Few works are private, so the hidden ones are listed much sooner than the others.
        private = Work.objects.filter(private=True)
        return self.exclude(work__in=private.exclude(pk__in=private.visible_to(user)))

    def listed_for(self, user: User) -> Self:
        """The catalogue's entries, and those of the loaded works that it does not know."""
        return self.visible_to(user).filter(original=None)


class Entry(models.Model):
    """What the catalogue says of a work, or what a loaded work says of itself."""

    key = models.CharField(max_length=LONGEST_ID, db_index=True)
    work = models.OneToOneField(Work, models.CASCADE, null=True, related_name="entry")
    # From a loaded work's own entry to the catalogue's.
    original = models.ForeignKey("self", models.SET_NULL, null=True, related_name="copies")
    title = models.TextField()
    title_keys = models.TextField()  # of each of its titles, with spaces between
    classmark = models.CharField(max_length=4, blank=True, db_index=True)
    dynasty = models.CharField(max_length=10, blank=True)
    year = models.IntegerField(null=True)
    period = models.TextField(blank=True)  # as written
    date = models.TextField(blank=True)
    details = models.JSONField(default=dict)  # `properties`, `editions` and `contents`
    digest = models.CharField(max_length=64)  # of what it was made from

    objects = CatalogueQuerySet.as_manager()

    class Meta:
        ordering = ["key"]
        constraints = [
            models.UniqueConstraint(
                fields=["key"], condition=models.Q(work=None), name="one_entry_per_id"
            )
        ]

    def __str__(self) -> str:
        return self.key


class Credit(models.Model):
    """A person's part in a work."""

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="credits")
    name = models.CharField(max_length=100, db_index=True)
    name_keys = models.TextField()  # of each of their names, with spaces between
    other_names = models.JSONField(default=list)
    role = models.TextField(blank=True)
    period = models.TextField(blank=True)
    dates = models.TextField(blank=True)
    part = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name


class Number(models.Model):
    """An id in some numbering, such as T08n0251: an entry's own, or that of a related work."""

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="numbers")
    value = models.CharField(max_length=100, db_index=True)  # in capitals
    related = models.BooleanField(default=False)
    kind = models.TextField(blank=True)  # of the related work: 經, 疏

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.value
