"""Whatever the text, its edits and the query: a search finds what a plain scan does."""

import os
import random
import subprocess
import sys
from bisect import bisect_left, bisect_right
from itertools import permutations
from pathlib import Path

import pytest
from django.db import connection, transaction
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from editions.layers.drafting import Selection
from editions.layers.proposing import contribute
from editions.layers.reading import Texts
from editions.layers.reviewing import approve
from editions.layers.revising import BuiltOn, revert
from editions.search.lines import lines_of
from editions.search.tally import Tally
from editions.text.chunks import CHUNK_SIZE
from editions.text.search.query import BadQuery
from editions.text.slots import Spot
from tests.support.apparatus import load_edition
from tests.support.layers import person, stack
from tests.support.searching import matches, scan, search

# Stated here, so that the scan owes nothing to the product's table.
FORMS = {"無": "無无", "无": "無无", "后": "后後", "歲": "歲𡻕", "𡻕": "歲𡻕"}
COMMON = [*"之道無无后後歲𡻕𠀀𠀁", "&KR0001;", "&KR0002;"]
# Few of each, so that the sieve has rows to rule out.
ALPHABET = COMMON * 20 + [*"甲乙丙丁戊庚辛壬癸𪚥"]


def source(chance, length, long_notes):
    """With notes that begin, end and lie across the edges of chunks."""
    edges = {edge + chance.randint(-3, 3) for edge in range(CHUNK_SIZE, length, CHUNK_SIZE)}
    parts, count = ["之(之)¶\n"], 2
    while count < length:
        size = min([chance.randint(1, 60), *(edge - count for edge in edges if edge > count)])
        parts += [
            each + chance.choice(["", "", "", "，", "。¶\n"])
            for each in chance.choices(ALPHABET, k=size)
        ]
        count += size
        if count in edges or chance.random() < 0.2:
            size = chance.choice([0, 1, 5, *long_notes * (count in edges)])
            parts += [f"({''.join(chance.choices(ALPHABET, k=size))})"] * bool(size)
            count += size
    return "".join(parts)


def current(edition):
    return Texts().passage(edition.text, edition.text.span)


def near_an_edge(chance, text):
    edge = text.numbering.position(chance.randrange(0, text.base_span.end + 1, CHUNK_SIZE))
    at = chance.choice(
        [edge + chance.randint(-6, 3), edge + chance.randint(-220, 220), len(text) - 2]
    )
    return min(max(at, 0), len(text) - 1)


def edit(chance, edition, revisions):
    student, professor = person("student"), person("professor", edition.work)
    if revisions and chance.random() < 0.25:
        try:
            return revert(revisions.pop(), user=professor)
        except BuiltOn:
            return None
    text = current(edition)
    first = near_an_edge(chance, text)
    last = text.numbering.spot(min(first + chance.choice([0, 2, 8, 250]), len(text) - 1))
    ends = text.numbering.spot(first), Spot(last.tp, last.rank + 1)
    selection, typed = (
        Selection(stack(edition), *ends, student),
        "".join(chance.choices(ALPHABET, k=4)),
    )
    draft = chance.choice(
        [selection.deleted, lambda: selection.extended(typed), lambda: selection.reworded(typed)]
    )
    revisions.append(approve(contribute(draft(), user=student), user=professor))
    return None


def phrase_from(chance, text, tokens, notes, longest):
    """Mostly one that is there, be it only across a note."""
    start, skipping = near_an_edge(chance, text), chance.random() < 0.5
    onward = [tokens[n] for n in range(start, len(tokens)) if not (skipping and notes[n])]
    found = onward[: chance.choice([1, 2, 3, 4, 7, longest])] or ["之"]
    if chance.random() < 0.2:
        found[chance.randrange(len(found))] = chance.choice(ALPHABET)
    if found[1:] and chance.random() < 0.3:
        found[chance.randrange(len(found))] = "?"
    return found


def check(chance, edition):
    text = current(edition)
    tokens, notes = [each.text for each in text.tokens()], [role == "n" for role in text.roles]
    operator = chance.choice(["", "", "", "OR", "AND", "NOT", "NEAR/0", "NEAR/7", "NOT NEAR/2"])
    exact = chance.random() < 0.4
    one, other = (phrase_from(chance, text, tokens, notes, 50 if operator else 200) for _ in "12")

    def starts(phrase):
        forms = [{each} if exact else {each, *FORMS.get(each, "")} for each in phrase]
        return scan(tokens, notes, [None if "?" in each else each for each in forms])

    expected, others = starts(one), starts(other)
    if operator == "OR":
        expected = sorted({*expected, *others})
    elif operator:
        within = int(operator.partition("/")[2] or 100)

        def is_near(start):
            low, high = start - within - len(other), start + len(one) + within
            near = others[bisect_left(others, low) : bisect_right(others, high)]
            return any((each, len(other)) != (start, len(one)) for each in near)

        expected = [start for start in expected if is_near(start) != ("NOT" in operator)]
    typed = " ".join(["".join(one), *[operator, "".join(other)] * bool(operator)])

    found = search(typed, edition.work, exact=exact)

    hits = list(found.hits())
    assert [hit.spot for hit in hits] == [*map(text.numbering.spot, expected)], typed
    assert [hit.in_note for hit in hits] == [notes[start] for start in expected], typed
    assert Tally(found).total == len(expected), typed
    if operator != "OR":
        for line in lines_of(chance.sample(hits, min(len(hits), 3))):
            written = line.snippet.plain()[1].replace("，", "").replace("。", "")
            assert written.count("&") * -7 + len(written) == len(one), typed


@settings(
    max_examples=8,
    phases=[Phase.generate],
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(
    seed=st.integers(0, 2**32),
    length=st.sampled_from([2 * CHUNK_SIZE + 9, 3 * CHUNK_SIZE, CHUNK_SIZE + 150, 700]),
    long_notes=st.sampled_from([[190, 260], [2 * CHUNK_SIZE + 30], []]),
)
def test_hits_and_totals_are_those_of_a_plain_scan(db, write, seed, length, long_notes):
    chance, revisions = random.Random(seed), []
    with transaction.atomic():
        edition, _ = load_edition(write("W.txt", source(chance, length, long_notes)))
        assert 0 < edition.text.note_length < edition.text.length
        for _ in range(5):
            for _ in range(6):
                check(chance, edition)
            edit(chance, edition, revisions)
        transaction.set_rollback(True)


@pytest.mark.parametrize("within", [0, 1, 2])
def test_the_index_misses_no_neighbours(db, write, within):
    chance = random.Random(within)
    tokens = chance.choices([chr(0x5200 + n) for n in range(400)], k=3 * CHUNK_SIZE)
    edition, _ = load_edition(write("W.txt", "".join(tokens)))

    steps = set(range(-within - 1, within + 2)) - {0}

    for at in range(CHUNK_SIZE - 4, CHUNK_SIZE + 4):
        for one, other in permutations([tokens[at], tokens[at + within + 1]]):
            near = {n + d for n, e in enumerate(tokens) if e == other for d in steps}
            found = search(f"{one} NEAR/{within} {other}", edition.work, exact=True).hits()
            assert [hit.spot.tp for hit in found] == [
                n for n, each in enumerate(tokens) if each == one and n in near
            ]


@pytest.mark.parametrize(
    "typed",
    [
        "道%",
        "%道_",
        "道'; --",
        '"道"',
        "道:",
        "^道",
        "道\\",
        "{道}",
        "道\0",
        "-道",
        "道 & !",
        "道\ud800",
    ],
)
def test_what_an_engine_would_take_for_syntax_is_punctuation(db, write, typed):
    edition, _ = load_edition(write("W.txt", "道可道，非常道。"))
    assert matches(typed, edition.work) == ["道"] * 3


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.sampled_from([*"\"%*()?_'\\:^{}+ 道a", "NEAR", "NEAR(", " OR ", " AND ", "NOT "]))
)
def test_no_query_reaches_the_engine_as_syntax(db, parts):
    sent = []

    def record(run, sql, parameters, *more):
        sent.extend(parameters or () if "search_grams" in sql else ())
        return run(sql, parameters, *more)

    try:
        with connection.execute_wrapper(record):
            list(search("".join(parts)).hits())
    except BadQuery as error:
        assert str(error).endswith(".") and not sent
    else:
        words = " ".join(sent).translate(str.maketrans("(){},", "     ")).split()
        assert words and all(w in ("AND", "OR") or w.isdecimal() or len(w) == 5 for w in words)
        assert all(word.isalnum() and word.isascii() for word in words)


def test_the_database_is_the_one_that_was_asked_for(db):
    assert connection.vendor == ("postgresql" if os.environ.get("TEST_DATABASE_URL") else "sqlite")


def test_all_this_holds_on_postgresql_too(postgresql_url):
    command = [
        sys.executable,
        "-m",
        "pytest",
        "-q",
        "-p",
        "no:cacheprovider",
        Path(__file__).parent,
    ]
    environment = {k: v for k, v in os.environ.items() if not k.startswith("PYTEST_")}

    done = subprocess.run(
        [*command, "-k", "not postgresql_too and not cbeta"],
        env=environment | {"TEST_DATABASE_URL": postgresql_url},
        capture_output=True,
        text=True,
    )

    assert done.returncode == 0, done.stdout[-4000:]
