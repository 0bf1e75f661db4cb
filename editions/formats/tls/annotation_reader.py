"""Reads where senses and rhetorical devices are attested, from TLS's XML."""

import re
from collections.abc import Iterator

from editions.formats.problems import Warnings
from editions.formats.tls.elements import (
    attribute,
    author_of,
    child,
    date_of,
    descendants,
    id_of,
    mention,
    place,
    pointer,
    pointers,
    prose,
)
from editions.formats.tls.lexicon_reader import read_forms, read_sense
from editions.formats.tls.records import AnnotationRecord, ArticleRecord, Step
from editions.formats.xml import Element, children, name_of, text_of
from editions.text.lexicon.fields import Kind


def read_annotations(root: Element, origin: str, warnings: Warnings) -> Iterator[AnnotationRecord]:
    for element in root.iter("{*}ann", "{*}span"):
        if name_of(element) == "span" and attribute(element, "type") != "rdl":
            if next(descendants(element, "srcline"), None) is not None:
                cause = "only senses and rhetorical devices are loaded, and no other observation"
                detail = attribute(element, "type")
                warnings.add(origin, cause, element.sourceline, detail=detail, shown=Warnings.EVERY)
        elif record := (_sense if name_of(element) == "ann" else _device)(element):
            record.origin = record.article.origin = place(origin, element)
            yield record
        else:
            cause = "an annotation names no segment, or no sense or device, and is not loaded"
            warnings.add(origin, cause, element.sourceline, shown=Warnings.EVERY)


def numbers_in(written: str) -> list[int]:
    return [int(each) for each in re.findall(r"(?<![\w-])[0-9]{1,9}(?!\w)", written)]


def tokens_of(element: Element) -> tuple[int, int] | None:
    numbers = numbers_in(attribute(element, "tokens"))
    return (numbers[0], numbers[1]) if len(numbers) == 2 else None


def spellings_of(selected: str, written: list[str]) -> list[str]:
    """What was selected in the text can be a list, as 歟/與 is."""
    return [each for part in [selected, *written] for each in re.split("[/／]", part) if each]


def _sense(element: Element) -> AnnotationRecord | None:
    source, line = child(element, "text", "srcline"), child(element, "text", "line")
    link, parent = pointers(child(element, "link"), "target"), element.getparent()
    around = id_of(parent) if parent is not None and name_of(parent) == "seg" else ""
    # With one pointer lacking, only its form tells which the other is.
    segment = next((e for e in link if not e.startswith("uuid-")), "")
    segment = segment or pointer(source, "target") or around
    sense = next((e for e in link if e != segment), pointer(child(element, "sense"), "corresp"))
    if not (segment and sense):
        return None
    forms = [row for form in children(element, "form") for row in read_forms(form)]
    concept = mention(Kind.CONCEPT, attribute(element, "concept-id"), attribute(element, "concept"))
    word = ArticleRecord(Kind.WORD, "", {"concept": concept, "forms": forms})
    article = ArticleRecord(Kind.SENSE, sense, read_sense(child(element, "sense"), word))
    record = _record(element, article, [segment, *pointers(child(element, "link"), "last")], source)
    selected = attribute(child(element, "form"), "orig")
    record.spellings = spellings_of(selected, [form["written"] for form in forms])
    record.positions = numbers_in(attribute(source, "pos"))
    record.provenance |= {
        "selected": selected,
        "translation": text_of(line),
        "translator": attribute(line, "src"),
        "title": attribute(line, "title"),
    }
    return record


def _device(element: Element) -> AnnotationRecord | None:
    device = mention(Kind.DEVICE, attribute(element, "rhet-dev-id"), attribute(element, "rhet-dev"))
    texts = sorted(children(element, "text"), key=lambda e: attribute(e, "role") == "span-end")
    lines = [line for text in texts for line in children(text, "srcline")]
    segments = list(dict.fromkeys(filter(None, (pointer(line, "target") for line in lines))))
    if not (device and segments):
        return None
    record = _record(element, device, segments, lines[0])
    record.note = prose(child(element, "note"))
    return record


def _record(
    element: Element, article: ArticleRecord, segments: list[str], source: Element | None
) -> AnnotationRecord:
    about = child(element, "metadata")
    steps = [_step(each) for each in descendants(about, "respStmt")]
    return AnnotationRecord(
        article,
        segments,
        author_of(about) or author_of(element) or next((step.author for step in steps), ""),
        {"id": id_of(element), "date": attribute(about, "created") or date_of(element)},
        tokens=tokens_of(element),
        loose=attribute(element, "loose") == "true",
        line=text_of(source),
        steps=steps,
        example=attribute(about, "rating") not in ("", "0"),
        title=attribute(source, "title"),
    )


def _step(statement: Element) -> Step:
    name, action = child(statement, "name"), child(statement, "resp")
    date = attribute(name, "notBefore") or attribute(action, "notBefore")
    return Step(text_of(action), text_of(name).lstrip("#"), date, prose(child(statement, "note")))
