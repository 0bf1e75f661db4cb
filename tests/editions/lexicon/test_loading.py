from datetime import UTC, datetime

import pytest

from editions.formats.problems import SourceError, Warnings
from editions.layers.models import Translation
from editions.layers.translating import translate
from editions.lexicon.annotating import withdraw
from editions.lexicon.changing import edit
from editions.lexicon.models import Article, Attestation, Change, Review
from editions.lexicon.standing import standings
from editions.library.batches import load_lot, lots_in
from editions.library.models import Work
from tests.support.layers import correct, person, select
from tests.support.thesaurus import (
    NAMESPACES,
    TEXT,
    ann,
    annotations,
    attested,
    beside,
    chief,
    concept,
    definition,
    loaded,
    transl,
)

WORDS = f"""<superEntry {NAMESPACES} xml:id="uuid-head"><form><orth>學</orth></form>
<entry xml:id="uuid-word" tls:concept="STUDY" tls:concept-id="uuid-STUDY"><form><orth>學</orth>
<pron xml:lang="zh-Latn-x-pinyin">xué</pron><pron xml:lang="zh-x-mc">ɦɣɔk</pron></form>
<sense xml:id="uuid-study"><gramGrp><pos>V</pos>
<tls:syn-func corresp="#uuid-vt">vt(oN)</tls:syn-func>
<usg type="valuation">+</usg></gramGrp>
<def>devote oneself to learning</def></sense></entry></superEntry>"""
YAML = """text_id: Mini
annotations:
- id: ''
  concept: STUDY
  concept_id: ''
  seg_id: Mini_tls_1.2
  pos: null
  form: {orth: 學, pron: xué}
  sense: {id: uuid-study, pos: 'N', syn_func: vt(oN), def: a stale copy}
  metadata: {resp: CH, created: '2019-03-26T13:08:54+09:00'}
"""


def article(name):
    return Article.objects.get(name=name)


def parents(name, field="kind_of"):
    return [Article.objects.get(key=key).name for key in article(name).data[field]]


def everything():
    rows = [each.objects.order_by("pk").values() for each in (Article, Change, Attestation, Review)]
    return list(map(list, rows))


@pytest.mark.parametrize(
    ("segment", "word", "pos", "words", "tp"),
    [
        ("1.2", "學", "9", "學", 7),  # the position is only a hint
        ("1.3", "悅 說", "", "說", 14),
        ("1.4", "爲", "", "為", 18),
        ("1.4", "知", "4", "知", 19),
        ("1.4", "之", "1", "之", 17),  # counted from 0
        ("1.1", "子", "6", "子", 6),  # counted with the passage's number
        ("1.5", "勇", "2", "勇", 22),  # its segment was joined to the one before
        ("2.1", "君子", "1", "君子", 28),
    ],
)
def test_an_annotation_is_put_on_its_word(edition, write, segment, word, pos, words, tp):
    loaded(write("a.xml", annotations(ann(segment, word, pos))))

    assert attested(loose=False) == [words]
    assert Attestation.objects.get().entry.first_gap == tp


@pytest.mark.parametrize(
    ("segment", "word", "pos", "cause"),
    [
        ("1.4", "知", "", "the word is there more than once"),
        ("1.4", "知", "1 4", "the word is there more than once"),
        ("1.4", "知", "9", "the word is there more than once"),
        ("1.3", "樂", "3", "the word is not in the phrase"),
    ],
)
def test_what_would_be_a_guess_is_put_on_its_phrase(edition, write, segment, word, pos, cause):
    fates, _ = loaded(write("a.xml", annotations(ann(segment, word, pos))))

    assert fates[f"on their whole phrase, as {cause}"] == 1
    assert attested(loose=True) in (["知之為知之，無勇也"], ["不亦說乎"])


def test_every_record_without_a_place_is_listed(edition, write):
    anns = [ann(f"9.{n}", "學") for n in range(5)] + ["<tls:ann><link target='#'/></tls:ann>"]

    fates, warnings = loaded(write("a.xml", annotations(*anns)))

    assert fates["not placed"] == 5
    assert sum("no such segment" in each and "學 in Mini_tls_9." in each for each in warnings) == 5
    assert sum("names no segment" in each for each in warnings) == 1


def test_records_whose_text_is_absent_are_reported_and_load_once_it_is_there(db, write):
    files = (
        write("a.xml", annotations(ann("1.2", "學"))),
        write("t.xml", transl(("1.2", "x", 2020))),
    )

    fates, warnings = loaded(*files)

    assert fates == {"not placed, as the text is not loaded": 1}
    assert [each.count("the text Mini is not loaded") for each in warnings] == [1, 1]
    loaded(*files, write("Mini.xml", TEXT))
    assert attested() == ["學"]


@pytest.mark.parametrize("order", ["cwyx", "xywc", "ycxw"])
def test_files_give_one_lexicon_in_any_order_and_add_nothing_the_second_time(edition, write, order):
    files = {
        "c": write("STUDY.xml", concept("STUDY", definition("To learn."))),
        "w": write("w.xml", WORDS),
        "y": write("Mini_001.ann.yaml", YAML),
        "x": write("Mini-ann.xml", annotations(ann("1.2", "學", "2"))),
    }
    for name in order:
        loaded(files[name])

    assert sorted(Article.objects.values_list("kind", "tls_id", "summary")) == [
        ("concept", "uuid-STUDY", "To learn."),
        ("function", "uuid-vt", ""),
        ("sense", "uuid-study", "devote oneself to learning"),
        ("word", "uuid-word", "xué"),
    ]
    (only,) = Attestation.objects.all()
    assert only.entry.author_name == "CH"
    assert only.created_at == datetime(2019, 3, 26, 4, 8, 54, tzinfo=UTC)
    before = everything()
    loaded(*files.values())
    assert everything() == before


def test_two_alike_in_one_file_are_two_and_a_withdrawn_one_stays_withdrawn(edition, write):
    path = write("a.xml", annotations(ann("1.2", "學"), ann("1.2", "學")))
    loaded(path)
    withdraw(Attestation.objects.in_full()[0], user=chief())

    fates, _ = loaded(path)

    assert (fates, attested()) == ({"there already": 2}, ["學"])


def test_annotations_are_placed_in_the_corrected_text(edition, write):
    correct(edition, "而時", "而又時")
    loaded(write("a.xml", annotations(ann("1.2", "又"), ann("1.2", "習"))))
    assert attested(loose=False) == ["又", "習"]


def test_a_history_of_reviews_is_kept_and_an_author_s_own_approval_does_not_count(edition, write):
    steps = "".join(
        f"<respStmt><resp>{action}</resp>"
        f'<name notBefore="2020-01-0{n}">{name}</name>{note}</respStmt>'
        for n, (action, name, note) in enumerate(
            [("added", "CH", ""), ("approve", "CH", ""), ("approve", "DS", "<note>Yes</note>")], 1
        )
    )
    path = write("a.xml", annotations(ann("1.2", "學", steps=steps, more='rating="2"')))
    loaded(path)
    loaded(path)

    key = Attestation.objects.get(example=True).entry.key
    standing = standings(edition.pk, [key])[key]
    assert (standing.approvals, standing.comments, Review.objects.count()) == (1, 1, 3)


def test_both_ends_of_a_link_make_one_hierarchy_and_no_cycle(db, write):
    _, warnings = loaded(
        write("A.xml", concept("A", taxonymy="B", mereonymy="P", hypernymy="C")),
        write("B.xml", concept("B", hypernymy="A")),
        write("C.xml", concept("C", hypernymy="B")),
    )

    assert (parents("A"), parents("B"), parents("C")) == (["C"], ["A"], [])
    assert parents("P", "part_of") == ["A"]
    assert "close a cycle is left out: C → B → A → C" in warnings[0]


def test_two_concepts_with_one_id_are_both_kept(db, write):
    files = write("A.xml", concept("A", id="x")), write("B.xml", concept("B", id="x"))

    _, warnings = loaded(*files)
    before = everything()
    loaded(*files[::-1])

    assert sorted(Article.objects.values_list("name", flat=True)) == ["A", "B"]
    assert "have one id" in warnings[0] and everything() == before


def test_a_changed_file_never_overwrites_what_was_changed_here(db, write):
    loaded(write("A.xml", concept("A", definition("First."))))
    edit(article("A"), {"definition": "Ours."}, user=chief())
    loaded(write("A.xml", concept("A", definition("First."), hypernymy="B")))
    assert (article("A").summary, parents("A")) == ("Ours.", ["B"])

    _, warnings = loaded(path := write("A.xml", concept("A", definition("Theirs."))))
    loaded(path)

    assert (article("A").summary, parents("A")) == ("Ours.", [])
    assert Change.objects.get(state="open").after == {"definition": "Theirs."}
    assert "awaits review" in warnings[0]


def test_html_that_an_editor_left_in_a_paragraph_becomes_lines(db, write):
    notes = """<div type="notes"><div type="old-chinese-criteria" resp="#CH" modified="2026-02-23">
    <p>&lt;div&gt;1. a &lt; b&lt;/div&gt;&lt;div&gt;2. &lt;i&gt;c&lt;/i&gt;&lt;/div&gt;</p>
    </div></div>"""
    loaded(write("A.xml", concept("A", notes)))

    assert article("A").data["contrast"] == "1. a < b\n2. c"
    assert (Change.objects.get().author_name, Change.objects.get().created_at.year) == ("CH", 2026)


def test_a_translation_has_its_header_s_language_and_the_later_of_two_wordings(edition, write):
    segments = [("1.3", "new", 2024), ("1.2", "studere", 2020), ("1.3", "old", 2021)]
    path = write("t.xml", transl(*segments, ("2.1", " ", 2020), ("9.9", "lost", 2020)))

    fates, warnings = loaded(path)

    translation = Translation.objects.get()
    assert (translation.language, translation.name) == ("la", "Zottoli")
    assert translation.rights == "Public domain"
    assert beside(translation) == {"學而時習之": "studere", "不亦說乎": "new"}
    assert sum(fates.values()) == 5 and "“lost”" in warnings[0]
    assert translation.layer.entries.exclude(withdrawn=None).get().data["payload"]["text"] == "old"
    head = translation.layer.head
    assert loaded(path)[0]["there already"] == 3
    assert Translation.objects.get().layer.head == head


def test_a_later_file_updates_a_translation_but_for_what_was_reworded_here(edition, write):
    loaded(write("t.xml", transl(("1.2", "one", 2020), ("1.3", "two", 2020))))
    translation = Translation.objects.get()
    translate(translation, select(edition, "不亦說乎", chief()), "ours", user=chief())

    loaded(write("t.xml", transl(("1.2", "uno", 2021), ("1.3", "duo", 2021))))

    assert beside(translation) == {"學而時習之": "uno", "不亦說乎": "ours"}


def test_put_into_a_work_a_translation_is_an_edition(edition, write):
    loaded(write("t.xml", transl(("1.2", "studere", 2020))), work_id="Mini")
    assert edition.work.editions.get(key="t").is_translation and not Translation.objects.exists()


def test_a_text_is_found_though_its_folder_has_named_its_work(db, write):
    loaded(write("analects/Mini.xml", TEXT).parent)
    loaded(write("a.xml", annotations(ann("1.2", "學"))))
    assert attested(work="analects") == ["學"]


def test_two_works_with_the_text_are_not_chosen_between(db, write):
    for key in ("One", "Two"):
        loaded(write("Mini.xml", TEXT), work_id=key)
    path = write("a.xml", annotations(ann("1.2", "學")))

    with pytest.raises(SourceError, match="One and Two each have the text Mini"):
        loaded(path)
    loaded(path, work_id="Two")
    assert (attested(work="One"), attested(work="Two")) == ([], ["學"])


def test_only_an_editor_of_the_site_adds_to_the_lexicon_by_loading(edition, write):
    editor = person("professor", edition.work)

    with pytest.raises(SourceError, match="only an editor of the site"):
        loaded(write("a.xml", annotations(ann("1.2", "學"))), user=editor)
    path = write("t.xml", transl(("1.2", "studere", 2020)))
    assert "on their phrases" not in loaded(path, user=person("other"))[0]
    assert loaded(path, user=editor)[0] == {"on their phrases": 1}


def test_a_flat_folder_mixes_them_all_and_a_broken_file_stops_no_other(db, write, tmp_path):
    write("all/Mini.xml", TEXT)
    write("all/A.xml", concept("A")[:-3])
    write("all/B.xml", concept("B"))
    write("all/Mini_001.ann.yaml", YAML)
    write("all/Mini-en.xml", transl(("1.2", "studere", 2020)))

    results = [load_lot(lot) for lot in lots_in([str(tmp_path / "all")], Warnings())]

    (fault,) = [each.fault for each in results if each.fault]
    assert "A.xml, line 1: malformed XML" in fault
    assert article("B") and attested() == ["學"] and Translation.objects.count() == 1
    assert not Work.objects.filter(key="all").exists()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (YAML + "  x: [", "line 12: malformed YAML"),
        ("text_id: a\nannotations: 3", "no list of annotations"),
        ("text_id: a\nannotations: " + "[" * 50, "nested more than 20 deep"),
    ],
    ids=["malformed", "no list", "deep"],
)
def test_bad_yaml_is_refused_with_its_cause(db, write, content, cause):
    with pytest.raises(SourceError, match=cause):
        loaded(write("a.yaml", content))


def test_yaml_is_known_whatever_its_line_ends_and_an_empty_file_is_refused(edition, write):
    fates, _ = loaded(write("a.yaml", YAML.replace("\n", "\r")))
    assert fates and not type(edition).objects.filter(key="a").exists()
    with pytest.raises(SourceError, match="empty"):
        loaded(write("b.ann.yaml", ""))


def test_a_date_or_language_that_is_not_given_properly_is_reported(edition, write):
    odd = transl(("1.2", "studere", "once")).replace('<lang xml:lang="la">Latin</lang>', "")
    _, warnings = loaded(write("t.xml", odd))
    assert "names no language" in warnings[0] and "cannot be read" in warnings[1]
