"""The one way in which a lower app sets off a higher one: settings.KRX_FOLLOW_UPS."""

from typing import Any

from django.conf import settings
from django.utils.module_loading import import_string


def follow_up(event: str, **arguments: Any) -> None:
    """Call the event's functions in order, inside the caller's transaction."""
    for path in settings.KRX_FOLLOW_UPS[event]:
        import_string(path)(**arguments)
