"""Writes a work that has been read. Whatever its source no longer lists is kept."""

from dataclasses import asdict
from enum import StrEnum
from pathlib import PurePath

from django.utils import timezone

from editions.formats.files import readable
from editions.formats.imprints import number_in
from editions.formats.problems import SourceError, Warnings
from editions.formats.records import (
    Description,
    Divisions,
    EditionRecord,
    GroupType,
    WorkRecord,
    description_from,
)
from editions.library.contents import rebuild_contents, save_places
from editions.library.entries import as_number
from editions.library.models import (
    BaseText,
    Chunk,
    DivisionList,
    Edition,
    EditionGroup,
    Source,
    SourceMarks,
    Work,
)
from editions.library.packing import PackedText
from editions.library.sql import insert_many
from editions.library.storage import hash_of
from editions.library.versions import is_former
from editions.text.characters import script_of
from editions.text.tokens import Script

_DECLARED = ("type", "role", "base", "xml_id", "sigle", "tokenmap")
_LONGEST_TITLE = 60


class Outcome(StrEnum):
    NEW = "new"
    UNCHANGED = "unchanged"
    CHANGED = "changed"


def save_work(
    record: WorkRecord,
    packed: dict[str, PackedText],
    warnings: Warnings,
    *,
    adding: bool,
    private: bool,
) -> tuple[Work, dict[str, Outcome]]:
    """`packed` has the editions whose files are not stored yet. Call this in a transaction."""
    # The lock makes two loads of one work take turns.
    works = Work.objects.select_for_update()
    work, created = works.get_or_create(key=record.id, defaults={"private": private})
    if private and not work.private:
        cause = "this work is public; make it private in its settings, or load under another id"
        raise SourceError(work.key, cause)
    if created and not record.editions:
        raise SourceError(record.origin, f"there is no work {record.id}")
    stored = {edition.key: edition for edition in work.editions.with_text()}
    groups = _save_groups(work, record, stored)
    outcomes = {}
    for each in record.editions:
        edition = stored.get(each.id) or _new_edition(work, each.id)
        outcomes[each.id] = _save_text(edition, each, packed.get(each.id))
        if outcomes[each.id] is Outcome.CHANGED and readable(each.location) != edition.location:
            # Whoever names files without a full path may be uploading, and is shown none.
            former = PurePath(edition.location)
            hidden = former.is_absolute() and not PurePath(each.location).is_absolute()
            source = former.name if hidden else edition.location
            cause = f"this succeeds another text of {each.id}, which came from {source}"
            warnings.add(each.origin, f"{cause}; to keep both as editions, rename one")
        if each.from_manifest:
            edition.group = None if each.group is None else groups[each.group]
        _describe(edition, each)
        stored[each.id] = edition
    order = [edition.id for edition in record.editions if record.from_manifest and not adding]
    for position, key in enumerate(dict.fromkeys([*order, *stored])):
        stored[key].position = position
        stored[key].save()
    for each in record.editions:
        if each.from_manifest:
            _save_divisions(work, stored[each.id], each.divisions)
    if created or (record.from_manifest and not adding):
        work.about = asdict(record.about)
        work.title = _work_title(record, [stored[key] for key in order or stored])
        work.save()
        _save_divisions(work, None, record.divisions)
    elif record.divisions:
        cause = f"{work} keeps its own divisions; those of this manifest are not loaded"
        warnings.add(record.editions[0].origin, cause)
    work.groups.filter(editions=None).delete()
    rebuild_contents(work, warnings)
    return work, outcomes


def _new_edition(work: Work, key: str) -> Edition:
    number = "" if number_in(key) == number_in(work.key) else number_in(key)
    return Edition(work=work, key=key, number=as_number(number))


def _save_groups(work: Work, record: WorkRecord, stored: dict[str, Edition]) -> list[EditionGroup]:
    """Groups have no ids, so one is known again by its members."""
    groups: list[EditionGroup] = []
    for index, each in enumerate(record.groups):
        members = [e.id for e in record.editions if e.group == index and e.id in stored]
        former = (stored[key].group for key in members)
        group = next((g for g in former if g and g not in groups), EditionGroup(work=work))
        group.type, group.sigle, group.about = each.type, each.sigle, asdict(each.about)
        group.save()
        groups.append(group)
    return groups


def _save_text(edition: Edition, record: EditionRecord, packed: PackedText | None) -> Outcome:
    if packed is None:
        return Outcome.UNCHANGED
    outcome = Outcome.UNCHANGED
    if not edition.pk or edition.text.digest != packed.digest or is_former(edition.text, record):
        outcome = Outcome.CHANGED if edition.pk else Outcome.NEW
        version = edition.text.version if edition.pk else 0
        for former, text in packed.former:
            stored = _new_text(edition, former, text, version)
            _save_source(stored, former, text)
            version = stored.version
        edition.text = _new_text(edition, record, packed, version)
    _save_source(edition.text, record, packed)
    return outcome


def _save_source(text: BaseText, record: EditionRecord, packed: PackedText) -> None:
    Source.objects.create(
        text=text,
        format=record.format,
        files=[(file.name, hash_of(file.data)) for file in record.files],
        header=packed.header,
        fingerprint=packed.fingerprint,
    )


def _new_text(edition: Edition, record: EditionRecord, packed: PackedText, after: int) -> BaseText:
    """An exported text keeps its date, and its number if that is free."""
    said = record.version if record.version and record.version.digest == packed.digest else None
    text = BaseText.objects.create(
        work=edition.work,
        edition_key=edition.key,
        version=max(after + 1, (said and said.version) or 0),
        loaded_at=(said and said.loaded_at) or timezone.now(),
        script=packed.script,
        length=packed.length,
        note_length=packed.note_length,
        translates=packed.translates,
        digest=packed.digest,
    )
    chunks = ((text.pk, number, data) for number, data in enumerate(packed.chunks))
    insert_many(Chunk, ["text_id", "number", "data"], chunks)
    save_places(text, packed.places)
    if packed.layers:
        SourceMarks.objects.create(text=text, data=packed.layers)
    return text


def _describe(edition: Edition, record: EditionRecord) -> None:
    """A manifest's word outranks a file's header, also when the file is loaded later."""
    edition.location = readable(record.location)
    if edition.pk and not record.from_manifest:
        return
    header = edition.text.sources.latest().header
    own = description_from(header["about"])
    about = record.about if record.from_manifest else _completed(record.about, own)
    for name in _DECLARED:
        setattr(edition, name, getattr(record, name))
    edition.about = asdict(about)
    edition.title = about.title or _as_title(about.text) or own.title or edition.key
    # Headers of translations often keep the language of the original.
    believable = script_of("", header["language"]) in (edition.text.script, Script.ALPHABETIC)
    edition.language = record.language or (header["language"] if believable else "")
    if header["is_translation"] and edition.group is None:
        edition.group = EditionGroup.objects.create(work=edition.work, type=GroupType.TRANSLATION)


def _completed(about: Description, own: Description) -> Description:
    return Description(about.title or own.title, about.text, own.creation, own.notes)


def _as_title(description: str) -> str:
    return description if len(description) <= _LONGEST_TITLE else ""


def _work_title(record: WorkRecord, editions: list[Edition]) -> str:
    titles = [record.about.title, *(group.about.title for group in record.groups[:1])]
    if not record.from_manifest and len(editions) > 1:
        # Several files, each named after itself, do not say what the work is called.
        editions = [edition for edition in editions if edition.title != edition.key]
    titles += [_as_title(record.about.text), *(edition.title for edition in editions[:1])]
    return next(filter(None, titles), record.id)


def _save_divisions(work: Work, edition: Edition | None, divisions: list[Divisions]) -> None:
    data = [asdict(each) for each in divisions]
    if data:
        DivisionList.objects.update_or_create(work=work, edition=edition, defaults={"data": data})
    else:
        DivisionList.objects.filter(work=work, edition=edition).delete()
