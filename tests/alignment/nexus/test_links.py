import pytest

from alignment.nexus.models import Alignment
from alignment.nexus.planning import progress_of, queue_alignments
from editions.formats.problems import SourceError, Warnings
from editions.library.loading import load
from tests.support.library import load_and_align
from tests.support.texts import KRX, listed, manifest, tei

pytestmark = pytest.mark.django_db
ORIGINAL = tei('<p><seg xml:id="s1">道可道，</seg><seg xml:id="s2">非常道。</seg></p>')
ENGLISH = tei(
    '<p><seg corresp="#s1">A way told</seg> <seg corresp="#s2 #s9">does not last.</seg></p>'
)


def links(client, work, edition, **query):
    """For each phrase, what the other editions have."""
    found = client.get(f"/api/v1/works/{work}/editions/{edition}/nexus/", query).json()["nexus"]
    return [
        [(ref["edition"], ref["n"], ref["text"].strip()) for ref in nexus["locations"]]
        for nexus in found
    ]


def test_a_phrase_links_to_readings_commentary_and_translation(client, sample):
    assert links(client, "Daodejing", "heshang", ref="1.7", count=1) == [
        [
            ("mawangdui", "", "故恆无欲也，以觀其眇；"),
            ("fuyi", "", "故常無欲以觀其妙"),
            ("wangbi", "", "故常無欲，以觀其妙；"),
            ("wangbi", "commentary", "妙者，微之極也。"),
            ("english", "", "So be always without desire, to see its subtlety;"),
        ]
    ]


def test_a_translation_reaches_every_edition_through_its_anchor(client, sample):
    from_silk = links(client, "Daodejing", "mawangdui", ref="40.1", count=1, **{"with": "english"})
    to_silk = links(client, "Daodejing", "english", ref="40.1", count=1, **{"with": "mawangdui"})

    assert from_silk == [[("english", "", "Turning back is how the Way moves;")]]
    assert to_silk == [[("mawangdui", "", "反也者，道之動也。")]]


def test_links_do_not_depend_on_the_window(client, laozi):
    url = "/api/v1/works/KR5c0057/editions/KX5c0065_SBCK/nexus/?with=KR5c0057_tls,KX5c0065_HFL"

    def window(start, count):
        return client.get(f"{url}&start={start}&count={count}").json()["nexus"]

    parts = [nexus for start in range(1500, 2700, 100) for nexus in window(start, 100)]

    assert parts == window(1500, 1200)


def test_a_translation_may_be_loaded_before_its_original(client, write):
    warnings = Warnings()
    load_and_align(write("en.xml", ENGLISH), work_id="W", warnings=warnings)
    load_and_align(write("zh.xml", ORIGINAL), work_id="W", warnings=warnings)

    assert links(client, "W", "zh") == [[("en", "", "A way told")], [("en", "", "does not last.")]]
    assert "no edition of W has the phrases" in warnings.messages()[0]
    assert warnings.messages()[1].endswith("a phrase that zh lacks: s9")


def test_a_translation_follows_a_changed_original(client, write):
    load_and_align(write("zh.xml", ORIGINAL), write("en.xml", ENGLISH), work_id="W")

    load_and_align(write("zh.xml", ORIGINAL.replace("<p>", "<head>一章</head><p>")), work_id="W")

    assert links(client, "W", "zh")[:2] == [[], [("en", "", "A way told")]]


@pytest.fixture
def pair(write):
    sources = write("a.xml", ORIGINAL), write("b.txt", "道可道也，非常道也。")
    return load_and_align(*sources, work_id="W")


def nexus_file(write, reference):
    return str(
        write(
            "n.xml",
            f'<nexusList {KRX} ed="a">\n<nexus tp="0" tcount="3">{reference}</nexus></nexusList>',
        )
    )


def test_a_recorded_link_outranks_the_computed_one(client, pair, write):
    load([nexus_file(write, '<locationRef ed="b" tp="4" tcount="2"/>')])

    assert links(client, "W", "a") == [[("b", "", "非常")], [("b", "", "非常道也。")]]


@pytest.mark.parametrize(
    ("reference", "cause"),
    [
        ('<locationRef ed="c" tp="0"/>', "not loaded: c"),
        ('<locationRef ed="b" tp="99"/>', "past the end"),
    ],
)
def test_a_link_that_leads_nowhere_is_a_warning(pair, write, reference, cause):
    warnings = Warnings()

    load([nexus_file(write, reference)], warnings=warnings)

    (message,) = warnings.messages()
    assert "n.xml, line 2" in message
    assert cause in message


def test_a_link_without_a_position_is_refused(pair, write):
    with pytest.raises(SourceError, match="line 2: a link lacks its tp"):
        load([nexus_file(write, '<locationRef ed="b"/>')])


def test_the_published_nexus_file_loads(client, laozi, shared):
    before = links(client, "KR5c0057", "KR5c0057_tls", count=60)

    load([str(shared / "corpora/laozi/aux/lnk/KR5c0057_tls-nexuslist.xml")])

    assert links(client, "KR5c0057", "KR5c0057_tls", count=60) != before


def test_adding_an_edition_queues_only_its_pairs(pair, write):
    load([str(write("c.txt", "道可道"))], work_id="W")

    assert queue_alignments(pair) == 2
    assert (progress_of(pair).aligned, progress_of(pair).pairs) == (1, 3)


def test_translations_and_related_texts_are_not_aligned(write):
    groups = ""
    for key, kind in zip("abcd", ["root", "annotation", "translation", "other"], strict=True):
        write(f"{key}.txt", "道可道，非常道。¶")
        groups += f'<editionGroup type="{kind}">{listed(key)}</editionGroup>'

    work = load_and_align(write("Manifest.xml", manifest(groups)))

    aligned = Alignment.objects.filter(a__work=work).values_list("a__edition_key", "b__edition_key")
    assert list(aligned) == [("a", "b")]
