"""The real engine on real pages."""

import pytest
from PIL import Image, ImageDraw

from benchmarks.ocr import error_rates, truth_of
from editions.facsimiles.ocr.reading import read_page
from editions.formats.facsimiles.transcript import column_text, columns_of
from editions.text.pages.regions import Part


@pytest.fixture
def pages(shared):
    return shared / "corpora/facsimiles/pages"


def columns(image):
    return [column_text(e) for e in columns_of(read_page(image)) if e[0].part is not Part.MARGIN]


def test_the_nine_pages_are_read_with_few_errors(site, pages):
    images = sorted(each for each in pages.iterdir() if each.suffix != ".txt")

    done = site.run("ocr", *images)

    texts = done.stdout.split("\n\n")
    strict, folded = error_rates(texts, list(map(truth_of, images)))
    print(f"{strict:.1%} strict, {folded:.1%} folded")
    assert done.returncode == 0 and strict <= 0.10 and folded <= 0.07
    assert "也(注掌播/殖也)有烈山氏之子曰柱為稷自夏以上祀之周" in texts[6].split("\n")
    assert "wuli-16a, in the margin: 五禮通考" in done.stderr and "五禮通考" not in done.stdout


def test_a_bad_file_does_not_stop_the_others(site, pages, write):
    done = site.run("ocr", write("a.png", "no image"), pages / "JX_245_1_24.jpg")
    assert done.returncode == 1 and "a.png: this is no image" in done.stderr
    assert "揭諦揭諦波羅揭諦" in done.stdout


def test_a_blank_page_gives_an_empty_page_even_with_its_rules():
    image = Image.new("L", (900, 1300), 235)
    assert read_page(image) == []
    draw = ImageDraw.Draw(image)
    for x in range(80, 840, 90):
        draw.rectangle([80, 120, x + 20, 1200], outline=20, width=3)
    assert read_page(image) == []


def test_two_registers_are_read_one_after_the_other(pages):
    page = Image.open(pages / "JX_245_1_24.jpg").convert("L")
    both = Image.new("L", (page.width, 2 * page.height))
    both.paste(page, (0, 0))
    both.paste(page, (0, page.height))
    assert [each[:2] for each in columns(both) if each[2:]] == ["卽說", "揭諦", "般若"] * 2


@pytest.mark.parametrize("degrees", [-5, 3])
def test_a_crooked_page_is_read_and_its_regions_lean_with_it(pages, degrees):
    path = pages / "JX_245_1_24.jpg"
    image = Image.open(path).convert("RGB").rotate(degrees, Image.BICUBIC, True, fillcolor="white")

    regions = [each for each in read_page(image) if each.part is not Part.MARGIN]

    assert error_rates(["".join(each.text for each in regions)], [truth_of(path)])[1] < 0.06
    longest = max(regions, key=lambda each: each.length)
    assert longest.lean / longest.length == pytest.approx(degrees / 57.3, abs=0.02)
