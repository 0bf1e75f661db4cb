"""What a file in a folder seems to be, judged without parsing it, for there can be thousands."""

import re
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path

from editions.formats.catalogue import is_catalogue
from editions.formats.epidoc.documents import may_be_epidoc
from editions.formats.files import File
from editions.formats.git import is_bundle
from editions.formats.hypereidoc.layer_reader import is_layer
from editions.formats.leiden import leiden_stem
from editions.formats.manifest import MANIFEST_ROOTS
from editions.formats.nexus_files import NEXUS_ROOTS
from editions.formats.problems import SourceError
from editions.formats.tei.flat_names import APPLICATION
from editions.formats.tls.recognising import Matter, is_tls_text, matter_of
from editions.formats.token_files import TOKEN_ROOTS

_HEAD = 65536  # bytes
_FIRST_TAG = re.compile(r"<!--.*?-->|<(?:[\w.-]+:)?(\w[\w.-]*)([^<>]*)", re.S)
_IN_CANON = re.compile(r"""\bid=["']([A-Z]{1,2}[0-9]{2,3}n[0-9A-Za-z]{4,5})["']""")
_KANRIPO_FILE = re.compile(r"(KR[1-9][a-z][0-9]{4})(?![0-9])")
_TITLE = re.compile(r"""<title\b(?![^<>]*level=["'][sj])[^<>]*>([^<]*)|^#\+TITLE:(.*)""", re.M)
_DOCUMENTS = ("TEI", "TEI.2", "teiCorpus", "")  # without any tag, it is one that is broken
_FRAGMENTS = ("text", "body", "div", "surfaceGrp", "sourceDoc", *TOKEN_ROOTS)
_ABOUT_THE_FOLDER = re.compile(r"(?:readme|licen[cs]e|copying)(?![a-z])", re.I)


class Sort(Enum):
    BUNDLE = auto()
    MANIFEST = auto()
    CATALOGUE = auto()
    TEI = auto()
    EPIDOC = auto()
    LEIDEN = auto()
    TEXT = auto()
    PIECE = auto()  # of an export, or of one edition
    ADDITION = auto()  # links or a layer, for a text that comes from elsewhere
    THESAURUS = auto()  # any of TLS's files but a text
    DATA = auto()  # JSON, or XML of no known kind
    README = auto()
    OTHER = auto()


@dataclass(frozen=True)
class Glance:
    path: Path
    sort: Sort
    number: str = ""  # of its work, in Kanripo or in a Buddhist canon
    title: str = ""
    matter: Matter | None = None
    in_tls: bool = False  # it is a whole text, with segments that are named after it

    @property
    def is_xml(self) -> bool:
        return self.path.suffix.lower() == ".xml"

    @property
    def stem(self) -> str:
        return leiden_stem(self.path.name) or self.path.stem


def head_of(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(_HEAD)


def root_in(head: bytes) -> tuple[str, str]:
    """The name of the root element, and its attributes as written."""
    return next((tag for tag in _FIRST_TAG.findall(_decoded(head)) if tag[0]), ("", ""))


def glance_at(path: Path) -> Glance:
    """A file that cannot be read passes for a text, so that loading it names the cause."""
    if _ABOUT_THE_FOLDER.match(path.name):
        return Glance(path, Sort.README)
    try:
        return _glance(path) if path.is_file() else Glance(path, Sort.OTHER)
    except OSError:
        return Glance(path, Sort.TEI if path.suffix.lower() == ".xml" else Sort.TEXT)


def _glance(path: Path) -> Glance:
    suffix = path.suffix.lower()
    if is_bundle(path):
        return Glance(path, Sort.BUNDLE)
    if suffix == ".json":
        return Glance(path, Sort.DATA)
    if leiden_stem(path.name) is not None:
        return Glance(path, Sort.LEIDEN)
    head = head_of(path)
    if suffix in (".xml", ".tei", ".yaml", ".yml") and (matter := matter_of(path.name, head)):
        return Glance(path, Sort.THESAURUS, matter=matter)
    if suffix in (".txt", ".org") and is_catalogue(head):
        return Glance(path, Sort.CATALOGUE)
    if suffix not in (".txt", ".xml", ".tei"):
        return Glance(path, Sort.OTHER)
    named, titled = _KANRIPO_FILE.match(path.name), _TITLE.search(_decoded(head))
    number, title = named[1] if named else "", "".join(titled.groups("")) if titled else ""
    if suffix == ".txt":
        return Glance(path, Sort.TEXT, number, title.strip())
    root, attributes = root_in(head)
    if root in _DOCUMENTS and APPLICATION.encode() not in head:
        if in_canon := _IN_CANON.search(attributes):
            return Glance(path, Sort.TEI, in_canon[1], title.strip())
        in_tls = is_tls_text(path.stem, _decoded(head))
        return Glance(path, _sort_of_document(path), number, title.strip(), in_tls=in_tls)
    if root in MANIFEST_ROOTS:
        return Glance(path, Sort.MANIFEST)
    if root in (*_DOCUMENTS, *_FRAGMENTS):
        return Glance(path, Sort.PIECE)
    return Glance(path, Sort.ADDITION if root in NEXUS_ROOTS else Sort.DATA)


def _sort_of_document(path: Path) -> Sort:
    file = File(path.name, path.read_bytes(), str(path))
    with suppress(SourceError):
        if is_layer(file):
            return Sort.ADDITION
    return Sort.EPIDOC if may_be_epidoc(file) else Sort.TEI


def _decoded(head: bytes) -> str:
    wide = head.startswith((b"\xff\xfe", b"\xfe\xff"))
    return head.decode("utf-16" if wide else "utf-8-sig", errors="replace")
