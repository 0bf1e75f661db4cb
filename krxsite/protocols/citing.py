"""How a section or a phrase of the reader is cited, so that it can be read again as it was."""

from dataclasses import dataclass

from django.http import HttpRequest

from editions.layers.stacks import Pin, Stack, write_choice
from editions.text.citation import citation
from editions.text.span import Span
from krxsite.protocols.units import divisions_from
from krxsite.protocols.urns import edition_urn, passage_urn, unit_urn, work_urn
from krxsite.reader.address import Address
from krxsite.reader.section import Section


@dataclass
class Citation:
    words: str
    url: str  # with every layer at the revision that is read
    urns: list[tuple[str, str]]  # each after what it names, from the work down to the passage
    layers: str
    unpublished: list[Pin]


def cite(request: HttpRequest, address: Address, section: Section, stack: Stack) -> Citation:
    """The phrase that is selected, or else the section."""
    edition, passage, span = address.lead, section.passage, section.span
    # A layer that is shown unasked has to be named even while it is empty.
    pins = {pin.layer.pk: pin.number for pin in stack.pins if pin.number or not pin.layer.owner_id}
    fixed = Address(address.work, edition, layers=write_choice(pins)).moved(span.start)
    shown, name = passage.span, "This section"
    if address.phrase is not None and section.rows:
        shown, name = section.rows[section.row_at(address)], "This phrase"
        span = passage.numbering.base(shown)
        fixed = fixed.selecting(*passage.numbering.spot(shown.start))
    # By its end, for a section can open with a title that stands above its own.
    divisions = [each for each in divisions_from(section.headings) if span.end - 1 in each.span]
    urn = passage_urn(edition, span)
    about = [
        edition.work.title,
        *(division.title for division in divisions[-1:]),
        _place(section, shown),
    ]
    words = (
        f"{', '.join(filter(None, dict.fromkeys(about)))}. {_state(address, stack)}. "
        f"krxsite at {request.get_host()}, {urn}."
    )
    urns = [
        ("Work", work_urn(edition.work)),
        ("Edition", edition_urn(edition)),
        *((division.title, unit_urn(edition, division)) for division in divisions),
        (name, urn),
    ]
    unpublished = [pin for pin in stack.on if not pin.layer.is_public]
    return Citation(words, request.build_absolute_uri(fixed.url), urns, fixed.layers, unpublished)


def _place(section: Section, span: Span) -> str:
    if not span:
        return ""
    first, last = (citation(section.passage, tp) for tp in (span.start, span.end - 1))
    # A canon's citation begins with the text's id, which need not be said twice.
    return f"{first}–{last.rpartition('_')[2]}" if first and last not in ("", first) else first


def _state(address: Address, stack: Stack) -> str:
    edition = address.lead
    own_title = edition.title not in (edition.work.title, edition.key)
    parts = [
        f"Edition {edition.title} ({edition.key})" if own_title else f"Edition {edition.key}",
        f"witness {edition.witness}" if edition.witness else "",
        f"version {stack.text.version}",
        f"revision {stack.current.number}",
        *(
            f"with “{layer.title}” at revision {number}"
            for layer, number in stack.on
            if not layer.is_current and (layer.revised or layer.keeper)
        ),
    ]
    return ", ".join(filter(None, parts))
