"""The numbered text in reledmac's markup, with its two series of notes."""

from collections import defaultdict
from collections.abc import Iterator

from editions.formats.printed.book import Block, Book, Footnote, Run, Series, Shape, Style
from editions.formats.printed.latex.escaping import TexWriter, tex
from editions.formats.printed.writing import OPENING_QUOTES, clusters, is_wide, may_break, runs_of
from editions.text.tokens import Script

_SERIES = {Series.NOTES: r"\Afootnote", Series.APPARATUS: r"\Bfootnote"}
_SHAPES = {
    Shape.HEADING: r"\krxheading",
    Shape.PROSE: r"\krxprose",
    Shape.VERSE: r"\krxverse",
    Shape.LINE: r"\krxline",
}
_QUOTES = [[Run(quote)] for quote in OPENING_QUOTES]
_SECTION = 3000  # tokens; reledmac's time grows with the square of a section's length
_DEEPEST = 6  # TeX's groups are limited
_PIECE = 140  # letters, of which a Chinese character counts as two
_LONGEST_HEAD = 48


def shortened(title: str) -> list[Run]:
    """For a running head."""
    first, *rest = _pieces(runs_of(title), _LONGEST_HEAD)
    return first + [Run("…")] * bool(rest)


class NumberedText:
    def __init__(self, book: Book, needed: set[str]) -> None:
        self.book, self.needed = book, needed
        self.notes: dict[int, list[Footnote]] = defaultdict(list)  # by their first tokens
        for note in sorted(book.footnotes, key=lambda note: -note.last):
            self.notes[note.first].append(note)
        self.labelled = {tp for n in book.footnotes if n.rivals for tp in (n.first, *n.rivals)}

    def lines(self) -> Iterator[str]:
        previous, held = None, 0
        for block in self.book.blocks:
            if (held := held + len(block.span)) > _SECTION and previous:
                yield "\\pausenumbering\\resumenumbering\n"
                held = len(block.span)
            if previous and previous.shape is Shape.HEADING:
                yield "\\krxafterheading\n"
            elif previous and block.shape is Shape.HEADING:
                yield "\\krxbeforeheading\n"
            elif previous and block.opens and {block.shape, previous.shape} - {Shape.PROSE}:
                yield "\\krxstanza\n"
            if block.title:
                yield f"\\markright{{{tex(shortened(block.title), self.needed)}}}\n"
            goes_on = block.shape is Shape.PROSE and not block.opens
            shape = r"\krxgoeson" if goes_on else _SHAPES[block.shape]
            shape += r"\krxoverhang" * block.may_overhang
            yield f"\\pstart{shape}{{}}{self._block(block)}%\n\\pend\n"
            previous = block

    def _block(self, block: Block) -> str:
        out = TexWriter(self.needed, chinese=self.book.script is Script.HAN)
        if block.number:
            number = rf"\krxnumber{{{self._tex(block.number)}}}"
            out.opening(number if block.shape is Shape.LINE else "")
        if block.shape is Shape.VERSE and block.cells[0].runs[:1] in _QUOTES:
            out.opening(r"\krxhang{}")
        opened: list[tuple[int, str]] = []  # the last token of each \edtext, and its notes
        for tp, runs, label in block.cells:
            if label:
                command, tick = ("page", "bar") if label.page else ("sourceline", "tick")
                out.opening(rf"\krx{tick}{{}}" * (tp > block.span.start))
                out.opening(rf"\krx{command}{{{self._tex(label.text)}}}")
            beginning = ""
            for note in self.notes.get(tp, ()):
                # A lemma that leaves its paragraph, or the lemma around it, is found by labels.
                last = min(note.last, opened[-1][0] if opened else block.span.end - 1)
                apart = not note.key and (last < note.last or len(opened) == _DEEPEST)
                if apart:
                    self.labelled |= {note.first, note.last}
                said = rf"\xxref{{t{note.first}}}{{t{note.last}}}" * apart + self._note(note)
                if len(opened) == _DEEPEST:
                    beginning += rf"\edtext{{}}{{{said}}}"
                else:
                    beginning += r"\edtext{"
                    opened.append((last, said))
            out.opening(beginning + rf"\edlabel{{t{tp}}}" * (tp in self.labelled))
            out.write(runs)
            while opened and opened[-1][0] == tp:
                out.closing(f"}}{{{opened.pop()[1]}}}")
        return out.finish()

    def _note(self, note: Footnote) -> str:
        command, lemma = _SERIES[note.series], tex(note.lemma, self.needed)
        options = ["nonum"] * bool(note.key) + ["nosep"] * (not note.separated)
        if note.key:
            lemma = rf"\krxkey{{{self._tex(note.key)}}}{lemma}"
        if note.rivals:
            before = ",".join(f"t{tp}" for tp in note.rivals if tp < note.first)
            after = ",".join(f"t{tp}" for tp in note.rivals if tp > note.first)
            lemma += rf"\krxwhich{{t{note.first}}}{{{before}}}{{{after}}}"
        first, *rest = (tex(piece, self.needed) for piece in _pieces(note.body, _PIECE))
        chosen = f"[{','.join(options)}]" if options else ""
        further = f"\\krxmore}}%\n\\lemma{{}}{command}[nonum,nosep]{{\\krxpiece{{}}"
        return rf"\lemma{{{lemma}}}{command}{chosen}{{{further.join([first, *rest])}}}"

    def _tex(self, text: str) -> str:
        return tex(runs_of(text), self.needed)


def _pieces(runs: list[Run], size: int) -> list[list[Run]]:
    """Cut where a line could end, or failing that anywhere. A space goes with what follows."""
    pieces: list[list[Run]] = [[]]
    length, last = 0, " "
    for text, style in runs:
        for cluster in [text] if style >= Style.SIGLUM else clusters(text):
            can = cluster == " " or (last != " " and may_break(last, cluster[0]))
            if length > size * (1 if can else 1.5):
                pieces.append([])
                length = 0
            pieces[-1].append(Run(cluster, style))
            length, last = length + sum(1 + is_wide(char) for char in cluster), cluster[0]
    return pieces
