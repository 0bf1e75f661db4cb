"""Tokens that an address asks the reader to light, such as a search's match."""

from collections.abc import Iterable
from typing import NamedTuple

from django.core.exceptions import BadRequest

from editions.text.slots import Spot
from editions.text.span import Span

MOST_LIT = 100


class Lit(NamedTuple):
    """Both tokens belong to it."""

    first: Spot
    last: Spot

    @property
    def base(self) -> Span:
        return Span(self.first.tp, self.last.tp + 1)

    def holds(self, spot: Spot) -> bool:
        return self.first <= spot <= self.last


def parse_lit(parts: list[str]) -> tuple[Lit, ...]:
    if len(parts) > MOST_LIT:
        raise BadRequest(f"lit may name at most {MOST_LIT} stretches.")
    return tuple(map(_parse, parts))


def write_lit(lit: Iterable[Lit]) -> str:
    return ",".join(f"{first}-{last}" for first, last in lit)


def _parse(part: str) -> Lit:
    first, _, last = part.partition("-")
    try:
        lit = Lit(Spot.parse(first), Spot.parse(last))
    except ValueError:
        raise BadRequest(
            "lit must give a first and a last token, such as 12-15 or 12.1-15, "
            "and commas between several such."
        ) from None
    if lit.last < lit.first:
        raise BadRequest(f"lit={write_lit([lit])} ends before it begins.")
    return lit
