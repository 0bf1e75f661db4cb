from typing import Any

from django.conf import settings
from django.http import HttpRequest


def ways_in(request: HttpRequest) -> dict[str, Any]:
    return {"can_sign_up": settings.KRX_SIGN_UP, "has_github": settings.KRX_GITHUB}
