import random

import pytest

from editions.layers.ordering import draft_ordering, units_of
from editions.layers.proposing import contribute
from editions.layers.reviewing import approve
from tests.support.layers import person, stack
from tests.support.library import edition, load_and_align


@pytest.fixture
def undivided(db, write):
    """Longer than one answer, with no heading, page or line break."""
    choose = random.Random(1).choice
    sayings = ["學而時習之，", "不亦說乎？", "有朋自𨗨方來，", "溫故而知新。", "見賢思齊焉，"]
    text = "".join(choose(sayings) for _ in range(5_000))
    return edition(load_and_align(write("long.txt", text)), "long")


@pytest.fixture
def reorder():
    def reorder(edition, order, *, pages):
        user, current = person("student"), stack(edition)
        units = units_of(current, pages=pages)
        moved = [units[index] for index in order] + units[len(order) :]
        proposal = contribute(draft_ordering(current, moved, user), user=user)
        approve(proposal, user=person("professor", edition.work))

    return reorder
