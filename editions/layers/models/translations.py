"""Which layers are translations. It is derived from their colophons."""

from typing import Self

from django.db import models

from editions.layers.models.layers import Layer
from editions.library.models import User
from editions.text.layers.kinds.colophon import LANGUAGES, RIGHTS


class TranslationQuerySet(models.QuerySet["Translation"]):
    def open_to(self, user: User) -> Self:
        """Within a work that the user may read."""
        layers = Layer.objects.open_to(user).filter(pk=models.OuterRef("layer"))
        found = self.filter(models.Exists(layers))
        return found.select_related("layer__edition__text").order_by("layer")

    def visible_to(self, user: User) -> Self:
        layers = Layer.objects.visible_to(user).filter(pk=models.OuterRef("layer"))
        found = self.filter(models.Exists(layers))
        return found.select_related("layer__edition__text", "layer__edition__work").order_by(
            "layer"
        )


class Translation(models.Model):
    """Its title, owner and readers are its layer's."""

    layer = models.OneToOneField(Layer, models.CASCADE, primary_key=True)
    colophon = models.JSONField()

    objects = TranslationQuerySet.as_manager()

    def __str__(self) -> str:
        return self.layer.title

    @property
    def language(self) -> str:
        return str(self.colophon["language"])

    @property
    def language_name(self) -> str:
        return LANGUAGES.get(self.language, self.language)

    @property
    def rights(self) -> str:
        return RIGHTS[self.colophon["rights"]]

    @property
    def name(self) -> str:
        """A short one. A user can keep several, and a loaded one is known by its translator."""
        return str((not self.layer.owner_id and self.colophon["translator"]) or self.layer.title)

    @property
    def label(self) -> str:
        """What its name leaves out."""
        translator = self.colophon["translator"] * (self.colophon["translator"] != self.name)
        genre = "Comments" * (self.colophon["genre"] == "comments")
        return ", ".join(filter(None, [translator, genre, self.language_name]))
