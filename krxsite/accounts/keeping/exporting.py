"""A collection as KanripoX's list of manifests, alone or in a zip with all that it points to."""

from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from zipfile import ZIP_DEFLATED, ZipFile

from django.core.exceptions import ValidationError
from django.db.models import Prefetch, Sum
from django.http import FileResponse

from alignment.nexus.export import export_recorded
from editions.formats.manifest_writer import write_manifests
from editions.formats.problems import Warnings
from editions.formats.sources import WORKS
from editions.layers.files.exporting import export_own_layers
from editions.library.contents import divisions_of
from editions.library.export import export_manifest, record_of
from editions.library.models import Edition, User, Work
from krxsite.accounts.keeping.collecting import works_in
from krxsite.accounts.models import Collection

MOST_PACKED = 20_000_000  # tokens, for the zip is made while its user waits
_MANIFEST = "Manifest.xml"


def manifest_of(collection: Collection, user: User) -> FileResponse:
    """Of the works that the user may read. Raises `ValidationError` if there is none."""
    data = BytesIO(_manifest(collection, user))
    return FileResponse(
        data, as_attachment=True, filename=_MANIFEST, content_type="application/xml"
    )


def archive_of(collection: Collection, user: User) -> FileResponse:
    """The manifest, with sources, public layers and recorded links. Raises `ValidationError`."""
    size = works_in(collection, user).aggregate(n=Sum("editions__text__length"))["n"] or 0
    if size > MOST_PACKED:
        raise ValidationError(
            f"Its editions have {size:,} characters, and a zip can have {MOST_PACKED:,}. "
            "Take the manifest alone, or divide the collection."
        )
    manifest, name = _manifest(collection, user), f"collection-{collection.pk}"
    file = TemporaryFile()  # noqa: SIM115 - the response closes it
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(f"{name}/{_MANIFEST}", manifest)
        for work, editions in _shelves(collection, user):
            _pack(work, editions, archive, Path(name, WORKS, work.key))
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename=f"{name}.zip")


def _shelves(collection: Collection, user: User) -> Iterator[tuple[Work, list[Edition]]]:
    every = Prefetch("editions", Edition.objects.with_text())
    for work in works_in(collection, user).prefetch_related(every).iterator(100):
        if editions := list(work.editions.all()):
            yield work, editions


def _manifest(collection: Collection, user: User) -> bytes:
    records = [
        record_of(work, editions, divisions_of(work, None))
        for work, editions in _shelves(collection, user)
    ]
    if not records:
        raise ValidationError("A manifest needs at least one work, and this collection has none.")
    for record in records:
        for edition in record.editions:
            edition.location = f"{WORKS}/{record.id}/{edition.location}"
    heading = f"{collection.title}, collected by {collection.owner}\n{collection.description}"
    return write_manifests(records, heading.strip())


def _pack(work: Work, editions: list[Edition], archive: ZipFile, folder: Path) -> None:
    with TemporaryDirectory(prefix="krx-") as scratch:
        out = Path(scratch)
        export_manifest(work, editions, divisions_of(work, None), out)
        export_own_layers(editions, out, Warnings())
        for edition in editions:
            export_recorded(edition, out)
        for path in sorted(filter(Path.is_file, out.rglob("*"))):
            archive.write(path, folder / path.relative_to(out))
