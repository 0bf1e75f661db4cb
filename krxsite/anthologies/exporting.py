"""The formats of `krx export` that are folders, as a zip. The others are publications."""

import io
import tempfile
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from django.http import FileResponse

from alignment.nexus.anthologies.models import Anthology
from editions.formats.problems import Warnings
from editions.text.layers.problems import Invalid
from krxsite.publishing.folders import FOLDER_WRITERS


def download(anthology: Anthology, name: str) -> FileResponse:
    """Raises `Invalid`."""
    if name not in FOLDER_WRITERS:
        raise Invalid(f"format must be one of {', '.join(FOLDER_WRITERS)}. Publish the others.")
    work, packed = anthology.work, io.BytesIO()
    with tempfile.TemporaryDirectory(prefix="krx-") as folder:
        out, editions = Path(folder), list(work.editions.with_text())
        FOLDER_WRITERS[name](work, editions, out, lambda _: None, Warnings())
        with ZipFile(packed, "w", ZIP_DEFLATED) as archive:
            for file in sorted(path for path in out.rglob("*") if path.is_file()):
                archive.write(file, f"{work.key}/{file.relative_to(out).as_posix()}")
    packed.seek(0)
    return FileResponse(packed, as_attachment=True, filename=f"{work.key}-{name}.zip")
