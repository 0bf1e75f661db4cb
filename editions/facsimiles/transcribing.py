"""Reads a page's image, and makes an edition of all that has been read."""

from importlib.util import find_spec

from django.db import transaction

from editions.facsimiles.adding import set_image, touch
from editions.facsimiles.models import TRANSCRIBED, Facsimile, Page
from editions.facsimiles.pictures import keep_image, original_of
from editions.facsimiles.placing import place_pages
from editions.formats.facsimiles.transcript import as_mandoku
from editions.formats.files import File
from editions.formats.problems import SourceError, Warnings
from editions.formats.records import Description, EditionRecord, Format, WorkRecord
from editions.library.fetching import fetch
from editions.library.loading import Loaded, load_made
from editions.text.layers.problems import Invalid
from editions.text.pages.regions import Part


def has_ocr() -> bool:
    return all(map(find_spec, ("rapidocr", "onnxruntime")))


def require_ocr() -> None:
    if not has_ocr():
        raise Invalid("OCR needs its extra: in krxsite's folder, run pip install '.[ocr]'")


def copy_image(page: Page) -> bool:
    """From where it is to this site. Returns whether it is here."""
    if page.url and not page.digest:
        try:
            image = keep_image(fetch(page.url), page.url)
        except SourceError as error:
            Page.objects.filter(pk=page.pk).update(fault=str(error))
            return False
        with transaction.atomic():
            touch(page.facsimile)
            page.refresh_from_db()
            set_image(page, *image)
            page.save()
    return bool(page.digest)


def recognise(page: Page) -> None:
    """All of it if it is unread, or else those of its regions that have no text."""
    if not copy_image(page):
        return
    require_ocr()
    from editions.facsimiles.ocr.reading import read_page, read_region

    regions = page.read_regions()
    if page.regions is None:
        regions = read_page(original_of(page))
    elif not all(each.text for each in regions):
        picture = original_of(page)
        regions = [each if each.text else read_region(picture, each) for each in regions]
    else:
        return
    with transaction.atomic():
        touch(page.facsimile)
        # An editor's change in the meantime outranks this.
        Page.objects.filter(pk=page.pk, version=page.version).update(
            regions=[each.as_json() for each in regions], version=page.version + 1, fault=""
        )


def bind(facsimile: Facsimile, warnings: Warnings) -> Loaded | None:
    """Brings text and places up to date with the pages. Returns the load, if there was one."""
    loaded, bound = None, -1
    while (fresh := Facsimile.objects.filter(pk=facsimile.pk).first()) and fresh.revision != bound:
        bound = fresh.revision
        if fresh.makes_text and (record := _record(fresh)):
            private = fresh.private and fresh.work is None
            loaded = load_made(record, private=private, warnings=warnings)
            fresh.refresh_from_db()
        place_pages(fresh)
    return loaded


def _record(facsimile: Facsimile) -> WorkRecord | None:
    pages = [(page.label, page.read_regions()) for page in facsimile.pages.all()]
    written = (r.text for _, regions in pages for r in regions if r.part is not Part.MARGIN)
    if not any(char.isalnum() for text in written for char in text):
        return None
    work, key = facsimile.work_key, facsimile.edition_key
    source = as_mandoku(work, key, facsimile.title or key, pages)
    file = File(f"{key}.txt", source.encode(), f"the pages of {key}")
    edition = EditionRecord(key, Format.MANDOKU, TRANSCRIBED, files=[file], origin=file.origin)
    return WorkRecord(work, Description(facsimile.title), editions=[edition])
