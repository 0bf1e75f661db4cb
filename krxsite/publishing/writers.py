"""The formats in which one edition is published, for the command and the site alike."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from editions.facsimiles.register import described_in
from editions.formats.epidoc.writer import write_epidoc
from editions.formats.files import File
from editions.formats.mandoku_writer import write_mandoku
from editions.formats.printed.book import PrintOptions
from editions.formats.printed.latex import write_latex
from editions.formats.printed.pdf import write_pdf
from editions.formats.problems import Warnings
from editions.formats.tei.findings import report_contradiction
from editions.formats.tei.writer import write_tei
from editions.layers.freezing import freeze
from editions.layers.stacks import Stack
from editions.text.apparatus.placing import contradictions
from krxsite.publishing.models import Output


class Order(NamedTuple):
    """All that decides what is written."""

    stack: Stack
    output: Output
    options: PrintOptions  # with its part counted in the base text


def files_of(
    order: Order,
    warnings: Warnings,
    report: Callable[[int, int], object] = lambda done, total: None,
) -> list[File]:
    """Raises `Conflicts` and `MissingExtra`."""
    frozen, options = freeze(order.stack), order.options
    frozen.glyphs = described_in(frozen.text, order.stack.edition.work)
    if options.part is not None:
        options = replace(options, part=frozen.text.numbering.span(options.part))
    if order.output is not Output.MANDOKU:
        for found in contradictions(frozen.entries):
            report_contradiction(warnings, frozen.id, None, found, frozen.text, frozen.script)

    def single(suffix: str, content: bytes | Iterable[str]) -> list[File]:
        data = content if isinstance(content, bytes) else "".join(content).encode()
        return [File(frozen.id + suffix, data, frozen.id)]

    match order.output:
        case Output.PDF:
            return single(".pdf", write_pdf(frozen, options, warnings, report))
        case Output.LATEX:
            return single(".tex", write_latex(frozen, options, warnings))
        case Output.TEI:
            return single(".xml", write_tei(frozen, warnings))
        case Output.EPIDOC:
            return single(".xml", write_epidoc(frozen, warnings))
        case Output.MANDOKU:
            return write_mandoku(frozen, warnings)
