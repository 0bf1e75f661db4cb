"""Adds and changes a user's plugins."""

from django.core.exceptions import ValidationError
from django.db import transaction

from krxsite.accounts.limits import require_room
from krxsite.accounts.models import User
from krxsite.plugins.models import Plugin
from krxsite.plugins.url_templates import Scope, check_template

MOST_PLUGINS = 30


@transaction.atomic
def save_plugin(plugin: Plugin | None, *, user: User, **fields: str) -> Plugin:
    """A new one, or one of the user's own. Raises `ValidationError`."""
    if plugin is None:
        require_room(user, user.plugins.all(), MOST_PLUGINS)
        plugin = Plugin(owner=user)
    for name, value in fields.items():
        setattr(plugin, name, value)
    try:
        check_template(plugin.template, Scope(plugin.scope))
    except ValidationError as error:
        raise ValidationError({"template": error}) from None
    plugin.save()
    return plugin
