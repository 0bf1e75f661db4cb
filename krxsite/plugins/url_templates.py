"""Checks and fills in a tool's address, such as https://en.wiktionary.org/wiki/{character}."""

import re
from collections.abc import Mapping
from typing import NamedTuple
from urllib.parse import quote

from django.core.exceptions import ValidationError
from django.core.validators import URLValidator
from django.db import models

LONGEST_TEMPLATE = 1000
_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
_ORIGIN = re.compile(r"(?i:https?)://([^/?#]*)")


class Scope(models.TextChoices):
    """What a tool is offered for. Each has the placeholders of those before it."""

    WORK = "work", "A work"
    PASSAGE = "passage", "A passage"
    CHARACTER = "character", "A character"


class Placeholder(NamedTuple):
    scope: Scope
    meaning: str


PLACEHOLDERS = {
    "work": Placeholder(Scope.WORK, "The work’s id"),
    "edition": Placeholder(Scope.WORK, "The edition’s id"),
    "title": Placeholder(Scope.WORK, "The work’s title"),
    "urn": Placeholder(Scope.WORK, "The URN of the work, the passage or the character"),
    "url": Placeholder(Scope.WORK, "Its address on this site"),
    "site": Placeholder(Scope.WORK, "This site’s address, for a tool that calls its APIs"),
    "text": Placeholder(Scope.PASSAGE, "The phrase or the selection, with its punctuation"),
    "citation": Placeholder(Scope.PASSAGE, "Its page and line"),
    "character": Placeholder(Scope.CHARACTER, "The character; in an alphabetic script, the word"),
    "codepoint": Placeholder(Scope.CHARACTER, "Its number in Unicode, such as 9053"),
}


def check_template(template: str, scope: Scope) -> None:
    """Raises `ValidationError` unless every filling leads to the same http or https host."""
    if not (origin := _ORIGIN.match(template)):
        raise ValidationError("The address must begin with http:// or https://.")
    # Browsers skip some of these and take a backslash for a slash, and so could see another host.
    if odd := next((c for c in template if c in " \\" or not c.isprintable()), None):
        raise ValidationError(f"An address cannot hold U+{ord(odd):04X}. Write {_encoded(odd)}.")
    if "{" in origin[1]:
        raise ValidationError("A placeholder cannot be part of the host. Put it after a / or a ?.")
    if "@" in origin[1]:
        raise ValidationError("The address cannot hold a user’s name or a password.")
    URLValidator(message=f"“{origin[1][:80]}” is no host.")(origin[0])
    if re.search("[{}]", _PLACEHOLDER.sub("", template)):
        raise ValidationError("A brace has no partner. For the sign itself write %7B or %7D.")
    scopes = list(Scope)[: list(Scope).index(scope) + 1]
    known = [name for name, each in PLACEHOLDERS.items() if each.scope in scopes]
    for name in _PLACEHOLDER.findall(template):
        if name not in known:
            choices = ", ".join(f"{{{each}}}" for each in known)
            raise ValidationError(f"A tool for a {scope} has no {{{name[:40]}}}, only {choices}.")


def filled(template: str, values: Mapping[str, str]) -> str:
    return _PLACEHOLDER.sub(lambda found: _encoded(values[found[1]]), template)


def _encoded(value: str) -> str:
    return quote(value, safe="", errors="replace")
