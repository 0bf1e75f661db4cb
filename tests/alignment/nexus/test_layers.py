"""Alignment of texts that have been corrected."""

import random
import re

import pytest
from lxml import etree

from alignment.nexus.borrowing import borrow_punctuation
from alignment.nexus.curation import curate
from alignment.nexus.export import export_krx
from alignment.nexus.models import Alignment
from editions.layers.drafting import Selection
from editions.layers.proposing import contribute
from editions.layers.reviewing import approve
from editions.layers.stacks import current_layer
from editions.text.layers.problems import Invalid
from editions.text.slots import Spot
from editions.text.span import Span
from tests.support.layers import annotate, correct, person, stack, text
from tests.support.length import long
from tests.support.library import align_here, edition, load_and_align
from tests.support.pages import page, table, texts

ONE = (
    "道可道，非常道。名可名，非常名。\n無名天地之始，有名萬物之母。\n此兩者同出而異名，同謂之玄。\n"
)
TWO = (
    "道可道也，非恆道也。名可名也，非恆名也。\n無名萬物之始也，有名萬物之母也。\n"
    "故恆無欲也，以觀其眇。\n兩者同出，異名同胃。\n"
)
READ = "/read/W/one/?with=two"
STOPS = "，。；：？！、"


@pytest.fixture
def work(db, write):
    return load_and_align(write("one.txt", ONE), write("two.txt", TWO), work_id="W")


def test_the_old_alignment_serves_until_the_new_one_pairs_what_was_inserted(client, work):
    one = edition(work, "one")
    correct(one, "可道", "可道也")
    correct(one, "常名", "名")
    correct(one, "此", "故常無欲，以觀其妙。此")
    stale = table(page(client, READ))
    assert stale[0] == ["道可道也，", "道可道也，"]
    assert stale[3] == ["非名。", "非恆名也。"]

    align_here(work)

    document = page(client, READ)
    assert table(document)[6][1].startswith("故恆無欲也，以觀其眇。")
    assert texts(document, "tbody tr:first-child :is(ins, del)") == []
    assert texts(document, "tbody tr:nth-child(7) mark.other")[:2] == ["恆", "眇"]
    assert table(page(client, "/read/W/two/?with=one"))[7] == ["以觀其眇。", "以觀其妙。"]
    before = page(client, f"{READ}&layers={current_layer(one).pk}@0")
    assert table(before)[0] == ["道可道，", "道可道也，"]
    assert texts(before, "tbody tr:first-child ins") == ["也"]


def test_no_correction_moves_a_link_or_an_address(client, work):
    one, two = edition(work, "one"), edition(work, "two")
    curate(one, Span(32, 36), two, Span(0, 4), note="A test.", user=person("professor", work))
    url = "/api/v1/works/W/editions/one/nexus/?start=12"
    before = client.get(url).json()["nexus"]

    correct(one, "道可道", "老子曰：道可道也")
    correct(two, "非恆道", "非道")
    align_here(work)

    def places(nexus):
        return [(n["tp"], [(at["tp"], at["tcount"]) for at in n["locations"]]) for n in nexus]

    assert places(client.get(url).json()["nexus"]) == places(before)
    assert texts(page(client, f"{READ}&phrase=18"), "[aria-current] td")[0] == "有名萬物之母。"


def test_only_the_pairs_of_a_corrected_edition_are_aligned_again(work, write):
    load_and_align(write("three.txt", ONE), work_id="W")
    before = dict(Alignment.objects.values_list("pk", "computed_at"))

    correct(edition(work, "three"), "常", "恆")
    align_here(work)

    changed = Alignment.objects.filter(a__work=work).order_by("a", "b")
    assert [each.computed_at != before[each.pk] for each in changed] == [False, True, True]


def test_a_note_shows_on_the_other_editions(client, work):
    annotate(edition(work, "two"), "萬物", "The received text has 天地.")

    alone = page(client, "/read/W/one/")
    notes = page(client, alone.cssselect("#elsewhere")[0].get("hx-get"))

    assert texts(notes, "li[data-row=t12]") == [
        "天地 The received text has 天地. student, on 萬物 in two"
    ]
    assert "The received" in texts(page(client, "/read/W/one/?phrase=12"), ".annotations")[0]
    assert not texts(page(client, "/read/W/one/?phrase=0"), ".annotations")
    assert not page(client, READ).cssselect("#elsewhere")


def exported(work, out):
    export_krx(work, list(work.editions.with_text()), out, lambda _: None)
    files = [*sorted(out.glob("aux/tok/*")), *sorted(out.glob("aux/lnk/*"))]
    return [
        (element.text, *map(element.get, ("tp", "tcount", "ed", "p", "f")))
        for file in files
        for element in etree.parse(file).iter("{*}t", "{*}nexus", "{*}locationRef")
    ]


@pytest.mark.parametrize("seed", [0, *long(1, 2)])
def test_corrected_texts_align_and_export_as_if_they_had_been_loaded_so(
    laozi, write, tmp_path, seed
):
    chance, user = random.Random(seed), person("student")
    sources = {
        key: re.sub(f"[^一-鿿{STOPS}]", "", text(edition(laozi, source)))
        for key, source in (("a", "KR5c0057_tls"), ("b", "CH8x3007_chant"))
    }
    work = load_and_align(*(write(f"{k}.txt", v) for k, v in sources.items()), work_id="W")
    work.open_editing = True
    work.save()
    for each in work.editions.with_text():
        for tp in chance.sample(range(5, each.text.length - 5, 3), 40):
            selection = Selection(stack(each), Spot(tp), Spot(tp + 1), user)
            lead, word, trail = selection.parts()
            before, _ = selection.surroundings()
            whole_phrase = before[-1] in STOPS and trail
            typed = chance.choice(
                [word + "也", "夫" + word, "玄之又", "眇", "" if not whole_phrase else "眇"]
            )
            if typed != word:
                contribute(selection.retyped(lead + typed + trail), user=user)
    align_here(work)

    fresh = [write(f"fresh/{key}.txt", text(edition(work, key))) for key in sources]

    expected = exported(load_and_align(*fresh, work_id="F"), tmp_path / "expected")
    assert exported(work, tmp_path / "found") == expected


def test_punctuation_is_borrowed_as_a_proposed_layer(work, write):
    load_and_align(write("bare.txt", re.sub("[，。]", "", ONE)), work_id="W")
    bare, two, user = edition(work, "bare"), edition(work, "two"), person("student")

    layer, proposal = borrow_punctuation(bare, two, bare.text.span, user=user)

    assert (proposal.submitted, layer.visibility) == (layer, "private")
    assert "，" not in text(bare)
    approve(proposal, user=person("professor", work))
    assert text(bare).startswith("道可道，非常道。名可名，非常名。無名天地之始，有名")
    with pytest.raises(Invalid, match="no punctuation there that bare lacks"):
        borrow_punctuation(bare, two, bare.text.span, user=user)


def stops_of(punctuated):
    return {
        len(re.sub(f"[{STOPS}]", "", punctuated[: m.start()]))
        for m in re.finditer(f"[{STOPS}]", punctuated)
    }


def test_borrowed_stops_fall_where_an_editor_put_them(laozi, write):
    """Mawangdui B, stripped, from the received text: other words, order and editor."""

    def plain(key):
        return re.sub(f"[^一-鿿{STOPS}]", "", text(edition(laozi, key)))

    truth = plain("CH8x3007_chant")
    sources = (
        write("bare.txt", re.sub(f"[{STOPS}]", "", truth)),
        write("tls.txt", plain("KR5c0057_tls")),
    )
    work, user = load_and_align(*sources, work_id="W"), person("student")
    bare = edition(work, "bare")

    layer, _ = borrow_punctuation(
        bare, edition(work, "tls"), bare.text.span, user=user, propose=False
    )

    found, wanted = stops_of(text(bare, layer, user=user)), stops_of(truth)
    print(f"{len(found & wanted)} of {len(found)} borrowed stops, of {len(wanted)} wanted")
    assert len(found & wanted) > 0.89 * max(len(found), len(wanted))
