"""Keeps anthologies in step with their sources."""

from typing import Any

from editions.library.models import Edition, Work


def follow_load(work: Work, **_: Any) -> None:
    """The follow-up of a load."""


def follow_revision(edition: Edition, revision: int) -> None:
    """The follow-up of an approval."""


def follow_removal(work: Work, edition: Edition | None) -> None:
    """The follow-up of a removal, called before anything is deleted."""


def refresh_anthology(anthology_id: int) -> None:
    """The job."""
