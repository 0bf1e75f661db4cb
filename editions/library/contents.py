"""An edition's table of contents: its headings, a manifest's divisions, and carried chapters."""

from collections.abc import Iterator

from django.db import transaction

from editions.formats.problems import Warnings
from editions.formats.records import DivisionRecord, Divisions, divisions_from
from editions.library.models import BaseText, DivisionList, Edition, Landmark, Work
from editions.library.packing import Place, headed_places, section_places
from editions.library.passages import read_whole
from editions.library.sql import insert_many
from editions.text.outline import Heading
from editions.text.passage import Passage

# Cutting sections anew reads the whole text, and in a long one they hardly follow chapters.
_LONGEST_RECUT = 500_000


def divisions_of(work: Work, edition: Edition | None) -> list[Divisions]:
    lists = DivisionList.objects.filter(work=work, edition=edition)
    return [divisions for each in lists for divisions in divisions_from(each.data)]


def rebuild_contents(work: Work, warnings: Warnings) -> None:
    shared = divisions_of(work, None)
    for edition in work.editions.with_text():
        for heading in _declared_for(edition, shared, by_reference=False):
            if heading.at >= edition.text.length:
                cause = "a division starts past the end of the text"
                warnings.add(edition.key, cause, detail=heading.title)
        _rebuild(edition, shared)


def save_carried(edition: Edition, places: list[Place], shared: list[Divisions]) -> None:
    """Record where the edition has the work's divisions. `shared` are its manifest's."""
    with transaction.atomic():
        if _replace(edition.text, Landmark.Kind.CARRIED, sorted(places)):
            _rebuild(edition, shared)


def own_contents(edition: Edition, shared: list[Divisions]) -> list[Place]:
    """Without anything carried from another edition."""
    headings = _own_headings(edition, shared, by_reference=True)
    return headed_places(Landmark.Kind.CONTENTS, headings, edition.text.length)


def save_places(text: BaseText, places: list[Place]) -> None:
    insert_many(Landmark, ["text_id", *Place._fields], ((text.pk, *place) for place in places))


def _rebuild(edition: Edition, shared: list[Divisions]) -> None:
    text = edition.text
    carried = _headings(text, Landmark.Kind.CARRIED)
    # A manifest's edRefs are often wrong, so they serve only until divisions are carried.
    headings = _own_headings(edition, shared, by_reference=not carried)
    if len(carried) >= 2 * len(headings):
        headings = _merged(headings, carried)
    places = headed_places(Landmark.Kind.CONTENTS, headings, text.length)
    had_contents = text.landmarks.filter(kind=Landmark.Kind.CONTENTS).exists()
    plain = not had_contents and headings == _headings(text, Landmark.Kind.HEADING)
    if (
        _replace(text, Landmark.Kind.CONTENTS, places)
        and not plain
        and text.length <= _LONGEST_RECUT
    ):
        sections = section_places(Passage.join(list(read_whole(text))), headings, text.script)
        _replace(text, Landmark.Kind.SECTION, sections)


def _replace(text: BaseText, kind: str, places: list[Place]) -> bool:
    stored = text.landmarks.filter(kind=kind)
    if places == list(stored.order_by("pk").values_list(*Place._fields)):
        return False
    revised = list(text.landmarks.exclude(revised="").values_list("start", "label", "revised"))
    stored.delete()
    save_places(text, places)
    for start, label, title in revised:
        stored.filter(start=start, label=label).update(revised=title)
    return True


def _headings(text: BaseText, kind: str) -> list[Heading]:
    marks = text.landmarks.filter(kind=kind).order_by("start", "level", "pk")
    return list(map(Heading._make, marks.values_list("start", "label", "level")))


def _own_headings(
    edition: Edition, shared: list[Divisions], *, by_reference: bool
) -> list[Heading]:
    headings = _headings(edition.text, Landmark.Kind.HEADING)
    declared = _declared_for(edition, shared, by_reference=by_reference and not headings)
    inside = (heading for heading in declared if heading.at < edition.text.length)
    return _merged(sorted(inside, key=lambda heading: heading.at), headings)


def _merged(one: list[Heading], other: list[Heading]) -> list[Heading]:
    """The coarser of the two lists stands above the other, and no title is given twice."""
    upper, lower = sorted([one, other], key=len)
    repeated = {(heading.at, heading.title) for heading in lower}
    upper = [heading for heading in upper if (heading.at, heading.title) not in repeated]
    depth = max((heading.level for heading in upper), default=0)
    lowered = [heading._replace(level=heading.level + depth) for heading in lower]
    return sorted(upper + lowered, key=lambda h: (h.at, h.level)) if upper else lower


def _declared_for(
    edition: Edition, shared: list[Divisions], *, by_reference: bool
) -> list[Heading]:
    def walk(parts: list[DivisionRecord], owner: str, level: int, refs: bool) -> Iterator[Heading]:
        for part in parts:
            inner = part.attributes.get("edition") or owner
            places = [part.attributes] if inner == edition.key else []
            places += [ref for ref in part.refs if refs and ref.get("key") == edition.key]
            start = next((place["start"] for place in places if "start" in place), None)
            if part.title and start is not None:
                yield Heading(int(start), part.title, level)
            yield from walk(part.parts, inner, level + 1, refs)

    lists = divisions_of(edition.work, edition)
    own = [h for each in lists for h in walk(each.parts, each.edition or edition.key, 1, False)]
    refs = by_reference and not own
    return own + [h for each in shared for h in walk(each.parts, each.edition, 1, refs)]
