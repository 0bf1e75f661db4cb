from typing import Any
from urllib.parse import urlsplit

from django import template

from editions.facsimiles.evidence import evidence_for
from editions.facsimiles.illustrating import Figure
from editions.layers.changes import Change
from editions.library.models import Edition, User
from krxsite.facsimiles.drawing import crop

register = template.Library()


@register.simple_tag
def picture(figure: Figure) -> str:
    return crop(figure.page, figure.box, figure.caption, size=figure.size) if figure.page else ""


@register.inclusion_tag("facsimiles/evidence.html")
def evidence(change: Change, edition: Edition, user: User) -> dict[str, Any]:
    found = evidence_for(change.added or change.withdrawn, edition, user)
    crops = [crop(found.page, box, "The place on its page") for box in found.boxes if found.page]
    return {"found": found, "crops": crops}


@register.filter
def host(url: str) -> str:
    return urlsplit(url.replace("[", "").replace("]", "")).netloc
