"""Apparatus entries as HTML: beside their rows in the sheet, and in the pane."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

from django.utils.safestring import SafeString

from editions.layers.placing import Placed
from editions.text.apparatus.entries import LACUNA, VariantReading
from editions.text.apparatus.gathering import entries_among
from editions.text.apparatus.notation_clauses import CORRECTION, DISPLACED, TRANSPOSITION, VARIANT
from editions.text.apparatus.placing import Marked, PlacedEntry
from editions.text.apparatus.sigla import Witness
from editions.text.excerpts import Excerpts
from editions.text.leiden.placing import Sign
from editions.text.leiden.printing import lines_of, runs_on
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import Script
from krxsite.reader.markup import token_html

# A longer lemma is not marked in the text, for it would hide the short ones within it.
LONGEST_MARKED = {Script.HAN: 24, Script.ALPHABETIC: 120}
# In tokens, beyond which only the two ends are shown.
_LONGEST_LEMMA = {Script.HAN: 8, Script.ALPHABETIC: 40}
_LONGEST_READING = {Script.HAN: 40, Script.ALPHABETIC: 200}
_REMARKS = {VARIANT: "v.l.", CORRECTION: "corr.", "sic": "sic"}
_REMARKS |= {DISPLACED: "al. loc.", TRANSPOSITION: "transp."}


def entries_on(
    passage: Passage, marks: Iterable[Placed], script: Script, witness: Witness | None
) -> list[PlacedEntry]:
    # In a witness every lemma differs from the text, and not because a reading was taken up.
    return entries_among(marks, script, None if witness else Excerpts([passage]), witness)


def anchor_of(entry: Marked) -> int:
    """An entry stands where its lemma begins, and an addition with the token before it."""
    return max(entry.span.start - (not entry.span and not entry.operation.size), 0)


def by_row(entries: Iterable[PlacedEntry], rows: Sequence[Span]) -> dict[int, list[PlacedEntry]]:
    starts, found = [row.start for row in rows], dict[int, list[PlacedEntry]]()
    for each in entries:
        found.setdefault(max(bisect_right(starts, anchor_of(each)) - 1, 0), []).append(each)
    return found


@dataclass
class EntrySetter:
    passage: Passage
    script: Script
    witnesses: Sequence[Witness]
    witness: str = ""  # that is being read
    signs: Sequence[Sign] = ()

    def entry(self, placed: PlacedEntry) -> str:
        entry = placed.entry
        # Who agrees with the text goes without saying, unless the printed base does not.
        telling = entry.witnesses[1:] or any(each.others for each in entry.readings)
        lemma = f"<b>{self.lemma(placed)}</b>{self.sigla(entry.witnesses if telling else ())}"
        own = entry.reading_of(self.witness) if self.witness else None
        readings = (
            f'<span class="rdg{" own" * (each is own)}">{self.wording(placed, each)}'
            f"{self.sigla(each.witnesses)}{self.credit(each)}</span>"
            for each in entry.readings
        )
        return f'<span class="entry">{lemma}<i>]</i> {" ".join(readings)}</span>'

    def lemma(self, placed: PlacedEntry) -> SafeString:
        passage, span = self.passage, placed.span
        if self.is_addition(placed):
            beside = self.beside(placed)
            return SafeString(self.text(VariantReading((), beside), _LONGEST_LEMMA))
        words, in_view = placed.operation.quote, span and span.within(passage.span) == span
        signs = [s._replace(span=s.span.within(span)) for s in self.signs if s.span.overlaps(span)]
        if signs and in_view and not self.witness:
            lines = lines_of(passage.slice(span), signs, self.script)
            words = "".join(line.text + ("|" if line.runs_on else " ") for line in lines)
        elif (in_view and not self.witness and self.script is Script.ALPHABETIC) or (
            span and not self.witness and passage.may_be_revised(span)
        ):
            words = passage.words(span)
        whole = VariantReading(
            (), self.in_word(placed, placed.entry.lead + words + placed.entry.trail)
        )
        return SafeString("…" * placed.entry.continues + self.text(whole, _LONGEST_LEMMA))

    def is_addition(self, placed: PlacedEntry) -> bool:
        omitted = self.witness and placed.operation.size  # by the witness that is being read
        return not (placed.span or omitted or placed.entry.trail)

    def beside(self, placed: PlacedEntry) -> str:
        """The word before an addition. In a witness that may be the addition itself."""
        tp, text = placed.span.start - 1, Excerpts([self.passage])
        if self.witness or tp not in self.passage.span:
            return "…"
        word = Span(tp, tp + 1) if self.script is Script.HAN else text.word_at(tp)
        return self.passage.words(Span(word.start, tp + 1))

    def in_word(self, placed: PlacedEntry, text: str) -> str:
        """With a hyphen where the lemma is only a part of its word."""
        passage, span = self.passage, placed.span
        if self.script is Script.HAN or self.witness or not span:
            return text
        opens, ends = (runs_on(passage, gap, self.script) for gap in (span.start, span.end))
        return (
            "-" * (opens and not placed.entry.lead)
            + text
            + "-" * (ends and not passage.after.get(span.end - 1))
        )

    def is_cut(self, reading: VariantReading) -> bool:
        return len(reading.scanned(self.script).tokens) > _LONGEST_READING[self.script]

    def wording(self, placed: PlacedEntry, reading: VariantReading) -> SafeString:
        if reading.text.strip():
            html = self.text(reading, _LONGEST_READING)
            if self.is_addition(placed):
                html = f'<i lang="la">add.</i> {html}'
            elif reading.notes == () and reading.text == placed.operation.quote:
                html += ' <i lang="en">as main text</i>'
        elif placed.entry.continues:
            html = '<i lang="en">as above</i>'
        else:
            html = f'<i lang="la">{"lac." if reading.type == LACUNA else "om."}</i>'
        remark = _REMARKS.get(reading.type)
        return SafeString(f'{html} <i lang="la">{remark}</i>' if remark else html)

    def text(self, reading: VariantReading, longest: dict[Script, int] | None) -> str:
        tokens, gaps = reading.scanned(self.script)
        parts = [
            token_html(token) + escape(gap) for token, gap in zip(tokens, gaps[1:], strict=True)
        ]
        for start, end in reading.notes or ():
            parts[start:end] = [f"<small>{part}</small>" for part in parts[start:end]]
        if longest and len(parts) > longest[self.script]:
            half = longest[self.script] // 2 - 1
            head, tail = "".join(parts[:half]), "".join(parts[-half:])
            if self.script is Script.ALPHABETIC:  # without the words that are cut
                head, tail = _whole_words(parts[:half], parts[-half:])
            parts = [head, "…", tail]
        return (escape(gaps[0]) + "".join(parts)).strip()

    def sigla(self, sigla: Iterable[str]) -> str:
        names = {each.siglum: each.name for each in self.witnesses}
        return "".join(
            f' <abbr title="{escape(names.get(each, ""))}">{escape(each)}</abbr>' for each in sigla
        )

    def credit(self, reading: VariantReading) -> str:
        """A conjecture has its author in the place of witnesses."""
        return (
            f" <cite>{escape(reading.resp)}</cite>"
            if reading.resp and not reading.witnesses
            else ""
        )


def _whole_words(head: list[str], tail: list[str]) -> tuple[str, str]:
    ends = [[n + 1 for n, part in enumerate(each) if part.endswith(" ")] for each in (head, tail)]
    first, last = max(ends[0], default=len(head)), min(ends[1], default=0)
    return "".join(head[:first]), " " + "".join(tail[last:])
