import pytest
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied

from editions.layers.reviewing import Outdated
from editions.lexicon.changing import approve, create, edit, reject, retract, set_withdrawn
from editions.lexicon.lookup import called, matching, of_character
from editions.lexicon.models import Article, Change
from editions.text.layers.problems import Invalid
from editions.text.lexicon.fields import Kind
from tests.support.layers import person
from tests.support.thesaurus import chief, new_concept, new_sense

pytestmark = pytest.mark.django_db


def states():
    return dict(Article.objects.values_list("kind", "state"))


def creation(article):
    return article.changes.get(action="create")


def test_a_proposed_change_waits_for_an_editor_and_is_credited_to_both():
    concept = new_concept("STUDY", definition="old")
    change = edit(concept, {"definition": "new"}, user=person("student"), reason="better")
    assert Article.objects.get().summary == "old"

    with pytest.raises(PermissionDenied):
        approve(change, user=person("student"))
    approve(change, user=chief(), text="Thanks")

    assert Article.objects.get().summary == "new"
    assert (change.author_name, change.reviewer_name) == ("student", "chief")
    assert (change.before, change.after) == ({"definition": "old"}, {"definition": "new"})
    with pytest.raises(Outdated, match="approved already"):
        reject(change, user=chief())


def test_a_visitor_proposes_nothing():
    with pytest.raises(PermissionDenied):
        create(Kind.CONCEPT, {"name": "A"}, user=AnonymousUser())


def test_proposals_for_different_fields_both_hold_and_rivals_do_not():
    concept, student = new_concept("A"), person("student")
    one, other, rival = (
        edit(concept, fields, user=student)
        for fields in ({"definition": "x"}, {"contrast": "y"}, {"definition": "z"})
    )
    approve(one, user=chief())
    approve(other, user=chief())

    with pytest.raises(Outdated, match="“Definition” has been changed"):
        approve(rival, user=chief())
    assert [Article.objects.get().data[name] for name in ("definition", "contrast")] == ["x", "y"]


@pytest.mark.parametrize("field", ["kind_of", "part_of"])
def test_no_hierarchy_has_a_cycle_even_by_two_proposals(field):
    a = new_concept("A")
    b = new_concept("B", **{field: [a.key]})
    c, d = new_concept("C", **{field: [b.key]}), new_concept("D")

    with pytest.raises(Invalid, match="A → C → B → A"):
        edit(a, {field: [c.key]}, user=chief())
    with pytest.raises(Invalid, match="itself"):
        edit(a, {field: [a.key]}, user=chief())
    down = edit(d, {field: [c.key]}, user=person("student"))
    up = edit(a, {field: [d.key]}, user=person("student"))
    approve(down, user=chief())
    with pytest.raises(Invalid, match="A → D → C → B → A"):
        approve(up, user=chief())


def test_a_new_sense_is_approved_with_what_it_needs():
    sense = new_sense(user=person("student"), function="vtoN")
    assert set(states().values()) == {"proposed"} and len(states()) == 4

    approve(creation(sense), user=chief())

    assert set(states().values()) == {"approved"}
    assert not Change.objects.filter(state="open")


def test_a_rejected_concept_takes_its_proposed_words_and_senses_along():
    sense = new_sense(user=person("student"))
    concept = sense.word.concept
    with pytest.raises(Invalid, match="is named by the word 學 STUDY"):
        retract(creation(concept), user=person("student"))

    reject(creation(concept), user=chief())

    assert set(states().values()) == {"withdrawn"}


def test_its_proposer_amends_a_new_article_and_an_editor_must_read_that():
    concept = new_concept("A", person("student"))
    edit(concept, {"definition": "x"}, user=person("student"))

    assert creation(concept).after == {"name": "A", "definition": "x"}
    with pytest.raises(Outdated):
        approve(creation(concept), user=chief(), seen=0)


def test_what_is_named_cannot_be_withdrawn_and_what_is_withdrawn_can_come_back():
    sense = new_sense()
    with pytest.raises(Invalid, match="named by the sense"):
        set_withdrawn(sense.word, True, user=chief())

    set_withdrawn(sense, True, user=chief())
    set_withdrawn(sense.word, True, user=chief())
    with pytest.raises(Invalid, match="no such word"):
        set_withdrawn(sense, False, user=chief())
    set_withdrawn(sense.word, False, user=chief())

    assert states() == {"concept": "approved", "word": "approved", "sense": "withdrawn"}


@pytest.mark.parametrize(
    ("kind", "fields", "cause"),
    [
        (Kind.CONCEPT, {"name": " "}, "Name: this is missing"),
        (Kind.CONCEPT, {"name": "study"}, "has the concept STUDY already"),
        (Kind.CONCEPT, {"name": "A", "colour": "red"}, "no field “colour”"),
        (Kind.CONCEPT, {"name": "A\x01"}, "control character"),
        (Kind.CONCEPT, {"name": "A", "kind_of": ["WORD"]}, "no such concept"),
        (Kind.WORD, {"concept": "CONCEPT", "forms": [{"written": "學"}]}, "學 STUDY already"),
        (
            Kind.WORD,
            {"concept": "CONCEPT", "forms": [{"pinyin": "xué"}]},
            "how the word is written",
        ),
        (Kind.SENSE, {"word": "WORD", "gloss": "to  study"}, "already"),
        (Kind.RELATION, {"type": "antonym", "left": "WORD"}, "Second word: this is missing"),
    ],
)
def test_a_bad_article_is_refused_with_its_cause(kind, fields, cause):
    word = new_sense().word
    keys = {"WORD": word.key, "CONCEPT": word.concept.key}
    given = {
        k: [keys[v[0]]] if k == "kind_of" else keys.get(v, v) if isinstance(v, str) else v
        for k, v in fields.items()
    }
    with pytest.raises(Invalid, match=cause):
        create(kind, given, user=chief())


def test_articles_are_found_by_variant_forms_readings_and_labels_with_brackets():
    new_sense(pinyin="xué", function="vt[oN]")
    new_sense("後", "AFTER", "later, 100% so")
    new_sense("后", "QUEEN", "queen")

    def names(found):
        return sorted(map(str, found))

    assert names(of_character(Kind.CONCEPT, "学")) == ["STUDY"]
    assert names(of_character(Kind.CONCEPT, "後")) == ["AFTER"]
    assert names(matching(Kind.WORD, "XUE")) == ["學 STUDY"]
    assert names(matching(Kind.FUNCTION, "[on]")) == ["vt[oN]"]
    assert names(matching(Kind.SENSE, "%")) == ["後 AFTER"]
    assert called(Kind.WORD, "學 study") == called(Kind.WORD, "學")
