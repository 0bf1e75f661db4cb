"""Reads any of TLS's files."""

from collections.abc import Iterable
from typing import NamedTuple

from editions.formats.files import File
from editions.formats.problems import Warnings
from editions.formats.tls.annotation_reader import read_annotations
from editions.formats.tls.elements import descendants, id_of
from editions.formats.tls.lexicon_reader import read_lexicon
from editions.formats.tls.recognising import Matter, is_yaml
from editions.formats.tls.records import AnnotationRecord, SegmentRecord, Thesaurus
from editions.formats.tls.translation_reader import read_translation
from editions.formats.tls.yaml_reader import read_yaml
from editions.formats.xml import name_of, parse, text_of
from editions.text.layers.provenance import date_in


def read_tls(file: File, matter: Matter, warnings: Warnings) -> Thesaurus:
    found = Thesaurus(origin=file.origin)
    if is_yaml(file.name):
        found.annotations = list(read_yaml(file, warnings))
    elif matter is Matter.TRANSLATION:
        found.translations = [read_translation(parse(file), file, warnings)]
    else:
        found.articles = read_lexicon(root := parse(file), file.origin, warnings)
        found.annotations = list(read_annotations(root, file.origin, warnings))
    dated: list[AnnotationRecord | SegmentRecord] = [*found.annotations]
    for each in dated + [segment for one in found.translations for segment in one.segments]:
        if (date := each.provenance.get("date")) and not date_in(date):
            cause = "a date cannot be read, and is kept as it is written"
            warnings.add(each.origin, cause, detail=date[:40])
    return found


class SourceSegments(NamedTuple):
    """What a text's source says of its segments, and the stored text does not."""

    numbers: dict[str, str]  # of passages
    merged: dict[str, str]  # TLS empties a segment that it joins to the one before


def read_segments(files: Iterable[File]) -> SourceSegments:
    found, last = SourceSegments({}, {}), ""
    for segment in (each for file in files for each in descendants(parse(file), "seg")):
        id, parent = id_of(segment), segment.getparent()
        heading = parent.get("n") if parent is not None and name_of(parent) == "head" else None
        if number := segment.get("n") or heading:
            found.numbers[id] = number.strip()
        if text_of(segment):
            last = id
        else:
            found.merged[id] = last
    return found
