"""Sorts a layer's readings by what they are, and withdraws many at once."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import chain, compress
from typing import NamedTuple

from django.db import models, transaction

from alignment.engine.apparatus.edits import is_form
from editions.layers.appending import lock
from editions.layers.drafting import Draft
from editions.layers.entries import state_of
from editions.layers.models import Layer, Revision
from editions.layers.permissions import may_keep, require
from editions.layers.revising import write
from editions.layers.stacks import as_made
from editions.library.models import User
from editions.text.apparatus.entries import LACUNA, ApparatusEntry, VariantReading
from editions.text.apparatus.notation_clauses import TRANSPOSITION
from editions.text.apparatus.placing import ENTRY, WITNESS, witnesses_among
from editions.text.characters import LOST
from editions.text.layers.grouping import Group, grouped
from editions.text.layers.operations import Operation, new_id
from editions.text.layers.problems import Invalid
from editions.text.scanning import scan
from editions.text.tokens import Script


class Difference(models.TextChoices):
    OTHER = "other", "Other words"
    FORM = "form", "Mere variant forms"
    OMISSION = "omission", "Omissions"
    ADDITION = "addition", "Additions"
    TRANSPOSITION = "transposition", "Transpositions"
    LACUNA = "lacuna", "Lacunae and lost characters"


class Sorted(NamedTuple):
    """An entry, with what each of its readings is."""

    group: Group  # its operations: more than one if its lemma is long
    entry: ApparatusEntry
    differences: list[Difference]


@dataclass(frozen=True)
class Sieve:
    """What is left empty lets everything through."""

    witness: str = ""
    differences: Collection[str] = ()
    singular: bool = False  # only what no second witness has

    def caught(self, each: Sorted) -> list[bool]:
        """For each reading."""
        readings = each.entry.readings
        return [
            (not self.witness or self.witness in reading.witnesses)
            and (not self.differences or difference in self.differences)
            and (not self.singular or _support(reading, readings) == 1)
            for reading, difference in zip(readings, each.differences, strict=True)
        ]

    def rest(self, each: Sorted) -> ApparatusEntry:
        """The entry without what is caught."""
        readings = []
        for reading, caught in zip(each.entry.readings, self.caught(each), strict=True):
            others = tuple(siglum for siglum in reading.witnesses if siglum != self.witness)
            if not caught:
                readings.append(reading)
            elif self.witness and others:
                readings.append(reading._replace(witnesses=others))
        return replace(each.entry, readings=tuple(readings), notation="")


def _support(reading: VariantReading, among: tuple[VariantReading, ...]) -> int:
    return sum(len(each.witnesses) for each in among if each.text == reading.text)


class Apparatus:
    """All that a layer now has of one."""

    def __init__(self, layer: Layer) -> None:
        standing = list(state_of(layer, layer.text).standing.values())
        self.declarations = [each for each in standing if each.kind == WITNESS]
        self.witnesses = witnesses_among(self.declarations)
        groups = grouped([each for each in standing if each.kind == ENTRY])
        self.entries = [_sorted(group, Script(layer.text.script)) for group in groups]

    def sifted(self, sieve: Sieve) -> list[Sorted]:
        return [each for each in self.entries if any(sieve.caught(each))]

    def counts(self, sieve: Sieve) -> Counter[Difference]:
        """How many entries each kind of difference would give, with the rest of the sieve."""
        rest = replace(sieve, differences=())
        caught = (set(compress(each.differences, rest.caught(each))) for each in self.entries)
        return Counter(chain.from_iterable(caught))


def _sorted(group: Group, script: Script) -> Sorted:
    first = group.added[0]
    entry, lemma = ApparatusEntry.of(first.payload), _units(first.quote, script)
    return Sorted(group, entry, [_difference(each, lemma, script) for each in entry.readings])


def _units(text: str, script: Script) -> list[tuple[str, ...]]:
    """Characters, or words."""
    if script == Script.HAN and text.isalpha():  # most are, and then need no scanning
        return list(zip(text))
    units: list[tuple[str, ...]] = []
    for token, gap in zip(*scan(text, script), strict=False):
        goes_on = units and script != Script.HAN and not any(map(str.isspace, gap))
        units.append((*units.pop(), token) if goes_on else (token,))
    return units


def _difference(
    reading: VariantReading, lemma: list[tuple[str, ...]], script: Script
) -> Difference:
    if reading.type in (LACUNA, TRANSPOSITION):
        return Difference(reading.type)
    units = _units(reading.text, script)
    if _holds(lemma, units) and units != lemma:
        return Difference.OMISSION
    if any(token in LOST for unit in units if unit not in lemma for token in unit):
        return Difference.LACUNA
    if len(units) == len(lemma):
        if all(a == b or is_form(a, b) for a, b in zip(lemma, units, strict=True)):
            return Difference.FORM
        return Difference.TRANSPOSITION if sorted(units) == sorted(lemma) else Difference.OTHER
    return Difference.ADDITION if _holds(units, lemma) else Difference.OTHER


def _holds(whole: list[tuple[str, ...]], part: list[tuple[str, ...]]) -> bool:
    """In its order, with anything between."""
    rest = iter(whole)
    return all(unit in rest for unit in part)


@transaction.atomic
def prune(
    layer: Layer,
    sieve: Sieve,
    *,
    user: User,
    only: Collection[str] | None = None,
    seen: int | None = None,
    reason: str = "",
) -> Revision:
    """Withdraw the readings that a sieve catches, in all entries or `only` in those of some ids.

    `seen` is the revision that the user looked at.
    """
    require(may_keep(user, layer), f"Only its owner can prune {layer.title}.")
    lock(layer.edition, layer.text)
    layer.refresh_from_db(fields=["head"])
    if seen not in (None, layer.head):
        raise Invalid("The layer has changed meanwhile. Look at it again.")
    apparatus = Apparatus(layer)
    chosen = [e for e in apparatus.sifted(sieve) if only is None or e.group.added[0].id in only]
    gone = [operation.id for each in chosen for operation in each.group.added]
    if only is None and not (sieve.differences or sieve.singular):
        # A witness that stayed declared would seem to agree with the text throughout.
        gone += [d.id for d in apparatus.declarations if sieve.witness in ("", d.payload["siglum"])]
    if not gone:
        raise Invalid("No reading is chosen.")
    rests = [op for each in chosen for op in _rewritten(each, sieve.rest(each), user)]
    return write(layer, Draft(as_made(layer, user), rests), user=user, reason=reason, withdraw=gone)


def _rewritten(each: Sorted, entry: ApparatusEntry, user: User) -> Iterator[Operation]:
    for operation in each.group.added:
        if entry.readings:
            author = user.get_username()
            yield replace(operation, payload=entry.payload(), id=new_id(), author=author)
        entry = entry.continuation()
