"""Loads sources into the library, all of them or none."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from django.db import transaction

from editions.formats.catalogue_records import CatalogueRecord
from editions.formats.confinement import Confinement
from editions.formats.files import File
from editions.formats.problems import SourceError, Warnings
from editions.formats.reading import Reading
from editions.formats.records import EditionRecord, WorkRecord
from editions.formats.sources import Parts
from editions.formats.tls.records import Thesaurus
from editions.formats.xml import as_id
from editions.library import storage
from editions.library.cataloguing import Catalogued, save_catalogue
from editions.library.follow_ups import follow_up
from editions.library.gathering import gather
from editions.library.models import ANTHOLOGY_PREFIX, Edition, Source, User, Work
from editions.library.packing import PackedText, fingerprint, pack_edition
from editions.library.roles import is_site_editor
from editions.library.saving import Outcome, save_work
from editions.library.versions import is_former, lacking

Report = Callable[[int, int, str], None]  # bytes read, bytes in all, the edition being read


@dataclass
class Loaded:
    work: Work
    outcomes: dict[str, Outcome]  # by edition id
    nexus_files: list[str]
    layer_files: list[str]
    created: bool = False  # the work, and not only editions of it


@dataclass
class Account:
    """Of records that are no texts: what they are, and how many have had which fate."""

    heading: str
    fates: Mapping[str, int]


def load(
    sources: Sequence[str | Parts],
    *,
    work_id: str | None = None,
    private: bool = False,
    user: User | None = None,
    confinement: Confinement | None = None,
    warnings: Warnings | None = None,
    report: Report = lambda done, total, edition: None,
    on_catalogue: Callable[[Catalogued], None] = lambda catalogued: None,
    on_account: Callable[[Account], None] = lambda account: None,
) -> list[Loaded]:
    """Raises `SourceError`, and then has changed nothing. It does not align.

    With a `user`, it writes only to works that they edit. Only a command has none.
    """
    warnings = warnings or Warnings()
    gathered = gather(sources, work_id, warnings, user, confinement)
    loaded, catalogued, accounts = _load(*gathered, work_id, private, user, warnings, report)
    for account in accounts:
        on_account(account)
    for outcome in catalogued:
        on_catalogue(outcome)
    for result in loaded:
        follow_up("load_committed", work=result.work)
    return loaded


def load_made(record: WorkRecord, *, private: bool, warnings: Warnings) -> Loaded:
    """Editions that the site has written itself, which join any that the work has."""
    (loaded,), _, _ = _load(
        [record], [], Thesaurus(), record.id, private, None, warnings, lambda *_: None
    )
    follow_up("load_committed", work=loaded.work)
    return loaded


def _load(
    records: list[WorkRecord],
    catalogues: list[CatalogueRecord],
    thesaurus: Thesaurus,
    work_id: str | None,
    private: bool,
    user: User | None,
    warnings: Warnings,
    report: Report,
) -> tuple[list[Loaded], list[Catalogued], list[Account]]:
    _check_rights(records, catalogues, user)
    # Reading is slow, so it is over before the database is locked for writing.
    packed = _pack_changed(records, warnings, report)
    for record in records:
        for edition in record.editions:
            for file in (file for each in [*edition.former, edition] for file in each.files):
                storage.keep(file.data)
    loaded, accounts = [], list[Account]()
    with transaction.atomic():
        _check_rights(records, catalogues, user)  # a role may have ended during the reading
        catalogued = [save_catalogue(each) for each in catalogues]
        for record in records:
            # With --work, a manifest adds to a work that is there without describing it anew.
            work, outcomes = save_work(
                record, packed[record.id], warnings, adding=bool(work_id), private=private
            )
            nexus, layers = record.nexus_files, record.layers
            follow_up("work_loaded", work=work, nexus_files=nexus, layers=layers, warnings=warnings)
            listed = {each.id: each.pages for each in record.editions if each.pages}
            follow_up("texts_saved", work=work, listed=listed)
            own = [each.file for each in layers if each.standing != "source" and each.revisions]
            # No work is ever without an edition.
            created = work.editions.count() == [*outcomes.values()].count(Outcome.NEW)
            loaded.append(Loaded(work, outcomes, [file.name for file in nexus], own, created))
        if thesaurus.origin:
            given = {"work": as_id(work_id) if work_id else "", "user": user, "warnings": warnings}
            follow_up("thesaurus_read", thesaurus=thesaurus, accounts=accounts, **given)
    return loaded, catalogued, accounts


def _check_rights(
    records: list[WorkRecord], catalogues: list[CatalogueRecord], user: User | None
) -> None:
    for record in (each for each in records if each.id.startswith(ANTHOLOGY_PREFIX)):
        if Work.objects.filter(key=record.id).exclude(anthology=None).exists():
            cause = f"{record.id} is an anthology; load this under another id, with --work"
            raise SourceError(record.origin, cause)
    if user is None or is_site_editor(user):
        return
    if catalogues:
        raise SourceError(catalogues[0].origin, "only an editor of the site can load a catalogue")
    own = set(Work.objects.edited_by(user).values_list("key", flat=True))
    for record in records:
        if record.id not in own:
            # The same words whether the work is public, private or not there at all.
            cause = f"this belongs to {record.id}, and you can only load into works that you edit"
            raise SourceError(record.origin, cause)


def _pack_changed(
    records: list[WorkRecord], warnings: Warnings, report: Report
) -> dict[str, dict[str, PackedText]]:
    changed = [
        (record, edition)
        for record in records
        for edition in record.editions
        if not _is_stored(record, edition)
    ]
    total = sum(len(file.data) for _, edition in changed for file in edition.files)
    packed: dict[str, dict[str, PackedText]] = {record.id: {} for record in records}
    done = 0

    def on_file(file: File) -> None:
        nonlocal done
        done = min(done + len(file.data), total)
        report(done, total, edition.id)

    for record, edition in changed:
        report(done, total, edition.id)
        text = packed[record.id][edition.id] = pack_edition(Reading(edition, warnings, on_file))
        stored = _stored(record, edition)
        for former in lacking(edition, stored.text if stored else None):
            text.former.append((former, pack_edition(Reading(former))))
    return packed


def _stored(record: WorkRecord, edition: EditionRecord) -> Edition | None:
    return Edition.objects.filter(work__key=record.id, key=edition.id).first()


def _is_stored(record: WorkRecord, edition: EditionRecord) -> bool:
    stored = _stored(record, edition)
    if stored is None or is_former(stored.text, edition):
        return False
    source = Source.objects.filter(text=stored.text_id).latest()
    if not edition.from_manifest and source.format == edition.format:
        edition.tokenmap = stored.tokenmap  # a file on its own is still read as its manifest said
    return source.fingerprint == fingerprint(edition)
