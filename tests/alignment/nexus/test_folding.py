from collections import Counter

import pytest

from alignment.nexus.folding import fold
from editions.search.hits import Side, TextHit
from editions.search.tally import Tally
from tests.support.collating import base_with_witnesses
from tests.support.layers import correct
from tests.support.searching import search


def rows(typed, work, **options):
    found = search(typed, work, **options)
    return [
        [(hit.origin.edition, hit.spot.tp) for hit in (row.hit, *row.twins)]
        for row in fold(found, found.hits(), 2)
    ]


def identity(hit):
    return (hit.origin, hit.spot) if isinstance(hit, TextHit) else id(hit)


def test_one_passage_is_one_row_wherever_it_stands_in_each_edition(db, write):
    work = base_with_witnesses(write).work

    assert rows("名可名", work) == [[("one", 6), ("two", 7), ("three", 6)]]
    assert rows("無名", work) == [[("one", 12), ("two", 13), ("three", 12)]]
    assert rows("無名", work, exact=True) == [[("one", 12)]]


def test_a_hit_that_the_first_edition_lacks_has_a_row_of_its_own(db, write):
    assert rows("萬物", base_with_witnesses(write).work) == [
        [("one", 20), ("two", 21), ("three", 19)],
        [("two", 15)],
    ]


def test_rows_are_folded_before_a_corrected_text_is_aligned_anew(db, write):
    base = base_with_witnesses(write)
    correct(base, "道可", "夫夫道可")
    correct(base, "常", "恆")

    assert rows("非恆道", base.work) == [[("one", 3), ("two", 4), ("three", 3)]]


@pytest.mark.parametrize("side", [None, Side.BEFORE])
def test_every_hit_is_in_just_one_row(laozi, side):
    found = search("聖人", laozi)
    hits = found.sorted_hits(side, 5000)[0] if side else found.hits()

    folded = list(fold(found, hits, 21))

    places = Counter(identity(hit) for row in folded for hit in (row.hit, *row.twins))
    assert len(places) == places.total() == Tally(found).total
    assert len(folded) < len(places) / 3
