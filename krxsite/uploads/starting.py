"""Takes an upload, and queues the job that loads it."""

import tempfile
import uuid

from django.core.exceptions import PermissionDenied
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction

from editions.formats.problems import Warnings
from editions.jobs.models import Job, State
from editions.library.models import Work
from editions.library.roles import is_editor, is_site_editor
from krxsite.accounts.models import User
from krxsite.load_report import warning_lines
from krxsite.uploads.models import Load
from krxsite.uploads.receiving import Part, receive
from krxsite.uploads.tasks import discard_archive

_NAMED = 3


def require_loader(user: User) -> None:
    if not is_editor(user):
        raise PermissionDenied("Only editors can load sources.")


def start_load(parts: list[Part], *, work: str = "", private: bool = False, user: User) -> Load:
    """Raises `SourceError` for an upload that cannot be unpacked. An idle worker finds the job."""
    require_loader(user)
    if work and not (is_site_editor(user) or Work.objects.edited_by(user).called(work).exists()):
        raise PermissionDenied("You can only load into works that you edit.")
    # A job that lost all its workers could not clear up after itself.
    for abandoned in Load.objects.filter(job__state=State.FAILED).exclude(archive=""):
        discard_archive(abandoned)
    warnings = Warnings()
    with tempfile.TemporaryFile() as packed:
        receive(parts, packed, warnings)
        packed.seek(0)
        archive = default_storage.save(f"uploads/{uuid.uuid4().hex}.zip", File(packed))
    with transaction.atomic():
        title = _title(parts)
        job = Job.objects.create(kind="load", key=archive, batch=archive, title=f"Loading {title}")
        load = Load.objects.create(
            user=user,
            title=title,
            work_key=work,
            private=private,
            archive=archive,
            job=job,
            warnings=warning_lines(warnings),
        )
        job.arguments = {"load_id": load.pk}
        job.save()
    return load


def _title(parts: list[Part]) -> str:
    names = list(dict.fromkeys(part.path.partition("/")[0] for part in parts))
    more = f" and {len(names) - _NAMED} more" if len(names) > _NAMED else ""
    return ", ".join(names[:_NAMED]) + more
