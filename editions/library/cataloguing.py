"""Gives each work its place in the catalogue."""

from typing import Any

from editions.library.models import Work


def place_work(work: Work, **_: Any) -> None:
    """The follow-up of a load."""
