"""Writes parallels as KanripoX nexus files."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice
from pathlib import Path

from alignment.analysis.models import Parallel, Place
from alignment.analysis.parallels.quoting import quote
from editions.formats.nexus_files import Location, Nexus, write_nexus
from editions.layers.reading import Texts
from editions.library.export import write_file
from editions.library.models import Edition
from editions.text.span import Span

_AT_ONCE = 200


def nexus_file(edition: Edition, parallels: Iterable[Parallel]) -> Iterator[str]:
    """Like token files, it numbers the current texts through."""
    return write_nexus(edition.key, _links(edition, iter(parallels)))


def export_parallels(edition: Edition, out: Path) -> None:
    """Those that editors have confirmed, but none that leads into a private work."""
    confirmed = Parallel.objects.of_texts([edition.text_id]).filter(state=Parallel.State.CONFIRMED)
    ends = ((e, e.seen_from(edition.work_id)) for e in confirmed.with_texts())
    kept = [(own.span, e) for e, (own, other) in ends if _is_open(other)]
    if kept:
        parallels = (each for _, each in sorted(kept, key=lambda pair: pair[0]))
        write_file(out / "aux" / "lnk" / file_name(edition), nexus_file(edition, parallels))


def _is_open(place: Place) -> bool:
    return not place.text.work.private and hasattr(place.text, "current_in")


def file_name(edition: Edition) -> str:
    return f"{edition.key}-nexuslist-parallels.xml"


def _links(edition: Edition, parallels: Iterator[Parallel]) -> Iterator[Nexus]:
    numbering = cache(Texts().numbering)

    def counted(place: Place) -> Span:
        return numbering(place.text).span(place.span)

    while some := list(islice(parallels, _AT_ONCE)):
        ends = [each.seen_from(edition.work_id) for each in some]
        quoted = quote((other for _, other in ends), context=False)
        for each, (own, other) in zip(some, ends, strict=True):
            label = each.label or "parallel"
            location = Location(other.text.edition_key, counted(other), quoted[other].phrase, label)
            note = f"In {other.text.work.key}, {each.state}"
            if each.reviewer and each.reviewed_at:
                note += f" ({each.reviewer}, {each.reviewed_at.date()})"
            note = ". ".join(filter(None, [note, each.note]))
            yield Nexus(f"parallel-{each.pk}", counted(own), [location], note)
