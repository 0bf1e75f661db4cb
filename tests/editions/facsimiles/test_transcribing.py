"""Pages become an edition or are matched to one, and stay with it through changes."""

import pytest
from django.core.exceptions import PermissionDenied
from django.core.management import call_command
from PIL import Image

from editions.facsimiles.access import page_at
from editions.facsimiles.adding import add_pages, open_facsimile
from editions.facsimiles.arranging import arrange, remove_page, set_state
from editions.facsimiles.exporting import export_layouts, export_training
from editions.facsimiles.illustrating import captioned, figures_in, illustrate
from editions.facsimiles.models import Facsimile, Page
from editions.facsimiles.showing import shown
from editions.facsimiles.transcribing import bind
from editions.formats.facsimiles.records import PageRecord
from editions.formats.facsimiles.sources import items_at, pages_in
from editions.formats.problems import Warnings
from editions.layers.appending import Superseded
from editions.layers.reviewing import approve
from editions.library.loading import load
from editions.library.models import Edition
from editions.library.passages import read_passage
from editions.text.slots import Spot
from editions.text.tokens import Kind
from tests.support.facsimiles import FIRST, SECOND, lines, picture, scanned
from tests.support.layers import correct, person, text

pytestmark = pytest.mark.django_db
WHOLE = "道可道非常道名可名非常名無名天地之始也有名萬物之母天下皆知美之為美斯惡已皆知善之為善"
TYPED = "太上\n道可道，非恆道。名可名，非恆名（無名，天地之始也）。有名，萬物之母。\n"
TYPED += "天下皆知美之爲美，斯惡已；皆知善之爲善，斯不善已。"


def bare(edition):
    return "".join(filter(str.isalpha, text(edition)))


def wanted(page):
    return [
        {"was": n, "box": list(each.box), "part": each.part, "opens": each.opens}
        for n, each in enumerate(page.read_regions())
    ]


def rearranged(facsimile, regions):
    page = facsimile.pages.get(number=1)
    arrange(page, regions, seen=page.version, user=person("professor", facsimile.work))
    bind(facsimile, Warnings())
    return Facsimile.objects.get(pk=facsimile.pk)


def exported(write, facsimile, out):
    out.mkdir()
    write(facsimile.work, [facsimile.edition], out, lambda _: None, warnings := Warnings())
    return warnings.messages()


def test_what_was_read_becomes_an_edition_with_its_pages_notes_and_margin():
    edition = scanned(pages=[FIRST, [], SECOND]).edition

    passage = read_passage(edition.text, edition.text.span)
    assert passage.chars == WHOLE and passage.roles[12:19] == "n" * 7
    assert [m.value for m in passage.marks if m.kind == Kind.ASIDE] == ["老子"]
    assert [page_at(edition, tp).label for tp in (0, 24, 25)] == ["p1", "p1", "p3"]
    assert lines(edition.facsimile, 2) == []


def test_blank_pages_alone_make_no_edition():
    assert scanned(pages=[[], []]).edition is None


def test_what_looks_like_markup_on_a_page_stays_text():
    facsimile = scanned(pages=[["#道<pb:x>可¶道", "*名@fw可"]])
    assert bare(facsimile.edition) == "道pbx可道名fw可" and facsimile.edition.text.length == 5


def test_the_same_pages_again_add_nothing_and_more_keep_the_corrections():
    correct(scanned(pages=[FIRST]).edition, "非常道", "非恆道")
    assert scanned(pages=[FIRST]).edition.text.version == 1

    facsimile = scanned()

    assert facsimile.pages.count() == 2 and bare(facsimile.edition) == WHOLE.replace("常道", "恆道")
    assert lines(facsimile)[0] == "道可道非恆道名可名"


def test_corrections_show_on_the_page_in_the_places_of_their_characters():
    facsimile = scanned()
    correct(facsimile.edition, "之母", "之大母")
    correct(facsimile.edition, "可道", "可")

    page = shown(facsimile.pages.first())

    assert (page.lines[0].text, page.lines[5].text) == ("道可非常道名可名", "萬物之大母")
    (box,) = page.around(Spot(8), Spot(8))
    assert box.middle == (540, 475) and [e.text for e in page.sorts if e.corrected] == ["大"]


def test_an_editor_reorders_marks_a_note_and_draws_and_the_text_follows():
    facsimile = scanned()
    correct(facsimile.edition, "皆知善", "皆智善")
    correct(facsimile.edition, "萬物", "万物")
    first, *middle, last, margin = wanted(facsimile.pages.first())
    drawn = {"box": [340, 50, 50, 150], "part": "text", "opens": True, "text": "故常無"}

    facsimile = rearranged(facsimile, [first, last | {"part": "note"}, *middle, drawn, margin])

    passage = read_passage(facsimile.edition.text, facsimile.edition.text.span)
    assert passage.chars[9:16] == "萬物之母非常名" and passage.roles[8:14] == "pnnnnp"
    assert lines(facsimile)[-2] == "故常無" and "皆智善" in text(facsimile.edition)
    assert lines(facsimile)[1] == "万物之母"


def test_to_adjust_a_box_changes_no_text_and_moves_no_character():
    facsimile = scanned()
    regions = wanted(facsimile.pages.first())
    regions[0]["box"] = [510, 10, 60, 600]

    facsimile = rearranged(facsimile, regions)

    (box,) = shown(facsimile.pages.first()).around(Spot(4), Spot(4))
    assert facsimile.edition.text.version == 1 and box.middle == pytest.approx((540, 275), abs=1)


def test_regions_are_for_editors_and_not_over_a_change_that_they_have_not_seen():
    facsimile = scanned()
    page, editor = facsimile.pages.first(), person("professor", facsimile.work)
    with pytest.raises(PermissionDenied):
        arrange(page, [], seen=page.version, user=person("student"))
    with pytest.raises(Superseded):
        arrange(page, [], seen=page.version - 1, user=editor)
    assert len(lines(facsimile)) == 7


def test_anyone_proofreads_and_only_an_editor_gives_or_takes_an_approval():
    facsimile = scanned()
    page, student = facsimile.pages.first(), person("student")
    set_state(page, Page.State.PROOFREAD, user=student)
    with pytest.raises(PermissionDenied):
        set_state(page, Page.State.APPROVED, user=student)
    set_state(page, Page.State.APPROVED, user=person("professor", facsimile.work))
    with pytest.raises(PermissionDenied):
        set_state(page, Page.State.RAW, user=student)
    assert (page.state, page.state_by) == ("approved", "professor")


def test_a_removed_page_takes_its_text_along():
    facsimile = scanned()
    remove_page(facsimile.pages.first(), user=person("professor", facsimile.work))
    bind(facsimile, Warnings())
    assert bare(Edition.objects.get(key="scan")) == WHOLE[25:] and lines(facsimile, 2) == SECOND


def test_pages_are_matched_to_a_transcription_in_any_order_and_never_change_it(write):
    load([str(write("typed.txt", TYPED))], work_id="W")

    facsimile = scanned(edition="typed", pages=[SECOND, FIRST, ["子曰學而時習之不亦說乎"]])

    assert facsimile.edition.text.version == 1
    assert lines(facsimile, 1) == ["天下皆知美之爲美，", "斯惡已；皆知善之爲善，", "老子"]
    assert lines(facsimile, 2)[0] == "道可道，非恆道。名可名，"
    assert page_at(facsimile.edition, 0) is None and facsimile.pages.last().text is None


def test_a_transcription_that_is_loaded_later_takes_over_and_the_pages_follow(write):
    scanned()
    load([str(write("scan.txt", TYPED))], work_id="W")

    facsimile = scanned()

    assert not facsimile.makes_text and lines(facsimile)[0] == "道可道，非恆道。名可名，"


def test_unread_images_go_to_the_pages_that_the_text_marks_by_their_names(write):
    load([str(write("a.txt", "<pb:W_a_1a>\n道可道¶\n非常道(名可/名)¶\n<pb:W_a_1b>\n天下皆知¶\n"))])
    facsimile = open_facsimile("a", "a", user=None)
    add_pages(facsimile, [PageRecord(label, "", picture()) for label in ("1b", "cover", "1a")])

    bind(facsimile, Warnings())

    assert [lines(facsimile, n) for n in (1, 2, 3)] == [
        ["天下皆知"],
        [],
        ["道可道", "非常道", "名可", "名"],
    ]


@pytest.mark.parametrize("name", ["alto", "page"])
def test_an_export_loads_again_with_its_images_places_and_corrections(tmp_path, name):
    facsimile = scanned()
    correct(facsimile.edition, "非常道", "非恆道")
    exported(lambda *given: export_layouts(name, *given), facsimile, tmp_path / "out")

    again = open_facsimile("Again", "scan", user=None)
    assert not add_pages(again, pages_in(items_at(tmp_path / "out/scan"))).refusals
    bind(again, Warnings())

    def seen(each):
        pages = [shown(page) for page in Facsimile.objects.get(pk=each.pk).pages.all()]
        return [
            (
                page.page.digest,
                line.region.part,
                line.region.opens,
                line.text,
                [s.box for s in line.sorts],
            )
            for page in pages
            for line in page.lines
        ]

    assert seen(again) == seen(facsimile)


def test_training_data_is_labelled_by_the_transcription_and_never_by_raw_ocr(write, tmp_path):
    load([str(write("typed.txt", TYPED))], work_id="W")
    out = tmp_path / "out"

    exported(export_training, scanned(edition="typed"), out)

    assert (out / "typed/lines/0001-p1-01.gt.txt").read_text() == "道可道非恆道名可名\n"
    assert [Image.open(each).size for each in (out / "typed/characters/恆").iterdir()] == [
        (50, 50)
    ] * 2
    assert (
        "typed/characters/爲/0002-p2-33.png\t爲\ttyped\tp2\t33\t"
        in (out / "labels.tsv").read_text()
    )
    assert "raw page is left out" in exported(export_training, scanned(), tmp_path / "raw")[0]
    assert not list((tmp_path / "raw").rglob("*.png"))


@pytest.mark.parametrize(
    ("work", "key", "count"), [("KR5c0045", "HFL", 46), ("KR5h0001", "HFL", 98)]
)
def test_kanripo_s_lists_give_each_edition_its_pages(shared, work, key, count):
    for _ in range(2):
        load([str(shared / f"corpora/kanripo/{work}.bundle")])

    pages = Facsimile.objects.get(edition_key=f"{work}_{key}").pages.all()

    assert len(pages) == count and all(each.text_id for each in pages)
    assert all(each.url.startswith("http://img.kanripo.org/daoist/ztdz/hfl/") for each in pages)
    assert len(shown(pages[2]).sorts) == len(pages[2].span) > 50


def test_a_deleted_region_takes_the_approval_along_but_not_an_illustration_beside_it():
    facsimile = scanned()
    page, editor = facsimile.pages.first(), person("professor", facsimile.work)
    approve(illustrate(page, [330, 100, 50, 90], "圖", user=person("student")), user=editor)
    set_state(page, Page.State.APPROVED, user=editor)
    *kept, _, margin = wanted(page)

    facsimile = rearranged(facsimile, [*kept, margin])

    (figure,) = figures_in(captioned(editor, "圖"))
    assert "萬物" not in text(facsimile.edition) and figure.operation.first == 20
    assert facsimile.pages.first().state == "raw"


def test_plain_text_with_mandoku_s_signs_is_warned_of_and_gives_no_false_label(write, tmp_path):
    typed = "道可道非常道名可名\n非常名(無名天地/之始也)有名\n萬物&KR0009;母\n天下皆知美之為美"
    load([str(write("typed.txt", typed))], work_id="W", warnings=(warnings := Warnings()))
    facsimile = scanned(edition="typed", pages=[FIRST])

    exported(export_training, facsimile, tmp_path / "out")

    labels = [each.read_text().strip() for each in sorted(tmp_path.glob("out/*/lines/*.txt"))]
    assert labels == ["道可道非常道名可名", "非常名", "無名天地", "之始也", "有名"]
    assert facsimile.pages.get().end == 24 and "Mandoku" in warnings.messages()[0]


def test_the_command_removes_pages_that_have_no_text():
    scanned(pages=[[]])
    call_command("remove", "W", "--yes")
    assert not Facsimile.objects.filter(work_key="W").exists()
