"""An anthology keeps no former text, so one can vanish under a request that is reading it."""

from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.utils.deprecation import MiddlewareMixin

from editions.formats.xml import as_id
from editions.library.models import ANTHOLOGY_PREFIX, Edition

_RETRIES = 3


class ReadAgain(MiddlewareMixin):
    """Runs a view again if the text was replaced meanwhile. It must be the last middleware."""

    def process_view(
        self,
        request: HttpRequest,
        view: Callable[..., HttpResponseBase],
        args: tuple[Any, ...],
        kwargs: dict[str, Any],
    ) -> HttpResponseBase | None:
        key = kwargs.get("work", "")
        if request.method not in ("GET", "HEAD") or not key.startswith(ANTHOLOGY_PREFIX):
            return None
        for _ in range(_RETRIES):
            text = _text_of(key)
            try:
                response = view(request, *args, **kwargs)
            except Exception:
                if _text_of(key) == text:
                    raise
            else:
                if _text_of(key) == text:
                    return response
        return None


def _text_of(key: str) -> int | None:
    editions = Edition.objects.filter(work__key=as_id(key))
    return editions.values_list("text", flat=True).first()
