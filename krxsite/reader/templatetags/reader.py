from django import template

from editions.formats.records import GroupType, Statement
from editions.library.models import EditionGroup
from krxsite.reader import naming

register = template.Library()
register.filter(naming.short_name)
register.filter(naming.full_name)
register.filter(naming.language_of)

_GROUPS = {
    GroupType.ROOT: "Text",
    GroupType.ROOT_AND_ANNOTATION: "Text with commentary",
    GroupType.ANNOTATION: "Commentary",
    GroupType.TRANSLATION: "Translation",
    GroupType.OTHER: "Related texts",
}
_CERTAINTY = {"middle": ", probably", "low": ", uncertain"}


@register.filter
def group_kind(group: EditionGroup | None) -> str:
    return _GROUPS[GroupType(group.type)] if group else "Editions"


@register.filter
def date_range(date: Statement) -> str:
    """What a date's attributes say: “300 BCE to 200 BCE, probably”."""
    attributes = date["attributes"]
    first, last = (_year(attributes.get(name, "")) for name in ("notbefore", "notafter"))
    if first and last:
        years = first if first == last else f"{first} to {last}"
    else:
        years = f"not before {first}" if first else f"not after {last}" if last else ""
    return (years + _CERTAINTY.get(attributes.get("cert", ""), "")).removeprefix(", ")


def _year(value: str) -> str:
    digits = value.removeprefix("-")
    if not digits.isdecimal():
        return value
    return f"{digits.lstrip('0')} BCE" if value.startswith("-") else digits.lstrip("0")


@register.filter
def unhyphenated(key: str) -> str:
    return key.replace("-", " ")
