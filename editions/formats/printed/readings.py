"""What an apparatus entry says behind its lemma."""

from dataclasses import replace
from itertools import groupby

from editions.formats.printed.book import Run, Style
from editions.formats.printed.quoting import Quoter
from editions.formats.printed.sigla import Sigla
from editions.formats.printed.writing import NO_BREAK_SPACE, runs_of
from editions.text.apparatus.entries import LACUNA, ApparatusEntry, VariantReading
from editions.text.apparatus.notation import print_entry
from editions.text.apparatus.notation_clauses import (
    CONJECTURE,
    CORRECTION,
    DISPLACED,
    TRANSPOSITION,
    VARIANT,
)
from editions.text.leiden.placing import Sign
from editions.text.leiden.signs import ALTERNATIVES
from editions.text.span import Span
from editions.text.tokens import Role

# The editor's words, and how the front matter explains those that a book uses.
ABBREVIATIONS = {
    "【三】": "宋, 元 and 明",
    "add.": "adds",
    "adn.": "a remark, not the text",
    "cett.": "all others",
    "coni.": "a conjecture",
    "corr.": "a correction that the witness notes",
    "corr. ex": "written over",
    "in nota": "as a small-type note",
    "in textu": "as main text",
    "l.": "read, in the regular spelling",
    "lac.": "is not extant here",
    "om.": "omits",
    "praem.": "puts before it",
    "trad.": "as it is written",
    "transp.": "has it elsewhere",
    "v.l.": "a variant that the witness notes",
}
_HIDDEN = {"sic": "trad.", "reg": "l.", "del": "corr. ex"}
_REMARKS = {VARIANT: "v.l.", CORRECTION: "corr.", CONJECTURE: "coni."}


class Readings:
    def __init__(self, quoter: Quoter, sigla: Sigla) -> None:
        self.text, self.script, self.quote = quoter.text, quoter.script, quoter.quote
        self.sigla = sigla
        self.used: set[str] = set()

    def body(self, entry: ApparatusEntry, span: Span, lemma: Span) -> list[Run]:
        """`lemma` has whole words, or for an addition the word beside it."""
        # A witness can be named for a reading that the text has since taken up.
        same = [each for each in entry.readings if self._is_lemma(each, span)]
        same = same if len(same) < len(entry.readings) else []
        named = (*entry.witnesses, *(siglum for each in same for siglum in each.witnesses))
        positive = any(reading.others for reading in entry.readings)
        agreeing = tuple(
            s for s in dict.fromkeys(named) if positive or s not in self.sigla.followed
        )
        others = self._merged([each for each in entry.readings if each not in same])
        parts = [self.reading(each, span, lemma) for each in others]
        if span and agreeing:
            parts.insert(0, self.sigla.runs(agreeing)[1:])
        elif span and entry.resp and not entry.witnesses:
            parts.insert(0, runs_of(entry.resp, Style.ITALIC))
        runs = [run for part in parts for run in [Run("; "), *part]][1:]
        return runs + _comment(entry)

    def in_taisho_notation(self, entry: ApparatusEntry, span: Span, lemma: Span) -> list[Run]:
        readings = tuple(
            each._replace(witnesses=tuple(self.sigla.printed.get(s, s) for s in each.witnesses))
            for each in entry.readings
        )
        tokens = [token.text for token in self.text.tokens(span)]
        after = not span and span.start == lemma.end
        beside = self.text.text(lemma, punctuation=False) if after else ""
        written = beside + print_entry(replace(entry, readings=readings), tokens)
        self.used |= {"【三】"} if "【三】" in written else set()
        return runs_of(written) + _comment(entry)

    def behind(self, sign: Sign, lemma: Span) -> list[Run]:
        """What a Leiden sign keeps out of the text, which an edition gives in its apparatus."""
        head = self.quote(Span(lemma.start, sign.span.start))
        tail = self.quote(Span(sign.span.end, lemma.end))
        parts = []
        for field, word in _HIDDEN.items():
            if hidden := sign.payload.get(field):
                words = runs_of(head + hidden.replace(ALTERNATIVES, f"{tail} / {head}") + tail)
                first, second = (words, self.said(word))[:: 1 if field == "sic" else -1]
                parts += [Run("; "), *first, Run(NO_BREAK_SPACE), *second]
        return parts[1:]

    def _merged(self, readings: list[VariantReading]) -> list[VariantReading]:
        """A witness that has the passage elsewhere is named with those that read the same here."""
        sigla: dict[VariantReading, tuple[str, ...]] = {}
        for each in readings:
            kind = "" if each.type == DISPLACED else each.type
            key = each._replace(witnesses=(), type=kind, resp="" if each.witnesses else each.resp)
            sigla[key] = self.sigla.joined(sigla.get(key, ()), each.witnesses)
        return [each._replace(witnesses=witnesses) for each, witnesses in sigla.items()]

    def _is_lemma(self, reading: VariantReading, span: Span) -> bool:
        if reading.type or reading.note or reading.others or not (reading.witnesses and span):
            return False
        plain = not reading.notes and Role.NOTE not in self.text.roles[span.start : span.end]
        return plain and reading.text == self.text.text(span, punctuation=False)

    def reading(self, reading: VariantReading, span: Span, lemma: Span) -> list[Run]:
        words = self.words(reading, span, lemma)
        if reading.type == LACUNA and not reading.text.strip():
            words = self.said("lac.")
        elif reading.type == TRANSPOSITION and not reading.text.strip():
            words = self.said("transp.")
        elif reading.is_remark and reading.witnesses:
            words = [*words, Run(" "), *self.said(_REMARKS.get(reading.type, "adn."))]
        runs = words + self.sigla.runs(reading.witnesses)
        # That the others read as the printed base does is the rule of such an apparatus.
        if reading.others and not set(reading.witnesses) & set(self.sigla.followed):
            runs += [Run(" "), *self.said("cett.")]
        elif not reading.witnesses and reading.resp:
            conjecture = [Run(" "), *self.said("coni.")] if reading.type.startswith("conj") else []
            runs += [*conjecture, *runs_of(f" {reading.resp}", Style.ITALIC)]
        return runs + self.aside(reading.note)

    def words(self, reading: VariantReading, span: Span, lemma: Span) -> list[Run]:
        text, written = self.text, reading.text.strip()
        if (
            not span
            and span.start == lemma.end
            and written
            and not reading.scanned(self.script).tokens
        ):
            return runs_of(self.quote(lemma) + written)  # other punctuation
        if not span and span.start in (lemma.start, lemma.end):
            if not written:
                return self.said("om.")
            verb = self.said("add." if span.start == lemma.end else "praem.")
            return [*verb, Run(NO_BREAK_SPACE), *self.with_notes(reading)]
        # A reading for a part of a word is shown in the whole word.
        head = self.quote(Span(lemma.start, span.start))
        tail = self.quote(Span(span.end, lemma.end))
        if head or tail:
            return runs_of(head + reading.text + tail)
        if not written:
            return self.said("om.")
        tokens = reading.scanned(self.script).tokens
        small = Role.NOTE in text.roles[span.start : span.end]
        if "".join(tokens) == text.text(span, punctuation=False):
            if reading.notes == ((0, len(tokens)),):
                return self.said("in nota")
            if reading.notes == () and small:
                return self.said("in textu")
        return self.with_notes(reading)

    def with_notes(self, reading: VariantReading) -> list[Run]:
        """Among small sigla small type would not tell, so a note stands in brackets as well."""
        if not reading.notes:
            return runs_of(reading.text.strip())
        tokens, gaps = reading.scanned(self.script)
        small = {index for start, end in reading.notes for index in range(start, end)}
        runs = runs_of(gaps[0].lstrip())
        for is_note, indexes in groupby(range(len(tokens)), small.__contains__):
            part = "".join(tokens[index] + gaps[index + 1] for index in indexes)
            runs += [Run("("), *runs_of(part, Style.SMALL), Run(")")] if is_note else runs_of(part)
        return runs

    def said(self, abbreviation: str) -> list[Run]:
        self.used.add(abbreviation)
        return [Run(abbreviation, Style.ITALIC)]

    def aside(self, note: str) -> list[Run]:
        return runs_of(f" ({note})") if note else []

    def remark(self) -> str:
        explained = (f"{word} = {ABBREVIATIONS[word]}" for word in sorted(self.used))
        return f"{'; '.join(explained)}." if self.used else ""


def _comment(entry: ApparatusEntry) -> list[Run]:
    """On the whole entry, so not in brackets as one on its last reading is."""
    return runs_of(f" — {entry.note}") if entry.note else []
