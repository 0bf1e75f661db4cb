"""The stored files of publications: who may fetch one, and when it goes."""

from contextlib import suppress

from django.core.files.storage import default_storage
from django.http import FileResponse

from editions.jobs.models import UNFINISHED, Job
from editions.layers.models import Layer
from editions.library.lookup import NotFound
from krxsite.publishing.models import Publication

FOLDER = "publications"
MOST_KEPT = 20  # for each user
_KEY_LENGTH = 32


def download(publication: Publication) -> FileResponse:
    """For its own user. Raises `NotFound`."""
    on = {pk for pk, number in publication.choice.items() if number}
    if Layer.objects.open_to(publication.user).filter(pk__in=on).count() < len(on):
        raise NotFound("It has a layer that you may no longer see.")
    if not (publication.stored and default_storage.exists(publication.stored)):
        raise NotFound("This file has not been written, or is no longer kept.")
    file = default_storage.open(publication.stored)
    return FileResponse(file, as_attachment=True, filename=publication.name)


def clear_up(user_id: int) -> None:
    """Removes what is old, a user's surplus, and what is left of removed editions and users."""
    surplus = Publication.objects.filter(user=user_id).values_list("pk", flat=True)[MOST_KEPT:]
    (Publication.objects.expired() | Publication.objects.filter(pk__in=list(surplus))).delete()
    wanted = Publication.objects.exclude(job=None).values("job")
    Job.objects.filter(kind="publish").exclude(pk__in=wanted).exclude(state__in=UNFINISHED).delete()
    with suppress(FileNotFoundError):
        # Listed first: a file that is written meanwhile has had its row for longer.
        names = default_storage.listdir(FOLDER)[1]
        keys = {key.hex for key in Publication.objects.values_list("key", flat=True)}
        for name in (name for name in names if name[:_KEY_LENGTH] not in keys):
            default_storage.delete(f"{FOLDER}/{name}")
