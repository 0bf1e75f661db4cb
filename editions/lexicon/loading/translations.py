"""Makes a layer of a TLS translation, or brings it up to date."""

from collections import Counter
from datetime import UTC, datetime

from editions.formats.problems import SourceError, Warnings
from editions.formats.tls.ids import is_loaded, operation_id
from editions.formats.tls.records import SegmentRecord, TranslationRecord
from editions.formats.xml import as_id
from editions.layers.entries import state_of
from editions.layers.keeping import free_name
from editions.layers.marking import Wanted, enter, settled
from editions.layers.models import Layer, Translation
from editions.layers.translating import set_colophon, tls_id_of
from editions.lexicon.loading.annotations import KNOWN, LOST
from editions.lexicon.loading.segments import Segments
from editions.text.layers.kinds.translation import TRANSLATION
from editions.text.layers.operations import Operation
from editions.text.layers.problems import Invalid
from editions.text.layers.provenance import date_in
from editions.text.span import hull

PLACED, EMPTY, SUPERSEDED = "on their phrases", "empty", "superseded, and kept in its history"


def load_translation(
    record: TranslationRecord, segments: Segments, warnings: Warnings
) -> tuple[Translation, Counter[str]]:
    """With how many of its segments have which fate."""
    layer, fates = _layer(record, segments), Counter[str]()
    if layer.owner_id:
        cause = f"{layer.name} is a user's own translation here, and a file cannot add to it"
        warnings.add(record.origin, cause)
        return Translation.objects.get(layer=layer), Counter({KNOWN: len(record.segments)})
    ever = set(layer.entries.values_list("key", flat=True))

    def lose(segment: SegmentRecord, cause: str) -> None:
        fates[LOST] += 1
        detail = f"{' '.join(segment.targets) or 'no segment'}, “{segment.text}”"
        warnings.add(segment.origin, f"not placed, as {cause}", detail=detail, shown=Warnings.EVERY)

    wanted: dict[str, tuple[Wanted, SegmentRecord]] = {}
    for each in record.segments:
        where = [*each.targets, *map(str, each.tokens or ())]
        id = operation_id(*where, each.text, each.author, each.provenance["date"])
        spans = [span for target in each.targets if (span := segments.span(target))]
        if not each.text:
            fates[EMPTY] += 1
        elif id in ever or id in wanted:
            fates[KNOWN] += 1
        elif not spans:
            lose(each, "the text has no such segment, or nothing in it")
        else:
            payload = {"text": each.text, "provenance": each.provenance}
            ends = segments.ends(segments.exactly(each.targets, each.tokens) or hull(spans))
            wanted[id] = Wanted(*ends, TRANSLATION, payload, each.author[:200], id), each
    marks, new = [mark for mark, _ in wanted.values()], []
    for mark, made in zip(marks, settled(segments.current, marks), strict=True):
        if isinstance(made, Invalid):
            lose(wanted[mark.id][1], str(made).rstrip("."))
        else:
            new.append(made)
    _enter(layer, segments, new, fates)
    return Translation.objects.get(layer=layer), fates


def _layer(record: TranslationRecord, segments: Segments) -> Layer:
    edition, id = segments.edition, record.colophon["tls_id"]
    public = Translation.objects.filter(layer__edition=edition, layer__visibility="public")
    for known in public.order_by("layer"):  # a fork has the id too
        if tls_id_of(known) == id:
            known.layer.edition = edition
            return known.layer
    layer = Layer.objects.create(
        edition=edition,
        text=edition.text,
        name=free_name(edition, None, default=as_id(id).replace(".", "-")[:70]),
        title=record.title[:200],
        role=Layer.Role.LOADED,
        visibility=Layer.Visibility.PUBLIC,
    )
    try:
        set_colophon(layer, segments.current, record.colophon, author_name=record.author[:200])
    except Invalid as error:
        raise SourceError(record.origin, str(error)) from None
    return layer


def _enter(layer: Layer, segments: Segments, new: list[Operation], fates: Counter[str]) -> None:
    """Where two translate one phrase, the site's own wording stands, or else the later."""
    standing = state_of(layer, segments.current.text).standing.values() if new else ()
    old = [each for each in standing if each.kind == TRANSLATION]
    worded = {(tp, each.payload["text"]) for each in old for tp in _tokens(each)}
    added = [each for each in new if (each.first, each.payload["text"]) not in worded]
    fates[KNOWN] += len(new) - len(added)
    taken: set[int] = set()
    beaten = {}
    for each in sorted([*old, *added], key=_rank)[::-1]:
        if is_loaded(each) and not taken.isdisjoint(_tokens(each)):
            beaten[each.id] = each
        else:
            taken.update(_tokens(each))
    for each in added:
        fates[SUPERSEDED if each.id in beaten else PLACED] += 1
    if added:
        summary = f"Load {len(added):,} translated phrase{'s' * bool(added[1:])}"
        enter(layer, segments.current, added, summary=summary)
    if beaten:
        summary = f"Set aside {len(beaten):,} that another wording supersedes"
        enter(layer, segments.current, [], list(beaten.values()), summary=summary)


def _tokens(mark: Operation) -> range:
    return range(mark.first, mark.last)


def _rank(mark: Operation) -> tuple[bool, datetime]:
    date = date_in(mark.payload.get("provenance", {}).get("date", ""))
    return not is_loaded(mark), date or datetime.min.replace(tzinfo=UTC)
