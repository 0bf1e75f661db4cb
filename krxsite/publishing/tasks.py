"""The job that writes a publication."""

import io
import time
from dataclasses import replace
from zipfile import ZIP_DEFLATED, ZipFile

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils import timezone

from editions.formats.files import File
from editions.formats.printed.book import Lineation, PrintOptions
from editions.formats.printed.pdf import MissingExtra
from editions.formats.problems import SourceError, Warnings
from editions.layers.stacks import stack_of
from editions.layers.witnesses import as_witness
from editions.library.lookup import NotFound
from editions.text.layers.problems import Conflicts
from krxsite.publishing.keeping import FOLDER
from krxsite.publishing.models import Output, Publication
from krxsite.publishing.parts import find_part
from krxsite.publishing.writers import Order, files_of

_PACE = 0.5  # seconds between reports of progress


def run_publication(publication_id: int) -> None:
    """A second run finds it finished. Of two at once, the first to finish keeps its file."""
    unfinished = Publication.objects.unfinished().filter(pk=publication_id)
    if (publication := unfinished.first()) is None:
        return
    warnings, reported = Warnings(), 0.0

    def report(done: int, total: int) -> None:
        nonlocal reported
        if done == total or time.monotonic() - reported > _PACE:
            unfinished.update(done=done, total=total)
            reported = time.monotonic()

    try:
        file = _packed(files_of(_order(publication), warnings, report), publication.edition.key)
    except (NotFound, MissingExtra, SourceError, Conflicts) as error:
        lead = "These layers do not make one text. " * isinstance(error, Conflicts)
        unfinished.update(error=f"{lead}{error}", finished_at=timezone.now())
        return
    stored = default_storage.save(f"{FOLDER}/{publication.key.hex}", ContentFile(file.data))
    outcome = {"name": file.name, "size": len(file.data), "warnings": warnings.messages()}
    if not unfinished.update(stored=stored, finished_at=timezone.now(), **outcome):
        default_storage.delete(stored)


def _order(publication: Publication) -> Order:
    choice = publication.choice
    stack = stack_of(publication.edition, publication.user, choice)
    if stack.text.pk != publication.text_id:
        raise NotFound(f"{publication.edition} has been loaded anew since. Ask once more.")
    # A layer that has been made since may be on unasked.
    stack = replace(stack, pins=tuple(pin for pin in stack.pins if pin.layer.pk in choice))
    given = publication.options | {"lines": Lineation(publication.options["lines"])}
    options = PrintOptions(**given, part=find_part(stack.text, publication.part))
    return Order(as_witness(stack, publication.witness), Output(publication.format), options)


def _packed(files: list[File], name: str) -> File:
    if len(files) == 1:
        return files[0]
    packed = io.BytesIO()
    with ZipFile(packed, "w", ZIP_DEFLATED) as archive:
        for file in files:
            archive.writestr(f"{name}/{file.name}", file.data)
    return File(f"{name}.zip", packed.getvalue(), name)
