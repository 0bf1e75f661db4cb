"""Writes entries, whether they come from a catalogue or from a loaded work."""

import json
import re
from collections.abc import Iterable
from dataclasses import asdict

from editions.formats.catalogue_records import LONGEST_NAME, EntryRecord
from editions.library.models import Credit, Entry, Number
from editions.library.storage import hash_of
from editions.text.keys import keys_of


def save_entries(entries: list[tuple[Entry, EntryRecord]]) -> None:
    """Makes each entry, stored or new, say what its record says."""
    changed = [(entry, record) for entry, record in entries if entry.digest != _digest(record)]
    stored = [entry for entry, _ in changed if entry.pk]
    Credit.objects.filter(entry__in=stored).delete()
    Number.objects.filter(entry__in=stored).delete()
    for entry, record in changed:
        _describe(entry, record)
    for entry in stored:
        entry.save()
    Entry.objects.bulk_create([entry for entry, _ in changed if not entry.pk])
    Credit.objects.bulk_create(each for pair in changed for each in _credits(*pair))
    Number.objects.bulk_create(each for pair in changed for each in _numbers(*pair))


def _digest(record: EntryRecord) -> str:
    return hash_of(json.dumps([asdict(record), record.dating()]).encode())


def _describe(entry: Entry, record: EntryRecord) -> None:
    entry.digest = _digest(record)
    titles = [record.title, plain_title(record.title), *record.other_titles]
    entry.title, entry.title_keys = record.title, _keys(titles)
    entry.classmark, entry.period, entry.date = record.classmark, record.period, record.date
    entry.dynasty, entry.year = record.dating()
    entry.details = {
        # A list, for PostgreSQL would sort the keys of an object.
        "properties": [list(each) for each in record.properties.items()],
        "editions": record.editions,
        "contents": record.contents,
    }


def plain_title(title: str) -> str:
    """Without what tells namesakes apart: 論語(正文), 道德真經註(一)."""
    return re.sub(r"\s*[(（][^()（）]*[)）]$", "", title) or title


def _keys(names: list[str]) -> str:
    return " ".join(dict.fromkeys(filter(None, map(keys_of, names))))


def _credits(entry: Entry, record: EntryRecord) -> Iterable[Credit]:
    for person in record.persons:
        yield Credit(
            entry=entry,
            name=person.name[:LONGEST_NAME],
            name_keys=_keys([person.name, *person.other_names]),
            other_names=person.other_names,
            role=person.role,
            period=person.period,
            dates=person.dates,
            part=person.part,
        )


def _numbers(entry: Entry, record: EntryRecord) -> Iterable[Number]:
    for value in dict.fromkeys(map(as_number, [record.id, *record.numbers])):
        yield Number(entry=entry, value=value)
    # T05n0220-2 is the second part of T05n0220.
    related = {as_number(value.partition("-")[0]): kind for value, kind in record.related}
    for value, kind in related.items():
        yield Number(entry=entry, value=value, related=True, kind=kind)


def as_number(name: str) -> str:
    return name.upper()[:LONGEST_NAME]
