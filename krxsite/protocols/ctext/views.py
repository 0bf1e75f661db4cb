"""Takes a call as ctext's clients make it, and reports errors as they expect."""

from django.core.exceptions import BadRequest, PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.utils.cache import patch_cache_control
from django.views.decorators.http import require_safe

from editions.library.lookup import NotFound
from krxsite.protocols.ctext.functions import FUNCTIONS, Call
from krxsite.protocols.serving import json_response, user_of


@require_safe
def call(request: HttpRequest, called: str = "") -> HttpResponse:
    # Clients also write & for ?, which leaves parameters in the path.
    name, *strays = called.split("&")
    query = {key: value for key, _, value in (each.partition("=") for each in strays)}
    query |= {key: str(value) for key, value in request.GET.items()}
    response = _answer(request, name.strip("/") or "getcapabilities", query)
    if query.get("apikey"):
        patch_cache_control(response, private=True)
    return response


def _answer(request: HttpRequest, name: str, query: dict[str, str]) -> HttpResponse:
    if name not in FUNCTIONS:
        cause = f"There is no function {name[:40]}. Choose from {', '.join(FUNCTIONS)}."
        return _error("ERR_INVALID_FUNCTION", cause)
    try:
        answer = FUNCTIONS[name](Call(request, query, user_of(request, query.get("apikey", ""))))
    except PermissionDenied as error:
        return _error("ERR_INVALID_APIKEY", str(error))
    except NotFound as error:
        return _error("ERR_INVALID_URN", str(error))
    except BadRequest as error:
        return _error("ERR_INVALID_PARAM", str(error))
    return answer if isinstance(answer, HttpResponse) else json_response(answer)


def _error(code: str, description: str) -> HttpResponse:
    """With status 200, for some clients read no other answer."""
    return json_response({"error": {"code": code, "description": description}})
