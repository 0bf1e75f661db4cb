"""Writes a work's manifest, sources and token files in KanripoX's layout."""

import posixpath
from collections.abc import Iterable
from pathlib import Path

from editions.formats.manifest_writer import write_manifest
from editions.formats.plain import PLAIN_SUFFIX
from editions.formats.records import Divisions, EditionRecord, Format, GroupRecord, WorkRecord
from editions.formats.token_files import write_tokens
from editions.library import storage
from editions.library.contents import divisions_of
from editions.library.models import Edition, Work
from editions.library.passages import by_phrases
from editions.text.passage import Passage

_TOKENS_PER_FILE = 100_000


def write_file(path: Path, content: Iterable[str]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(content)


def export_tokens(edition: Edition, chunks: Iterable[Passage], out: Path) -> None:
    for number, passage in enumerate(by_phrases(chunks, _TOKENS_PER_FILE)):
        path = out / "aux" / "tok" / f"{edition.key}-tok-{number:04}.xml"
        write_file(path, write_tokens(edition.key, number, passage))


def export_manifest(
    work: Work, editions: list[Edition], divisions: list[Divisions], out: Path
) -> None:
    """With the editions' sources, to which it points."""
    for edition in editions:
        for name, digest in _sources_of(edition)[1]:
            path = out / _folder_of(edition) / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(storage.fetch(digest))
    (out / "Manifest.xml").write_bytes(write_manifest(record_of(work, editions, divisions)))


def record_of(work: Work, editions: list[Edition], divisions: list[Divisions]) -> WorkRecord:
    """What its manifest says."""
    groups = list(dict.fromkeys(edition.group for edition in editions if edition.group))
    record = WorkRecord(work.key, work.description, divisions=divisions)
    record.groups = [GroupRecord(group.type, group.sigle, group.description) for group in groups]
    for edition in editions:
        source_format, location = _location_of(edition)
        record.editions.append(
            EditionRecord(
                id=edition.key,
                format=source_format,
                location=location,
                about=edition.description,
                type=edition.type,
                role=edition.role,
                base=edition.base,
                xml_id=edition.xml_id,
                language=edition.language,
                sigle=edition.sigle,
                group=groups.index(edition.group) if edition.group else None,
                tokenmap=edition.tokenmap,
                divisions=divisions_of(work, edition),
            )
        )
    return record


def _folder_of(edition: Edition) -> str:
    return f"{'doc' if edition.type == 'documentary' else 'int'}/{edition.key}"


def _sources_of(edition: Edition) -> tuple[Format, list[tuple[str, str]]]:
    """With the name that each file is exported under, and its hash."""
    source = edition.text.sources.latest()
    source_format, files = Format(source.format), []
    for name, digest in source.files:
        if source_format is Format.PLAIN and not name.endswith(PLAIN_SUFFIX):
            name = posixpath.splitext(name)[0] + PLAIN_SUFFIX
        files.append((name, digest))
    return source_format, files


def _location_of(edition: Edition) -> tuple[Format, str]:
    source_format, files = _sources_of(edition)
    folder, names = _folder_of(edition), [name for name, _ in files]
    # In a folder only files with the usual ending are found.
    usual = ".xml" if source_format in (Format.TEI, Format.TOKENS) else ".txt"
    found_in_folder = len(names) > 1 and names[0].lower().endswith(usual)
    return source_format, folder if found_in_folder else f"{folder}/{names[0]}"
