import io
import json
import struct
import zipfile
import zlib

import pytest
from PIL import Image

from editions.formats.facsimiles.images import open_image
from editions.formats.facsimiles.records import Credits, PageRecord
from editions.formats.facsimiles.sources import is_facsimile, items_at, pages_in
from editions.formats.problems import SourceError
from editions.text.pages.regions import Direction, Part
from tests.support.facsimiles import picture


def found(path, **more):
    return list(pages_in(items_at(path), **more))


def told(path, **more):
    return [getattr(each, "label", None) or each.cause for each in found(path, **more)]


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return out.getvalue()


def claiming(width, height):
    """A PNG whose header says so."""
    data = bytearray(picture())
    data[16:24] = struct.pack(">II", width, height)
    data[29:33] = struct.pack(">I", zlib.crc32(data[12:29]))
    return bytes(data)


@pytest.fixture
def samples(shared):
    return shared / "corpora/facsimiles"


def test_pages_follow_their_names_and_volumes_keep_their_own(write):
    for name in [
        "b/10.PNG",
        "b/2.png",
        "a/2.png",
        "a/.DS_Store",
        "a/notes.txt",
        "__MACOSX/a/2.png",
    ]:
        path = write(f"book/{name}", picture())
    assert told(path.parents[2]) == ["a-2", "b-2", "b-10"]


def test_a_zip_writes_nothing_wherever_its_names_lead(write, tmp_path):
    names = ["../../up.png", f"{tmp_path}/absolute.png", "卷一/1.png"]
    path = write("deep/er/book.zip", zipped(dict.fromkeys(names, picture())))

    assert all(isinstance(each, PageRecord) for each in found(path)) and "卷一-1" in told(path)
    assert [each for each in tmp_path.rglob("*") if each.is_file()] == [path]


def test_a_zip_that_is_damaged_nested_or_unpacks_to_too_much_is_refused(write):
    whole = zipped({"1.png": picture(), "in.zip": zipped({"2.png": picture()})})
    assert told(write("a.zip", whole)) == ["1", "a zip within a zip is not opened"]
    assert "cannot be read" in told(write("b.zip", whole[:300]))[0]
    bomb = write("c.zip", zipped({"1.png": bytes(3_000_000)}))
    assert told(bomb, most_bytes=2_000_000) == ["this unpacks to more than 2 MB"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b"<html>Not found</html>", "no image"),
        (picture(format="JPEG")[:900], "damaged"),
        (claiming(9500, 9500), "80,000,000 pixels at most"),
        (claiming(60_000, 60_000), "80,000,000 pixels at most"),
        (picture(size=(600, 4)), "too small"),
    ],
    ids=["empty", "html", "cut", "huge", "bomb", "sliver"],
)
def test_a_bad_image_is_refused_with_its_cause(data, cause):
    with pytest.raises(SourceError, match=f"page.jpg: .*{cause}"):
        open_image(data, "page.jpg")


def test_images_come_upright_and_on_white():
    def through(image, format, **more):
        image.save(out := io.BytesIO(), format, **more)
        return open_image(out.getvalue(), "")

    (exif := Image.Exif())[0x0112] = 6
    assert through(Image.new("L", (80, 40)), "JPEG", exif=exif).size == (40, 80)
    assert through(Image.new("RGBA", (40, 40)), "PNG").getpixel((1, 1)) == (255, 255, 255)
    assert through(Image.new("I;16", (40, 40), 32768), "TIFF").getpixel((1, 1)) == 128


@pytest.mark.parametrize(("name", "labels"), [("a.pdf", ["1", "2"]), ("a.tif", ["a-1", "a-2"])])
def test_a_file_of_several_pages_gives_each_as_fine_as_it_was_scanned(tmp_path, name, labels):
    first, second = Image.new("L", (900, 1300), 200), Image.new("L", (1200, 800), 100)
    first.save(tmp_path / name, save_all=True, append_images=[second], resolution=600)

    pages = found(tmp_path / name)

    assert [each.label for each in pages] == labels
    sizes = [side for each in pages for side in open_image(each.image, "").size]
    assert sizes == pytest.approx([900, 1300, 1200, 800], abs=1)


def test_a_damaged_pdf_is_refused(write):
    assert "PDF cannot be opened" in told(write("a.pdf", b"%PDF-1.4 and no more"))[0]


def test_a_folder_with_texts_is_still_loaded_for_those(samples):
    assert [is_facsimile(samples / each) for each in ("pages", "layout", "iiif")] == [
        False,
        True,
        True,
    ]


@pytest.mark.parametrize(
    ("name", "count", "first", "credit"),
    [
        (
            "v2-nijl-gagakufu-vol1",
            10,
            "0001.tif/full/full/0/default.jpg",
            "宮内庁書陵部 国文学研究資料館",
        ),
        ("v3-toho-A049", 17, "A049/A0490001_001.jpg", "東方學数字圖書館"),
    ],
)
def test_the_iiif_samples_give_each_image_by_its_own_id(samples, name, count, first, credit):
    credits, *pages = found(samples / f"iiif/{name}.json")
    assert (credits.attribution, credits.direction) == (credit, "right-to-left")
    assert len({each.url for each in pages}) == count and pages[0].url.endswith(first)


def test_a_canvas_without_a_web_image_is_refused_and_the_rest_is_not(write):
    def canvas(body):
        return {"label": {"en": ["<b>f. 1</b>\ud800"]}, "items": [{"items": [{"body": body}]}]}

    bodies = [
        {"id": "javascript:alert(1)"},
        {"type": "Choice", "items": [{"id": "http://a.test/1"}]},
    ]
    manifest = {"type": "Manifest", "items": [*map(canvas, bodies), 7]}
    credits, bad, good, odd = found(write("m.json", json.dumps(manifest)))
    assert isinstance(credits, Credits) and (good.label, good.url) == ("f. 1", "http://a.test/1")
    assert "canvas 1" in str(bad) and "canvas 3" in str(odd)


def test_page_xml_keeps_its_order_notes_and_margin(samples):
    (page,) = found(samples / "layout/page-wenxuan-0086.xml")
    assert (page.width, page.height) == (2568, 4759)
    assert [(each.part, each.opens, each.text[:3]) for each in page.regions[:5]] == [
        (Part.MARGIN, True, "文"),
        (Part.MARGIN, False, "二"),
        (Part.NOTE, True, "侍又曰"),
        (Part.NOTE, False, "中書又"),
        (Part.NOTE, True, "公車後"),
    ]


def test_alto_gives_confidences_places_and_the_direction_of_its_script(samples):
    (chinese,), (hebrew,) = (found(each) for each in sorted(samples.glob("layout/alto*")))
    column = chinese.regions[1]
    assert column.text[:3] == "幸得與" and column.confidences[:3] == (0, 0.95, 0.68)
    assert column.direction is Direction.DOWN and column.middles[0] < 0.05
    assert hebrew.regions[0].direction is Direction.LEFT and hebrew.regions[0].text[:5] == "בשאול"


def test_a_line_with_no_place_is_refused_by_its_line(write):
    page = '<alto><Page>\n<TextLine HPOS="NaN"><String CONTENT="道"/></TextLine></Page></alto>'
    assert "line 2: this line has text, but no place" in str(found(write("a.xml", page))[0])
