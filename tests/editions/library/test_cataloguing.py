from importlib import import_module

import pytest
from django.apps import apps
from django.contrib.auth.models import AnonymousUser

from editions.formats.problems import SourceError
from editions.library.cataloguing import class_names, place_earlier_loads
from editions.library.models import Edition, Entry, VariantPair, Work
from editions.library.related import related_to
from editions.library.titles import find_titles, title_called
from tests.support.catalogue import WISDOM, class_file, entry, headed, load_files
from tests.support.people import client_of
from tests.support.texts import listed, manifest

pytestmark = pytest.mark.django_db
ANYONE = AnonymousUser()
TEXT = "觀自在菩薩¶\n"


def place_of(key):
    return Work.objects.values_list("dynasty", "year", "classmark").get(key=key)


def found(query, user=ANYONE):
    return [title.id for title in find_titles(query, user)]


@pytest.mark.parametrize("catalogue_first", [True, False])
def test_works_are_placed_by_any_of_their_numbers_whichever_is_loaded_first(write, catalogue_first):
    works = [
        write("KR6c0128_001.txt", TEXT),
        write("T08n0251.xml", headed("<author>宋 某某譯</author>")),
        write("heart.txt", f"#+PROPERTY: CBETA_ID T08n0251\n{TEXT}"),
        write("tls.xml", headed(more='<idno type="kanripo">KR6c0128</idno>')),
    ]
    loads = [[write("catalogue.txt", WISDOM)], works]
    for files in loads if catalogue_first else loads[::-1]:
        load_files(*files)

    assert {place_of(path.stem) for path in works} == {("唐", 648, "KR6c")}
    assert len(title_called("heart", ANYONE).works) == 4


@pytest.mark.parametrize(
    ("name", "content", "place"),
    [
        ("KR2b0007.txt", TEXT, ("", None, "KR2b")),
        ("KX2b0007_WYG.txt", TEXT, ("", None, "KR2b")),
        ("KR9z0001.txt", TEXT, ("", None, "")),
        ("a.txt", f"#+DATE: 2016-08-10\n#+PROPERTY: CAT 1pre-han,經\n{TEXT}", ("周", -496, "")),
        (
            "T01n0001.xml",
            headed("<author>後秦 佛陀耶舍共竺佛念譯</author>"),
            ("十六國", 400, "KR6"),
        ),
        ("a.xml", headed(more='<catRef target="#KR5c"/>'), ("", None, "KR5c")),
        ("a.xml", headed(more='<origDate when="0868-05-11"/>'), ("唐", 868, "")),
        (
            "a.xml",
            headed("", '<origDate notBefore-custom="0100" notAfter-custom="0200"/>', "Dis Manibus"),
            ("", 150, ""),
        ),
        (
            "a.xml",
            headed(more="<profileDesc><creation>2024-03-20T23:26:18</creation></profileDesc>"),
            ("", None, ""),
        ),
        (
            "Manifest.xml",
            manifest(
                listed("b"), more='<creation><date notbefore="226" notafter="249"/></creation>'
            ),
            ("三國", 237, ""),
        ),
    ],
)
def test_without_a_catalogue_a_work_is_placed_by_its_own_headers(write, name, content, place):
    write("b.txt", TEXT)

    (work,) = load_files(write(name, content))

    assert place_of(work.key) == (work.dynasty, work.year, work.classmark) == place


def test_a_work_that_an_earlier_release_stored_is_placed(write):
    load_files(write("T01n0001.xml", headed("<author>唐 善無畏．一行譯</author>")))
    Entry.objects.filter(key="T01n0001").delete()
    Work.objects.filter(key="T01n0001").update(dynasty="", year=None, classmark="")

    place_earlier_loads()

    assert place_of("T01n0001") == ("唐", 762, "KR6")
    assert title_called("T01n0001", ANYONE).persons == ["善無畏", "一行"]


def test_an_upgrade_numbers_editions_and_mends_years_and_classes(write):
    load_files(write("KX5c0073_HFL.txt", TEXT), work_id="KR9z0001")
    Edition.objects.update(number="")
    Entry.objects.update(year=0, classmark="KR9z", original=None)
    Work.objects.update(year=0, classmark="KR9z")

    for step in import_module(
        "editions.library.migrations.0008_stored_places"
    ).Migration.operations:
        step.code(apps, None)

    own = Entry.objects.get(key="KR9z0001")
    assert place_of("KR9z0001") == (own.dynasty, own.year, own.classmark) == ("", 1, "")
    assert Edition.objects.get(work=own.work).number == "KR5C0073"


def test_a_newer_file_replaces_its_class_and_keeps_loaded_works_listed(write):
    load_files(write("a.txt", WISDOM), write("KR6c0128.txt", TEXT), write("KR6c0001.txt", TEXT))

    load_files(write("a.txt", class_file("KR6c 般若類", entry("KR6c0001 大般若經-宋-"))))

    assert class_names(["KR6", "KR6c", "KR6d"]) == {"KR6": "佛部", "KR6c": "般若類", "KR6d": "KR6d"}
    assert (place_of("KR6c0001")[0], place_of("KR6c0128")[0]) == ("宋", "")
    listing = Entry.objects.listed_for(ANYONE).filter(classmark="KR6c")
    assert [each.title for each in listing] == ["大般若經", "KR6c0128"]


def test_only_an_editor_of_the_site_loads_a_catalogue(write):
    (work,) = load_files(write("a.txt", TEXT))

    with pytest.raises(SourceError, match="only an editor of the site"):
        load_files(write("KR6c.txt", WISDOM), user=client_of("editor", work).user)

    assert not Entry.objects.catalogued()


def test_titles_are_found_in_any_form_and_the_very_title_first(write):
    titles = [
        "說文解字繫傳",
        "說文解字",
        "宋遺民錄",
        "默記",
        "子夏易𫝊",
        "後漢書",
        "皇后紀",
        "重修說文解字",
    ]
    entries = (entry(f"KR1j000{n} {title}--") for n, title in enumerate(titles))
    load_files(write("KR1j.txt", class_file("KR1j 小學類", *entries)))

    for query in ("說文解字", "説文解字", "说文解字", "《说文·解字》"):
        assert found(query) == ["KR1j0001", "KR1j0000", "KR1j0007"]
    wanted = {"遺民録": [2], "黙記": [3], "易𫝊": [4], "後": [5], "后": [5, 6], "传 说文": [0]}
    wanted |= {"kr1j0003": [3], "%": [], "[說]": [0, 1, 7], ".*": [], "\0": [], "": [], "秘記": []}
    assert {query: sorted(int(key[-1]) for key in found(query)) for query in wanted} == wanted
    VariantPair.objects.create(one="秘", other="默", same=True, author=client_of("other").user)
    assert found("秘記") == ["KR1j0003"]


def test_a_loaded_work_is_found_by_its_own_title_by_those_who_may_read_it(write):
    load_files(write("KR6c.txt", WISDOM))
    (work,) = load_files(write("T08n0251.xml", headed("<title>Hṛdaya Sūtra</title>")), private=True)

    (title,) = find_titles("sutra HRDAYA", client_of("reader", work).user)

    assert (title.id, title.dynasty, title.persons, title.work) == (
        "KR6c0128",
        "唐",
        ["玄奘"],
        work,
    )
    assert found("hrdaya") == found("hrdaya", client_of("other").user) == []
    assert title_called("KR6c0128", ANYONE).work is None


def test_works_are_related_by_the_catalogue_by_title_and_by_person(write):
    load_files(write("KR6c.txt", WISDOM))

    def related(key):
        relations = related_to(title_called(key, ANYONE), ANYONE)
        return [(each.ground, each.title.id, each.kind) for each in relations]

    assert related("KR6c0128") == [
        ("catalogue", "KR6c0137", "疏"),
        ("title", "KR6c0150", ""),
        ("person", "KR6c0001", ""),
    ]
    assert related("KR6c0001")[0] == ("catalogue", "KR6c0023", "經")  # which names a part of it
    assert related("KR6c0150") == [("title", "KR6c0128", "")]
