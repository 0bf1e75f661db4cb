from urllib.parse import urlencode

from django import template
from django.template import Context
from django.urls import reverse

from editions.library.browsing import NONE
from editions.text.dynasties import BY_NAME

register = template.Library()

_CHOICES = ("q", "division", "class", "dynasty", "person", "loaded", "order")
_DIVISIONS = {
    "KR1": "Classics",
    "KR2": "Histories",
    "KR3": "Masters",
    "KR4": "Collections",
    "KR5": "Daoist texts",
    "KR6": "Buddhist texts",
}
_PROPERTIES = {
    "BASEEDITION": "Base edition",
    "BOOK": "Fascicles",
    "CBETA_ID": "CBETA",
    "CUSTOM_ID": "Former id",
    "DZ": "Daozang",
    "EXTENT": "Extent",
    "EXTRA_ID": "Further id",
    "GENRE": "Genre",
    "PAGE": "Page",
    "SOURCE": "Source",
    "TYPE": "Type",
    "ZB_ID": "ZB id",
}


@register.simple_tag(takes_context=True)
def narrowed(context: Context, route: str = "catalogue", **changes: str) -> str:
    """The address of the present selection with these changes. `mark` is a division or class."""
    asked = context["request"].GET
    chosen = {name: asked.get(name) for name in _CHOICES}
    if (mark := changes.pop("mark", None)) is not None:
        is_class = len(mark) > 3 and mark != NONE
        chosen |= {"division": "", "class": ""} | {"class" if is_class else "division": mark}
    query = urlencode({name: value for name, value in (chosen | changes).items() if value})
    return reverse(route) + (f"?{query}" if query else "")


@register.filter
def in_english(name: str) -> str:
    """Of a dynasty, or of a division's mark."""
    return BY_NAME[name].english if name in BY_NAME else _DIVISIONS.get(name, "")


@register.filter
def year(number: int) -> str:
    if number < 0:
        return f"{-number} BCE"
    return f"{number} CE" if number < 1000 else str(number)


@register.filter
def property_name(name: str) -> str:
    return _PROPERTIES.get(name, name)
