"""An edition's table of contents: its own headings, and the divisions that a manifest adds."""

from collections.abc import Iterator

from editions.formats.problems import Warnings
from editions.formats.records import DivisionRecord, Divisions, divisions_from
from editions.library.models import BaseText, DivisionList, Edition, Landmark, Work
from editions.library.packing import Place, headed_places
from editions.library.sql import insert_many
from editions.text.outline import Heading


def divisions_of(work: Work, edition: Edition | None) -> list[Divisions]:
    lists = DivisionList.objects.filter(work=work, edition=edition)
    return [divisions for each in lists for divisions in divisions_from(each.data)]


def rebuild_contents(work: Work, warnings: Warnings) -> None:
    shared = divisions_of(work, None)
    for edition in work.editions.with_text():
        text = edition.text
        marks = text.landmarks.order_by("start", "pk")
        own = marks.filter(kind=Landmark.Kind.HEADING).values_list("start", "label", "level")
        headings = list(map(Heading._make, own))
        declared = _declared(divisions_of(work, edition), edition.key, edition.key)
        declared += _declared(shared, "", edition.key, by_reference=not headings and not declared)
        for heading in declared:
            if heading.at >= text.length:
                cause = "a division starts past the end of the text"
                warnings.add(edition.key, cause, detail=heading.title)
        declared = sorted((h for h in declared if h.at < text.length), key=lambda h: h.at)
        places = headed_places(Landmark.Kind.CONTENTS, _merged(declared, headings), text.length)
        stored = marks.filter(kind=Landmark.Kind.CONTENTS)
        if places != list(stored.values_list(*Place._fields)):
            stored.delete()
            save_places(text, places)


def save_places(text: BaseText, places: list[Place]) -> None:
    insert_many(Landmark, ["text_id", *Place._fields], ((text.pk, *place) for place in places))


def _merged(declared: list[Heading], headings: list[Heading]) -> list[Heading]:
    """The coarser of the two lists stands above the other, and no title is given twice."""
    if not declared or not headings:
        return declared or headings
    upper, lower = sorted([declared, headings], key=len)
    repeated = {(heading.at, heading.title) for heading in lower}
    upper = [heading for heading in upper if (heading.at, heading.title) not in repeated]
    depth = max((heading.level for heading in upper), default=0)
    lowered = [heading._replace(level=heading.level + depth) for heading in lower]
    return sorted(upper + lowered, key=lambda heading: (heading.at, heading.level))


def _declared(
    lists: list[Divisions], default: str, edition: str, *, by_reference: bool = False
) -> list[Heading]:
    def walk(parts: list[DivisionRecord], owner: str, level: int) -> Iterator[Heading]:
        for part in parts:
            inner = part.attributes.get("edition") or owner
            places = [part.attributes] if inner == edition else []
            places += [ref for ref in part.refs if by_reference and ref.get("key") == edition]
            titles = [part.attributes.get("label"), *(label["text"] for label in part.labels)]
            title = next(filter(None, [*titles, part.about.title]), "")
            start = next((place["start"] for place in places if "start" in place), None)
            if title and start is not None:
                yield Heading(int(start), title, level)
            yield from walk(part.parts, inner, level + 1)

    return [h for each in lists for h in walk(each.parts, each.edition or default, 1)]
