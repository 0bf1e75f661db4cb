"""How much each edition differs from one of them, chapter by chapter."""

from dataclasses import dataclass
from itertools import pairwise

from django.db.models import Q

from alignment.engine.summary import Tally
from alignment.nexus.models import Alignment
from editions.library.models import BaseText, Edition, Landmark
from editions.text.span import Span

MOST_PARTS = 100
_WITHOUT_CHAPTERS = 40


@dataclass
class Part:
    title: str
    span: Span
    titled: bool = True


@dataclass
class Density:
    compared: int
    differing: int

    @property
    def share(self) -> float:
        return self.differing / self.compared


def parts_of(text: BaseText, chapters: list[Landmark]) -> list[Part]:
    """Its chapters, several to a part if there are many; without any, equal parts."""
    if len(chapters) < 2:
        count = min(_WITHOUT_CHAPTERS, text.length // 20 + 1)
        edges = pairwise(text.length * n // count for n in range(count + 1))
        return [
            Part(f"Tokens {start:,} to {end - 1:,}", Span(start, end), False)
            for start, end in edges
        ]
    step = -(-len(chapters) // MOST_PARTS)
    groups = (chapters[first : first + step] for first in range(0, len(chapters), step))
    return [
        Part(" to ".join(dict.fromkeys([g[0].label, g[-1].label])), Span(g[0].start, g[-1].end))
        for g in groups
    ]


def densities(
    lead: BaseText, parts: list[Part], others: list[Edition]
) -> dict[Edition, list[Density]]:
    """Editions that share nothing with the lead are left out."""
    texts = [edition.text_id for edition in others]
    tallies: dict[int, bytes | memoryview] = {}
    for own, other in (("a", "b"), ("b", "a")):
        pairs = Alignment.objects.filter(Q(**{own: lead, f"{other}__in": texts}), compared__gt=0)
        tallies |= dict(pairs.values_list(other, f"tally_{own}"))
    found = {}
    for edition in others:
        if edition.text_id in tallies:
            tally = Tally.unpack(bytes(tallies[edition.text_id]), lead.length)
            cuts = (slice(part.span.start, part.span.end) for part in parts)
            found[edition] = [Density(*(int(flags[cut].sum()) for flags in tally)) for cut in cuts]
    return found
