from io import StringIO
from random import Random

import pytest
from django.core.management import CommandError, call_command

from alignment.nexus.apparatus.choosing import chapter_span, plan_collation
from alignment.nexus.apparatus.pruning import Apparatus, Sieve, prune
from alignment.nexus.apparatus.tasks import Busy, Order, progress_of, run_collation, start_collation
from alignment.nexus.curation import curate, withdraw
from alignment.nexus.inference import lay_over
from editions.layers.drafting import Selection
from editions.layers.entries import state_of
from editions.layers.freezing import freeze
from editions.layers.proposing import contribute, submit
from editions.layers.reviewing import approve
from editions.layers.witnesses import witnesses_of
from editions.library.removal import remove_work
from editions.text.span import Span
from editions.text.variants import are_variants
from tests.support.collating import (
    TEXTS,
    base_with_witnesses,
    collate,
    notes_of,
    read,
    tokens,
    work_for,
)
from tests.support.layers import correct, person, stack
from tests.support.library import edition, load_and_align
from tests.support.scribes import Copy, random_text

ENTRIES = [
    "道＋（也）【two】",
    "常＝恆【two】【three】",
    "常＝恆【two】",
    "無＝无【two】【three】",
    "天地＝萬物【two】",
    "〔之〕－【three】",
]


@pytest.fixture
def user(db):
    return person("student")


@pytest.fixture
def base(db, write):
    return base_with_witnesses(write)


def krx(*arguments):
    call_command(*arguments, stdout=(out := StringIO()))
    return out.getvalue()


def test_the_command_needs_no_account_and_its_layer_can_be_read_at_once(base):
    said = krx("apparatus", "W", "one"), krx("apparatus", "W", "one", "B=three", "--no-forms")

    assert said[0].startswith("collation: 6 entries on one\n  two\ttwo: 5 readings\n")
    assert notes_of(base.layers.get(name="collation")) == ENTRIES
    assert (
        krx("text", "W", "one", "--layer", "collation", "--witness", "two") == TEXTS["two"] + "\n"
    )
    assert "恆道。名可名，非常名。無名天地始" in krx(
        "text", "W", "one", "--layer", "collation-2", "--witness", "B"
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["one"], "cannot be its own witness"),
        (["four"], "no edition four"),
        (["two:宋"], "no witness 宋"),
        (["A=two", "A=three"], "siglum A is taken"),
        (["三=two"], "stands for"),
        (["--chapter", "7"], "no chapter"),
        (["--range", "900-999"], "nothing to collate"),
        (["--range", "9"], "no range"),
        (["--name", "current"], "has a layer current"),
        (["--name", "a@1"], "begins with a letter"),
    ],
)
def test_the_command_names_what_is_wrong_and_stores_nothing(base, arguments, cause):
    with pytest.raises(CommandError, match=cause):
        krx("apparatus", "W", "one", *arguments)

    assert base.layers.count() == 1


LAOZI = ["CH8x3004_chant", "KX5c0046_HFL", "KX5c0065_SBCK", "CH8x3005_chant"]


def test_unasked_no_unrelated_text_is_taken_for_a_witness(laozi, user):
    plan = plan_collation(edition(laozi, "KR5c0057_tls"), [], user=user)

    taken = {source.witness.edition for source in plan.sources}
    assert taken & set(LAOZI) == set(LAOZI) - {"CH8x3005_chant"}
    assert len(taken) == 17


def test_with_every_token_real_editions_are_rebuilt_exactly(laozi, user):
    base = edition(laozi, "KR5c0057_tls")

    layer = collate(base, user, *LAOZI, every_token=True)

    for siglum, _, key in witnesses_of(stack(base, layer, user=user)):
        rebuilt = read(base, layer, siglum=siglum, user=user)
        assert tokens(rebuilt) == tokens(read(edition(laozi, key)))


def test_a_commentary_is_left_out_and_the_text_rebuilt_but_for_forms(laozi, user):
    base, other = edition(laozi, "KR5c0057_tls"), edition(laozi, "KR5c0073_tls")
    lay_over([(other.text_id, witness := read(other))])

    layer = collate(base, user, f"王={other}", forms=False)

    rebuilt = read(base, layer, siglum="王", user=user)
    ours = [token.text for token in rebuilt.tokens() if token.role != "h"]
    theirs = [token.text for token in witness.tokens() if token.role != "n"]
    assert ours != theirs
    assert all(are_variants(*each) for each in zip(ours, theirs, strict=True))


def test_a_chapter_is_collated_wherever_a_witness_has_it(laozi, user):
    base = edition(laozi, "KR5c0057_tls")
    span = chapter_span(base, "1")[1]

    layer = collate(base, user, "乙=CH8x3007_chant", span=span)

    assert {"天地＝萬物【乙】", "始＋（也）【乙】"} <= set(notes_of(layer))
    assert all(op.last <= span.end for op in state_of(layer, base.text).standing.values())


def test_a_witnesss_preface_is_no_reading_of_the_first_chapter(db, write, user):
    preface, text = (random_text(Random(seed), 600) for seed in (1, 2))
    base = base_with_witnesses(write, {"one": text, "two": f"{preface}{text[:9]}也{text[9:]}"})

    layer = collate(base, user, span=Span(0, 100))

    assert notes_of(layer) == [f"{text[8]}＋（也）【two】"]


@pytest.mark.parametrize("seed", [*range(10), 14, 29, 195, 282, 306])
def test_witnesses_read_as_they_did_whichever_readings_the_text_takes_up(db, write, user, seed):
    chance = Random(seed)
    original = Copy.original(chance, 14)
    copies = [original.miscopied(chance, 0.12), original.miscopied(chance, 0.05)]
    copies.append(Copy(copies[1].with_swaps(chance, 1).clauses[:-3]))
    texts = {"one": original.chars} | {f"w{n}": each.chars for n, each in enumerate(copies)}
    base = base_with_witnesses(write, texts)
    layer = collate(base, user, *list(texts)[1:])

    for _ in range(4):
        frozen = freeze(stack(base, layer, user=user))
        span, entry, _ = chance.choice([each for each in frozen.entries if each.span])
        first, last = map(frozen.text.numbering.spot, (span.start, span.end - 1))
        selection = Selection(stack(base), first, last._replace(rank=last.rank + 1), user)
        if readings := [each for each in entry.readings if not each.is_remark]:
            draft = selection.reworded(chance.choice(readings).text)
            approve(contribute(draft, user=user), user=person("professor", base.work))

        for siglum in list(texts)[1:]:
            assert read(base, layer, siglum=siglum, user=user).chars == texts[siglum]


def test_a_long_lacuna_is_continued_and_pruned_as_one(db, write, user):
    text = random_text(Random(1), 9000)
    base = base_with_witnesses(write, {"one": text, "two": text[8500:]})

    layer = collate(base, user)

    (lacuna,) = Apparatus(layer).entries
    assert (len(lacuna.group.added), lacuna.differences) == (3, ["lacuna"])
    assert read(base, layer, siglum="two", user=user).chars == text[8500:]
    prune(layer, Sieve(differences=["lacuna"]), user=user)
    assert read(base, layer, siglum="two", user=user).chars == text


def test_the_current_texts_are_collated(base, user):
    correct(base, "天地", "天下大地")
    correct(base, "常", "恆")
    correct(three := edition(base.work, "three"), "母", "母也")

    layer = collate(base, user, "three")

    assert notes_of(layer) == [
        "無＝无【three】",
        "〔下大〕－【three】",
        "〔之〕－【three】",
        "母＋（也）【three】",
    ]
    assert read(base, layer, siglum="three", user=user).text() == read(three).text()


def test_an_editors_link_decides_which_of_two_equal_phrases_is_omitted(db, write):
    phrase, ends = "此兩者同出而異名。", ["道可道，非常道。", "玄之又玄，眾妙之門。"]
    base = base_with_witnesses(write, {"one": (phrase * 2).join(ends), "two": phrase.join(ends)})
    editor, omitted = person("professor", base.work), []

    for start in (6, 14):
        link = base, Span(start, start + 8), edition(base.work, "two"), Span(6, 14)
        curated = curate(*link, note="據文義", user=editor)
        omitted += [e.group.added[0].first for e in Apparatus(collate(base, editor)).entries]
        withdraw(curated, user=editor)

    assert omitted == [14, 6]


def test_the_witnesses_of_an_apparatus_can_be_collated(shared, user):
    heart = edition(load_and_align(shared / "corpora/cbeta/p5a/T08n0251.xml"), "T08n0251")

    layer = collate(heart, user, "T08n0251:宋", every_token=True)

    assert witnesses_of(stack(heart, layer, user=user))[-1].siglum == "宋2"
    assert tokens(read(heart, layer, siglum="宋2", user=user)) == tokens(read(heart, siglum="宋"))


def test_pruning_a_witness_leaves_the_others_their_readings(base, user):
    layer = collate(base, user)

    made = prune(layer, Sieve("two"), user=user)

    assert notes_of(layer) == ["常＝恆【three】", "無＝无【three】", "〔之〕－【three】"]
    assert [each.siglum for each in Apparatus(layer).witnesses] == ["three"]
    assert made.summary == "Withdraw 3 entries, revise 2 entries and drop 1 witness"


@pytest.mark.parametrize(
    ("sieve", "caught"),
    [
        (Sieve(differences=["form"]), [3]),
        (Sieve(differences=["addition", "omission"]), [0, 5]),
        (Sieve(singular=True), [0, 2, 4, 5]),
        (Sieve("two", ["other"], singular=True), [2, 4]),
    ],
)
def test_readings_are_pruned_by_what_they_are(base, user, sieve, caught):
    prune(layer := collate(base, user), sieve, user=user)

    assert notes_of(layer) == [note for n, note in enumerate(ENTRIES) if n not in caught]


def test_an_entry_is_approved_with_the_sigla_that_it_names(base, user):
    layer = collate(base, user)
    last = Apparatus(layer).entries[-1].group.added[0]

    approve(submit(layer, user=user), user=person("professor", base.work), only=[last.id])

    assert [each.siglum for each in witnesses_of(stack(base))] == ["three"]
    assert "天地始" in read(base, siglum="three").chars


def test_a_job_that_runs_twice_makes_one_layer(base, user):
    job = start_collation(base, Order(), user=user)

    run_collation(**job.arguments)
    work_for(user)

    layer = base.layers.get(owner=user)
    assert progress_of(base, job.pk, user=user) == (job.pk, "done", 2, 2, layer.pk, "")


def test_a_user_has_only_a_few_collations_under_way(base, user):
    first, again, _ = (
        start_collation(base, Order([k]), user=user) for k in ("two", "two", "three")
    )

    assert first == again
    with pytest.raises(Busy):
        start_collation(base, Order(), user=user)
    start_collation(base, Order(), user=person("other"))


def test_a_job_says_that_its_edition_is_gone(base, user):
    job = start_collation(base, Order(), user=user)
    remove_work(base.work)

    work_for(user)

    assert "removed" in progress_of(base, job.pk, user=user).error
