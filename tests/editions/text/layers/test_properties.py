"""Virtual texts against a naive model: a Python list that is spliced."""

import random
from itertools import combinations

import pytest

from editions.text.excerpts import Excerpts
from editions.text.layers.chain import Base
from editions.text.layers.editing import Editor, plain
from editions.text.layers.history import Layer, Revision, State
from editions.text.layers.merging import merge
from editions.text.layers.operations import Operation, in_order, with_dependants
from editions.text.layers.points import Point
from editions.text.layers.weave import Weave
from editions.text.patching import repacked, unpack_slots
from editions.text.tokens import Script
from tests.support.weaves import base_of, letters_of, passage_of, text_of

ALPHABET = [*"道可非常名𥞤𠀀𪜈", "葛\U000e0100", "が", "か\u3099", "&KR2791;"]
SEEDS = range(120)


@pytest.fixture(autouse=True)
def _seeded_ids(monkeypatch):
    monkeypatch.setattr("secrets.choice", random.Random(0).choice)


def some_tokens(chance, most):
    return chance.choices(ALPHABET, k=chance.randint(0, most))


def some_base(chance):
    tokens = chance.choices(ALPHABET[:-1], k=chance.randint(1, 14))
    return base_of("".join(tokens)), tokens


def some_splice(chance, model):
    while True:
        start = chance.randint(0, len(model))
        end = min(start + chance.choice([0, 0, 1, 1, 2, 4]), len(model))
        if (tokens := some_tokens(chance, 3)) != model[start:end]:
            return start, end, tokens


def span_of(letters, start, end, right=False):
    if start < end:
        return letters[start].start, letters[end - 1].end
    if not letters:
        return Point(0), Point(0)
    right = not start or (right and start < len(letters))
    return (letters[start].start if right else letters[start - 1].end,) * 2


def splice(weave, letters, start, end, tokens, right=False):
    span = span_of(letters, start, end, right)
    return weave.settle(Operation("correction", *span, {"tokens": tokens}))


def tokens_of(weave):
    return [token.text for token in passage_of(weave).tokens()]


def grown(chance, steps):
    base, model = some_base(chance)
    weave, operations = Weave(base), []
    for _ in range(steps):
        start, end, tokens = some_splice(chance, model)
        operations.append(
            splice(weave, letters_of(weave), start, end, tokens, chance.random() < 0.5)
        )
        model[start:end] = tokens
    return weave, operations, model


@pytest.mark.parametrize("seed", SEEDS)
def test_every_revision_reads_as_it_did_and_reverts_lead_back(seed):
    chance = random.Random(seed)
    base, model = some_base(chance)
    layer, models, undo = Layer("one"), [list(model)], []
    for _ in range(25):
        weave = Weave(base, layer.state().standing.values()).check()
        if undo and chance.random() < 0.3:
            operation, model = undo.pop()
            layer.revisions.append(Revision(withdrawn=(operation.id,)))
        else:
            start, end, tokens = some_splice(chance, model)
            operation = splice(weave, letters_of(weave), start, end, tokens, chance.random() < 0.5)
            assert operation.quote == "".join(model[start:end])
            undo.append((operation, list(model)))
            model[start:end] = tokens
            layer.revisions.append(Revision((operation,)))
        models.append(list(model))

    for number, expected in enumerate(models):
        operations = list(layer.state(number).standing.values())
        chance.shuffle(operations)
        weave = Weave(base, operations).check()
        assert tokens_of(weave) == expected
        assert unpack_slots(repacked(None, weave.slots())) == weave.slots()


@pytest.mark.parametrize("seed", SEEDS)
def test_reverting_an_earlier_operation_undoes_it_alone_or_is_a_conflict(seed):
    chance = random.Random(seed)
    weave, operations, _ = grown(chance, 8)
    victim = chance.choice(operations)
    rest = Weave(weave.base, [each for each in operations if each is not victim])

    dependants = with_dependants([victim.id], operations) - {victim.id}
    assert rest.left_out.keys() == dependants
    if not dependants:
        every = [cell for cell in weave.cells(0, weave.base.length) if hasattr(cell, "struck")]
        kept = [c for c in every if c.struck in ("", victim.id) and c.origin != victim.id]
        assert tokens_of(rest) == [cell.text for cell in kept]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_stretch_can_be_woven_alone(seed):
    chance = random.Random(seed)
    weave, operations, _ = grown(chance, 12)
    for tp in range(weave.base.length):
        near = [each for each in operations if each.first <= tp + 1 and each.last >= tp]
        assert Weave(weave.base, in_order(near, operations)).check().slot(tp) == weave.slot(tp)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_mark_keeps_its_tokens_through_edits_beside_and_within(seed):
    chance = random.Random(seed)
    weave, operations, model = grown(chance, 3)
    if not model:
        return
    low = chance.randrange(len(model))
    high = chance.randint(low + 1, len(model))
    mark = weave.settle(Operation("location", *span_of(letters_of(weave), low, high)))
    for _ in range(12):
        start, end, tokens = some_splice(chance, model)
        change = len(tokens) - (end - start)
        if end <= low:
            low, high = low + change, high + change
        elif low <= start and end <= high and start < high and high + change > low:
            high += change
        elif start < high:
            continue
        # At the mark's edge, what is inserted clings to the token outside it.
        if start == end and start in (0, len(model)) and (not low - change or start == high):
            break
        operations.append(splice(weave, letters_of(weave), start, end, tokens, start >= high))
        model[start:end] = tokens
        again = Weave(weave.base, [mark, *operations]).check()
        numbering = passage_of(again).numbering
        assert [numbering.position(*spot) for spot in again.extent(mark.id)] == [low, high]


def clash(one, other):
    (a, b, _), (c, d, _) = one, other
    return a == c if a == b and c == d else a < d and c < b


@pytest.mark.parametrize("seed", range(400))
def test_forks_merge_as_a_three_way_merge_does_and_every_conflict_is_found(seed):
    chance = random.Random(seed)
    weave, common, model = grown(chance, chance.randint(0, 5))
    forks, splices = [], {}
    for _ in range(2):
        fork = Weave(weave.base, common)
        letters, own = letters_of(fork), {}
        for _ in range(3):
            wanted = some_splice(chance, model)
            if all(wanted[1] < s[0] or s[1] < wanted[0] for s in own.values()):
                own[splice(fork, letters, *wanted).id] = wanted
        forks.append(State({id: laid.operation for id, laid in fork.laid.items()}))
        splices |= own
    expected = {frozenset(p) for p in combinations(splices, 2) if clash(*map(splices.get, p))}

    for order in (forks, forks[::-1]):
        disputes = merge(weave.base, [], order).disputes
        assert {frozenset([d.operation.id, r.id]) for d in disputes for r in d.rivals} == expected

    drop = set()
    while (merged := merge(weave.base, [], forks, drop)).disputes:
        dispute = merged.disputes[0]
        drop |= {each.id for each in chance.choice([[dispute.operation], dispute.rivals])}
    for start, end, tokens in sorted((splices[id] for id in splices.keys() - drop), reverse=True):
        model[start:end] = tokens
    assert tokens_of(Weave(weave.base, merged.operations).check()) == model


TYPED = {
    Script.HAN: [*ALPHABET, *"，。「」　", "\n", "\n"],
    Script.ALPHABETIC: [*"abγ𐌰", "e\u0301", "α\u0313\u0301", " ", " ", ", ", "(", ". "],
}


@pytest.mark.parametrize("script", list(Script))
@pytest.mark.parametrize("seed", SEEDS)
def test_a_retyped_text_is_what_the_layer_then_reads(seed, script):
    chance = random.Random(seed)
    source = (
        "道可道，非常道。「名可名」，非𥞤名。"
        if script is Script.HAN
        else "In principio (erat), λόγος."
    )
    passage = base_of(source).text.at(0)
    passage.roles = "".join(chance.choices("pn", k=len(passage)))
    weave, operations = Weave(Base(Excerpts([passage]), len(passage), script)), []
    for _ in range(6):
        letters = letters_of(weave)
        shown = plain(letters, lines=script is Script.HAN)
        # Cut between tokens only.
        cuts = sorted(chance.choices(range(len(letters)), k=2))
        start, end = (len(plain(letters[: cut + 1], lines=script is Script.HAN)) for cut in cuts)
        new = "".join(chance.choices(TYPED[script], k=chance.randint(0, 5)))
        typed = shown[:start] + new + shown[end:]
        editor = Editor(weave)
        editor.retype(letters, typed, lines=script is Script.HAN)
        operations += editor.operations

        again = Weave(weave.base, chance.sample(operations, len(operations))).check()
        assert text_of(again) == typed.replace("\n", "")
        if script is Script.HAN:
            lines = (letters_in(line) for line in typed.split("\n"))
            text = passage_of(again)
            phrases = [text.text(span, punctuation=False) for span, _ in text.phrases()]
            assert phrases == list(filter(None, lines))
            assert len({name for _, name in text.phrases()}) == len(phrases)


def letters_in(line):
    return "".join(char for char in line if char not in "，。「」　")
