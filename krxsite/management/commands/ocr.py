from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from editions.facsimiles.transcribing import require_ocr
from editions.formats.facsimiles.images import open_image
from editions.formats.facsimiles.records import PageRecord
from editions.formats.facsimiles.sources import items_at, pages_in
from editions.formats.facsimiles.transcript import column_text, columns_of
from editions.formats.problems import SourceError
from editions.text.layers.problems import Invalid
from editions.text.pages.regions import Part
from krxsite.management.base import Error, KrxCommand


class Command(KrxCommand):
    help = "Print the text of page images, one column on each line"

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("images", nargs="+", metavar="IMAGE", help="or a PDF, zip or folder")

    def execute(self, *args: Any, **options: Any) -> str | None:
        return BaseCommand.execute(self, *args, **options)  # it needs no database

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            require_ocr()
        except Invalid as error:
            raise Error(error) from None
        items = [item for each in options["images"] for item in items_at(Path(each))]
        faults: list[SourceError] = []
        self.pages = 0
        for found in pages_in(items):
            try:
                if isinstance(found, SourceError):
                    raise found
                if isinstance(found, PageRecord) and found.image:
                    self.print_page(found)
            except SourceError as error:
                faults.append(error)
        for fault in faults[:-1]:
            self.note(f"Failed: {fault}")
        if faults or not self.pages:
            raise Error(faults[-1] if faults else f"{options['images'][0]}: there is no image here")

    def print_page(self, page: PageRecord) -> None:
        image = open_image(page.image, page.origin)
        from editions.facsimiles.ocr.reading import read_page

        if self.pages:
            self.stdout.write("")
        self.pages += 1
        for column in columns_of(read_page(image)):
            if column[0].part is Part.MARGIN:
                self.note(f"{page.label}, in the margin: {' '.join(each.text for each in column)}")
            else:
                self.stdout.write(column_text(column))
        self.stdout.flush()
