"""Takes a user's order for a publication, and queues the job that writes it."""

from dataclasses import asdict

from django.db import transaction

from editions.formats.printed.book import PrintOptions
from editions.formats.printed.pdf import MissingExtra, require_typst
from editions.jobs.models import Job
from editions.layers.stacks import Choice, stack_of
from editions.layers.witnesses import as_witness
from editions.library.models import Edition
from editions.text.layers.problems import Invalid
from krxsite.accounts.models import User
from krxsite.publishing.keeping import clear_up
from krxsite.publishing.models import PRINTED, Output, Publication
from krxsite.publishing.parts import find_part

MOST_UNDER_WAY = 3
MOST_PRINTED = 300_000  # tokens; a PDF of so many takes over a gigabyte of memory


class TooMany(Invalid):
    pass


def start_publication(
    edition: Edition,
    output: Output,
    *,
    choice: Choice,
    witness: str = "",
    part: str = "",
    options: PrintOptions,
    user: User,
) -> Publication:
    """The user may read the work. Raises `NotFound` and `Invalid`. An idle worker finds the job."""
    stack = as_witness(stack_of(edition, user, choice), witness)
    if output not in PRINTED and part.strip():
        raise Invalid(f"Only print can have a part; {output.label} has the whole edition.")
    if output in PRINTED and len(find_part(stack.text, part) or stack.text.span) > MOST_PRINTED:
        raise Invalid(f"At most {MOST_PRINTED:,} characters are printed at once. Choose a part.")
    if output is Output.PDF:
        try:
            require_typst()
        except MissingExtra as error:
            raise Invalid(f"This site cannot make a PDF. {error}") from None
    with transaction.atomic():
        # Two requests at once must not both find room.
        User.objects.select_for_update().get(pk=user.pk)
        if Publication.objects.filter(user=user).under_way().count() >= MOST_UNDER_WAY:
            raise TooMany(
                f"{MOST_UNDER_WAY} of your files are being written. Wait for one of them."
            )
        publication = Publication.objects.create(
            user=user,
            edition=edition,
            text=stack.text,
            format=output,
            layers={layer.pk: number for layer, number in stack.pins},
            witness=stack.witness,
            part=part.strip(),
            options={name: value for name, value in asdict(options).items() if name != "part"},
        )
        publication.job = Job.objects.create(
            kind="publish",
            key=publication.key.hex,
            batch=publication.key.hex,
            title=f"Publishing {publication}",
            arguments={"publication_id": publication.pk},
        )
        publication.save()
    clear_up(user.pk)
    return publication
