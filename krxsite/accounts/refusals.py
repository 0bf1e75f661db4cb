"""How the resources of what users keep answer a request that cannot be met."""

from django.core.exceptions import ValidationError
from rest_framework import exceptions
from rest_framework.response import Response

from editions.library import lookup
from editions.library.api.views import InWork


class Refusing(InWork):
    """A work that only the body names and that is missing is a bad request, not a missing page."""

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, ValidationError):
            named = getattr(exc, "message_dict", None)
            exc = exceptions.ValidationError(named or {"detail": exc.message})
        elif isinstance(exc, lookup.NotFound) and "work" not in self.kwargs:
            exc = exceptions.ParseError(str(exc))
        return super().handle_exception(exc)
