"""What is found in real works, held against plain searches. With -s it prints the figures."""

import random
from collections import defaultdict
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from rapidfuzz.distance import LCSseq

from alignment.analysis.parallels.comparing import compare
from alignment.engine.reuse.finding import between
from alignment.engine.reuse.streams import Stream
from editions.formats.problems import Warnings
from editions.library.gathering import gather
from editions.library.loading import load_made
from editions.library.lookup import find_named
from editions.library.passages import read_passage
from editions.text.span import Span
from editions.text.tokens import Kind, Role
from editions.text.variants import folded
from tests.support.length import long

pytestmark = pytest.mark.django_db
LUNYU, COMMENTARY, TONGJIAN = "KR1h0004", "KR1h0007", "KR2b0007"
LAOZI = "KR5c0065"


@pytest.fixture(scope="module")
def load(shared):
    """A work's base text, and the whole of it."""

    def load(key):
        bundle, warnings = str(shared / f"corpora/kanripo/{key}.bundle"), Warnings()
        (record,), *_ = gather([bundle], None, warnings, None, None)
        record.editions = [each for each in record.editions if each.role == "base"]
        load_made(record, private=False, warnings=warnings)
        text = find_named(key).text
        return text, read_passage(text, text.span)

    return load


@pytest.fixture(scope="module")
def chars(load):
    return cache(lambda key: folded(load(key)[1].chars))


def stream(chars):
    return Stream.of(np.array(list(map(ord, chars)), np.uint32), np.zeros(len(chars), bool))


def main_text(passage):
    return "".join(
        c for c, role in zip(passage.chars, passage.roles, strict=True) if role != Role.NOTE
    )


def test_the_lunyus_phrases_are_found_in_its_commentary_in_their_places(load):
    (lunyu, ours), (commentary, theirs) = load(LUNYU), load(COMMENTARY)
    root = [tp for tp, role in enumerate(theirs.roles) if role != Role.NOTE]
    # The right place comes from the longest common subsequence, which the engine knows nothing of.
    blocks = LCSseq.opcodes(folded(ours.chars), folded(main_text(theirs))).as_matching_blocks()
    sure = [(e.a + n, root[e.b + n]) for e in blocks if e.size > 3 for n in range(e.size)]
    places = np.interp(range(len(ours)), *zip(*sure, strict=True))
    starts = sorted({mark.at for mark in ours.marks if mark.kind == Kind.PHRASE})
    phrases = [(a, b) for a, b in pairwise([*starts, len(ours)]) if b - a >= 6]

    reported = [each.spans for each in compare(lunyu, commentary)]

    def is_found(start, end):
        """Four fifths of it lie in passages whose other end is at that place."""
        place = Span(int(places[start]), int(places[end - 1]) + 1)
        right = [a for a, b in reported if b.overlaps(place)]
        covered = [any(a.start <= tp < a.end for a in right) for tp in range(start, end)]
        return np.mean(covered) >= 0.8

    found = sum(is_found(*each) for each in phrases)
    print(f"\n{found} of {len(phrases)} phrases: {found / len(phrases):.1%}")
    assert len(phrases) > 800
    assert found >= 0.97 * len(phrases)


@pytest.mark.parametrize("other", [COMMENTARY, *long(TONGJIAN)])
def test_every_run_of_ten_that_the_lunyu_shares_with_another_work_is_reported(load, other):
    (lunyu, ours), (work, theirs) = load(LUNYU), load(other)
    grams = defaultdict(list)
    for tp in range(len(ours) - 9):
        grams[ours.chars[tp : tp + 10]].append(tp)
    runs = [(i, j) for j in range(len(theirs) - 9) for i in grams.get(theirs.chars[j : j + 10], ())]
    if other == COMMENTARY:  # its notes often end as the saying before does, which is no run
        runs = [(i, j) for i, j in runs if theirs.roles[j : j + 10].count(Role.NOTE) in (0, 10)]

    found = compare(lunyu, work)

    inside = sum(
        any(e.a_start <= i <= e.a_end - 10 and e.b_start <= j <= e.b_end - 10 for e in found)
        for i, j in runs
    )
    print(f"\n{inside} of {len(runs)} runs, in {len(found)} passages")
    assert len(runs) > 500
    assert inside >= 0.99 * len(runs)


@pytest.mark.parametrize("length", [12, 15, *long(13, 20, 30)])
@pytest.mark.parametrize("other", [LAOZI, *long(TONGJIAN)])
def test_planted_quotations_are_found_with_a_fifth_of_them_changed(chars, other, length):
    source, host = chars(LUNYU), chars(other)[:300_000]
    step = len(host) // 300
    chance, parts, planted = random.Random(length), [], []
    for first in range(0, 300 * step, step):
        start = chance.randrange(len(source) - length)
        words = list(source[start : start + length])
        for n in chance.sample(range(length), round(length / 5)):
            words[n] = chance.choice(
                [each for each in host[first : first + 99] if each != words[n]]
            )
        parts.append(host[first : first + step] + "".join(words))
        planted.append((start, len(parts) * (step + length) - length))

    found = between([stream(source)], [stream("".join(parts))])

    hit = sum(
        any(
            e.ours.overlaps(Span(i, i + length)) and e.theirs.overlaps(Span(j, j + length))
            for e in found
        )
        for i, j in planted
    )
    print(f"\n{hit} of {len(planted)} quotations of {length} in {other}: {hit / len(planted):.1%}")
    assert hit >= 0.9 * len(planted)


@pytest.mark.parametrize("other", [COMMENTARY, *long(TONGJIAN)])
def test_shuffled_texts_share_nothing(chars, other):
    texts = [list(chars(key)[:500_000]) for key in (LUNYU, other)]
    for seed, each in enumerate(texts):
        random.Random(seed).shuffle(each)

    assert between([stream(texts[0])], [stream(texts[1])]) == []
