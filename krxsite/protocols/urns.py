"""Names for works, editions, divisions and passages: urn:krx:WORK:EDITION@VERSION:PLACE."""

import re
from dataclasses import dataclass

from django.urls import reverse

from alignment.nexus.anthologies.places import follow_span
from alignment.nexus.maps import follow
from editions.library.lookup import NotFound, base_of, find_edition, find_work
from editions.library.models import Edition, User, Work
from editions.text.span import Span
from krxsite.protocols.units import Unit, found_in, parse_reference

_URN = re.compile(
    r"(?i:urn:krx):(?P<work>[^:]{1,200})"
    r"(?::(?P<edition>[^:]{1,200}?)(?:@(?P<version>[0-9]{1,9}))?(?::(?P<place>[^:]+))?)?"
)


def work_urn(work: Work) -> str:
    return f"urn:krx:{work.key}"


def edition_urn(edition: Edition) -> str:
    return f"{work_urn(edition.work)}:{edition.key}"


def unit_urn(edition: Edition, unit: Unit) -> str:
    return f"{edition_urn(edition)}@{edition.text.version}:{unit.reference}"


def passage_urn(edition: Edition, span: Span) -> str:
    """Of one or more tokens of its base text."""
    return unit_urn(edition, Unit(span))


@dataclass(frozen=True)
class Named:
    """What a URN names, in the current version of the text."""

    work: Work
    edition: Edition | None = None
    unit: Unit | None = None

    @property
    def urn(self) -> str:
        if self.edition is None:
            return work_urn(self.work)
        return unit_urn(self.edition, self.unit) if self.unit else edition_urn(self.edition)

    @property
    def url(self) -> str:
        """Of its page."""
        if self.edition is None:
            return reverse("work", args=[self.work.key])
        path = reverse("read", args=[self.work.key, self.edition.key])
        if self.unit is None:
            return path
        span = self.unit.span
        lit = "" if self.unit.is_division else f"&lit={span.start}-{span.end - 1}"
        return f"{path}?at={span.start}&v={self.edition.text.version}{lit}#t{span.start}"

    def edition_or_base(self) -> Edition:
        """A work's text is that of its base edition."""
        editions = [self.edition] if self.edition else list(self.work.editions.with_text())
        if not editions:
            raise NotFound(f"{self.work} has no edition.")
        return base_of(editions)


def resolve(urn: str, user: User) -> Named:
    """Among the works that the user may read. Raises `NotFound`."""
    parts = _URN.fullmatch(urn.strip())
    if parts is None:
        raise NotFound(f"“{urn[:80]}” is no URN of this site, as urn:krx:WORK:EDITION is.")
    work = find_work(parts["work"], user)
    if parts["edition"] is None:
        return Named(work)
    edition = find_edition(work, parts["edition"])
    if parts["place"] is None:
        return Named(work, edition)
    unit = parse_reference(parts["place"])
    if (version := int(parts["version"] or edition.text.version)) != edition.text.version:
        unit.span = _carried(edition, version, unit.span)
    return Named(work, edition, found_in(edition.text, unit))


def _carried(edition: Edition, version: int, span: Span) -> Span:
    if edition.work.is_anthology and (moved := follow_span(edition.work, version, span)):
        return moved
    former = edition.work.texts.filter(edition_key=edition.key, version=version).first()
    if former is None:
        raise NotFound(f"{edition} has no version {version}.")
    first, last = (follow(former, tp, edition.text) for tp in (span.start, span.end - 1))
    if first is None or last is None or first > last:
        raise NotFound(
            f"This URN is of version {version} of {edition}. Version {edition.text.version} "
            "lacks the passage, or has not been aligned with it yet."
        )
    return Span(first, last + 1)
