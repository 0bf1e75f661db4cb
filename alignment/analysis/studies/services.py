"""A client for the Text Transformation API. It speaks only to endpoints that the operator named."""

import json
from typing import Any, NamedTuple
from urllib.parse import urljoin, urlsplit

from django.conf import settings

from editions.formats.problems import SourceError
from editions.library.fetching import fetch
from editions.text.layers.problems import Invalid

_MOST_SERVICES, _LONGEST_SAYING = 100, 300


class Service(NamedTuple):
    endpoint: str
    title: str
    languages: list[str]


def discover(endpoint: str) -> list[Service]:
    """Raises `Invalid`. A service on a server that no allowed endpoint is on is left out."""
    if endpoint not in settings.KRX_TRANSFORMERS:
        raise Invalid("The site’s operator has not allowed that endpoint.")
    listed = _ask(endpoint, None)
    if isinstance(listed, dict):  # the draft leaves open whether the list has a name
        listed = next((each for each in listed.values() if isinstance(each, list)), None)
    if not isinstance(listed, list):
        raise Invalid(f"{endpoint}: this gives no list of services.")
    found = (_service(each, endpoint) for each in listed[:_MOST_SERVICES] if isinstance(each, dict))
    return [each for each in found if each]


def _service(said: dict[str, Any], base: str) -> Service | None:
    try:
        endpoint = urljoin(base, said["endpoint"])
    except (KeyError, TypeError, ValueError, AttributeError):
        return None
    languages = said.get("languages") or []
    languages = languages if isinstance(languages, list) else [languages]
    title = _plain(said.get("title") or endpoint)
    return (
        Service(endpoint, title, list(map(_plain, languages[:20])))
        if _is_allowed(endpoint)
        else None
    )


def _is_allowed(url: str) -> bool:
    servers = {urlsplit(each)[:2] for each in settings.KRX_TRANSFORMERS}
    return url.isprintable() and urlsplit(url)[:2] in servers


def transform(endpoint: str, text: str) -> str:
    """Raises `Invalid`."""
    if not _is_allowed(endpoint):
        raise Invalid("The site’s operator has not allowed that service.")
    answer = _ask(endpoint, {"data": text})
    if isinstance(answer, dict) and answer.get("error"):
        raise Invalid(f"The service refused the text: {_plain(answer['error'])}")
    if not (isinstance(answer, dict) and isinstance(output := answer.get("output"), str)):
        raise Invalid(f"{endpoint}: its answer has neither an output nor an error.")
    return output.encode(errors="replace").decode()


def _ask(url: str, form: dict[str, str] | None) -> Any:
    try:
        return json.loads(fetch(url, form=form, allowed=True))
    except SourceError as error:
        raise Invalid(f"{error}.") from None
    except (ValueError, RecursionError):
        raise Invalid(f"{url}: its answer is not JSON.") from None


def _plain(said: object) -> str:
    return "".join(filter(str.isprintable, str(said)[:_LONGEST_SAYING]))
