"""Writes marks for flat TEI: a sign as an element where it nests, and all else between anchors."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping

from editions.formats.epidoc.elements import element_of, unsaid
from editions.formats.frozen import Annotation, Frozen
from editions.formats.hypereidoc.features import write_features
from editions.formats.hypereidoc.markup import escaped, leaf, tag
from editions.formats.tei.entries import OTHERS
from editions.formats.tei.flat_header import Header
from editions.formats.tei.flat_names import CONTINUED, DEPTH, LEADING, MAIN_TEXT, as_word
from editions.text.apparatus.entries import VariantReading
from editions.text.apparatus.placing import ENTRY, WITNESS, PlacedEntry
from editions.text.characters import SCANNERS
from editions.text.layers.operations import Operation
from editions.text.layers.points import Side
from editions.text.leiden.placing import signs_among
from editions.text.leiden.signs import BLANK_TOKEN, KIND, LOST_TOKEN, rank_of
from editions.text.span import Span

# The signs whose elements can hold others, and those that stand in the place of one token.
ENCLOSING = {"restored", "omitted", "understood", "earlier", "superfluous", "erased", "added"}
ENCLOSING |= {"unclear", "correction", "number", "ligature"}
REPLACING = {"gap": LOST_TOKEN, "space": BLANK_TOKEN}
_EXPANSION = "abbreviation"  # its element holds nothing but letters
_ENTITY = re.compile(r"&([A-Za-z][A-Za-z0-9_-]*);")
_USUAL_ATTRIBUTES = {"rend", "reason", "evidence"}


class MarkWriter:
    """`cuts` are the gaps that no element can cross, and `stops` those that have a milestone."""

    def __init__(self, frozen: Frozen, header: Header, cuts: list[int], stops: list[int]) -> None:
        self.frozen, self.header = frozen, header
        self.opening: dict[int, str] = {}  # what stands right before a token
        self.closing: dict[int, str] = {}  # and right after it
        self.instead: dict[int, str] = {}
        self.starts: set[int] = set()  # the tokens that have an anchor before them
        self.ends: set[int] = set()
        self._leaves = sorted(each.span.end for each in frozen.leaves)
        layers = {each.operation.id: each.layer for each in frozen.annotations}
        self.entries = [self._entry(each, layers[each.operation.id]) for each in frozen.entries]
        standing = {sign.operation.id for sign in signs_among(frozen.annotations) if sign.operation}
        signs = [each for each in frozen.annotations if each.operation.id in standing]
        others = (e for e in frozen.annotations if e.operation.kind not in (ENTRY, WITNESS, KIND))
        apart = sorted([*self._nest(signs, cuts, stops), *others], key=lambda each: each.span)
        self.notes = list(map(self._note, apart))

    def token(self, text: str, extras: Mapping[str, str]) -> str:
        """As `g`, unless it is plain and would be read as one token again."""
        ruby, reading = extras.get("ruby"), as_word(extras.get("kundokuten", ""))
        if named := _ENTITY.fullmatch(text):
            return tag("g", ref=self.header.character(named[1]), n=ruby, rend=reading)
        plain = len(text) == 1 and SCANNERS[self.frozen.script].fullmatch(text)
        return text if plain and not (ruby or reading) else leaf("g", text, n=ruby, rend=reading)

    def punctuation(self, text: str) -> str:
        """As `pc`, if some of it could be taken for a token."""
        doubtful = SCANNERS[self.frozen.script].search(text) or re.search(r"[〇⿰-⿻\n]", text)
        return leaf("pc", text) if doubtful else escaped(text)

    def _nest(
        self, signs: list[Annotation], cuts: list[int], stops: list[int]
    ) -> Iterator[Annotation]:
        """Gives elements to as many as it can, and yields the rest."""
        edges = sorted(
            {*stops, *(n for e in self.frozen.annotations for n in (e.span.start, e.span.end))}
        )
        held: list[Span] = []
        closed = 0  # up to here, nothing more can open
        for sign in sorted(signs, key=_outer_first):
            span, payload = sign.span, sign.operation.payload
            held = [each for each in held if each.end > span.start]
            inner = cuts if payload["sign"] in ENCLOSING else edges
            crosses = bisect_right(inner, span.start) != bisect_right(inner, span.end - 1)
            overlaps = span.start < closed or any(each.end < span.end for each in held)
            if crosses or overlaps or not self._has_element(sign):
                yield sign
                continue
            name, attributes = element_of(payload)
            empty = tag(name, **attributes, change=self._change(sign.operation, sign.layer))
            if payload["sign"] in REPLACING:
                self.instead[span.start] = empty
            else:
                self.opening[span.start] = self.opening.get(span.start, "") + empty[:-2] + ">"
                self.closing[span.end - 1] = f"</{name}>" + self.closing.get(span.end - 1, "")
            held.append(span)
            closed = closed if payload["sign"] in ENCLOSING else span.end

    def _has_element(self, sign: Annotation) -> bool:
        payload, span = sign.operation.payload, sign.span
        if not span or unsaid(payload) or payload.get("attributes", {}).keys() - _USUAL_ATTRIBUTES:
            return False
        letters = self.frozen.text.text(span, punctuation=False)
        return payload["sign"] in (*ENCLOSING, _EXPANSION) or letters == REPLACING.get(
            payload["sign"]
        )

    def _change(self, operation: Operation, layer: str) -> str:
        return self.header.change(layer, operation.author)

    def _anchors(self, span: Span, operation: Operation) -> tuple[str, str]:
        length = len(self.frozen.text)
        if not span:
            leads = (operation.start.side is Side.RIGHT and span.start < length) or not span.start
            (self.starts if leads else self.ends).add(span.start - (not leads))
            anchor = f"#s{span.start}" if leads else f"#e{span.start - 1}"
            return anchor, anchor
        # An ordering can put the rest of it anywhere.
        last = min(span.end, self._leaves[bisect_right(self._leaves, span.start)]) - 1
        self.starts.add(span.start)
        self.ends.add(last)
        return f"#s{span.start}", f"#e{last}"

    def _note(self, annotation: Annotation) -> str:
        span, operation, layer = annotation
        payload = {key: value for key, value in operation.payload.items() if key != "replaces"}
        text = escaped(payload.pop("text")) if operation.kind == "note" else ""
        start, end = self._anchors(span, operation)
        return tag(
            "note",
            text + (write_features(payload) if payload else ""),
            type=operation.kind,
            subtype=payload.get("sign"),
            rend=LEADING * _leads(span, operation),
            target=start,
            targetEnd=end,
            change=self._change(operation, layer),
        )

    def _entry(self, placed: PlacedEntry, layer: str) -> str:
        span, entry, operation = placed
        header, text = self.header, self.frozen.text
        lemma = entry.lead + (text.words(span) if span else "") + entry.trail
        parts = [
            tag(
                "lem", escaped(lemma), wit=header.wit(entry.witnesses), resp=header.resp(entry.resp)
            ),
            *map(self._reading, entry.readings),
            leaf("note", entry.notation, type="orig"),
            leaf("note", entry.note),
        ]
        placing = [CONTINUED] * entry.continues + [f"{DEPTH}{entry.depth}"] * bool(entry.depth)
        ends = dict(zip(("from", "to"), self._anchors(span, operation), strict=True))
        return tag(
            "app",
            "".join(parts),
            **ends,
            n=entry.number,
            corresp=as_word(entry.repeats),
            rend=" ".join(placing + [LEADING] * _leads(span, operation)),
            change=self._change(operation, layer),
        )

    def _reading(self, reading: VariantReading) -> str:
        tokens, gaps = reading.scanned(self.frozen.script)
        parts = [self.token(token, {}) for token in tokens]
        for start, end in reading.notes or ():
            parts[start] = '<note place="inline">' + parts[start]
            parts[end - 1] += "</note>"
        written = "".join(escaped(gap) + part for gap, part in zip(gaps, [*parts, ""], strict=True))
        return tag(
            "rdg",
            written + leaf("note", reading.note, type="editorial"),
            wit=self.header.wit(reading.witnesses),
            resp=self.header.resp(reading.resp),
            type=as_word(reading.type),
            n=OTHERS * reading.others,
            rend=MAIN_TEXT * (reading.notes == ()),
        )


def _leads(span: Span, operation: Operation) -> bool:
    return not span and not operation.size and operation.start.side is Side.RIGHT


def _outer_first(sign: Annotation) -> tuple[int, int, tuple[int, int]]:
    return sign.span.start, -sign.span.end, rank_of(sign.operation.payload)
