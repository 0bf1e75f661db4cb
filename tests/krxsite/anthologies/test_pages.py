import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test.utils import CaptureQueriesContext

from alignment.nexus.anthologies.compiling import change_anthology
from alignment.nexus.anthologies.models import Anthology
from krxsite.reader.section import Section
from tests.support.anthologies import quote, reader_of, reads
from tests.support.layers import propose
from tests.support.library import edition
from tests.support.pages import page, send, texts
from tests.support.people import MARKUP, client_of

EXCERPT = "/read/lunyu/lunyu/excerpt/?version=1"


@pytest.fixture
def compiled(anthology, analects, odes):
    quote(anthology, analects, "有朋自遠方來不亦樂乎", heading="On friends", note="據皇本")
    quote(anthology, odes, "和聲也窈窕淑女", heading="淑女")
    return anthology


def publish(anthology):
    change_anthology(anthology, published=True, user=anthology.owner)


def test_a_selection_starts_an_anthology_and_can_be_lengthened(owner, analects):
    send(owner, f"{EXCERPT}&from=2&to=6", "Add", title="學", note="首章")
    (anthology,) = Anthology.objects.all()
    assert reads(anthology) == "「學而時習之，"

    send(owner, f"{EXCERPT}&from=8&to=10", "Lengthen it up to here")

    assert reads(anthology) == "「學而時習之，不亦說乎？"
    assert not anthology.published


REFUSALS = [
    ("from=6&to=2", {}, "comes before"),
    ("from=2&to=999", {}, "ends at token 31"),
    ("from=2&version=7", {}, "changed source"),
    ("from=2&of=lunyu", {"title": " "}, "The title is missing"),
    ("from=2", {"heading": "a\0b"}, "U+0000"),
    ("from=2", {"heading": "長" * 201}, "can have 200"),
    ("from=2", {"anthology": "999"}, "no such anthology"),
]


def test_a_refusal_stores_nothing_and_keeps_what_was_typed(owner, analects):
    for place, fields, cause in REFUSALS:
        response = owner.post(f"{EXCERPT}&{place}", {"title": "學", "note": "首章"} | fields)
        assert response.status_code == 400
        assert cause in response.text and "首章" in response.text
        assert not Anthology.objects.exists()


def test_the_reader_links_each_piece_to_its_source(compiled, owner):
    document = page(owner, reader_of(compiled))
    links = [a.get("href") for a in document.cssselect(".provenance a")]

    assert texts(document, "tbody .heading") == ["On friends", "淑女"]
    assert texts(document, ".provenance .said") == ["據皇本"]
    assert not document.cssselect(".footnotes")
    lit = ["".join(texts(page(owner, link), "mark.lit")) for link in links]
    assert lit == ["有朋自遠方來不亦樂乎", "和聲也窈窕淑女"]


def test_a_note_that_opens_a_piece_does_not_join_the_piece_before(anthology, analects, odes, owner):
    quote(anthology, analects, "學而")
    quote(anthology, odes, "和聲也窈窕")
    quote(anthology, odes, "興也")

    document = page(owner, reader_of(anthology))

    assert len(document.cssselect(".provenance")) == 3
    assert texts(document, "tbody .note") == ["和聲也。"]


def test_the_contents_and_citations_number_the_pieces(compiled, owner):
    contents = page(owner, f"{reader_of(compiled)}contents/")
    cited = page(owner, f"{reader_of(compiled)}?go=2.1")

    listed = ["On friends", "1 有朋自遠方來，不亦…", "淑女", "2 和聲也。窈窕淑女"]
    assert texts(contents, ".contents a") == listed
    assert texts(cited, "tr[aria-current] td")[0].startswith("和聲也")


def test_the_pane_has_the_phrase_in_every_edition_of_its_source(anthology, sample, owner):
    quote(anthology, edition(sample, "wangbi"), "名可名非常名")

    pane = page(owner, f"{reader_of(anthology)}pane/?phrase=3")

    assert any("非恆名" in each or "非恒名" in each for each in texts(pane, ".readings .reading"))
    assert pane.cssselect(".phrase-tools a")[0].get("href").startswith("/read/Daodejing/wangbi/")


def test_its_owner_moves_heads_and_removes_pieces(compiled, owner):
    first, second = (f"/anthologies/{compiled.pk}/pieces/{p.pk}/" for p in compiled.pieces.all())

    owner.post(second, {"position": 1})
    owner.post(first, {"heading": "朋友"})
    assert reads(compiled) == "淑女和聲也。窈窕淑女，朋友有朋自遠方來，不亦樂乎？"
    assert "from 1 to 2" in owner.post(first, {"position": 3, "heading": "丟"}).text

    send(owner, f"/anthologies/{compiled.pk}/", "Remove this piece")
    assert reads(compiled) == "朋友有朋自遠方來，不亦樂乎？"
    send(owner, f"/anthologies/{compiled.pk}/", "Delete it")
    assert owner.get(reader_of(compiled)).status_code == 404


@pytest.mark.parametrize("role", ["visitor", "site-editor"])
def test_others_read_it_once_it_is_published_and_never_change_it(compiled, owner, role):
    client, here, piece = client_of(role), f"/anthologies/{compiled.pk}/", compiled.pieces.first()
    paths = [here, f"{here}pieces/{piece.pk}/", reader_of(compiled), f"/read/{compiled.work.key}/"]
    lists = ["/anthologies/", "/anthologies/?work=lunyu", "/read/lunyu/"]
    assert {client.get(path).status_code for path in paths} == {404}
    assert not any("君子集" in client.get(path).text for path in lists)

    send(owner, here, "Publish it")

    assert {client.get(path, follow=True).status_code for path in paths} == {200}
    assert all("君子集" in client.get(path).text for path in lists)
    assert client.post(here, {"action": "delete"}).status_code == 403
    assert client.post(paths[1], {"action": "remove"}).status_code == 403
    assert client.post(f"/api/v1/works/{compiled.work.key}/settings/").status_code in (403, 405)


def test_it_is_none_of_the_librarys_works(compiled, owner):
    publish(compiled)

    for path in ("/", "/api/v1/works/", "/changes/", "/api/v1/works/Misspelt/"):
        assert compiled.work.key not in owner.get(path).text, path


def test_it_is_corrected_in_its_sources_alone(compiled, owner):
    with pytest.raises(PermissionDenied, match="follows its sources"):
        propose(compiled.work.editions.with_text().get(), "朋", "友", owner.user)


def test_what_its_owner_types_stays_text(anthology, analects, owner):
    quote(anthology, analects, "學而", heading=MARKUP, note=MARKUP)
    change_anthology(anthology, title=MARKUP, description=MARKUP, user=owner.user)
    here, read = f"/anthologies/{anthology.pk}/", reader_of(anthology)

    for path in ("/anthologies/", here, f"{read}?phrase=0", f"{read}contents/", "/read/lunyu/"):
        document = page(owner, path)
        assert not document.cssselect("img")
        assert MARKUP in document.text_content()


def test_a_text_that_is_replaced_while_it_is_read_is_read_again(compiled, odes, owner, monkeypatch):
    def interrupted(shelf, address):
        monkeypatch.undo()
        quote(compiled, odes, "關關雎鳩")
        return Section.of(shelf, address)

    monkeypatch.setattr(Section, "of", interrupted)

    assert len(page(owner, reader_of(compiled)).cssselect(".provenance")) == 3


def test_a_page_asks_no_more_for_more_pieces(compiled, odes, owner):
    def queries():
        with CaptureQueriesContext(connection) as made:
            owner.get(f"/anthologies/{compiled.pk}/")
            owner.get(reader_of(compiled))
        return len(made)

    few = queries()
    for words in ("關關", "在河", "君子"):
        quote(compiled, odes, words)

    assert queries() == few


def test_a_visitor_is_told_that_exporting_needs_an_account(compiled, owner, client):
    publish(compiled)
    url = f"/anthologies/{compiled.pk}/"

    assert "Sign in to export it" in texts(page(client, url), ".title-page")[0]
    assert ["/export/" in each.get(url).text for each in (client, owner)] == [False, True]
