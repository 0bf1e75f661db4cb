"""Makes a book of a frozen edition."""

from editions.formats.frozen import Frozen
from editions.formats.printed.blocks import blocks_of, has_own_lines
from editions.formats.printed.book import Book, Lineation, PrintOptions
from editions.formats.printed.cells import fill_blocks
from editions.formats.printed.footnotes import Footnotes, whole_entries
from editions.formats.printed.places import labels_of, number_lines
from editions.formats.printed.readings import Readings
from editions.formats.printed.sigla import Sigla
from editions.text.tokens import Script


def compose(frozen: Frozen, options: PrintOptions) -> Book:
    keeps_lines = options.lines is Lineation.SOURCE
    if options.lines is Lineation.AUTO:
        keeps_lines = has_own_lines(frozen)
    part = frozen.text.span if options.part is None else options.part
    spans = [span for leaf in frozen.leaves if (span := leaf.span.within(part))]
    blocks = list(blocks_of(frozen, spans, keeps_lines=keeps_lines))
    labels = labels_of(frozen, blocks, keeps_lines=keeps_lines)
    if keeps_lines:
        number_lines(frozen.text, blocks, labels)
    fill_blocks(frozen, blocks, labels, leiden=options.leiden)

    entries = whole_entries(frozen.entries) if options.apparatus else []
    sigla = Sigla(frozen.witnesses if entries else [], entries)
    readings = Readings(frozen.text, frozen.script, sigla)
    maker = Footnotes(frozen, blocks)
    footnotes = list(maker.notes()) if options.notes else []
    taisho = options.taisho and frozen.script is Script.HAN
    footnotes += maker.entries(entries, readings, taisho=taisho)
    return Book(
        id=frozen.id,
        title=frozen.title,
        script=frozen.script,
        language=frozen.language,
        keeps_lines=keeps_lines,
        subtitles=_subtitles(frozen),
        sigla=sigla.listed(),
        remarks=list(filter(None, [sigla.remark(), readings.remark(), _provenance(frozen)])),
        blocks=blocks,
        footnotes=maker.in_order(footnotes),
    )


def _subtitles(frozen: Frozen) -> list[str]:
    makers = [each["text"] for each in frozen.about.creation if each["kind"] == "resp"]
    work = frozen.work_title if frozen.work_title not in (frozen.title, frozen.work) else ""
    witness = f"As the witness {frozen.witness} reads" if frozen.witness else ""
    return list(filter(None, [work, *makers[:3], witness]))


def _provenance(frozen: Frozen) -> str:
    """So that a reader can have the same text again."""
    layers = "; ".join(f"{layer.title}, revision {layer.revision}" for layer in frozen.layers)
    return (
        f"Edition {frozen.id}, with these layers: {layers}." if layers else f"Edition {frozen.id}."
    )
