"""Carries one edition's divisions to all the others, and writes them as a manifest has them."""

from bisect import bisect_right
from collections import defaultdict
from dataclasses import replace

from alignment.engine.divisions import carry
from alignment.nexus.maps import read_whole_map
from alignment.nexus.models import Anchorage, Link
from alignment.nexus.planning import can_align
from alignment.nexus.witnesses import witness_of
from editions.formats.records import DivisionRecord, Divisions
from editions.layers.reading import Texts
from editions.library.contents import divisions_of, own_contents, save_carried
from editions.library.lookup import base_of
from editions.library.models import Edition, Landmark, Work
from editions.library.packing import Place
from editions.text.span import Span

Extents = list[Span | None]  # one for each division of the source
# Long editions that have the same headings are taken at their word, which spares reading them.
_LONG = 500_000


def carry_divisions(work: Work, editions: list[Edition]) -> None:
    shared = divisions_of(work, None)
    contents = {edition: own_contents(edition, shared) for edition in editions}
    originals = [edition for edition in editions if not edition.is_translation] or editions
    base, richest = base_of(editions), max(originals, key=lambda each: len(contents[each]))
    # The base speaks for the work, unless it has only scrolls where another has chapters.
    source = base if 3 * len(contents[base]) >= len(contents[richest]) else richest
    places = contents[source] if len(editions) > 1 else []
    extents: dict[int, Extents] = {}
    for edition in sorted(editions, key=lambda each: each.is_translation):
        if [place.label for place in contents[edition]] == [place.label for place in places] and (
            edition == source or edition.text.length > _LONG
        ):
            found: Extents = [Span(place.start, place.end) for place in contents[edition]]
        elif places and can_align(source, edition):
            found = _by_alignment(places, source, edition)
        else:
            found = _by_links(len(places), edition, extents)
        extents[edition.text_id] = found
        carried = [
            place._replace(kind=Landmark.Kind.CARRIED, start=span.start, end=span.end, ordinal=n)
            for n, (place, span) in enumerate(zip(places, found, strict=True))
            if span
        ]
        save_carried(edition, carried, shared)


def _by_alignment(places: list[Place], source: Edition, edition: Edition) -> Extents:
    token_map = read_whole_map(source.text, edition.text)
    found: Extents = [None] * len(places)
    witnesses = (witness_of(source.text), witness_of(edition.text)) if len(token_map) else None
    for level in {place.level for place in places}:
        chosen = [
            n for n, place in enumerate(places) if place.level == level and place.start < place.end
        ]
        if witnesses and chosen:
            spans = [Span(places[n].start, places[n].end) for n in chosen]
            for n, span in zip(chosen, carry(spans, token_map, *witnesses), strict=True):
                found[n] = span
    return found


def _by_links(count: int, translation: Edition, extents: dict[int, Extents]) -> Extents:
    anchorage = Anchorage.objects.filter(translation=translation.text, anchor__in=extents).first()
    if anchorage is None:
        return [None] * count
    links = Link.objects.filter(source=translation.text, target=anchorage.anchor_id, file=None)
    rows = sorted(links.values_list("target_start", "start", "end"))
    starts = [row[0] for row in rows]

    def hull(span: Span | None) -> Span | None:
        inside = (
            rows[bisect_right(starts, span.start - 1) : bisect_right(starts, span.end - 1)]
            if span
            else []
        )
        return (
            Span(min(row[1] for row in inside), max(row[2] for row in inside)) if inside else None
        )

    return list(map(hull, extents[anchorage.anchor_id]))


def extents_by_division(landmarks: list[Landmark]) -> dict[int, list[Landmark]]:
    found: dict[int, list[Landmark]] = defaultdict(list)
    for landmark in sorted(landmarks, key=lambda each: (each.ordinal, each.text_id)):
        found[landmark.ordinal].append(landmark)
    return found


def divisions_for_manifest(work: Work, editions: list[Edition], texts: Texts) -> list[Divisions]:
    """The manifest's own divisions with corrected `edRef`s, and any carried ones that it lacks."""
    keys = {edition.text_id: edition.key for edition in editions}
    numberings = {edition.text_id: texts.numbering(edition.text) for edition in editions}
    carried = list(Landmark.objects.filter(text__in=keys, kind=Landmark.Kind.CARRIED))
    waiting = list(extents_by_division(carried).values())

    def refs(extents: list[Landmark]) -> list[dict[str, str]]:
        spans = {keys[e.text_id]: numberings[e.text_id].span(e.span) for e in extents}
        return [
            {"key": key, "start": str(span.start), "end": str(span.end - 1)}
            for key, span in spans.items()
            if span
        ]

    def corrected(part: DivisionRecord) -> DivisionRecord:
        extents = next((each for each in waiting if each[0].label == part.title), None)
        if extents:
            waiting.remove(extents)
            own = {ref.get("key"): ref for ref in part.refs}
            part = replace(part, refs=[own.get(ref["key"], {}) | ref for ref in refs(extents)])
        return replace(part, parts=list(map(corrected, part.parts)))

    declared = next(iter(divisions_of(work, None)), Divisions())
    result = Divisions(declared.edition, list(map(corrected, declared.parts)))
    above: list[tuple[int, list[DivisionRecord]]] = [(0, result.parts)]
    for extents in waiting:
        level, part = (
            extents[0].level,
            DivisionRecord({"label": extents[0].label}, refs=refs(extents)),
        )
        while len(above) > 1 and above[-1][0] >= level:
            above.pop()
        above[-1][1].append(part)
        above.append((level, part.parts))
    return [result]
