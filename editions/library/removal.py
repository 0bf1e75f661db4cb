"""Takes a work or an edition out of the library."""

from django.db import transaction

from editions.formats.problems import Warnings
from editions.library.follow_ups import follow_up
from editions.library.models import Edition, Work


@transaction.atomic
def remove_work(work: Work) -> None:
    follow_up("removing", work=work, edition=None)
    work.delete()


@transaction.atomic
def remove_edition(edition: Edition) -> None:
    """With its last edition the work goes too."""
    work = edition.work
    follow_up("removing", work=work, edition=edition)
    edition.delete()
    work.texts.filter(edition_key=edition.key).delete()
    work.groups.filter(editions=None).delete()
    if work.editions.exists():
        follow_up("work_loaded", work=work, nexus_files=[], layers=[], warnings=Warnings())
    else:
        remove_work(work)
