"""The names that people may choose. A name is credit and part of addresses, and never changes."""

import re
import unicodedata

from django.core.exceptions import ValidationError

DEMO_CONTRIBUTOR = "demo-contributor"
DEMO_EDITOR = "demo-editor"
LONGEST_NAME = 40
_RESERVED = (DEMO_CONTRIBUTOR, DEMO_EDITOR)
_LOOKALIKE_SCRIPTS = {"LATIN", "GREEK", "CYRILLIC"}


def clean_name(typed: str) -> str:
    name = unicodedata.normalize("NFKC", typed)
    if not re.fullmatch(r"\w[\w.-]*", name):
        raise ValidationError(
            "Use only letters, characters and digits, with . - or _ between them."
        )
    if len(name) > LONGEST_NAME:
        raise ValidationError(f"Use at most {LONGEST_NAME} characters.")
    if len({unicodedata.name(char, "?").split()[0] for char in name} & _LOOKALIKE_SCRIPTS) > 1:
        raise ValidationError("Do not mix Latin, Greek and Cyrillic letters, which look alike.")
    if name.casefold() in _RESERVED:
        raise ValidationError("This name is reserved.")
    return name
