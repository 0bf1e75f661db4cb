"""Makes a book of a frozen edition."""

from editions.formats.frozen import Frozen
from editions.formats.printed.blocks import blocks_of, has_own_lines
from editions.formats.printed.book import Book, Lineation, PrintOptions
from editions.formats.printed.cells import described, fill_blocks, romanized
from editions.formats.printed.footnotes import Footnotes, whole_entries
from editions.formats.printed.places import labels_of, number_lines
from editions.formats.printed.quoting import Quoter
from editions.formats.printed.readings import Readings
from editions.formats.printed.sigla import Sigla
from editions.formats.printed.writing import NO_BREAK_SPACE
from editions.text.leiden.placing import signs_among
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
    signs = signs_among(frozen.annotations)
    quoter = Quoter(frozen.text, frozen.script, signs if options.leiden else [])
    readings, maker = Readings(quoter, sigla), Footnotes(frozen, blocks, quoter)
    footnotes = list(maker.notes()) if options.notes else []
    taisho = options.taisho and frozen.script is Script.HAN
    footnotes += maker.entries(entries, readings, taisho=taisho)
    footnotes += maker.behind_signs(signs if options.apparatus else [], readings)
    # Among the square brackets of an inscription, another would not tell where a lemma ends.
    bracketed = any(sign.name in ("restored", "gap") for sign in quoter.signs)
    if spelt := described(frozen.glyphs) | romanized(frozen.text):
        cells = (cell.runs for block in blocks for cell in block.cells)
        for runs in (*cells, *(n.lemma for n in footnotes), *(n.body for n in footnotes)):
            runs[:] = [spelt.get(run.text, run) for run in runs]
    title, *subtitles = _titles(frozen)
    remarks = list(filter(None, [sigla.remark(), readings.remark()]))
    return Book(
        id=frozen.id,
        title=title,
        script=frozen.script,
        language=frozen.language,
        keeps_lines=keeps_lines,
        subtitles=subtitles,
        sigla=sigla.listed(),
        remarks=remarks if sigla.witnesses else [],
        colophon=" ".join([*([] if sigla.witnesses else remarks), _colophon(frozen)]),
        separator=f"{NO_BREAK_SPACE}:" if bracketed and keeps_lines else "]",
        blocks=blocks,
        footnotes=maker.in_order(footnotes),
    )


def _titles(frozen: Frozen) -> list[str]:
    """An edition's own title may only say which of the work's editions it is."""
    work = frozen.work_title if frozen.work_title != frozen.work else ""
    own = frozen.title if frozen.title != frozen.id or not work else ""
    makers = [each["text"] for each in frozen.about.creation if each["kind"] == "resp"]
    witness = f"As the witness {frozen.witness} reads" if frozen.witness else ""
    lines = ["" if work in own else work, own, " · ".join(makers[:4]), witness]
    return list(filter(None, lines)) or [frozen.id]


def _colophon(frozen: Frozen) -> str:
    """So that a reader can have the same text again."""
    layers = "; ".join(f"{layer.title}, revision {layer.revision}" for layer in frozen.layers)
    return (
        f"Edition {frozen.id}, with these layers: {layers}." if layers else f"Edition {frozen.id}."
    )
