import io
import json
from urllib.parse import quote

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from iiif_prezi3 import AnnotationPage, Manifest
from PIL import Image

from editions.facsimiles.illustrating import illustrate
from editions.facsimiles.models import Facsimile
from editions.formats.printed.book import PrintOptions
from editions.formats.problems import Warnings
from editions.jobs.models import Job
from editions.layers.reviewing import approve
from editions.layers.revising import revert
from editions.library.loading import load
from krxsite.facsimiles import iiif
from krxsite.publishing.models import Output
from krxsite.publishing.writers import Order, files_of
from tests.support.api import Api
from tests.support.facsimiles import FIRST, SECOND, picture, scanned, serving, work_through
from tests.support.layers import person, stack, text
from tests.support.library import load_and_align
from tests.support.pages import page, texts
from tests.support.people import MARKUP, client_of

pytestmark = pytest.mark.django_db
HOME, READ = "/facsimiles/W/scan/", "/read/W/scan/"
API = "facsimiles/W/scan/pages/1/"


def pictured(facsimile, caption, box=(300, 300, 100, 120)):
    made = illustrate(facsimile.pages.first(), list(box), caption, user=person("student"))
    return approve(made, user=person("professor", facsimile.work))


def upload(client, files=(), **fields):
    files = [SimpleUploadedFile(name, data) for name, data in dict(files).items()]
    return client.post(
        "/facsimiles/add/", {"files": files, "work": "W", "edition": "scan", **fields}
    )


def test_a_character_leads_from_the_reader_to_its_place_and_back(client):
    scanned()

    url = client.get(f"{READ}page/?from=27&to=28")["Location"]

    view = page(client, url)
    assert url.startswith(f"{HOME}2/") and texts(view, "#transcription .lit") == ["皆", "知"]
    assert [(e.get("x"), e.get("y")) for e in view.cssselect("#image .lit")] == [
        ("515", "150"),
        ("515", "200"),
    ]
    assert (
        "".join(texts(page(client, view.get_element_by_id("to-reader").get("href")), ".lit"))
        == "皆知"
    )


def test_doubtful_characters_are_marked_until_the_page_is_proofread(client):
    facsimile = scanned()
    first = facsimile.pages.first()
    first.regions[0]["confidences"][1] = 0.6
    first.save()
    assert texts(page(client, f"{HOME}1/"), "#transcription .doubtful text") == ["可"]

    client_of("student").post(f"{HOME}1/", {"state": "proofread"})

    view = page(client, f"{HOME}1/")
    assert not view.cssselect(".doubtful") and texts(view, ".page-state") == ["proofread"]


def test_a_hit_leads_to_its_image(client):
    scanned()
    (link,) = page(client, "/search/?q=万物").cssselect("a.image")
    assert texts(page(client, client.get(link.get("href"))["Location"]), "#transcription .lit") == [
        "萬",
        "物",
    ]


def test_the_pane_has_each_edition_s_own_image_of_the_line(client, write):
    scanned()
    scanned(edition="other", pages=[["名可名非常名", *FIRST[::2], *SECOND]])
    load_and_align(write("typed.txt", "萬物之母。天下皆知美之為美，斯惡已。"), work_id="W")

    crops = page(client, "/read/W/typed/pane/?phrase=5").cssselect(".strips img")

    assert sorted(each.get("src").split("/")[3:5] for each in crops) == [
        ["other", "1"],
        ["scan", "2"],
    ]
    assert Image.open(io.BytesIO(client.get(crops[0].get("src")).content)).size == (50, 400)


def test_drafts_show_with_their_crops_and_are_applied_together(write):
    facsimile = scanned(
        pages=[[each.replace("萬", "蒿").replace("惡", "悳") for each in FIRST + SECOND]]
    )
    true = "".join(FIRST + SECOND).translate(dict.fromkeys(map(ord, "(/)")))
    load_and_align(write("a.txt", true), write("b.txt", true), work_id="W")
    editor = client_of("editor", facsimile.work)

    listed = page(editor, "/drafts/W/scan/")

    assert (
        texts(listed, ".drafts ins") == ["萬", "惡"] and len(listed.cssselect(".drafts img")) == 2
    )
    editor.post(
        "/drafts/W/scan/",
        {e.get("name"): "accept" for e in listed.cssselect("[value=accept][name]")},
    )
    assert texts(page(editor, f"{HOME}1/"), "#transcription .corrected") == ["萬", "惡"]


def test_an_illustration_stands_in_the_text_is_found_and_compared_and_can_be_reverted(client):
    one, two = scanned(), scanned("V")
    pictured(one, "漢垂花舟")
    pictured(one, MARKUP)
    revision = pictured(two, "漢埀花舟")

    assert texts(page(client, READ), ".sheet figcaption") == ["漢垂花舟", MARKUP]
    assert len(page(client, "/illustrations/?q=花舟").cssselect("figure img")) == 2
    assert "2 illustrations have" in page(client, "/search/?q=花舟").text_content()
    rows = page(client, "/illustrations/table/").cssselect("tbody tr")
    assert [[len(cell.cssselect("img")) for cell in row.cssselect("td")] for row in rows][:2] == [
        [1, 1],
        [0, 1],
    ]
    revert(revision, user=person("professor"))
    assert [each["work"] for each in Api().list("illustrations/?q=花舟")] == ["W"]


def test_an_illustration_follows_a_new_version_of_the_text(client):
    pictured(scanned(pages=[FIRST]), "太極圖")
    assert scanned().edition.text.version == 2
    assert texts(page(client, READ), ".sheet figcaption") == ["太極圖"]
    assert len(page(client, "/illustrations/?q=太極").cssselect("figure img")) == 1


def test_a_rare_character_is_offered_its_matches_shows_as_its_image_and_is_found():
    facsimile = scanned()
    facsimile.work.open_editing = True
    facsimile.work.save()
    student, form = client_of("student"), f"{HOME}1/glyph/?box=395,200,50,50"

    student.post(form, {"composition": "⿰女母", "standard": "姆"})
    (glyph,) = Api().list("glyphs/?q=女母")
    again = student.post(f"{form}&at=0", {"composition": "[女*母]"})
    assert glyph["id"] in again.text and "Is it one of these" in again.text
    student.post(f"{form}&at=0", {"glyph": glyph["id"]})

    token = quote(glyph["token"])
    images = page(student, READ).cssselect(".sheet img.glyph")
    assert len(images) == 2 and student.get(images[0].get("src"))["Content-Type"] == "image/png"
    assert len(page(student, f"/search/?q={token}").cssselect(".kwic tbody tr")) == 2
    assert len(page(student, f"/search/?q=物之{token}").cssselect(".kwic tbody tr")) == 1
    assert "1 unencoded character stands" in page(student, "/search/?q=姆").text_content()


@pytest.mark.parametrize("embedded", [40, 1])
def test_the_manifest_passes_iiif_prezi3_and_has_the_text_as_annotations(
    client, monkeypatch, embedded
):
    monkeypatch.setattr(iiif, "_MOST_EMBEDDED", embedded)
    scanned()

    response = client.get(f"{HOME}manifest.json")

    manifest = Manifest(**response.json())
    assert response["Access-Control-Allow-Origin"] == "*" and len(manifest.items) == 2
    canvas = response.json()["items"][1]
    said = client.get(canvas["annotations"][0]["id"]).json()
    AnnotationPage(**said)
    assert [(e["body"]["value"], e["target"].partition("#")[2]) for e in said["items"]] == [
        (SECOND[0], "xywh=515,50,50,400"),
        (SECOND[1], "xywh=455,50,50,450"),
    ]
    assert canvas["annotations"][0].get("items") == (said["items"] if embedded > 1 else None)
    assert client.get(canvas["items"][0]["items"][0]["body"]["id"])["Content-Type"] == "image/jpeg"


def test_the_samples_load_by_the_command_and_each_serves_a_valid_manifest(shared, site):
    samples = sorted((shared / "corpora/facsimiles").glob("[il]*/*"))
    said = site.krx("load", *samples)
    site.serve(workers=0)

    counts = [
        len(Manifest(**site.json(f"/facsimiles/{e.stem}/{e.stem}/manifest.json")).items)
        for e in samples
    ]

    assert counts == [10, 17, 1, 1, 1, 1] and "no text yet" in said
    assert site.krx("text", *["page-beitang-0065"] * 2).startswith("北堂書鈔目錄")


def test_an_upload_tells_what_it_refused_and_keeps_the_rest():
    editor = client_of("site-editor")
    files = {
        "2.png": picture(),
        "bad.jpg": b"\xff\xd8\xff",
        "empty.png": b"",
        "1.png": picture(200),
    }

    assert upload(editor, files, title=MARKUP)["Location"] == HOME

    work_through(Facsimile.objects.get(work_key="W"))
    album = page(editor, HOME)
    assert texts(album, ".thumbnails a") == ["1 raw", "2 raw"] and texts(album, "h1") == [MARKUP]
    assert [each.split(":")[1] for each in texts(album, ".refusals li")] == [
        " bad.jpg",
        " empty.png",
    ]
    assert not page(client_of("other"), HOME).cssselect(".refusals")


def test_ocr_is_a_job_for_each_page_and_goes_on_where_it_stopped(shared):
    real = (shared / "corpora/facsimiles/pages/JX_245_1_24.jpg").read_bytes()
    editor = client_of("site-editor")
    upload(editor, {"1.png": picture(), "2.jpg": real, "3.png": picture(250)})
    work_through(facsimile := Facsimile.objects.get(work_key="W"))
    facsimile.pages.filter(number=1).update(regions=[])

    editor.post(HOME, {"action": "ocr"})

    assert Job.objects.queued().filter(kind="ocr").count() == 2
    assert "1 of 3 pages" in page(editor, HOME).text_content()
    work_through(facsimile)
    view = page(editor, f"{HOME}2/")
    assert "揭諦揭諦" in "".join(texts(view, "#transcription text"))
    assert "No text was found" in page(editor, f"{HOME}3/").text_content()

    api = Api(editor.user)
    drawn = [{"box": [180, 35, 32, 84]}]
    api.expect(200, "PUT", "facsimiles/W/scan/pages/2/regions/", {"version": 1, "regions": drawn})
    work_through(facsimile)
    assert [each["text"] for each in api.get("facsimiles/W/scan/pages/2/")["regions"]] == [
        "揭諦揭諦"
    ]


def test_a_manifest_and_its_images_are_fetched_only_for_an_editor(settings):
    def answer(handler):
        canvases = [{"images": [{"resource": {"@id": f"{url}/{n}.png"}}]} for n in ("1", "gone")]
        manifest = {"@type": "sc:Manifest", "sequences": [{"canvases": canvases}]}
        return {"/m": json.dumps(manifest).encode(), "/1.png": picture()}.get(handler.path, b"?")

    editor = client_of("site-editor")
    with serving(answer) as (url, asked):
        assert upload(client_of("other"), url=f"{url}/m").status_code == 403
        upload(editor, url=f"{url}/m")
        work_through(facsimile := Facsimile.objects.get(work_key="W"))
        assert not asked and "private address" in facsimile.refusals[0]

        settings.KRX_FETCH_PRIVATE = True
        upload(editor, url=f"{url}/m")
        work_through(facsimile)
        assert client_of("other").post(HOME, {"action": "copy"}).status_code == 403
        assert client_of("other").get(f"{HOME}1/image.jpg").status_code == 404 and asked == ["/m"]

        editor.post(HOME, {"action": "copy"})
        work_through(facsimile)
    copied, lost = facsimile.pages.all()
    assert copied.width == 600 and "gone.png: this is no image" in lost.fault


def test_an_editor_of_one_work_cannot_add_to_another_or_make_one(write):
    (own,) = load([str(write("Own.txt", "道可道"))])
    editor = client_of("editor", own.work)
    assert upload(editor, {"1.png": picture()}).status_code == 403
    assert upload(editor, {"1.png": picture()}, work="Own").status_code == 302
    assert "Choose at least one file" in upload(editor, work="Own").text


def test_private_pages_are_hidden_before_and_after_they_have_a_text(client):
    scanned("V", pages=[[]], private=True)
    pictured_privately = scanned(private=True)
    pictured_privately.work.readers.add(person("student"))
    pictured(pictured_privately, "祕圖")

    for work in "VW":
        for rest in ("", "1/", "1/image.jpg", "manifest.json", "1/alto.xml", "1/text.json"):
            assert client.get(f"/facsimiles/{work}/scan/{rest}").status_code == 404
            assert (
                client_of("site-editor").get(f"/facsimiles/{work}/scan/{rest}").status_code == 200
            )
    for url in ("/facsimiles/", "/illustrations/", "/illustrations/table/", "/api/v1/facsimiles/"):
        assert "scan" not in client.get(url).text


def test_the_api_gives_regions_and_each_role_its_due():
    facsimile = scanned()
    visitor, student, editor = (
        Api(),
        Api(person("student")),
        Api(person("professor", facsimile.work)),
    )

    found = visitor.get(API)

    assert visitor.get("facsimiles/W/scan/")["progress"] == {
        "pages": 2,
        "read": 2,
        "stage": "",
        "left": 0,
    }
    assert [(each["tp"], each["tcount"]) for each in visitor.list("facsimiles/W/scan/pages/")] == [
        (0, 25),
        (25, 17),
    ]
    assert found["regions"][2]["tokens"][0] == {
        "spot": "12",
        "text": "無",
        "box": [479, 200, 32, 50],
        "confidence": 0.99,
    }
    box, kept = (
        [1, 1, 90, 90],
        {"version": found["version"], "regions": [{"was": 0, "box": [1, 1, 9, 9]}]},
    )
    for method, path, body, statuses in [
        ("PATCH", API, {"state": "proofread"}, (403, 200, 200)),
        ("PATCH", API, {"state": "approved"}, (403, 403, 200)),
        ("POST", f"{API}illustrations/", {"box": box, "caption": "圖"}, (403, 201, 201)),
        ("POST", f"{API}illustrations/", {"box": [700, 1, 9, 9], "caption": "圖"}, (403, 400, 400)),
        ("POST", f"{API}glyphs/", {"box": box, "first": "3", "reading": "fei"}, (403, 201, 201)),
        ("POST", "facsimiles/W/scan/ocr/", None, (403, 403, 202)),
        ("POST", "works/W/editions/scan/drafts/", {"accept": ["x"]}, (403, 400, 400)),
        ("PUT", f"{API}regions/", kept, (403, 403, 200)),
    ]:
        assert (
            tuple(api.send(method, path, body).status_code for api in (visitor, student, editor))
            == statuses
        )
    assert editor.send("PUT", f"{API}regions/", kept).status_code == 409


def test_a_reviewer_sees_the_place_the_illustration_and_the_rare_character():
    facsimile, student = scanned(), client_of("student")
    student.post(f"{HOME}1/glyph/?box=395,200,50,50", {"composition": "⿰女母"})
    illustrate(facsimile.pages.first(), [300, 300, 100, 120], "圖", user=student.user)

    queue = page(client_of("editor", facsimile.work), "/review/?work=W")

    glyph, figure = queue.cssselect(".evidence")
    assert "⿰女母" in glyph.text_content() and glyph.cssselect(".face img")
    assert glyph.cssselect(f"a[href='{HOME}1/?lit=24-24'] img.crop")
    assert "box=300,300,100,120" in figure.cssselect("img.crop")[0].get("src")


def test_the_character_that_the_text_has_there_is_offered_and_exported_as_described(write):
    typed = "<pb:W_scan_p1>\n道可道非常道名可名¶\n非常名(無名天地/之始也)有名¶\n萬物之&KR9990;¶\n"
    load([str(write("scan.txt", typed))], work_id="W")
    facsimile, student = scanned(pages=[FIRST]), client_of("student")
    form = f"{HOME}1/glyph/?box=395,200,50,50"

    offered = student.post(form, {"standard": "母"})
    student.post(form, {"standard": "母", "glyph": "KR9990"})

    assert 'value="KR9990"' in offered.text and Api().list("glyphs/?q=KR9990")[0]["image"]
    tei, latex = (
        files_of(Order(stack(facsimile.edition), output, PrintOptions()), Warnings())[0].data
        for output in (Output.TEI, Output.LATEX)
    )
    assert 'name="standard-form" value="母"' in tei.decode() and b"KR9990" not in latex
    (again,) = load([str(write("again.xml", tei))])
    assert text(again.work.editions.get()).strip().endswith("萬物之&KR9990;")
