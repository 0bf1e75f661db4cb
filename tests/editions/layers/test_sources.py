"""Layers that come from a source, and layers whose source changes."""

import random

import pytest

from editions.formats.problems import Warnings
from editions.layers.drafting import draft_of
from editions.layers.keeping import create_layer
from editions.layers.models import Layer, Stranded
from editions.layers.proposing import contribute
from editions.layers.reviewing import approve
from editions.layers.revising import revert
from editions.layers.revising import write as write_to
from editions.layers.stacks import current_layer
from editions.text.layers.problems import Invalid
from tests.support.layers import annotate, correct, notes, person, propose, select, stack, text
from tests.support.library import edition, load_and_align
from tests.support.pages import page, table, texts
from tests.support.texts import tei
from tests.support.weaves import draft

CHANT = """#+TITLE: 老子
道可道，非▸（常）〔恒〕◂[fn::避諱]道。名可名〔也〕，非（也，）恒名。[fn::一章]¶
"""


def layer_of(each, name):
    return each.layers.get(name=name)


def test_footnotes_and_emendations_become_layers(db, write, client):
    chant = edition(load_and_align(write("chant.txt", CHANT)), "chant")

    assert text(chant) == "道可道，非（常）〔恒〕道。名可名〔也〕，非（也，）恒名。"
    assert text(chant, layer_of(chant, "emendations")) == "道可道，非恒道。名可名也，非恒名。"
    assert notes(stack(chant))[0] == ["常恒", ""]
    assert texts(page(client, "/read/chant/chant/"), ".footnotes .said") == ["避諱", "一章"]
    off = f"/read/chant/chant/?layers={layer_of(chant, 'footnotes').pk}@0"
    assert not page(client, off).cssselect(".fn, .footnotes")


def test_round_brackets_alone_are_glosses(db, write):
    silk = edition(load_and_align(write("silk.txt", "異名同胃（謂），玄之有（又）玄。")), "silk")
    assert [layer.name for layer in silk.layers.all()] == ["current"]


def test_what_tei_deletes_and_adds_is_an_emendation(db, write):
    source = write("latin.xml", tei("<p>In <del>fine</del><add>principio</add> erat verbum.</p>"))
    latin = edition(load_and_align(source), "latin")
    assert text(latin, layer_of(latin, "emendations")) == "In principio erat verbum."


def test_every_footnote_of_a_real_edition_is_in_its_layer(laozi, shared):
    heshang = edition(laozi, "CH1a0918b_other")
    files = (shared / "corpora/laozi/int/CH1a0918b_other").glob("*.txt")
    written = sum(file.read_text("utf-8").count("[fn:") for file in files)

    assert layer_of(heshang, "footnotes").entries.count() == written > 500
    emended = text(heshang, layer_of(heshang, "emendations"))
    assert "無所（改）〔施〕為" in text(heshang) and "無所施為" in emended
    assert not set(emended) & set("（）〔〕")


def test_a_reply_to_a_footnote_can_be_approved(db, write, client):
    chant = edition(load_and_align(write("chant.txt", CHANT)), "chant")
    key = layer_of(chant, "footnotes").entries.first().key
    reply = draft_of(stack(chant), [draft("note", f"{key}:b", f"{key}:a", text="文帝名恒")])

    approve(contribute(reply, user=person("student")), user=person("professor", chant.work))

    notes_shown = texts(page(client, "/read/chant/chant/"), ".footnotes .said")
    assert notes_shown == ["避諱", "文帝名恒", "一章"]


def reload(write, content):
    warnings = Warnings()
    work = load_and_align(write("one.txt", content), work_id="W", warnings=warnings)
    return edition(work, "one"), warnings.messages()


CHANGED = """老子曰：道可道，非常道。名可名，非常名。
無名萬物之始，有名萬物之母。
人之所惡，唯孤寡不𥞤，而王公以為稱。
"""


def test_annotations_follow_a_changed_source_or_are_listed(one, student, professor, write, client):
    inserted = correct(one, "可道", "可道也")
    annotate(one, "也", "A particle.")
    correct(one, "𥞤", "穀")
    annotate(one, "王公", "Kings and dukes.")
    annotate(one, "天地", "Heaven and earth.")
    annotate(one, "無名天地之始", "The whole clause.")
    waiting = propose(one, "常名", "恆名", student)
    private = create_layer(one, "Mine", user=student)
    write_to(private, select(one, "地", student).marked("note", {"text": "Secret."}), user=student)
    then = text(one), current_layer(one).head

    one, warnings = reload(write, CHANGED)

    assert text(one).startswith("老子曰：道可道也，非常道。") and "不穀" in text(one)
    assert notes(stack(one)) == (["也", "無名萬物之始", "王公"], {})
    assert [
        each.entry.operation.quote for each in Stranded.objects.for_attention_of(professor)
    ] == ["天地"]
    assert [each.entry.operation.quote for each in Stranded.objects.for_attention_of(student)] == [
        "地"
    ]
    assert warnings[-1].endswith("lists them: 1")
    assert text(one, (current_layer(one), then[1])) == then[0]
    old = page(client, f"/read/W/one/?with=two&layers={current_layer(one).pk}@{then[1]}")
    assert table(old)[4][0].startswith("無名天地")

    waiting.layer.edition.refresh_from_db()
    approve(waiting, user=professor)
    assert "非常道。名可名，非恆名" in text(one)
    layer = Layer.objects.get(pk=inserted.layer_id)
    revert(layer.revisions.get(number=inserted.number), user=professor, cascade=True)
    assert text(one).startswith("老子曰：道可道，")
    with pytest.raises(Invalid, match="only followed a changed source"):
        revert(layer.revisions.get(number=then[1] + 1), user=professor)


def test_a_correction_that_the_source_has_taken_up_is_not_applied_twice(one, professor, write):
    correct(one, "可道", "可道也")
    correct(one, "天地", "萬物")

    one, _ = reload(write, CHANGED.replace("道可道", "道可道也"))

    assert text(one) == CHANGED.replace("道可道", "道可道也").replace("\n", "")
    assert Stranded.objects.for_attention_of(professor).count() == 2


@pytest.mark.parametrize("seed", range(3))
def test_no_note_is_shifted_or_dropped_in_silence(laozi, write, seed):
    chance, user = random.Random(seed), person("student")
    chars = [char for char in text(edition(laozi, "KR5c0057_tls")) if "一" <= char <= "鿿"]
    bare, _ = reload(write, "".join(chars))
    layer = create_layer(bare, "Notes", user=user)
    starts = chance.sample(range(len(chars) - 3), 300)
    drafts = [draft("note", tp, tp + 2, text=str(tp)) for tp in starts]
    write_to(layer, draft_of(stack(bare), drafts), user=user)
    tokens = list(enumerate(chars))
    for _ in range(60):
        at = chance.randrange(len(tokens))
        tokens[at : at + chance.choice([0, 1, 1, 30])] = [(None, "魍")] * chance.choice([0, 1, 2])

    bare, _ = reload(write, "".join(char for _, char in tokens))

    carried = [entry.operation for entry in layer.entries.filter(text=bare.text)]
    listed = Stranded.objects.for_attention_of(user).count()
    assert len(carried) + listed == len(starts) and len(carried) > 230
    for note in carried:
        assert (tokens[note.first][1], tokens[note.last - 1][1]) == tuple(note.quote)
    # Beside a cut, two equal characters can be told apart by nobody.
    assert sum(tokens[note.first][0] != int(note.payload["text"]) for note in carried) <= 1
