"""A book as a LaTeX file for reledmac, to be compiled with XeLaTeX."""

import re
import textwrap
from collections.abc import Iterable, Iterator
from importlib.resources import files

from editions.formats.frozen import Frozen
from editions.formats.printed.book import Book, PrintOptions, Style
from editions.formats.printed.composing import compose
from editions.formats.printed.design import DESIGNS
from editions.formats.printed.fonts import LATIN, SPARES, Fonts, han_families
from editions.formats.printed.glyphs import check_glyphs
from editions.formats.printed.latex.escaping import tex
from editions.formats.printed.latex.numbered import NumberedText, shortened
from editions.formats.printed.writing import is_wide, runs_of
from editions.formats.problems import Warnings
from editions.text.tokens import Script

_CODES_AT_ONCE = 64  # TeX copies the rest of a list for each item
_FAMILY = re.compile(r"[A-Za-z][A-Za-z0-9 .-]*")


def write_latex(frozen: Frozen, options: PrintOptions, warnings: Warnings) -> Iterator[str]:
    book = compose(frozen, options)
    families = check_glyphs(book, frozen.text, Fonts(frozen.language), warnings)
    needed = {"‖"}
    body = list(_front_matter(book, needed))
    if book.blocks:  # a witness may lack all of the text
        body += ["\\krxtext\n\\beginnumbering\n", *NumberedText(book, needed).lines()]
        body += ["\\endnumbering\n"]
    body += [f"\\krxcolophon{{{tex(runs_of(book.colophon), needed)}}}\n"]
    yield (files(__name__) / "preamble.tex").read_text("utf-8")
    yield from _settings(book, needed, families.values())
    yield from ["\n\\begin{document}\n", *body, "\\end{document}\n"]


def _settings(book: Book, needed: set[str], families: Iterable[str]) -> Iterator[str]:
    """Fonts are chosen when the file is compiled, for that may be on another machine."""
    design, (serif, sans) = DESIGNS[book.script], han_families(book.language)
    wide = sorted(char for char in needed if is_wide(char))
    narrow = sorted(char for char in needed if not is_wide(char) and not char.isascii())
    spares = dict.fromkeys([*SPARES, *filter(_FAMILY.fullmatch, families)])
    yield f"\n\\krxchoose\\krxmainfont{_listed([LATIN[0], 'EBGaramond-Regular.otf', *LATIN[1:]])}"
    if wide:
        yield f"\\krxchoose\\krxhanfont{_listed(serif)}\\krxchoose\\krxsiglafont{_listed(sans)}"
    yield f"\\renewcommand\\krxspares{_listed(spares)}"
    for font, chars in ((r"\rmfamily", narrow), (r"\krxchinese", wide)):
        for start in range(0, len(chars), _CODES_AT_ONCE):
            codes = (f"{ord(char):04X}" for char in chars[start : start + _CODES_AT_ONCE])
            yield f"\\krxneeds{{{font}}}{_listed(codes)}"
    yield f"\\renewcommand\\krxleading{{{design.leading}}}\n"
    yield f"\\renewcommand\\krxnoteleading{{{design.note_leading}}}\n"
    yield f"\\renewcommand\\krxindent{{{design.indent}pt}}\n"
    yield "\\renewcommand\\krxface{\\krxchinese}\n" * (book.script is Script.HAN)
    yield "\\krxownnumbers\n" * book.keeps_lines
    yield f"\\Xlemmaseparator{{{tex(runs_of(book.separator), needed)}}}\n"
    yield "\\Xbeforelemmaseparator{0.25em}\n" * book.separator[0].isspace()
    both = len({note.series for note in book.footnotes}) > 1
    for series, share in zip("AB", (0.27, 0.52) if both else (0.82, 0.82), strict=True):
        yield f"\\Xmaxhnotes[{series}]{{{share}\\textheight}}\n"
    yield "\\Xarrangement{paragraph}\n"


def _listed(names: Iterable[str]) -> str:
    return "{" + textwrap.fill(", ".join(names), 96, break_on_hyphens=False) + "}\n"


def _front_matter(book: Book, needed: set[str]) -> Iterator[str]:
    def said(text: str, style: Style = Style.PLAIN) -> str:
        return tex(runs_of(text, style), needed)

    head = tex(shortened(book.title), needed)
    yield f"\\thispagestyle{{opening}}\\markboth{{{head}}}{{{head}}}\n"
    yield "\\vspace*{80pt}\n" * book.has_title_page
    yield f"\\krxtitle{{{said(book.title)}}}\n"
    yield from (f"\\krxsubtitle{{{said(subtitle)}}}\n" for subtitle in book.subtitles)
    if book.sigla:
        widest = max((s.printed for s in book.sigla), key=lambda s: len(s) + sum(map(is_wide, s)))
        yield f"\\begin{{krxsigla}}{{{said(widest, Style.SIGLUM)}}}\n"
        for siglum, name in book.sigla:
            yield f"\\item[{{{said(siglum, Style.SIGLUM)}}}] {said(name)}\n"
        yield "\\end{krxsigla}\n"
    yield from (f"\\krxremark{{{said(remark)}}}\n" for remark in book.remarks)
    yield "\\clearpage\n" if book.has_title_page else "\\vskip24pt\n"
