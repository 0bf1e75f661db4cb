from urllib.parse import urlsplit

from django import template

from editions.facsimiles.illustrating import Figure
from krxsite.facsimiles.drawing import crop

register = template.Library()


@register.simple_tag
def picture(figure: Figure) -> str:
    return crop(figure.page, figure.box, figure.caption, size=figure.size) if figure.page else ""


@register.filter
def host(url: str) -> str:
    return urlsplit(url.replace("[", "").replace("]", "")).netloc
