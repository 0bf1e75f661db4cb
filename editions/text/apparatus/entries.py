"""An apparatus entry and its readings, as values and as an operation's payload."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

from editions.text.layers.operations import Payload
from editions.text.scanning import Scanned, scan
from editions.text.tokens import Script

LACUNA = "lacuna"  # as a reading's type: the witness is not extant here
_REMARK = "Remark"  # the end of CBETA's types for what a witness says in its margin


class VariantReading(NamedTuple):
    witnesses: tuple[str, ...]
    text: str = ""  # with its punctuation; empty for an omission
    # The stretches of its tokens that are a small-type note. With None it is set as the lemma is.
    notes: tuple[tuple[int, int], ...] | None = None
    type: str = ""
    resp: str = ""
    note: str = ""  # evidence or a comment
    others: bool = False  # witnesses that the entry does not name read this, and not the lemma
    tokens: tuple[str, ...] | None = None  # only where the text alone would give other tokens

    @classmethod
    def of_tokens(
        cls, witnesses: tuple[str, ...], text: str, tokens: list[str], script: Script
    ) -> Self:
        exact = None if scan(text, script).tokens == tokens else tuple(tokens)
        return cls(witnesses, text, tokens=exact)

    @property
    def is_remark(self) -> bool:
        """It reports a remark or a conjecture, and is no witness's text."""
        return self.type.endswith(_REMARK) or not (self.witnesses or self.others)

    def scanned(self, script: Script) -> Scanned:
        if self.tokens is None:
            return scan(self.text, script)
        gaps, done = [], 0
        for token in self.tokens:
            start = self.text.index(token, done)
            gaps.append(self.text[done:start])
            done = start + len(token)
        return Scanned(list(self.tokens), [*gaps, self.text[done:]])


@dataclass(frozen=True, slots=True)
class ApparatusEntry:
    """Its lemma is the span of its operation."""

    readings: tuple[VariantReading, ...] = ()
    witnesses: tuple[str, ...] = ()  # those that are said to read the lemma
    number: str = ""
    resp: str = ""  # who chose the lemma
    notation: str = ""  # the note as it was printed or typed
    note: str = ""
    repeats: str = ""  # the number of the entry whose ＊ stands here
    lead: str = ""  # punctuation at the lemma's two ends that is part of it, such as an elision
    trail: str = ""
    depth: int = 0  # within how many other entries' lemmas its source has it
    continues: bool = False  # it is a further part of a lemma too long for one operation
    replaces: str = ""  # the id of an entry that no longer counts; with no readings, it is struck

    @classmethod
    def of(cls, payload: Payload) -> Self:
        readings = tuple(map(_reading, payload.get("readings", ())))
        witnesses = tuple(payload.get("witnesses", ()))
        return cls(**{**payload, "readings": readings, "witnesses": witnesses})

    def payload(self) -> dict[str, Any]:
        """Without what is empty."""
        fields = {name: value for name in self.__slots__ if (value := getattr(self, name))}
        fields["readings"] = list(map(_payload, self.readings))
        return fields | ({"witnesses": list(self.witnesses)} if self.witnesses else {})

    @property
    def sigla(self) -> tuple[str, ...]:
        named = (siglum for reading in self.readings for siglum in reading.witnesses)
        return tuple(dict.fromkeys([*self.witnesses, *named]))

    def own_reading(self, siglum: str) -> VariantReading | None:
        """The first that names the witness."""
        named = (each for each in self.readings if siglum in each.witnesses)
        return next((each for each in named if not each.is_remark), None)

    def reading_of(self, siglum: str) -> VariantReading | None:
        """What the witness has here; None for the lemma."""
        if (own := self.own_reading(siglum)) or siglum in self.witnesses:
            return own
        return next((each for each in self.readings if each.others), None)

    def without_presumption(self) -> Self:
        """For a witness collated in full, which is not presumed to agree with a printed base."""
        readings = (
            each._replace(others=each.others and not each.witnesses) for each in self.readings
        )
        return replace(self, readings=tuple(readings))

    def continuation(self) -> Self:
        """For the rest of a long lemma, whose readings stand whole in its first part."""
        readings = tuple(
            VariantReading(each.witnesses, type=each.type, others=each.others)
            for each in self.readings
            if not each.is_remark
        )
        return type(self)(readings, self.witnesses, self.number, depth=self.depth, continues=True)


def _reading(data: Payload) -> VariantReading:
    fields = {**data, "witnesses": tuple(data["witnesses"])}
    if "notes" in data:
        fields["notes"] = tuple((start, end) for start, end in data["notes"])
    if "tokens" in data:
        fields["tokens"] = tuple(data["tokens"])
    return VariantReading(**fields)


def _payload(reading: VariantReading) -> dict[str, Any]:
    data: dict[str, Any] = {"witnesses": list(reading.witnesses), "text": reading.text}
    if reading.notes is not None:
        data["notes"] = list(map(list, reading.notes))
    if reading.tokens is not None:
        data["tokens"] = list(reading.tokens)
    said = ("type", "resp", "note", "others")
    return data | {name: value for name in said if (value := getattr(reading, name))}
