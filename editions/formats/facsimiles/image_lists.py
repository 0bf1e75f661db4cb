"""Reads the lists of images on a Kanripo repository's branch `_data`."""

import re
from collections.abc import Iterator, Mapping, Sequence

from editions.formats.facsimiles.iiif_reader import is_web_address
from editions.formats.facsimiles.records import PageRecord
from editions.formats.files import File, Tree, names_ending

_FOLDER = "imglist"
_PREFIX = re.compile(r"^[ \t]*([\w@-]+)[ \t]*=[ \t]*(https?://\S+)", re.M)
_ROW = re.compile(r"^[^\t\n]*\t(\S+) +(\S+)[ \t]+(\S+)", re.M)
_PAGE = re.compile(r"<pb:[^_<>]*_([^_<>]+)_([^<>\s]+)>")


def read_image_lists(tree: Tree, work: str) -> dict[tuple[str, str], str]:
    """Addresses, by an edition's code and a page's label."""

    def read(name: str) -> str:
        path = f"{_FOLDER}/{name}"
        return tree.read(path).decode(errors="replace") if tree.is_file(path) else ""

    # The section that they are in differs, and so is not heeded.
    prefixes = {code.upper(): url for code, url in _PREFIX.findall(read("imginfo.cfg"))}
    names = [name for name in names_ending(tree, _FOLDER, ".txt") if name.startswith(f"{work}_")]
    found: dict[tuple[str, str], str] = {}
    for code, label, path in (row for name in names for row in _ROW.findall(read(name))):
        if is_web_address(url := prefixes.get(code.upper(), "") + path):
            found.setdefault((code.upper(), label), url)
    return found


def listed_pages(files: Sequence[File], urls: Mapping[tuple[str, str], str]) -> list[PageRecord]:
    """The pages of an edition that have images. The Taishō's three registers share one."""
    pages: list[PageRecord] = []
    for code, label, origin in dict.fromkeys(_marked(files)) if urls else ():
        if url := urls.get((code, label)):
            if pages and pages[-1].url == url:
                pages[-1].aliases.append(label)
            elif not pages or pages[-1].label != label:
                pages.append(PageRecord(label, origin, url=url))
    return pages


def _marked(files: Sequence[File]) -> Iterator[tuple[str, str, str]]:
    for file in files:
        for code, label in _PAGE.findall(file.text()):
            yield code.upper(), label, files[0].origin
