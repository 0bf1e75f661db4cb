"""Writes pages as ALTO or PAGE XML with their images, or as data to train an engine on."""

import csv
import re
from collections.abc import Callable, Iterator
from pathlib import Path

import regex
from django.utils import timezone

from editions.facsimiles.models import Page
from editions.facsimiles.pictures import cut_out, original_of
from editions.facsimiles.showing import Shown, shown
from editions.formats.facsimiles.images import suffix_of
from editions.formats.facsimiles.layout_writer import SetPage, as_alto, as_page_xml
from editions.formats.problems import Warnings
from editions.layers.reading import Texts
from editions.library import storage
from editions.library.lookup import NotFound
from editions.library.models import Edition, Work
from editions.text.characters import LOST, is_unencoded
from editions.text.pages.regions import Part
from editions.text.pages.setting import SetLine
from editions.text.scanning import UNENCODED
from editions.text.tokens import Script

LAYOUTS = {"alto": as_alto, "page": as_page_xml}
_MOSTLY = 0.8  # of a line's tokens must have been seen there, for it to be a sample


def layout_of(page: Shown, name: str, image: str) -> bytes:
    lines = page.lines if page.on_image else []
    size = page.page.width, page.page.height
    return LAYOUTS[name](SetPage(image, *size, lines, page.script, timezone.now()))


def stem_of(page: Page) -> str:
    """It sorts in the order of the pages."""
    plain = re.sub(r"[^\w-]+", "-", page.label)[:50]
    return plain if plain == f"{page.number:04}" else f"{page.number:04}-{plain}"


def export_layouts(
    name: str,
    work: Work,
    editions: list[Edition],
    out: Path,
    report: Callable[[Edition], object],
    warnings: Warnings,
) -> None:
    for page, folder in _pages(work, editions, out, report):
        stem, data = stem_of(page.page), page.page.digest and storage.fetch(page.page.digest)
        image = f"{stem}.{suffix_of(data) if data else 'jpg'}"
        if data:
            (folder / image).write_bytes(data)
        if page.page.regions is not None:
            (folder / f"{stem}.xml").write_bytes(layout_of(page, name, image))
        if page.rest or not page.on_image:
            warnings.add(folder.name, "text that has no region is left out", detail=page.page.label)


def export_training(
    work: Work,
    editions: list[Edition],
    out: Path,
    report: Callable[[Edition], object],
    warnings: Warnings,
) -> None:
    """Lines with their `.gt.txt`, as kraken and Tesseract take them, and characters by label."""
    with (out / "labels.tsv").open("w", encoding="utf-8", newline="") as file:
        index = csv.writer(file, delimiter="\t", lineterminator="\n")
        index.writerow(["image", "label", "edition", "page", "tp", "x", "y", "width", "height"])
        for page, folder in _pages(work, editions, out, report):
            own = page.page
            if own.facsimile.makes_text and own.state == Page.State.RAW:
                cause = "a raw page is left out, as its text is only an engine's; proofread it"
                warnings.add(folder.name, cause, detail=own.label)
            elif own.digest and page.on_image:
                for path, label, *place in _samples(page, folder):
                    # A spreadsheet would take some labels for formulas.
                    said = [re.sub(r"^(?=[-=+@])", "'", each) for each in (label, own.label)]
                    index.writerow([path.relative_to(out), said[0], folder.name, said[1], *place])


def _samples(page: Shown, folder: Path) -> Iterator[tuple[Path, str, int, int, int, int, int]]:
    image, stem = original_of(page.page), stem_of(page.page)
    for number, line in enumerate(filter(_is_sample, page.lines), 1):
        path = folder / "lines" / f"{stem}-{number:02}.png"
        cuts = [
            (path, text := _label(line, page.script), line.sorts[0].spot.tp, line.region.bounds)
        ]
        cuts += [
            (folder / "characters" / e.text / f"{stem}-{e.spot}.png", e.text, e.spot.tp, e.box)
            for e in line.sorts
            if page.script is Script.HAN and e.seen and e.text.isalpha()
        ]
        for target, label, tp, box in cuts:
            target.parent.mkdir(parents=True, exist_ok=True)
            cut_out(image, page.page, box).save(target)
            yield target, label, tp, *box
        path.with_suffix(".gt.txt").write_text(f"{text}\n", "utf-8")


def _label(line: SetLine, script: Script) -> str:
    """In Chinese, the punctuation is mostly the transcriber's, and not on the page."""
    return "".join(each.text for each in line.sorts) if script is Script.HAN else line.text


def _is_sample(line: SetLine) -> bool:
    if not line.sorts or line.region.part is Part.MARGIN:
        return False
    if any(each.text in LOST or is_unencoded(each.text) for each in line.sorts):
        return False
    if regex.search(UNENCODED, line.text):  # plain text has those among its punctuation
        return False
    return not line.region.middles or sum(e.seen for e in line.sorts) >= _MOSTLY * len(line.sorts)


def _pages(
    work: Work, editions: list[Edition], out: Path, report: Callable[[Edition], object]
) -> Iterator[tuple[Shown, Path]]:
    pages = Page.objects.filter(facsimile__edition__in=editions).exclude(width=0)
    if not pages.exists():
        raise NotFound(f"{work} has no page images on this site.")
    for edition in editions:
        folder, texts = out / edition.key, Texts()
        for page in pages.filter(facsimile__edition=edition).select_related("facsimile"):
            page.facsimile.edition = edition
            folder.mkdir(exist_ok=True)
            yield shown(page, texts), folder
        report(edition)
