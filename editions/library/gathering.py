"""Gathers the sources of one load into works."""

from collections.abc import Sequence
from dataclasses import replace

from editions.formats.catalogue_records import CatalogueRecord
from editions.formats.confinement import Confinement
from editions.formats.nexus_files import read_nexus
from editions.formats.problems import SourceError, Warnings
from editions.formats.records import EditionRecord, Format, WorkRecord
from editions.formats.sources import Parts, open_source
from editions.formats.tls.records import Thesaurus
from editions.formats.xml import as_id
from editions.library.models import LONGEST_ID, Edition, User, Work


def gather(
    sources: Sequence[str | Parts],
    work_id: str | None,
    warnings: Warnings,
    user: User | None = None,
    confinement: Confinement | None = None,
) -> tuple[list[WorkRecord], list[CatalogueRecord], Thesaurus]:
    found = [
        record
        for each in dict.fromkeys(sources)
        for record in open_source(each, warnings, confinement)
    ]
    catalogues = [record.catalogue for record in found if record.catalogue]
    thesaurus = Thesaurus()
    for record in found:
        if record.thesaurus and _is_edition(record, work_id):
            record.thesaurus = None
        elif record.thesaurus:
            thesaurus.add(record.thesaurus)
    found = [record for record in found if not (record.catalogue or record.thesaurus)]
    works: dict[str, WorkRecord] = {}
    # Nexus and layer files come last, for they belong to the work that has their edition.
    for record in sorted(found, key=lambda record: (not record.id, _names_no_edition(record))):
        key = as_id(work_id) if work_id else record.id or _owner(record, list(works.values()), user)
        for name in (key, *(edition.id for edition in record.editions)):
            if len(name.encode()) > LONGEST_ID:
                raise SourceError(name, f"an id can be at most {LONGEST_ID} bytes long")
        if key in works:
            _merge(works[key], record)
        else:
            works[key] = replace(record, id=key)
    return list(works.values()), catalogues, thesaurus


def _is_edition(record: WorkRecord, work_id: str | None) -> bool:
    """A TLS translation is a layer, unless it is put into a work or is an edition here already."""
    stored = Edition.objects.filter(work__key=record.id, key=record.id)
    return bool(record.editions) and bool(work_id or stored.exists())


def _names_no_edition(record: WorkRecord) -> bool:
    return any(not layer.editions for layer in record.layers)


def _owner(record: WorkRecord, loading: list[WorkRecord], user: User | None) -> str:
    if record.layers:
        (layer,) = record.layers
        editions, named, tie = layer.editions, layer.work, "this is a layer of"
    else:
        (file,) = record.nexus_files
        editions, named, tie = [as_id(read_nexus(file)[0])], "", "its links start from"
    if not editions:
        if len(loading) != 1:
            raise SourceError(record.origin, "this layer names no base text; choose with --work")
        return loading[0].id
    for edition in editions:
        owners = {work.id for work in loading if any(each.id == edition for each in work.editions)}
        owners = owners or _stored_owners(edition, user)
        if named in owners:
            return named
        if len(owners) > 1:
            works = " and ".join(sorted(owners))
            cause = f"{works} each have an edition {edition}; choose with --work"
            raise SourceError(record.origin, cause)
        if owners:
            return owners.pop()
    raise SourceError(record.origin, f"{tie} {' or '.join(editions)}, which is not loaded")


def _stored_owners(edition: str, user: User | None) -> set[str]:
    """A work that the user may not read is as good as absent, for messages name the owners."""
    works = Work.objects.filter(editions__key=edition)
    if user is not None:
        works = works.edited_by(user) or works.visible_to(user)
    return {work.key for work in works}


def _merge(work: WorkRecord, other: WorkRecord) -> None:
    known = {edition.id: edition for edition in work.editions}
    for edition in other.editions:
        if edition.id in known:
            _continue(known[edition.id], edition)
            continue
        if edition.group is not None:
            edition.group += len(work.groups)
        work.editions.append(edition)
    if other.from_manifest and not work.from_manifest:
        work.about, work.from_manifest = other.about, True
    work.groups += other.groups
    work.divisions += other.divisions
    work.nexus_files += other.nexus_files
    work.layers += other.layers


def _continue(edition: EditionRecord, more: EditionRecord) -> None:
    """Only token files come as several sources of one edition."""
    if not (edition.format is more.format is Format.TOKENS):
        cause = f"duplicate edition id {more.id!r}, which {edition.origin} has too"
        raise SourceError(more.origin, cause, more.line)
    names = {file.name for file in edition.files}
    for file in more.files:
        name = f"{len(names)}-{file.name}" if file.name in names else file.name
        edition.files.append(replace(file, name=name))
