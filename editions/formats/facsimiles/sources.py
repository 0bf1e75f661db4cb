"""Finds the pages in files, folders and zips. A fault is handed on, and stops nothing else."""

import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from editions.formats.facsimiles import iiif_reader, images
from editions.formats.facsimiles.layout_reader import is_layout, read_layout
from editions.formats.facsimiles.records import MOST_PAGES, Credits, PageRecord
from editions.formats.files import File, natural_order, readable
from editions.formats.problems import SourceError

Found = PageRecord | Credits | SourceError
IMAGES = (".jpg", ".jpeg", ".png", ".tif", ".tiff", ".webp", ".jp2", ".gif", ".bmp")
_HEAD = 65536
_JUNK = ("__macosx", "thumbs.db", "desktop.ini")
# What often lies among page images, and is none.
_BESIDE = (".txt", ".md", ".tsv", ".csv", ".html")
_TEXTS = (".txt", ".xml", ".tei", ".leiden", ".bundle", ".json", ".yaml", ".yml")
_MOST_TEXT = 50_000_000


class Item(NamedTuple):
    name: PurePosixPath  # within its source
    origin: str
    open: Callable[[], IO[bytes]]


def is_facsimile(path: Path) -> bool:
    """For `krx load`. A folder that has texts too is taken for those."""
    if path.is_dir():
        entries = [each for each in path.iterdir() if not _is_junk(each.name)]
        texts = [e for e in entries if e.is_dir() or e.suffix.lower() in _TEXTS]
        if (path / ".git").exists() or any(each.is_symlink() for each in texts):
            return False
        return all(map(is_facsimile, texts)) and any(map(is_facsimile, entries))
    if not path.is_file():
        return False
    if path.suffix.lower() in (*IMAGES, ".pdf", ".zip"):
        return True
    with path.open("rb") as file:
        head = file.read(_HEAD)
    return is_layout(head) or (path.suffix.lower() == ".json" and iiif_reader.is_manifest(head))


def items_at(path: Path) -> list[Item]:
    """A layout file brings along the image of the same name."""

    def item(file: Path, root: Path) -> Item:
        name = PurePosixPath(readable(file.relative_to(root).as_posix()))
        return Item(name, readable(str(file)), lambda: file.open("rb"))

    if path.is_dir():
        return in_order([item(each, path) for each in path.rglob("*") if each.is_file()])
    beside = [path.with_suffix(each) for each in IMAGES] if path.suffix.lower() == ".xml" else []
    return [item(each, path.parent) for each in [*filter(Path.is_file, beside), path]]


def pages_in(items: list[Item], most_bytes: int | None = None) -> Iterator[Found]:
    """`most_bytes` limits what each zip unpacks to."""
    folders = {item.name.parent for item in items}
    for item in items:
        # Volumes in folders of their own number their pages alike.
        parts = [*item.name.parent.parts[-1:] * (len(folders) > 1), item.name.stem]
        try:
            with item.open() as file:
                yield from _pages(item, file, "-".join(parts), most_bytes, alone=not items[1:])
        except SourceError as error:
            yield error
        except OSError as error:
            yield SourceError(item.origin, error.strerror or str(error))
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, UnicodeError) as error:
            yield SourceError(item.origin, f"the zip cannot be read: {error}")


def _pages(
    item: Item, file: IO[bytes], label: str, most_bytes: int | None, alone: bool
) -> Iterator[Found]:
    head, origin = file.read(_HEAD), item.origin
    file.seek(0)
    if head.startswith(b"PK"):
        if most_bytes == 0:
            raise SourceError(origin, "a zip within a zip is not opened")
        with zipfile.ZipFile(file) as archive:
            yield from pages_in(_members(archive, origin, most_bytes), 0)
    elif b"%PDF-" in head[:1024]:
        source = file if most_bytes != 0 else io.BytesIO(_read(file, origin, images.MOST_BYTES))
        for number, page in enumerate(images.pdf_pages(source, origin), 1):
            name = str(number) if alone else f"{label}-{number}"
            yield page if isinstance(page, SourceError) else PageRecord(name, origin, page)
    elif is_layout(head):
        yield from read_layout(File(label, _read(file, origin, _MOST_TEXT), origin), label)
    elif iiif_reader.is_manifest(head):
        yield from iiif_reader.read_manifest(File(label, _read(file, origin, _MOST_TEXT), origin))
    elif item.name.suffix.lower() == ".json":
        raise SourceError(origin, "this is no IIIF manifest, which is JSON and nothing else")
    else:
        data = _read(file, origin, images.MOST_BYTES)
        for number, frame in enumerate(images.frames_of(data, origin), 1):
            yield PageRecord(label if frame is data else f"{label}-{number}", origin, frame)


def _members(archive: zipfile.ZipFile, origin: str, most_bytes: int | None) -> list[Item]:
    """They are only ever read into memory, so no name in a zip leads anywhere."""
    members = [each for each in archive.infolist() if not each.is_dir()]
    if len(members) > 2 * MOST_PAGES:
        raise SourceError(origin, f"a zip can have {2 * MOST_PAGES:,} files at most")
    if most_bytes and sum(each.file_size for each in members) > most_bytes:
        raise SourceError(origin, f"this unpacks to more than {most_bytes // 10**6:,} MB")

    def item(member: zipfile.ZipInfo) -> Item:
        name = _name_of(member)
        return Item(PurePosixPath(name), f"{origin}/{name}", lambda: archive.open(member))

    return in_order(list(map(item, members)))


def _name_of(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if not member.flag_bits & 0x800:  # many programs write UTF-8 and do not say so
        try:
            name = name.encode("cp437").decode()
        except UnicodeError:
            name = member.filename
    return name.replace("\\", "/")


def in_order(items: list[Item]) -> list[Item]:
    wanted = [
        item
        for item in items
        if not any(map(_is_junk, item.name.parts)) and item.name.suffix.lower() not in _BESIDE
    ]
    return sorted(wanted, key=lambda item: natural_order(str(item.name)))


def _is_junk(name: str) -> bool:
    return (name.startswith(".") and name != "..") or name.lower() in _JUNK


def _read(file: IO[bytes], origin: str, most: int) -> bytes:
    if len(data := file.read(most + 1)) > most:
        raise SourceError(origin, f"such a file can have {most // 10**6} MB at most")
    return data
