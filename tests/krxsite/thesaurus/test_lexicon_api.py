import pytest

from tests.support.api import Api
from tests.support.layers import person
from tests.support.thesaurus import assign, chief, new_sense, new_translation

EDITION = "works/Mini/editions/Mini/"


@pytest.fixture
def student(db):
    return Api(person("student"), token=True)


def test_concepts_by_character_count_that_character_s_senses_and_attestations(edition):
    study = new_sense()
    new_sense(gloss="learning"), new_sense("習"), new_sense("學", "SCHOOL", "a school")
    assign(edition, "學", study), assign(edition, "學", study, after="不器")

    for character in ("學", "学"):
        found = Api().list(f"concepts/?character={character}")
        counts = [(each["name"], each["sense_count"], each["attestation_count"]) for each in found]
        assert counts == [("SCHOOL", 1, 0), ("STUDY", 2, 2)]
    assert Api().get(f"concepts/{study.word.concept.key}/")["sense_count"] == 3
    assert Api().list("concepts/?character=龘") == []


def test_each_kind_is_proposed_reviewed_changed_and_withdrawn(student):
    editor, ids = Api(chief()), {}
    bodies = {
        "concepts": lambda: {"name": "TEACH", "labels": [{"language": "zh", "text": "教"}]},
        "words": lambda: {"concept": ids["concepts"], "forms": [{"written": "教"}]},
        "functions": lambda: {"name": "vt(oN)"},
        "features": lambda: {"name": "causative"},
        "devices": lambda: {"name": "RHYME"},
        "senses": lambda: {"word": ids["words"], "gloss": "teach", "function": ids["functions"]},
        "relations": lambda: {
            "type": "converse",
            "left": ids["words"],
            "right": new_sense().word.key,
        },
    }
    for plural, body in bodies.items():
        Api().post(f"{plural}/", 403)
        change = student.post(f"{plural}/", **body(), reason="new")
        url = f"{plural}/{ids.setdefault(plural, change['article'])}/"
        assert Api().get(url)["state"] == "proposed"
        student.post(f"lexicon-changes/{change['id']}/approve/", 403)
        editor.post(f"lexicon-changes/{change['id']}/approve/", 200)
        assert Api().get(url)["state"] == "approved"
        assert ids[plural] in [each["id"] for each in Api().list(f"{plural}/")]

    assert Api().get(f"senses/{ids['senses']}/")["titles"][ids["words"]] == "教 TEACH"
    assert len(Api().list(f"senses/?function={ids['functions']}&q=TEACH")) == 1
    url = f"devices/{ids['devices']}/"
    change = student.patch(url, definition="Like endings")
    student.patch(url, 409, definition="x", seen=7)
    student.patch(url, 400, definiton="x")
    student.post(f"lexicon-changes/{change['id']}/retract/", 200)
    editor.post(f"lexicon-changes/{change['id']}/reject/", 409)
    editor.post(f"{url}withdraw/", 200)
    assert Api().list("devices/") == [] and len(Api().list("devices/?state=withdrawn")) == 1
    history = Api().list(f"lexicon-changes/?article={ids['devices']}")
    assert [each["state"] for each in history] == ["approved", "retracted", "approved"]
    Api().get(f"concepts/{ids['devices']}/", 404)


def test_an_annotation_is_made_reviewed_listed_and_withdrawn(edition, student):
    sense, peer = new_sense(), Api(person("peer"))
    new_translation(edition, 學而時習之="To learn")
    new_translation(edition, person("hermit"), "private", 學而時習之="a secret")
    Api().post(f"{EDITION}attestations/", 403, article=sense.key, first="7")
    student.post(f"{EDITION}attestations/", 400, article="nothing", first="7")
    student.post(f"{EDITION}attestations/", 409, article=sense.key, first="7", version=2)

    made = student.post(f"{EDITION}attestations/", article=sense.key, first="7")
    student.post(f"{made['url']}reviews/", 403, verdict="approve")
    peer.post(f"{made['url']}reviews/", 400, verdict="comment")
    answer = peer.post(f"{made['url']}reviews/", 200, verdict="approve", text="Yes")

    (listed,) = Api().list(f"attestations/?article={sense.word.concept.key}&approved=true")
    assert listed == answer["attestation"] == Api().list("attestations/?character=学")[0]
    assert [listed[part] for part in ("before", "match", "after")] == ["「", "學", "而時習之，"]
    assert [each["text"] for each in listed["translations"]] == ["To learn"]
    assert [each["author"] for each in Api().list(f"{made['url']}reviews/")] == ["peer"]
    assert Api().get("characters/學/")["examples"][0]["translations"] == listed["translations"]
    peer.expect(403, "DELETE", made["url"])
    student.expect(204, "DELETE", made["url"])
    Api().get(made["url"], 404)
    Api().get("characters/學而/", 404)


def test_a_translation_is_started_written_and_suggested_to(edition, student):
    owner = Api(person("translator"))
    owner.post(f"{EDITION}translations/", 400, title="Mine", language="my own tongue")
    url = owner.post(f"{EDITION}translations/", title="Mine", language="en")["url"]
    phrase = {"first": "7", "last": "11"}
    assert owner.post(f"{url}phrases/", 200, **phrase, text="To learn")["revision"]
    for path in ("", "phrases/", "progress/"):
        student.get(url + path, 404)

    assert owner.patch(url, visibility="public", rights="cc-by")["rights"] == "cc-by"
    student.patch(url, 403, title="Ours")
    proposal = student.post(f"{url}phrases/", 200, **phrase, text="To study")["proposal"]
    owner.post(f"{proposal['url']}approve/", 200)
    clash = owner.post(f"{url}phrases/", 409, **phrase, text="Late", expected=["To learn"])

    assert (clash["now"], clash["sent"]["text"]) == ("To study", "Late")
    (found,) = Api().get(f"{url}phrases/")["phrases"]
    assert (found["original"], found["text"], found["author"]) == (
        "「學而時習之，",
        "To study",
        "student",
    )
    assert Api().get(f"{url}progress/")["chapters"][0]["translated"] == 1
    assert [each["url"] for each in Api().list("translations/?work=Mini&language=EN")] == [url]
