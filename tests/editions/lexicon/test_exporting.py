"""What is exported loads again: into another site as the same, and into its own as nothing new."""

import pytest
from django.db import transaction
from lxml import etree

from editions.formats.problems import Warnings
from editions.layers.files.exporting import export_layers
from editions.layers.models import Translation
from editions.layers.proposing import contribute
from editions.layers.reviewing import approve
from editions.layers.translating import change_translation
from editions.lexicon.annotating import review
from editions.lexicon.changing import create, edit
from editions.lexicon.exporting import export_tls
from editions.lexicon.models import Article, Attestation, Change, Review
from editions.library.batches import load_lot, lots_in
from editions.library.models import Edition
from editions.library.removal import remove_work
from editions.text.lexicon.fields import Kind, keys_in
from krxsite.thesaurus.examples import examples_of, listed
from tests.support.layers import correct, person, select, text
from tests.support.people import MARKUP
from tests.support.thesaurus import (
    NAMESPACES,
    PARALLEL,
    ann,
    annotations,
    assign,
    attested,
    beside,
    chief,
    concept,
    loaded,
    mini,
    new_concept,
    new_sense,
    new_translation,
    transl,
)

CORE = f"""<TEI {NAMESPACES}><text><body>
<div type="syn-func" xml:id="uuid-vt"><head>vt(oN)</head><p>Its object is understood.</p>
<note><p>See Harbsmeier.</p></note></div>
<div type="rhet-dev" xml:id="uuid-iso"><head>ISOCOLON</head>
<div type="definition"><p>Equal.</p></div>
<div type="rhet-dev-loc"><p>2</p></div></div>
<div type="word-rel-type"><head>Conv</head><div type="word-rels"><div type="word-rel">
<div type="word-rel-ref" xml:id="uuid-r1"><list>
<item p="right-word" corresp="#uuid-jiao" concept="TEACH" txt="禮記" textline="教學相長">教</item>
<item p="left-word" corresp="#uuid-xue" concept="STUDY" txt="禮記" textline="教學相長">學</item>
</list></div></div></div></div>
<tls:span type="rdl" rhet-dev="ISOCOLON" rhet-dev-id="uuid-iso" resp="#CH" modified="2020-01-01">
<tls:text role="span-start"><tls:srcline target="#Mini_tls_2.1"/></tls:text>
<tls:text role="span-end"><tls:srcline target="#Mini_tls_2.2"/></tls:text><tls:note>Two</tls:note>
</tls:span></body></text></TEI>"""


def export(edition, out):
    edition.refresh_from_db()
    export_tls(edition.work, [edition], out, lambda _: None, Warnings())


def load_folder(folder):
    results = [load_lot(lot) for lot in lots_in([str(folder)], Warnings())]
    assert [
        line for each in results for line in [each.fault, *each.warnings.messages()] if line
    ] == []


def state(edition):
    """Without keys, which a site makes up for what it only knows by name."""
    articles, user = Article.objects.in_full().in_bulk(field_name="key"), chief()

    def spelt(article):
        names = sorted(
            (f.name, str(articles[key])) for f, key in keys_in(article.sort, article.data)
        )
        plain = {k: v for k, v in article.data.items() if k not in {name for name, _ in names}}
        return str(article), article.tls_id or article.key, repr(sorted(plain.items())), names

    marks = [
        (
            (e.quotation.before, e.quotation.word, e.payload["label"], e.payload.get("note")),
            (e.attestation.entry.author_name, e.attestation.created_at, e.attestation.loose),
            (e.standing.approvals, e.standing.comments, e.attestation.example),
        )
        for e in examples_of(listed(user, work=edition.work.key), user)
    ]
    translations = [
        (each.language, each.colophon["translator"], each.rights, beside(each))
        for each in Translation.objects.filter(layer__edition=edition, layer__visibility="public")
    ]
    return text(edition), sorted(map(spelt, articles.values())), sorted(marks), sorted(translations)


@pytest.fixture
def worked(db, write):
    """Returns a function, so that a test can undo it."""

    def work():
        edition = mini(write)
        loaded(
            write("core.xml", CORE),
            write("STUDY.xml", concept("STUDY", hypernymy="ACT", wordnet="learn")),
            write("a.xml", annotations(ann("1.2", "學", "2"), ann("1.4", "知", sense="know"))),
            write("t.xml", transl(("1.2", "studere", 2020), ("1.4", "scire &amp; scire", 2020))),
        )
        part = new_concept("LESSON/課", part_of=[Article.objects.get(name="STUDY").key])
        edit(
            part,
            {"definition": f"One.\nTwo {MARKUP}", "other_names": [{"text": "x"}]},
            user=chief(),
        )
        correct(edition, "而時", "而又時")
        split = select(edition, "之", chief(), after="時習之不亦說乎知").punctuated(
            "，", divides=True
        )
        approve(contribute(split, user=person("student")), user=chief())
        made = assign(edition, "又時", new_sense("有", "AGAIN", "again", pinyin="yòu"))
        review(made, "approve", user=person("peer"), text="Good.")
        review(made, "example", user=person("peer"))
        assign(edition, "知", new_sense("知", "KNOW", "know"), after="知之為")
        figure = create(Kind.DEVICE, {"name": "RHYME"}, user=chief()).article
        assign(edition, "習之不", figure, note="n")
        new_translation(edition, 不亦說乎="Is it\nnot <so>?")
        new_translation(edition, person("hermit"), "private", 不亦說乎="a secret")
        return edition

    return work


def test_another_site_gets_the_same(worked, tmp_path):
    with transaction.atomic():
        edition = worked()
        export(edition, tmp_path / "out")
        before = state(edition)
        transaction.set_rollback(True)

    load_folder(tmp_path / "out")

    after = state(Edition.objects.get(key="Mini"))
    assert after[:3] == before[:3] and len(before[2]) == 6
    # The text is exported as it is corrected, so there is no correction left to flag.
    assert "†" in repr(before[3]) and repr(after[3]) == repr(before[3]).replace("†", "")
    assert not any(b"a secret" in each.read_bytes() for each in tmp_path.glob("out/**/*.xml"))


def test_its_own_site_gets_nothing_new(worked, tmp_path):
    edition = worked()
    export(edition, tmp_path / "out")
    (tmp_path / "out/texts/Mini.xml").unlink()
    before = state(edition), Change.objects.count(), Review.objects.count()

    for lot in lots_in([str(tmp_path / "out")], Warnings()):
        assert not load_lot(lot).fault

    assert (state(edition), Change.objects.count(), Review.objects.count()) == before


def test_the_files_have_what_tls_itself_reads(worked, tmp_path):
    export(worked(), tmp_path)

    def found(name, path):
        spaces = {"t": "http://www.tei-c.org/ns/1.0", "tls": "http://hxwd.org/ns/1.0"}
        return etree.parse(next(tmp_path.glob(name))).xpath(path, namespaces=spaces)

    ann = "//t:seg[@xml:id='Mini_tls_1.2']/tls:ann[@concept='STUDY']"
    assert found("notes/doc/*", f"{ann}/t:link/@target") == ["#Mini_tls_1.2 #uuid-study"]
    assert found("notes/doc/*", f"{ann}/tls:text/*/text()") == ["「學而又時習之，", "to learn"]
    assert found("notes/doc/*", f"{ann}//@pos | {ann}//@created") == [
        "2",
        "2019-03-26T13:08:54+09:00",
    ]
    assert found("concepts/STUDY.xml", "//t:list/@type") == ["hypernymy", "mereonymy", "wordnet"]
    assert found("core/word-relations.xml", "//t:head/text() | //t:item/text()") == [
        "Conv",
        "學",
        "教",
    ]
    assert found("translations/Mini-en-1.xml", "//t:lang/@xml:lang | //@status") == ["1", "la"]


def test_an_edition_that_did_not_come_from_tls_gets_segments(db, write, tmp_path):
    loaded(write("Plain_one.txt", PARALLEL))
    edition = Edition.objects.get(key="Plain_one")
    assign(edition, "習", new_sense("習"))
    new_translation(edition, 君子不器="No vessel")
    export(edition, tmp_path / "out")
    remove_work(edition.work)

    load_folder(tmp_path / "out")

    assert attested() == ["習"] and beside(Translation.objects.get()) == {"君子不器": "No vessel"}


def test_layer_files_carry_senses_and_translations_too(worked, tmp_path):
    edition = worked()
    edition.refresh_from_db()
    export_layers(edition.work, [edition], tmp_path / "out", lambda _: None, Warnings())
    words, translations = attested(), state(edition)[3]
    remove_work(edition.work)
    assert not Attestation.objects.exists()

    loaded(tmp_path / "out")

    assert (attested(), state(Edition.objects.get(key="Mini"))[3]) == (words, translations)


def test_wordings_of_joined_phrases_and_comments_come_back_as_they_were(db, write, tmp_path):
    with transaction.atomic():
        edition = mini(write)
        made = new_translation(edition, 學而時習之="to learn", 不亦說乎="a joy")
        change_translation(made, user=person("translator"), colophon={"genre": "comments"})
        joined = select(edition, "習之", chief()).punctuated("，", divides=False)
        approve(contribute(joined, user=person("student")), user=chief())
        before = beside(made)
        export(edition, tmp_path / "out")
        transaction.set_rollback(True)

    load_folder(tmp_path / "out")

    again = Translation.objects.get(layer__edition__key="Mini")
    assert beside(again) == before and "a joy" in before["學而時習之不亦說乎"]
    assert again.colophon["genre"] == "comments"
