"""Reads IIIF manifests, of the Presentation API's versions 2 and 3."""

import html
import json
import re
from collections.abc import Iterator
from typing import Any

from editions.formats.facsimiles.records import MOST_PAGES, Credits, PageRecord
from editions.formats.files import File
from editions.formats.problems import SourceError

_LONGEST_URL = 2000
_WEB = re.compile(r"https?://[^\s/?#@\\]+(?:[/?#]\S*)?", re.I)
_DIRECTIONS = ("left-to-right", "right-to-left", "top-to-bottom", "bottom-to-top")
_UNSTORABLE = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def is_manifest(head: bytes) -> bool:
    plain = head.replace(b"\0", b"").replace(b"\\/", b"/")
    return plain.lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")[:1] == b"{" and any(
        sign in plain for sign in (b"iiif.io/api/presentation", b'"sc:Manifest"', b'"Manifest"')
    )


def is_web_address(url: str) -> bool:
    return len(url) <= _LONGEST_URL and bool(_WEB.fullmatch(url)) and not _UNSTORABLE.search(url)


def read_manifest(file: File) -> Iterator[Credits | PageRecord | SourceError]:
    try:
        manifest = json.loads(file.text())
    except json.JSONDecodeError as error:
        raise SourceError(file.origin, f"malformed JSON: {error.msg}", error.lineno) from None
    except (RecursionError, ValueError):
        raise SourceError(
            file.origin, "this JSON is nested too deep, or has a huge number"
        ) from None
    if "Collection" in _text(_get(manifest, "type") or _get(manifest, "@type")):
        raise SourceError(file.origin, "this is a IIIF collection; load its manifests one by one")
    canvases = _get(manifest, "items") or _get(_first(_get(manifest, "sequences")), "canvases")
    if not isinstance(canvases, list) or not canvases:
        raise SourceError(file.origin, "this is no IIIF manifest with canvases")
    if len(canvases) > MOST_PAGES:
        raise SourceError(file.origin, f"a manifest can have {MOST_PAGES:,} canvases at most")
    direction = _text(_get(manifest, "viewingDirection"))
    yield Credits(
        _text(_get(manifest, "label")),
        _text(_get(_get(manifest, "requiredStatement"), "value") or _get(manifest, "attribution")),
        _text(_get(manifest, "rights") or _get(manifest, "license")),
        direction if direction in _DIRECTIONS else _DIRECTIONS[0],
    )
    for number, canvas in enumerate(canvases, 1):
        origin, url = f"{file.origin}, canvas {number}", _image_of(canvas)
        if is_web_address(url):
            # Declared sizes are often wrong, so none is kept.
            yield PageRecord(_text(_get(canvas, "label")) or str(number), origin, url=url)
        else:
            yield SourceError(origin, "this canvas has no image with an http or https address")


def _image_of(canvas: Any) -> str:
    """By its own id. Services are named wrongly more often."""
    painting = _first(_get(canvas, "images") or _get(_first(_get(canvas, "items")), "items"))
    body = _first(_get(painting, "resource") or _get(painting, "body"))
    body = _get(body, "default") or _get(body, "source") or _first(_get(body, "items")) or body
    if url := _id(body):
        return url
    service = _first(_get(body, "service"))
    size = "max" if "3" in _text(_get(service, "type")) else "full"
    return _id(service) and f"{_id(service).rstrip('/')}/full/{size}/0/default.jpg"


def _id(resource: Any) -> str:
    id = resource if isinstance(resource, str) else _get(resource, "id") or _get(resource, "@id")
    return id.strip().replace(" ", "%20") if isinstance(id, str) else ""


def _get(mapping: Any, key: str) -> Any:
    return mapping.get(key) if isinstance(mapping, dict) else None


def _first(items: Any) -> Any:
    return next(iter(items), None) if isinstance(items, list) else items


def _text(value: Any) -> str:
    """Of a string, a list, a value with its language, or a map of languages. It may be HTML."""
    for _ in range(4):
        if isinstance(value, dict):
            value = value.get("@value") or next(iter(value.values()), "")
        value = _first(value)
    if not isinstance(value, str | int):
        return ""
    plain = html.unescape(re.sub(r"</?[A-Za-z][^<>]*>", " ", str(value)[:2000]))
    return " ".join(_UNSTORABLE.sub(" ", plain).split())
