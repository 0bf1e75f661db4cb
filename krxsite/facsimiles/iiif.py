"""A facsimile as a manifest of the IIIF Presentation API 3, with its text as annotations."""

import re
from collections.abc import Callable
from typing import Any

from editions.facsimiles.models import Facsimile, Page
from editions.facsimiles.showing import shown
from editions.layers.reading import Texts
from editions.text.tokens import Script

Json = dict[str, Any]
Absolute = Callable[[str], str]
CONTEXT = "http://iiif.io/api/presentation/3/context.json"
_MOST_EMBEDDED = 40  # pages; the text of more is only referred to
_UNKNOWN_SIZE = 1000, 1400  # a canvas must have one
_RIGHTS = re.compile(r"https?(://(?:creativecommons\.org|rightsstatements\.org)/[\w./-]+)")


def manifest_of(facsimile: Facsimile, absolute: Absolute) -> Json:
    pages, home = list(facsimile.pages.all()), absolute(facsimile.get_absolute_url())
    alphabetic = facsimile.edition and facsimile.edition.text.script == Script.ALPHABETIC
    texts = Texts() if len(pages) <= _MOST_EMBEDDED else None
    manifest: Json = {
        "@context": CONTEXT,
        "id": f"{home}manifest.json",
        "type": "Manifest",
        "label": _said(facsimile.name),
        "viewingDirection": facsimile.direction
        or ("left-to-right" if alphabetic else "right-to-left"),
        "homepage": [
            {"id": home, "type": "Text", "label": _said("krxsite"), "format": "text/html"}
        ],
    }
    if facsimile.attribution:
        statement = {"label": _said("Attribution"), "value": _said(facsimile.attribution)}
        manifest["requiredStatement"] = statement
    if known := _RIGHTS.fullmatch(facsimile.rights):
        manifest["rights"] = f"http{known[1]}"
    elif facsimile.rights:
        manifest["metadata"] = [{"label": _said("Rights"), "value": _said(facsimile.rights)}]
    return manifest | {"items": [_canvas(page, absolute, texts) for page in pages]}


def annotations_of(page: Page, absolute: Absolute, texts: Texts | None = None) -> Json:
    """One for each region or, without regions, one for the whole page."""
    set_page, canvas = shown(page, texts), absolute(page.get_absolute_url())
    if set_page.on_image:
        said = [
            (line.text, f"{canvas}#xywh={line.region.bounds.within(page.width, page.height)}")
            for line in set_page.lines
        ]
        said += [("".join(each.text for each in sorts), canvas) for sorts in set_page.rest]
    else:
        lines = ("\n" * line.region.opens + line.text for line in set_page.lines)
        said = [("".join(lines).strip(), canvas)]
    items = [
        {
            "id": f"{canvas}text.json#{number}",
            "type": "Annotation",
            "motivation": "supplementing",
            "body": {"type": "TextualBody", "value": text, "format": "text/plain"},
            "target": target,
        }
        for number, (text, target) in enumerate(said, 1)
        if text
    ]
    return _text_page(canvas) | {"items": items}


def _canvas(page: Page, absolute: Absolute, texts: Texts | None) -> Json:
    id, size = absolute(page.get_absolute_url()), page.whole[2:] if page.width else _UNKNOWN_SIZE
    body: Json = {"id": absolute(page.image_url) if page.digest else page.url, "type": "Image"}
    painting = {
        "id": f"{id}#image",
        "type": "Annotation",
        "motivation": "painting",
        "body": body | ({"format": "image/jpeg"} if page.digest else {}),
        "target": id,
    }
    paintings = [painting] if page.image_url else []
    canvas = {
        "id": id,
        "type": "Canvas",
        "label": _said(page.label),
        **dict(zip(("width", "height"), size, strict=True)),
        "items": [{"id": f"{id}#images", "type": "AnnotationPage", "items": paintings}],
    }
    if page.span:
        canvas["annotations"] = [annotations_of(page, absolute, texts) if texts else _text_page(id)]
    return canvas


def _text_page(canvas: str) -> Json:
    return {"id": f"{canvas}text.json", "type": "AnnotationPage"}


def _said(text: str) -> Json:
    """Viewers take a value for HTML if it begins with a tag."""
    return {"none": [f" {text}" if text.startswith("<") else text]}
