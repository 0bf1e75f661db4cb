from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.cache import patch_cache_control, patch_vary_headers

Handler = Callable[[HttpRequest], HttpResponse]


def keep_from_shared_caches(get_response: Handler) -> Handler:
    """Any answer to someone with credentials may hold private matter."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if settings.SESSION_COOKIE_NAME in request.COOKIES or "Authorization" in request.headers:
            patch_cache_control(response, private=True)
        # Nor may a visitor's copy be served to them.
        patch_vary_headers(response, ["Cookie", "Authorization"])
        return response

    return middleware
