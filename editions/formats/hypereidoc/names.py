"""Where an export puts layers, and what it calls their files. Every site gives the same names."""

import hashlib
import posixpath
import re
from datetime import datetime

from editions.formats.hypereidoc.markup import timestamp
from editions.formats.hypereidoc.records import Standing
from editions.formats.xml import as_id

LAYERS = "aux/layers"
# It parts a layer's name from the number that tells it from a namesake.
NAMESAKE = "~"
_BASE = re.compile(r"(.+)\.base-([0-9]{1,9})\.xml")
_LONGEST_SLUG = 32  # in bytes, for an edition's id can take 200 of a file name's 255


def folder_of(edition: str) -> str:
    return f"{LAYERS}/{edition}"


def former_folder(edition: str, version: int) -> str:
    return f"{folder_of(edition)}/{edition}.former-{version}"


def base_file(edition: str, version: int) -> str:
    return f"{edition}.base-{version}.xml"


def layer_file(edition: str, standing: Standing, name: str, created: datetime | None) -> str:
    if standing is not Standing.OWN:
        return f"{edition}.{as_id(name)}.xml"
    name = name.partition(NAMESAKE)[0]
    slug = as_id(name).encode()[:_LONGEST_SLUG].decode(errors="ignore")
    return f"{edition}.{slug}.{_digest(name, timestamp(created))}.xml"


def base_version(file: str) -> int | None:
    """If this is the name of an exported base."""
    return int(match[2]) if (match := _BASE.fullmatch(last_part(file))) else None


def editions_named(file: str) -> list[str]:
    """The paper writes archimedes/P2/ for version P2 of the text archimedes."""
    name = last_part(file)
    if match := _BASE.fullmatch(name):
        return [as_id(match[1])]
    names = posixpath.splitext(name)[0], name, last_part(posixpath.dirname(file.rstrip("/")))
    return list(dict.fromkeys(as_id(each) for each in names if each.strip(".")))


def last_part(file: str) -> str:
    return posixpath.basename(file.replace("\\", "/").rstrip("/"))


def stem_of(file: str) -> str:
    return re.sub(r"(?i)\.(xml|tei)$", "", last_part(file))


def scoped_id(layer: str, id: str) -> str:
    """An operation's id for an annotation whose own is unique only in its layer."""
    readable = re.sub("^[^A-Za-z]+|[^A-Za-z0-9_-]", "", id)[:30] or "a"
    return f"{readable}-{_digest(layer, id)}"


def _digest(*parts: str) -> str:
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()[:8]
