"""A book as PDF.

Typst has neither run-in footnotes nor a second series of them, so lines and pages are broken here,
by the fonts' own measures. Typst is handed the finished pages as data, and embeds the fonts.
"""

import json
import tempfile
import unicodedata
from collections.abc import Callable
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path

from editions.formats.frozen import Frozen
from editions.formats.printed import design
from editions.formats.printed.book import PrintOptions
from editions.formats.printed.composing import compose
from editions.formats.printed.fonts import Face, Fonts
from editions.formats.printed.glyphs import check_glyphs
from editions.formats.printed.pdf.boxes import Measurer
from editions.formats.printed.pdf.drawing import Draughtsman, Sheet
from editions.formats.printed.pdf.galley import Galley
from editions.formats.printed.pdf.pages import Paginator
from editions.formats.printed.writing import is_wide, plain, runs_of
from editions.formats.problems import SourceError, Warnings


class MissingExtra(Exception):
    """The message says what to install."""


def require_typst() -> None:
    if find_spec("typst") is None:
        raise MissingExtra("PDF needs the typst package: pip install 'krxsite[pdf]'")


def write_pdf(
    frozen: Frozen,
    options: PrintOptions,
    warnings: Warnings,
    report: Callable[[int, int], object] = lambda done, total: None,
) -> bytes:
    """`report` is told how many lines are on their pages. Raises `MissingExtra`."""
    require_typst()
    return _compiled(*_laid_out(frozen, options, warnings, report))


def _laid_out(
    frozen: Frozen, options: PrintOptions, warnings: Warnings, report: Callable[[int, int], object]
) -> tuple[str, list[Sheet]]:
    book, fonts = compose(frozen, options), Fonts(frozen.language)
    check_glyphs(book, frozen.text, fonts, warnings)
    galley = Galley(book, Measurer(fonts))
    draughtsman, sheets, done = Draughtsman(galley), [], 0
    for number, page in enumerate(Paginator(galley).pages(), 1):
        sheets.append(draughtsman.draw(page, number))
        report(done := done + len(page.slugs), len(galley.slugs))
    return plain(runs_of(book.title)), sheets


def _compiled(title: str, sheets: list[Sheet]) -> bytes:
    import typst

    styles: dict[tuple[Face, float, bool], int] = {}
    drawn = [
        {
            "pieces": [
                (
                    round(piece.x, 2),
                    round(piece.y, 2),
                    styles.setdefault((piece.face, piece.size, wide), len(styles)),
                    round(piece.tracking, 3),
                    wide and unicodedata.category(piece.text[0])[0] == "P",
                    piece.text,
                )
                for piece in sheet.pieces
                for wide in [is_wide(piece.text[0])]
            ],
            "rules": sheet.rules,
            "bookmarks": [(y, level, plain(runs_of(name))) for y, level, name in sheet.bookmarks],
        }
        for sheet in sheets
    ]
    folders = sorted({str(face.path.parent) for face, _, _ in styles})
    fonts = typst.Fonts(
        include_system_fonts=False, include_embedded_fonts=False, font_paths=folders
    )
    # Typst has its own way to name a font's family.
    known = {(Path(each.path or "").resolve(), each.index): each for each in fonts.fonts()}
    named = []
    for face, size, wide in styles:
        if (info := known.get((face.path.resolve(), face.index))) is None:
            raise SourceError(face.path.name, "Typst cannot read this font; mend or remove it")
        named.append((info.family, info.style, face.weight or info.weight, size, not wide))
    page = {"width": design.WIDTH, "height": design.HEIGHT}
    data = json.dumps(
        {"title": title, **page, "styles": named, "sheets": drawn}, ensure_ascii=False
    )
    template = (files(__name__) / "sheets.typ").read_bytes()
    with tempfile.TemporaryDirectory(prefix="krx-") as nothing:  # all that Typst could read
        compiler = typst.Compiler(root=nothing, font_paths=fonts, sys_inputs={"book": data})
        pdf = compiler.compile(template, format="pdf", pdf_tags=False)
    assert isinstance(pdf, bytes)
    return pdf
