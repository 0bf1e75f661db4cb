import io
from urllib.parse import quote, urlencode
from zipfile import ZipFile

import pytest
from django.conf import settings
from lxml import etree

from alignment.nexus.curation import curate
from alignment.nexus.models import NexusFile
from editions.library.loading import load
from editions.library.models import Work
from editions.library.removal import remove_work
from editions.text.span import Span
from krxsite.accounts.keeping import collecting, exporting
from krxsite.accounts.models import Collection
from tests.support.api import Api
from tests.support.layers import correct, person, text
from tests.support.library import align_here, edition, load_and_align
from tests.support.pages import page, send, texts
from tests.support.people import MARKUP, client_of

TEXTS = {"論語": "學而時習之，不亦說乎？", "孟子": "孟子見梁惠王。", "孟子外書": "人之性也善。"}


@pytest.fixture
def works(db, write):
    sources = [str(write(f"{title}.txt", words)) for title, words in TEXTS.items()]
    return {each.work.key: each.work for each in load(sources)}


@pytest.fixture
def owner(works):
    return Api(person("student"))


def collect(api, *keys, **fields):
    made = api.post("collections/", **{"title": "四書"} | fields)
    return api.post(f"{made['url']}works/", 200, works=keys)


def listed(document):
    return texts(document, ".collected li a")


def test_works_are_added_from_their_own_pages_and_from_the_collections(owner):
    client = owner.client
    (new,) = page(client, "/read/論語/").xpath("//a[.='A new collection…']/@href")

    url = send(client, new, title=MARKUP).base_url
    on_work = send(client, "/read/孟子/", MARKUP)
    found = page(client, f"{url}?find=孟子外书")
    assert texts(found, "li:has([name=add]) a") == ["孟子外書"]
    added = send(client, found, "Add")

    assert texts(on_work, ".collecting .held") == [MARKUP]
    assert sorted(listed(added)) == sorted(TEXTS) and not added.cssselect("img")
    assert not send(client, "/read/孟子/", MARKUP).cssselect(".collecting .held")
    assert len(listed(send(client, url, "Remove"))) == 1


def test_its_page_searches_it_alone(owner):
    for title in ("論語", "孟子外書"):
        align_here(Work.objects.called(title).get())
    made = collect(owner, "論語")

    (form,) = page(owner.client, f"/collections/{made['id']}/").cssselect("main [role=search]")

    form.fields["q"] = "之"
    found = page(owner.client, f"{form.action}?{urlencode(form.form_values())}")
    works = {url.split("/")[2] for url in found.xpath("//main//a[contains(@href, 'lit=')]/@href")}
    assert works == {quote("論語")}


def test_it_is_renamed_shared_and_deleted(owner):
    made = collect(owner, "論語", description="朱子")
    edit = f"/collections/{made['id']}/edit/"

    send(owner.client, edit, "Save", title="五經", shared="on")

    assert "五經" in page(client_of("visitor"), "/collections/").text_content()
    changed = owner.patch(made["url"], shared=False)
    assert (changed["title"], changed["description"], changed["size"]) == ("五經", "朱子", 1)
    send(owner.client, edit, "Delete it for good")
    assert not Collection.objects.exists() and Work.objects.called("論語").exists()


@pytest.mark.parametrize("role", ["visitor", "other", "site-editor"])
def test_others_see_only_what_is_shared_and_change_nothing(owner, role):
    made, client = collect(owner, "論語"), client_of(role)
    other, url, own = Api(getattr(client, "user", None)), made["url"], f"/collections/{made['id']}/"

    for path in (own, f"{own}Manifest.xml", url, f"{url}works/", f"{url}manifest/"):
        assert client.get(path).status_code == 404
    assert other.list("collections/") == []
    owner.patch(url, shared=True)

    assert [each["id"] for each in other.list(f"{url}works/")] == ["論語"]
    other.patch(url, 403, title="無")
    other.post(f"{url}works/", 403, works=["孟子"])
    other.expect(403, "DELETE", f"{url}works/論語/")
    other.expect(403, "DELETE", url)
    client.post(f"{own}works/", {"add": "孟子", "remove": "論語"})
    client.post(f"{own}edit/", {"delete": "1"})
    assert [each["id"] for each in owner.list(f"{url}works/")] == ["論語"]


def test_sharing_opens_no_private_work(owner, works):
    made, other = collect(owner, "論語", "孟子", shared=True), Api(person("other"))
    Work.objects.called("孟子").update(private=True)
    works["孟子"].readers.add(owner.user)

    assert (owner.get(made["url"])["size"], other.get(made["url"])["size"]) == (2, 1)
    assert listed(page(other.client, f"/collections/{made['id']}/")) == ["論語"]
    assert "孟子" not in other.client.get(f"{made['url']}manifest/").getvalue().decode()
    archive = ZipFile(io.BytesIO(other.client.get(f"{made['url']}sources/").getvalue()))
    assert "論語" in (names := str(archive.namelist())) and "孟子" not in names
    assert (
        "no work 孟子"
        in other.post(f"{collect(other)['url']}works/", 400, works=["孟子"])["detail"]
    )


def test_limits_are_named_and_leave_it_as_it_was(owner, monkeypatch):
    monkeypatch.setattr(collecting, "MOST_WORKS", 2)
    monkeypatch.setattr(exporting, "MOST_PACKED", 5)
    url, empty = collect(owner, "論語")["url"], collect(owner)["url"]

    refusal = owner.post(f"{url}works/", 400, works=list(TEXTS))

    assert "at most 2 works" in refusal["detail"] and owner.get(url)["size"] == 1
    assert "have 9 characters" in owner.get(f"{url}sources/", 400)["detail"]
    assert "at least one work" in owner.get(f"{empty}manifest/", 400)["detail"]
    refused = send(owner.client, "/collections/new/", status=400, title="\0", description="朱子")
    assert "朱子" in refused.get_element_by_id("id_description").text


def test_the_export_is_a_valid_manifest_and_loads_again(owner, works, shared, write, tmp_path):
    # Twice the same edition ids, with divisions that refer to them; and an id that a work has.
    twins = [load([str(settings.PACKAGE / "sample")], work_id=key)[0].work for key in "AB"]
    (loaded,) = load([str(write("again/論語.txt", "子曰：巧言令色。"))], work_id="孟子")
    correct(edition(twins[1], "wangbi"), "常", "恆")
    pair = edition(twins[1], "heshang"), Span(3, 6), edition(twins[1], "wangbi"), Span(0, 3)
    curate(*pair, note="據帛書", user=person("professor"))
    load_and_align(write("孟子.txt", "孟子見梁襄王。"))
    correct(edition(loaded.work, "孟子"), "王", "君")
    keys = ["A", "B", "孟子", "論語"]
    own = f"/collections/{collect(owner, *keys, title='道 --> 德-', description=chr(7))['id']}/"

    def library():
        chosen = Work.objects.filter(key__in=keys)
        return {(w.key, w.title, e.key): text(e) for w in chosen for e in w.editions.all()}

    manifest = owner.client.get(f"{own}Manifest.xml").getvalue()
    ZipFile(io.BytesIO(owner.client.get(f"{own}sources.zip").getvalue())).extractall(tmp_path / "x")
    (folder,), before = (tmp_path / "x").iterdir(), library()
    for work in Work.objects.filter(key__in=keys):
        remove_work(work)
    load([str(folder)])

    document = etree.fromstring(manifest)
    etree.RelaxNG(etree.parse(shared / "corpora/schemas/KRX.rng")).assertValid(document)
    ids = document.xpath("//@id | //@xml:id")
    assert len(ids) == len(set(ids)) and "wangbi.in.B" in ids
    assert set(document.xpath("//*[local-name()='edRef']/@key")) <= set(ids)
    assert (folder / "Manifest.xml").read_bytes() == manifest
    assert library() == before
    assert [file.text.work.key for file in NexusFile.objects.filter(text__work__key__in=keys)] == [
        "B"
    ]
