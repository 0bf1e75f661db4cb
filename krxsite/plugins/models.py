from urllib.parse import urlsplit

from django.conf import settings
from django.db import models

from krxsite.plugins.url_templates import LONGEST_TEMPLATE, Scope


class Plugin(models.Model):
    """Only its owner sees it."""

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="plugins")
    name = models.CharField(max_length=60)
    scope = models.CharField(max_length=10, choices=Scope)
    template = models.CharField(max_length=LONGEST_TEMPLATE)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def host(self) -> str:
        return urlsplit(self.template).netloc
