"""Turns uploaded files and zips into one archive that is safe to unpack."""

import errno
import re
import shutil
import stat
import unicodedata
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import IO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from django.core.files.uploadedfile import UploadedFile

from editions.formats.problems import SourceError, Warnings
from krxsite.uploads.limits import MOST_FILES, most_bytes

_LONGEST_NAME, _LONGEST_PATH = 255, 1000  # bytes
_DEEPEST = 30
_LITTER = ("__MACOSX", "Thumbs.db", "desktop.ini")
_ENCRYPTED, _UTF8 = 0x1, 0x800  # flags of a zip's member
_DAMAGE = (BadZipFile, EOFError, NotImplementedError, OverflowError, ValueError, zlib.error)
_GIT_LEFT_OUT = "git's own files are left out; to load every branch, upload a bundle"


@dataclass(frozen=True)
class Part:
    path: str  # as the user has it, with its folder if one was uploaded
    content: IO[bytes]
    size: int


def parts_of(files: Sequence["UploadedFile[bytes]"], paths: list[str]) -> list[Part]:
    """Django drops the folder from a file's name, so paths are sent beside the files."""
    if paths and len(paths) != len(files):
        raise SourceError("paths", "give one for each file, or none")
    named = zip(paths or [file.name or "" for file in files], files, strict=True)
    return [Part(path, file, file.size or 0) for path, file in named]


def receive(parts: list[Part], into: IO[bytes], warnings: Warnings) -> None:
    """Write the archive. Raises `SourceError`."""
    with ZipFile(into, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        packer = _Packer(archive, warnings)
        for part in parts:
            path = _checked(part.path, part.path)
            if len(path.parts) == 1 and path.suffix.lower() == ".zip":
                packer.add_zip(path, part.content)
            elif packer.admits(path, part.size):
                packer.write(path, part.content)
    if not packer.files:
        raise SourceError(parts[0].path, "there are no files to load in this upload")


class _Packer:
    def __init__(self, archive: ZipFile, warnings: Warnings) -> None:
        self.archive, self.warnings = archive, warnings
        self.files: set[PurePosixPath] = set()
        self.folders: set[PurePosixPath] = set()
        self.repositories: set[PurePosixPath] = set()
        self.size = 0

    def add_zip(self, name: PurePosixPath, content: IO[bytes]) -> None:
        with _reading_zip(name), ZipFile(content) as zipped:
            named = [(_name_of(each), each) for each in zipped.infolist()]
            members = [
                (_checked(path, f"{name}: {path}"), each)
                for path, each in named
                if not path.endswith(("/", "\\"))
            ]
            # Without a wrapping folder, the zip itself is the folder.
            tops = {path.parts[0] for path, _ in members if not _is_litter(path)}
            folder = _checked(name.stem, str(name)) if len(tops) > 1 else PurePosixPath()
            for inner, member in members:
                path = folder / inner
                if stat.S_ISLNK(member.external_attr >> 16):
                    self.warnings.add(str(path), "a symbolic link is left out")
                elif self.admits(path, member.file_size):
                    _require_readable(member, name)
                    # This reads no more than the size that the member states.
                    with zipped.open(member) as file:
                        self.write(path, file)

    def admits(self, path: PurePosixPath, size: int) -> bool:
        if ".git" in path.parts:
            repository = PurePosixPath(*path.parts[: path.parts.index(".git") + 1])
            if repository not in self.repositories:
                self.warnings.add(str(repository), _GIT_LEFT_OUT)
            self.repositories.add(repository)
        if _is_litter(path):
            return False
        if path in self.files or path in self.folders or self.files.intersection(path.parents):
            raise SourceError(str(path), "the upload has this name twice")
        self.files.add(path)
        self.folders.update(path.parents)
        self.size += size
        if len(self.files) > MOST_FILES:
            raise SourceError(path.parts[0], f"an upload can hold at most {MOST_FILES:,} files")
        if self.size > most_bytes():
            cause = f"an upload can hold at most {most_bytes() // 10**6} MB, unpacked"
            raise SourceError(path.parts[0], cause)
        return True

    def write(self, path: PurePosixPath, content: IO[bytes]) -> None:
        with self.archive.open(str(path), "w", force_zip64=True) as member:
            shutil.copyfileobj(content, member)


def _checked(name: str, origin: str) -> PurePosixPath:
    path = PurePosixPath(unicodedata.normalize("NFC", name).replace("\\", "/"))
    if path.is_absolute() or ".." in path.parts or re.match("[A-Za-z]:", name):
        raise SourceError(origin, "this name leads out of the uploaded folder")
    if not path.parts or re.search("[\x00-\x1f]", name):
        raise SourceError(repr(origin), "this cannot be the name of a file")
    longest = max(len(part.encode()) for part in path.parts)
    if longest > _LONGEST_NAME or len(name.encode()) > _LONGEST_PATH or len(path.parts) > _DEEPEST:
        raise SourceError(f"{origin[:80]}…", "this name is too long")
    return path


def _is_litter(path: PurePosixPath) -> bool:
    return any(part.startswith(".") or part in _LITTER for part in path.parts)


def _name_of(member: ZipInfo) -> str:
    """macOS and Chinese Windows write names in their own encoding without saying so."""
    for encoding in () if member.flag_bits & _UTF8 else ("utf-8", "gb18030"):
        with suppress(UnicodeError):
            return member.filename.encode("cp437").decode(encoding)
    return member.filename


def _require_readable(member: ZipInfo, name: PurePosixPath) -> None:
    if member.flag_bits & _ENCRYPTED:
        raise SourceError(str(name), "this zip needs a password; upload one that does not")
    # Python unpacks the other methods without a bound on memory.
    if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        raise SourceError(str(name), "only the ordinary compression of zips (deflate) is read")


@contextmanager
def _reading_zip(name: PurePosixPath) -> Iterator[None]:
    try:
        yield
    except (*_DAMAGE, OSError) as error:
        if isinstance(error, OSError) and error.errno != errno.EINVAL:
            raise  # not a bad offset in the zip, but the server's own disk
        raise SourceError(str(name), "this is not a zip, or a damaged one") from None
