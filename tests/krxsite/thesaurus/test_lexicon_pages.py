from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from editions.layers.models import Translation
from editions.lexicon.annotating import review
from editions.lexicon.changing import create, edit
from editions.lexicon.models import Article, Attestation, Change
from editions.text.lexicon.fields import Kind
from krxsite.thesaurus.demo import add_demo_lexicon
from tests.support.layers import correct, person
from tests.support.library import edition as edition_of
from tests.support.library import load_and_align
from tests.support.pages import page, send, texts
from tests.support.people import MARKUP, client_of
from tests.support.thesaurus import (
    PARALLEL,
    assign,
    attested,
    chief,
    new_concept,
    new_sense,
    new_translation,
)

READ = "/read/Mini/Mini/"
PANEL = f"{READ}senses/?from=7"


def lines(document):
    """Under the words of each line."""
    return {
        texts(row.getprevious(), "td")[0]: [
            " ".join(each.split()) for each in texts(row, "li > span:first-child")
        ]
        for row in document.cssselect("tr.glosses")
    }


def test_annotations_stand_under_their_line_while_they_are_switched_on(client, edition):
    assign(edition, "說", new_sense("悅", "DELIGHT", "be glad", pinyin="yuè"))
    made = assign(edition, "習", new_sense("習", "PRACTISE", "practise"))
    assign(edition, "學而時", create(Kind.DEVICE, {"name": "RHYME"}, user=chief()).article)
    review(made, "approve", user=person("peer"))
    plain = page(client, READ)
    assert lines(plain) == {}

    (switch,) = [each for each in plain.cssselect("[role=switch]") if each.text == "Senses"]
    document = page(client, switch.get("href"))

    assert lines(document) == {
        "「學而時習之，": ["Rhetoric", "習"],
        "不亦說乎？": ["說 for 悅 yuè"],
    }
    assert texts(document, ".peers .approve") == ["1"] and not document.cssselect(".peers button")


def test_the_panel_counts_and_one_click_assigns(edition):
    study, student = new_sense(), client_of("student")
    new_sense(gloss="learning"), new_sense("學", "SCHOOL", "a school"), new_sense("學而", "TITLE")
    assign(edition, "學", study, person("peer"), after="不器")

    document = page(student, PANEL)
    assert [each.split() for each in texts(document, ".word-entry summary")] == [
        ["學", "STUDY", "2", "1"],
        ["學", "SCHOOL", "1", "0"],
    ]
    assert texts(document, ".words a") == ["學而"]
    assert Client().post(PANEL, {"sense": study.key}).status_code == 403

    response = student.post(PANEL, {"sense": study.key}, follow=True)

    assert "「學而時習之，" in lines(page(student, response.redirect_chain[-1][0]))
    assert "has this sense here already" in student.post(PANEL, {"sense": study.key}).text


def test_senses_given_to_the_phrase_in_a_parallel_edition_come_first(client, edition, write):
    common, rare = new_sense("之", "PRONOUN", "it"), new_sense("之", "GO", "go")
    assign(edition, "之", common, after="乎知"), assign(edition, "之", common, after="為知")
    other = edition_of(load_and_align(write("Other.txt", PARALLEL), work_id="Mini"), "Other")
    assign(other, "之", rare), assign(other, "孝", new_sense("孝", "FILIAL", "be filial"))

    document = page(client, f"{READ}senses/?from=11")

    assert texts(document, ".parallel .concept") == ["GO"]
    assert texts(document, ".word-entry .concept") == ["GO", "PRONOUN"]
    assert texts(page(client, PANEL), ".parallel .concept") == ["FILIAL"]


def test_a_sense_word_and_concept_are_created_from_the_panel_or_else_none_of_them(edition):
    student, url = client_of("student"), f"{READ}senses/new/?from=10"

    document = send(student, url, status=400, concept="practise", gloss="to rehearse")
    assert "To create it, define it" in texts(document, ".notice")[0]
    assert texts(document, "textarea") == ["to rehearse"]
    send(student, url, status=400, concept="practise", definition="To repeat.", gloss="")
    assert not Article.objects.exists()
    document = send(student, document, definition="To repeat.", function="vtoN")

    assert lines(document) == {"「學而時習之，": ["習 xí"]}
    assert texts(document, ".glosses .concept, .glosses .state") == ["PRACTISE", "proposed"]


def test_the_panel_and_an_annotated_page_take_as_many_queries_for_one_sense_as_for_many(edition):
    client, layer = (
        client_of("student"),
        assign(edition, "學", new_sense(), after="子曰子").layer_id,
    )

    def queries():
        with CaptureQueriesContext(connection) as captured:
            page(client, PANEL), page(client, f"{READ}?layers={layer}")
        return len(captured)

    few = queries()
    for name in "ABCDEF":
        sense = new_sense(concept=name)
        for words in ("學", "習", "說"):
            review(
                assign(edition, words, sense, after="子曰子" * (words == "學")),
                "approve",
                user=chief(),
            )
    assert queries() == few


def test_an_annotation_is_reviewed_on_its_page_and_by_the_buttons_on_its_line(edition):
    made, peer = assign(edition, "學", new_sense()), client_of("peer")
    url = f"/lexicon/attestations/{made.layer_id}/{made.entry.key}/"
    assert "Approve" not in texts(page(client_of("student"), url), "button")

    document = send(peer, url, "Approve", text="Just so.")
    assert "peer approved" in texts(document, ".history li")[1]
    assert 'class="delete" title="Vote to delete" aria-pressed="true"' in (
        peer.post(f"{url}?part=peers", {"verdict": "delete"}).text
    )
    assert client_of("student").post(f"{url}?part=peers", {"verdict": "approve"}).status_code == 403
    assert client_of("third").post(f"{url}?part=peers", {"verdict": "delete"}).text == ""
    assert attested() == []


def test_a_concept_s_page_draws_its_place(client, db):
    body = new_concept("BODY", kind_of=[new_concept("THING").key])
    hand = new_concept("HAND", part_of=[body.key])
    new_concept("FOOT", part_of=[body.key]), new_concept("FIST", kind_of=[hand.key])

    document = page(client, hand.get_absolute_url())

    boxes = {each.findtext("text"): each.get("class") for each in document.cssselect("svg a")}
    assert boxes == {
        "THING": "above",
        "BODY": "above",
        "HAND": "self",
        "FOOT": "beside",
        "FIST": "below",
    }
    assert [len(document.cssselect(f"path.{each}")) for each in ("kind_of", "part_of")] == [2, 2]


def test_a_change_is_proposed_in_a_form_approved_and_undone(db):
    concept, student = (
        new_concept("HAND", sources=[{"title": "A", "id": "uuid-a"}]),
        client_of("student"),
    )
    new_concept("BODY")
    url = f"{concept.get_absolute_url()}edit/"
    assert "Nothing is changed" in texts(send(student, url, status=400), ".notice")[0]
    document = send(student, url, status=400, part_of="TORSO", definition="For holding.")
    assert "no concept “TORSO”" in texts(document, ".notice")[0]

    send(student, document, part_of="body")
    editor = client_of("site-editor")
    assert texts(page(editor, "/review/"), ".notice") == ["1 change to the lexicon awaits review."]
    assert texts(page(editor, "/lexicon/changes/?state=open"), "ins") == ["For holding.", "BODY"]
    send(editor, "/lexicon/changes/?state=open", "Approve")
    assert Article.objects.get(name="HAND").summary == "For holding."

    send(editor, f"/lexicon/changes/{Change.objects.first().pk}/", "Undo it")
    assert Article.objects.get(name="HAND").data == concept.data


def test_every_page_of_every_kind_shows_what_users_typed_as_text(edition):
    sense = new_sense(concept=MARKUP, gloss=MARKUP, function=MARKUP, feature=MARKUP, pinyin=MARKUP)
    concept, client = sense.word.concept, client_of("site-editor")
    above = new_concept(f"{MARKUP}2")
    edit(
        concept,
        {"contrast": MARKUP, "kind_of": [above.key], "notes": [{"note": MARKUP}]},
        user=chief(),
    )
    related = {"type": MARKUP, "left": sense.word.key, "right": new_sense("習").word.key}
    create(Kind.RELATION, related, user=chief())
    made = assign(edition, "學", sense, person(MARKUP), after="子曰子")
    assign(
        edition, "時習", create(Kind.DEVICE, {"name": MARKUP}, user=chief()).article, note=MARKUP
    )
    review(made, "comment", user=chief(), text=MARKUP)
    translation = new_translation(edition, person(MARKUP), 學而時習之=MARKUP).pk

    urls = [
        f"{e.get_absolute_url()}{rest}" for e in Article.objects.all() for rest in ("", "edit/")
    ]
    urls += [f"/lexicon/{kind}s/{rest}" for kind in Kind for rest in ("", "new/", "names/?x=img")]
    urls += [f"/lexicon/{rest}" for rest in ("", "?q=img", "?q=學", "changes/", "attestations/")]
    urls += [f"/lexicon/characters/學/{rest}" for rest in ("", "periods/", "examples/")]
    urls += [f"/lexicon/attestations/{made.layer_id}/{made.entry.key}/", "/translations/", PANEL]
    urls += [f"{READ}senses/word/?word={sense.word.key}", f"/translations/{translation}/"]
    urls += [
        f"{READ}?layers={made.layer_id}&translations={translation}&phrase=7",
        "/search/?q=onerror",
    ]
    for url in urls:
        response = client.get(url)
        assert response.status_code == 200 and "<img" not in response.text.lower(), url


def test_a_character_s_page_has_readings_forms_senses_frequency_and_examples(client, edition):
    word = new_sense().word
    edit(word, {"forms": [{"written": "學", "pinyin": "xué", "middle": "haewk"}]}, user=chief())
    new_translation(edition, 學而不思則罔="To learn without thought")
    edition.work.dynasty, edition.work.year = "周", -450
    edition.work.save()

    document = page(client, "/lexicon/characters/學/")

    assert "xué MC haewk" in texts(document, "dd") and "学" in texts(document, ".forms a")
    assert texts(document, ".senses .gloss") == ["to study"]
    assert page(client, "/lexicon/characters/學/periods/").cssselect(".chart li")
    examples = page(client, "/lexicon/characters/學/examples/")
    assert "學而不思則罔。" in texts(examples, ".original")
    page(client, "/lexicon/characters/學而/", 404)


def test_columns_are_chosen_from_menus_and_a_private_one_is_its_owner_s(client, edition):
    one = new_translation(edition, 學而時習之="To learn").pk
    two = new_translation(edition, person("other"), 學而時習之="Apprendre").pk
    secret = new_translation(edition, person("hermit"), "private", 學而時習之="a secret").pk

    def row(url, client=client):
        return texts(page(client, url).cssselect("#t7")[0], ".rendering")

    added = page(client, f"{READ}translations/?translations={one}").cssselect(".choices a")
    assert len(added) == 3 and row(added[1].get("href")) == ["To learn", "Apprendre"]
    swapped = page(client, f"{READ}translations/?translations={one}&instead={one}")
    assert row(swapped.cssselect(".choices a")[1].get("href")) == ["Apprendre"]
    assert row(f"{READ}?translations={two},{one}@1") == ["Apprendre", ""]
    assert row(f"{READ}?translations={one}&hide=translation") == []
    assert row(f"{READ}?translations={secret}", client_of("hermit")) == ["a secret"]
    for url in (f"{READ}?translations={secret}", f"/translations/{secret}/"):
        page(client_of("site-editor"), url, 404)
    assert "a secret" not in client.get(f"{READ}?phrase=7").text
    page(client, f"{READ}?translations=1,2,3,4,5", 400)


def test_a_translation_is_started_in_a_form_and_its_suggestions_reviewed(edition):
    owner, student = client_of("translator"), client_of("student")
    send(owner, "/translate/Mini/Mini/", status=400, language="?")
    send(owner, "/translate/Mini/Mini/", visibility="public", language="fr")
    pk = Translation.objects.get().pk
    for client, text in ((owner, "Apprendre"), (student, "Étudier")):
        body = {"first": "7", "last": "11", "text": text}
        client.post(f"/api/v1/translations/{pk}/phrases/", body, "application/json")

    url = f"{READ}?translations={pk}"
    assert texts(page(owner, url), ".suggestion") == ["student suggests Étudier"]
    assert texts(page(client_of("site-editor"), url), ".suggestion") == []
    queue = page(owner, "/review/")
    assert texts(queue, "blockquote") == ["Étudier", "Apprendre"]
    send(owner, queue, "Approve")

    assert "Étudier" in texts(page(student, url), ".rendering")
    assert texts(page(owner, f"/translations/{pk}/"), ".progress-table .facts") == [
        "1 of 4",
        "not begun",
    ]


def test_the_laozi_s_english_shows_beside_mawangdui_a_flagged_where_that_differs(client, laozi):
    document = page(client, "/read/KR5c0057/CH8x3004_chant/?with=tls-en&go=1")

    row = next(each for each in document.cssselect("tbody tr") if "非恒道也" in each.text_content())
    assert texts(row, "td")[1] == "is not the constant Way,"
    assert "which reads 非恒道。" in row.cssselect(".flag.differs")[0].get("title")
    own = page(client, "/read/KR5c0057/KR5c0057_tls/?with=tls-en")
    assert not own.cssselect("tbody .flag")


def test_a_translation_that_is_an_edition_is_flagged_where_its_text_was_corrected(client, sample):
    correct(edition_of(sample, "heshang"), "常名", "恆名")
    document = page(client, "/read/Daodejing/heshang/?with=english")
    flagged = [row for row in document.cssselect("tbody tr") if row.cssselect(".flag.corrected")]
    assert [texts(row, "td")[0] for row in flagged] == ["非恆名。"]


def test_the_demo_has_a_lexicon_and_all_of_it_is_marked_as_model_written(client, sample):
    add_demo_lexicon(sample)
    add_demo_lexicon(sample)

    assert set(Attestation.objects.values_list("entry__author_name", "loose")) == {
        ("model-written", False)
    }
    assert Attestation.objects.count() == 33 and not Article.objects.filter(outline=True)
    assert all("model-written" in str(e.data) for e in Article.objects.exclude(kind="relation"))
    document = page(client, "/read/Daodejing/wangbi/senses/?from=2")
    assert texts(document, ".parallel .concept") == ["WAY", "SPEAK"]
