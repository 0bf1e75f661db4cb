"""What a mark that was loaded from another system brings along, and what names an article."""

import re
from datetime import UTC, datetime
from typing import Any

from editions.text.layers.kinds import clean_text
from editions.text.layers.operations import Payload
from editions.text.layers.problems import Invalid

ARTICLE_KEY = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,79}")
FIELDS = ("id", "date", "selected", "translation", "translator", "title", "generator")
LONGEST = 5000


def clean_key(value: object, what: str) -> str:
    if not isinstance(value, str) or not ARTICLE_KEY.fullmatch(value):
        raise Invalid(f"{what} must be the id of an article of the lexicon.")
    return value


def clean_provenance(payload: Payload) -> dict[str, Any]:
    """As a part of a payload, which is empty if there is none."""
    given = payload.get("provenance", {})
    if not isinstance(given, dict) or given.keys() - set(FIELDS):
        raise Invalid(f"A provenance is an object with any of {', '.join(FIELDS)}.")
    kept = {name: clean_text(value, f"The {name}", LONGEST) for name, value in given.items()}
    kept = {name: value for name, value in kept.items() if value}
    return {"provenance": kept} if kept else {}


def date_in(written: str) -> datetime | None:
    """One without a zone is taken for UTC."""
    try:
        date = datetime.fromisoformat(written.strip())
        return date.replace(tzinfo=date.tzinfo or UTC).astimezone(UTC)
    except (ValueError, OverflowError):
        return None
