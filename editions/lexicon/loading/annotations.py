"""Puts TLS's annotations on their words, in the edition's common layer."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from typing import Any

from editions.formats.problems import Warnings
from editions.formats.tls import names
from editions.formats.tls.ids import operation_id, tls_id_of
from editions.formats.tls.records import AnnotationRecord
from editions.layers.marking import Wanted, enter, settled
from editions.layers.models import Entry, Layer
from editions.lexicon.annotating import common_layer
from editions.lexicon.attesting import KINDS, identity_of
from editions.lexicon.loading.importing import Importer
from editions.lexicon.loading.segments import Segments
from editions.lexicon.models import Attestation, Review
from editions.lexicon.storing import batches
from editions.library.models import Edition
from editions.text.layers.kinds.sense import LONGEST_LABEL
from editions.text.layers.problems import Invalid
from editions.text.layers.provenance import LONGEST, date_in
from editions.text.lexicon.fields import Kind
from editions.text.lexicon.locating import Doubt, locate
from editions.text.span import Span, hull

ON_WORD, ON_SPAN = "on the characters of their word", "rhetorical devices"
MERGED = "on their word in the phrase before, to which their own was joined"
KNOWN, LOST = "there already", "not placed"
_VERDICTS = {
    names.APPROVE: Review.Verdict.APPROVE,
    names.COMMENT: Review.Verdict.COMMENT,
    names.DELETE: Review.Verdict.DELETE,
    **{each: Review.Verdict(each) for each in ("abstain", "example", "no-example", "removed")},
}
_UNDATED = datetime(1970, 1, 1, tzinfo=UTC)


def distinct(records: Iterable[AnnotationRecord]) -> dict[str, AnnotationRecord]:
    """By their operations' ids. One that two files have is taken from that which says more."""
    found: dict[str, AnnotationRecord] = {}
    met = Counter[tuple[str, ...]]()
    for record in records:
        article, date = record.article.id or record.article.data["name"], record.provenance["date"]
        said = (*record.segments, article, record.author, date)
        met[in_file := (record.origin.rpartition(", line ")[0], *said)] += 1
        id = operation_id(*said, str(met[in_file]))
        found[id] = max(
            found.get(id, record), record, key=lambda each: bool(each.steps or each.line)
        )
    return found


def load_annotations(
    records: dict[str, AnnotationRecord], segments: Segments, lexicon: Importer, warnings: Warnings
) -> Counter[str]:
    """How many have which fate."""
    edition, fates = segments.edition, Counter[str]()
    known, wanted, loaded = _known(edition), dict[str, tuple[Wanted, str]](), {}

    def lose(record: AnnotationRecord, cause: str) -> None:
        fates[LOST] += 1
        word = "/".join(record.spellings[:1]) or record.article.data.get("name", "")
        detail = f"{word} in {record.segments[0]}, by {record.author or 'nobody named'}"
        warnings.add(record.origin, f"not placed, as {cause}", detail=detail, shown=Warnings.EVERY)

    for id, record in sorted(records.items(), key=lambda each: _vagueness(each[1])):
        article = lexicon.take(record.article)
        if there := known.get(id) or known.get(record.provenance["id"]):
            fates[KNOWN] += 1
            loaded[there] = record
        elif not (place := _place(record, segments)):
            lose(record, "the text has no such segment, or nothing in it")
        elif not article:
            lose(record, f"its {record.article.kind} is not loaded")
        else:
            provenance = {name: value[:LONGEST] for name, value in record.provenance.items()}
            payload = {
                article.kind: article.key,
                "label": lexicon.name(article)[:LONGEST_LABEL],
                "provenance": provenance,
                **({"note": record.note} if article.kind == Kind.DEVICE else {}),
                **({"loose": True} if isinstance(place[1], Doubt) else {}),
            }
            mark = Wanted(*segments.ends(place[0]), article.kind, payload, record.author[:200], id)
            wanted[id] = mark, place[1]
    marks, added = sorted((mark for mark, _ in wanted.values()), key=lambda m: m[:2]), []
    for mark, made in zip(marks, settled(segments.current, marks), strict=True):
        if isinstance(made, Invalid):
            lose(records[mark.id], str(made).rstrip("."))
        else:
            fate = wanted[mark.id][1]
            fates[f"on their whole phrase, as {fate}" if isinstance(fate, Doubt) else fate] += 1
            added.append(made)
            loaded[mark.id] = records[mark.id]
    if added:
        summary = f"Load {len(added):,} annotation{'s' * bool(added[1:])}"
        enter(common_layer(edition), segments.current, added, summary=summary)
    _review(edition, loaded)
    return fates


def _vagueness(record: AnnotationRecord) -> tuple[bool, bool]:
    """Those that name their concept best come first, and the rest then find it."""
    word = record.article.data.get("word")
    concept = word.data["concept"] if word else None
    return not (concept and concept.data["name"]), not (concept and concept.id)


def _known(edition: Edition) -> dict[str, str]:
    """The operations that it has ever had, by their own ids and by those in TLS's files."""
    layers = edition.layers.public().exclude(role=Layer.Role.PROPOSAL)
    entries = Entry.objects.filter(layer__in=list(layers), is_mark=True, kind__in=KINDS)
    marks = [entry.operation for entry in entries.iterator()]
    return {name: mark.id for mark in marks for name in (mark.id, tls_id_of(mark))}


def _place(record: AnnotationRecord, segments: Segments) -> tuple[Span, str] | None:
    spans = [span for each in record.segments if (span := segments.span(each))]
    if len(spans) < len(record.segments):
        before = segments.span(segments.source.merged.get(record.segments[0], ""))
        found = locate(segments.text.slice(before), record.spellings, []) if before else None
        return (found, MERGED) if isinstance(found, Span) else None
    whole, fate = hull(spans), ON_WORD if record.article.kind is Kind.SENSE else ON_SPAN
    if exact := segments.exactly(record.segments, record.tokens):
        line = segments.text.text(segments.now[record.segments[0]])
        if "".join(record.line.split()) == "".join(line.split()):
            return exact, fate
    if record.article.kind is Kind.DEVICE:
        return whole, fate
    if record.loose:
        return whole, Doubt.UNTOLD
    phrase = segments.text.slice(whole)
    number = segments.source.numbers.get(record.segments[0], "")
    found = locate(phrase, record.spellings, record.positions, number)
    return (whole, found) if isinstance(found, Doubt) else (found, fate)


def _review(edition: Edition, records: dict[str, AnnotationRecord]) -> None:
    said = [review for key, record in records.items() for review in _reviews(edition, key, record)]
    columns = ("annotation", "verdict", "text", "author_name", "created_at")
    known = set(Review.objects.filter(edition=edition).values_list(*columns)) if said else set()
    judged = {row[0] for row in known if row[1] in ("example", "no-example")}
    known = {_told(*row) for row in known}
    new = [
        each
        for each in said
        if _told(*(getattr(each, name) for name in columns)) not in known
        and not (each.verdict == Review.Verdict.EXAMPLE and each.annotation in judged)
    ]
    Review.objects.bulk_create(new, 500)
    rated = {e.annotation: e.verdict == "example" for e in new if e.verdict.endswith("example")}
    examples = (identity_of(edition.pk, key) for key, is_one in rated.items() if is_one)
    for some in batches(examples):
        Attestation.objects.filter(identity__in=some).update(example=True)


def _told(annotation: Any, verdict: Any, text: Any, *rest: Any) -> tuple[Any, ...]:
    """XML does not keep blank lines."""
    return annotation, verdict, " ".join(text.split()), *rest


def _reviews(edition: Edition, key: str, record: AnnotationRecord) -> Iterator[Review]:
    made = date_in(record.provenance["date"]) or _UNDATED
    for action, author, date, note in record.steps:
        verdict = _VERDICTS.get(action, Review.Verdict.RECORDED)
        if verdict == Review.Verdict.APPROVE and author == record.author:
            verdict = Review.Verdict.RECORDED
        if verdict == Review.Verdict.RECORDED:
            note = "\n".join(filter(None, [action, note]))
        if (note, author) != (names.ADDED, record.author):
            fields = {
                "text": note,
                "author_name": author[:200],
                "created_at": date_in(date) or made,
            }
            yield Review(edition=edition, annotation=key, verdict=verdict, **fields)
    if record.example and not any(step.action == "example" for step in record.steps):
        yield Review(edition=edition, annotation=key, verdict="example", created_at=made)
