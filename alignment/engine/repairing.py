"""Finds where one edition stands alone against others that agree, as a misreading does."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from editions.text.characters import LOST
from editions.text.variants import are_variants, folded

# Editions add, drop and exchange these at will, and engines seldom misread them.
_PARTICLES = frozenset(folded("之也矣乎焉者而其以於于則故夫兮不弗無亦為所是此哉與且若如曰"))
_LEAST_SHARED = 20  # tokens, to judge how near a witness is
_FLOOR = 0.015  # of disagreement, within which witnesses count as equally near
_MAJORITY, _NEAR_ENOUGH = 0.66, 0.3
_LONGEST_ADDITION = 3


@dataclass
class Testimony:
    """What one witness has for the tokens of a stretch. It is silent on those it does not name."""

    name: str
    readings: dict[int, str] = field(default_factory=dict)  # empty where it lacks the token
    additions: dict[int, str] = field(default_factory=dict)  # by the token that they follow


class Repair(NamedTuple):
    at: int
    reading: str  # for the token there, and nothing to delete it
    witnesses: tuple[str, ...]
    inserts: bool = False  # after that token instead


def repairs(ours: Mapping[int, str], testimonies: Sequence[Testimony]) -> Iterator[Repair]:
    weights = _weights(ours, testimonies)
    habits = Counter(ours.values())
    for at, token in ours.items():
        heard = [each for each in testimonies if at in each.readings and each.name in weights]
        said = {e.name: r for e in heard if not (r := e.readings[at]) or r not in LOST}
        if len(said) < 2:
            continue
        # One witness on its side is enough to show a true variant.
        alone = not any(each and are_variants(each, token) for each in said.values())
        if alone and (found := _agreed(said, weights, habits)):
            reading, names = found
            if not _is_exchange(token, reading) if reading else _is_slip(token, said, names):
                yield Repair(at, reading, names)
        if any(at in each.additions for each in heard):
            added = {each.name: each.additions.get(at, "") for each in heard}
            reading, names = _agreed(added, weights, habits) or ("", ())
            if 0 < len(reading) <= _LONGEST_ADDITION and _is_slip(reading, added, names):
                yield Repair(at, reading, names, inserts=True)


def _weights(ours: Mapping[int, str], testimonies: Sequence[Testimony]) -> dict[str, float]:
    """Our own errors part us from all alike, so a witness is judged against the nearest."""
    distances = {}
    for each in testimonies:
        if len(each.readings) >= min(_LEAST_SHARED, len(ours) / 2):
            unlike = sum(not r or not are_variants(r, ours[at]) for at, r in each.readings.items())
            distances[each.name] = (unlike + len(each.additions)) / len(each.readings)
    least = min(distances.values(), default=0)
    return {
        name: 1 / (distance - least + _FLOOR) ** 2
        for name, distance in distances.items()
        if distance - least < _NEAR_ENOUGH
    }


def _agreed(
    said: Mapping[str, str], weights: Mapping[str, float], habits: Counter[str]
) -> tuple[str, tuple[str, ...]] | None:
    parties: dict[str, list[str]] = defaultdict(list)
    for name in sorted(said, key=lambda name: -weights[name]):
        parties[folded(said[name])].append(name)
    names = max(parties.values(), key=lambda party: sum(map(weights.__getitem__, party)))
    share = sum(map(weights.__getitem__, names)) / sum(map(weights.__getitem__, said))
    if len(names) < 2 or share < _MAJORITY:
        return None
    # In the form that the edition itself prefers, or else that of the nearest witness.
    return max((said[name] for name in names), key=habits.__getitem__), tuple(names)


def _is_exchange(token: str, reading: str) -> bool:
    return _PARTICLES.issuperset(folded(token + reading))


def _is_slip(words: str, said: Mapping[str, str], names: Sequence[str]) -> bool:
    """Editions often differ in length, so to add or drop anything takes all their voices."""
    return len(names) == len(said) and not _PARTICLES.issuperset(folded(words))
