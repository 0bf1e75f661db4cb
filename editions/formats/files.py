"""Source files, and the folders that they may be read from."""

import codecs
import posixpath
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from editions.formats.problems import SourceError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# XML cannot hold these, so a text with one could never be exported.
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f\ufffe\uffff]")
_LINE_END = re.compile("\r\n?|[\x0b\x0c\x85\u2028\u2029]")


def readable(name: str) -> str:
    """A name from the system, without the bytes that it could not decode."""
    return name.encode(errors="surrogateescape").decode(errors="replace")


@dataclass(frozen=True, slots=True)
class File:
    name: str  # relative to its edition's folder
    data: bytes
    origin: str  # how messages name it

    def text(self) -> str:
        """The content, with every kind of line end made a newline."""
        marked = (name for mark, name in _BYTE_ORDER_MARKS if self.data.startswith(mark))
        encoding = next(marked, "utf-8")
        try:
            text = self.data.decode(encoding)
        except UnicodeDecodeError as error:
            line = self.data.count(b"\n", 0, error.start) + 1
            cause = f"this is not {encoding.upper()} text; save the file as UTF-8"
            raise SourceError(self.origin, cause, line) from None
        # Ctrl-Z ends old DOS files, and joined files have byte-order marks inside.
        text = _LINE_END.sub("\n", text.removesuffix("\x1a").replace("\ufeff", ""))
        if control := _CONTROL.search(text):
            cause = f"control character U+{ord(control[0]):04X}; save the file as UTF-8 text"
            raise SourceError(self.origin, cause, text.count("\n", 0, control.start()) + 1)
        return text


class Tree(Protocol):
    """A folder on disk or a commit. Paths are relative to its root and cannot leave it."""

    def is_file(self, path: str) -> bool: ...

    def files_in(self, folder: str) -> list[str]:
        """The names of the files directly in a folder; none if it does not exist."""

    def read(self, path: str) -> bytes: ...

    def origin(self, path: str) -> str: ...


class Folder:
    def __init__(self, root: Path, name: Path | None = None) -> None:
        self.root = root
        self.name = name or root  # in messages

    def path(self, path: str) -> Path:
        full = self.root / path
        if not full.resolve().is_relative_to(self.root.resolve()):
            raise SourceError(self.origin(path), f"this is a link to a place outside {self.name}")
        return full

    def is_file(self, path: str) -> bool:
        return self.path(path).is_file()

    def files_in(self, folder: str) -> list[str]:
        full = self.path(folder)
        if not full.is_dir():
            return []
        return [entry.name for entry in full.iterdir() if not entry.is_dir()]

    def read(self, path: str) -> bytes:
        full = self.path(path)
        if not full.is_file():
            raise SourceError(self.origin(path), "this is not an ordinary file")
        return full.read_bytes()

    def origin(self, path: str) -> str:
        return str(self.name / path)


def inside(folder: str, reference: str) -> str | None:
    """`reference` resolved against `folder`, or None if it leads out of the tree."""
    reference = reference.replace("\\", "/")
    path = posixpath.normpath(posixpath.join(folder, reference))
    if path.split("/")[0] == ".." or re.match(r"/|[A-Za-z][A-Za-z0-9+.-]*:", reference):
        return None
    return "" if path == "." else path


def read_file(tree: Tree, folder: str, name: str) -> File:
    path = posixpath.join(folder, name)
    return File(readable(name), tree.read(path), readable(tree.origin(path)))


def names_ending(tree: Tree, folder: str, suffix: str) -> list[str]:
    """The folder's files of one type, with juan 1000 after juan 999."""
    names = (n for n in tree.files_in(folder) if n.lower().endswith(suffix) and n[0] != ".")
    return sorted(names, key=natural_order)


def natural_order(name: str) -> list[str | int]:
    return [int(part) if i % 2 else part for i, part in enumerate(re.split(r"([0-9]+)", name))]
