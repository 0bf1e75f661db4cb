"""Keeps the catalogue, and gives each loaded work its place in it."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.db.models import Q

from editions.formats import imprints
from editions.formats.catalogue_records import KANRIPO_ID, CatalogueRecord, EntryRecord
from editions.formats.files import File
from editions.formats.records import Format, GroupType, description_from
from editions.library import storage
from editions.library.entries import save_entries
from editions.library.lookup import base_of
from editions.library.models import ClassName, Edition, Entry, Number, Work
from editions.text.tokens import Script

DIVISIONS = {
    "KR1": "經部",
    "KR2": "史部",
    "KR3": "子部",
    "KR4": "集部",
    "KR5": "道部",
    "KR6": "佛部",
}


@dataclass
class Catalogued:
    subject: str  # the division or class that a file is about
    classes: int
    entries: int
    dropped: int


def class_names(marks: Iterable[str]) -> dict[str, str]:
    """Of divisions and classes. One that no catalogue has named is called by its mark."""
    marks = list(marks)
    loaded = dict(ClassName.objects.filter(mark__in=marks).values_list("mark", "name"))
    return {mark: loaded.get(mark) or DIVISIONS.get(mark, mark) for mark in marks}


@transaction.atomic
def save_catalogue(record: CatalogueRecord) -> Catalogued:
    """The file of a class replaces what the catalogue had in that class."""
    for mark, name in record.names.items():
        ClassName.objects.update_or_create(mark=mark, defaults={"name": name})
    keys = [entry.id for entry in record.entries]
    former = Entry.objects.catalogued().filter(Q(key__in=keys) | Q(classmark__in=record.complete))
    affected = set(Entry.objects.filter(original__in=former))
    stored = {entry.key: entry for entry in former}
    pairs = [(stored.pop(each.id, None) or Entry(key=each.id), each) for each in record.entries]
    Entry.objects.filter(pk__in=[entry.pk for entry in stored.values()]).delete()
    save_entries(pairs)
    numbers = Number.objects.filter(related=False, entry__in=former).values("value")
    affected.update(Entry.objects.exclude(work=None).filter(numbers__value__in=numbers))
    for own in affected:
        _match(own)
    subject = next((f"{mark} {name}" for mark, name in record.names.items()), record.origin)
    classes = sum(mark not in DIVISIONS for mark in record.names)
    return Catalogued(subject, classes, len(pairs), len(stored))


def place_work(work: Work, **_: Any) -> None:
    """The follow-up of a load."""
    own = Entry.objects.filter(work=work).first() or Entry(work=work, key=work.key)
    save_entries([(own, _imprint(work))])
    for name, value in _match(own).items():
        setattr(work, name, value)


def place_earlier_loads() -> None:
    """For works that were loaded by a release without a catalogue."""
    for key in list(Work.objects.listed().filter(entry=None).values_list("key", flat=True)):
        with transaction.atomic():
            for work in Work.objects.select_for_update().filter(key=key):
                place_work(work)


def _match(own: Entry) -> dict[str, Any]:
    """Ties a work's own entry to the catalogue's, whose word outranks it."""
    values = list(own.numbers.values_list("value", flat=True))
    found = Number.objects.filter(value__in=values, related=False, entry__work=None)
    ranked = sorted(found.select_related("entry"), key=lambda number: values.index(number.value))
    original = ranked[0].entry if ranked else None
    dated = original if original and (original.dynasty or original.year is not None) else own
    if own.date and not dated.date and own.dynasty == dated.dynasty and own.year is not None:
        dated = own  # a date is closer than a dynasty
    place = {"dynasty": dated.dynasty, "year": dated.year, "classmark": (original or own).classmark}
    Entry.objects.filter(pk=own.pk).update(original=original)
    Work.objects.filter(entry=own).update(**place)
    return place


def _imprint(work: Work) -> EntryRecord:
    """What the work says of itself. Of its editions only the base speaks for it."""
    editions = list(work.editions.with_text())
    entry = EntryRecord(work.key, work.title)
    base = base_of(editions) if editions else None
    entry.chinese = base is None or base.text.script == Script.HAN
    imprints.note_numbers(entry, work.key)
    imprints.note_description(entry, work.description)
    for group in work.groups.filter(type=GroupType.ROOT).order_by("pk")[:1]:
        imprints.note_description(entry, group.description)
        entry.other_titles.append(group.description.title)
    if base is not None:
        _note_edition(entry, base)
    marks = (found[1] for number in entry.numbers if (found := KANRIPO_ID.match(number)))
    # Only a catalogue can add a division to the six.
    entry.classmark = next((m for m in (*marks, entry.classmark) if m[:3] in DIVISIONS), "")
    if not entry.classmark and any(map(imprints.IN_CANON.fullmatch, entry.numbers)):
        entry.classmark = "KR6"  # only the catalogue can tell its class
    return entry


def _note_edition(entry: EntryRecord, edition: Edition) -> None:
    imprints.note_numbers(entry, edition.key)
    imprints.note_description(entry, edition.description)
    if (source := edition.text.sources.order_by("pk").last()) is None:
        return
    about = description_from(source.header["about"])
    entry.other_titles.append(about.title)
    imprints.note_description(entry, about)
    imprints.note_properties(entry, source.header["properties"])
    if source.format == Format.TEI:
        name, digest = source.files[0]
        with suppress(FileNotFoundError):  # a site that has lost its files must still open
            imprints.note_tei(entry, File(name, storage.fetch(digest), name))
