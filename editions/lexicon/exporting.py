"""Writes the lexicon, and a work with its public annotations and translations, as TLS's XML."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from editions.formats.problems import Warnings
from editions.formats.tls import names
from editions.formats.tls.annotation_writer import Mark, TextWriter
from editions.formats.tls.lexicon_writer import Described, Lexicon
from editions.formats.tls.records import Step
from editions.formats.tls.text_writer import write_text
from editions.formats.xml import as_id
from editions.layers.entries import Held, state_of
from editions.layers.marking import dates_of
from editions.layers.marks import place_all
from editions.layers.models import Layer, Translation
from editions.layers.reading import Texts
from editions.layers.stacks import Stack, current_stack
from editions.layers.translating import tls_id_of
from editions.lexicon.attesting import KINDS, article_in
from editions.lexicon.loading.segments import source_segments
from editions.lexicon.models import Article, Review
from editions.library.models import Edition, Work
from editions.text.layers.kinds.sense import SENSE
from editions.text.layers.kinds.translation import TRANSLATION
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import Kind

Files = Iterator[tuple[str, bytes]]
_ACTIONS = {"comment": names.COMMENT}


def export_tls(
    work: Work | None,
    editions: Sequence[Edition],
    out: Path,
    report: Callable[[Edition], object],
    warnings: Warnings,
) -> None:
    def write(files: Files) -> None:
        for name, content in files:
            (out / name).parent.mkdir(parents=True, exist_ok=True)
            (out / name).write_bytes(content)

    lexicon = Lexicon(
        {
            e.key: Described(e.sort, e.tls_id or e.key, e.data, e.state == Article.State.APPROVED)
            for e in Article.objects.order_by("pk").defer("loaded", "sought").iterator()
        }
    )
    write(lexicon.files())
    taken: set[str] = set()
    for edition in editions:
        if edition.text.translates:
            warnings.add(str(edition), "this translation is an edition, which --format krx writes")
        else:
            write(_files_of(edition, lexicon, taken, warnings))
        report(edition)


def _files_of(edition: Edition, lexicon: Lexicon, taken: set[str], warnings: Warnings) -> Files:
    current = current_stack(edition)
    chunks = Texts([current]).whole(edition.text, {Kind.PHRASE, Kind.PARAGRAPH})
    text = Passage.join(list(chunks))
    writer = TextWriter(text, edition.key, edition.title)
    # Two editions can come from one text of TLS.
    folder = f"{edition.key}/" * (writer.id in taken)
    taken.add(writer.id)
    numbers = source_segments(edition).numbers
    yield f"{folder}texts/{writer.id}.xml", write_text(text, edition.key, edition.title, numbers)
    marks: dict[str, Mark] = {}
    for layer in edition.layers.public():
        marks |= {each.operation.id: each for each in _marks(layer, current, text, KINDS, warnings)}
    senses, devices = list[Mark](), list[Mark]()
    for mark in _reviewed(edition, sorted(marks.values(), key=lambda each: each.span)):
        article = lexicon.articles.get(article_in(mark.operation))
        if article and article.kind == mark.operation.kind:
            (senses if article.kind == SENSE else devices).append(mark)
        else:
            cause = "an annotation names what the lexicon lacks, and is left out"
            warnings.add(str(edition), cause, detail=mark.operation.payload["label"])
    if senses:
        yield f"{folder}notes/doc/{writer.id}-ann.xml", writer.senses(senses, lexicon)
    if devices:
        yield f"{folder}notes/rdl/{writer.id}-rdl.xml", writer.devices(devices, lexicon)
    public = Translation.objects.filter(layer__in=edition.layers.public())
    for translation in public.select_related("layer").order_by("layer"):
        layer, id = translation.layer, as_id(tls_id_of(translation))
        id += f"-{layer.pk}" * (id in taken)  # a fork has that of its original
        taken.add(id)
        date = translation.colophon["date"] or layer.created_at.isoformat()
        made = Step(names.ADDED, layer.revisions.get(number=1).author_name, date)
        phrases = _marks(layer, current, text, [TRANSLATION], warnings)
        content = writer.translation(id, layer.title, translation.colophon, made, phrases)
        yield f"{folder}translations/{id}.xml", content


def _marks(
    layer: Layer, current: Stack, text: Passage, kinds: Sequence[str], warnings: Warnings
) -> list[Mark]:
    if not layer.entries.filter(text=current.text, is_mark=True, kind__in=kinds).exists():
        return []
    standing = [e for e in state_of(layer, current.text).standing.values() if e.kind in kinds]
    dates, marks = dates_of(layer, standing), []
    for placed in place_all(current, text.numbering, [Held(layer, each, 0) for each in standing]):
        operation, span = placed.operation, placed.span
        if not span:
            cause = "the words of this are deleted, so it is put on the character before them"
            warnings.add(f"{layer.edition}, layer {layer}", cause, detail=operation.quote)
            span = Span(placed.token, placed.token + 1)
        date = operation.payload.get("provenance", {}).get("date")
        marks.append(Mark(span, operation, date or dates[operation.id].isoformat()))
    return marks


def _reviewed(edition: Edition, marks: list[Mark]) -> Iterator[Mark]:
    reviews: dict[str, list[Review]] = defaultdict(list)
    for review in Review.objects.filter(edition=edition).iterator():
        reviews[review.annotation].append(review)
    for mark in marks:
        own = reviews[mark.operation.id]
        judged = [each.verdict == "example" for each in own if each.verdict.endswith("example")]
        steps = [_step(each) for each in own if each.author_name]
        yield mark._replace(steps=steps, example=any(judged[-1:]))


def _step(review: Review) -> Step:
    action, note = _ACTIONS.get(review.verdict, review.verdict), review.text
    if review.verdict == Review.Verdict.RECORDED:
        action, _, note = review.text.partition("\n")
    return Step(action, review.author_name, review.created_at.isoformat(), note)
