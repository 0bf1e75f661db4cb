"""Fetches the files that a manifest's `location` points at."""

import posixpath
import re
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

from editions.formats.confinement import Confinement
from editions.formats.files import File, Folder, Tree, inside, names_ending, read_file
from editions.formats.git import Repository, is_bundle, is_git_url, is_repository
from editions.formats.kanripo import text_files
from editions.formats.leiden import leiden_stem
from editions.formats.plain import PLAIN_SUFFIX
from editions.formats.problems import SourceError
from editions.formats.records import EditionRecord, Format
from editions.formats.token_files import TOKEN_ROOTS
from editions.formats.xinclude import with_includes
from editions.formats.xml import name_of, parse

_WEB_ADDRESS = re.compile(r"(https?://[^/]+/[^/]+/[^/]+)(?:/-)?/tree/([^/]+)/?(.*)")
_NOT_FETCHED = "an upload must hold all its files, for no address is fetched"


class Clones:
    """Clones each repository once, into a folder that the caller removes."""

    def __init__(self, scratch: Path, confinement: Confinement | None = None) -> None:
        self.confinement = confinement
        self._scratch = scratch
        self._made: dict[str | Path, Repository] = {}

    def of(self, source: str | Path) -> Repository:
        if source not in self._made:
            self._made[source] = self._clone(source, self._scratch / str(len(self._made)))
        return self._made[source]

    def in_place(self, path: Path) -> Repository:
        if self.confinement:
            # Its configuration could make git run a program, or read another repository.
            cause = "a git repository can only be uploaded as a bundle (git bundle create)"
            raise SourceError(str(self.confinement.name(path)), cause)
        return Repository(path, str(path))

    def _clone(self, source: str | Path, into: Path) -> Repository:
        if self.confinement is None:
            return Repository.clone(source, into)
        if isinstance(source, str):
            raise SourceError(source, _NOT_FETCHED)
        name = str(self.confinement.name(source))
        return Repository.unbundle(source, into, name, self.confinement.most_bytes)


def split_address(location: str) -> tuple[str, str, str]:
    """Repository, branch and folder, from `URL#branch:folder` or a web address of a branch."""
    if web := _WEB_ADDRESS.fullmatch(location):
        return web[1], unquote(web[2]), unquote(web[3]).strip("/")
    address, _, fragment = location.partition("#")
    branch, _, folder = fragment.partition(":")
    return address, branch, folder.strip("/")


def fetch_files(edition: EditionRecord, tree: Tree, clones: Clones) -> None:
    """Fill in the edition's files. `tree` is the manifest's own folder."""
    try:
        tree, path = _resolve(edition.location, tree, clones)
    except SourceError as error:
        cause = f"location {edition.location!r} of {edition.id}: {error.cause}"
        raise SourceError(edition.origin, cause, edition.line) from None
    single = bool(path) and tree.is_file(path)
    folder, name = posixpath.split(path) if single else (path, "")
    if edition.format is Format.MANDOKU:
        edition.files = [read_file(tree, folder, name)] if single else text_files(tree, folder)
    else:
        names = [name] if single else names_ending(tree, folder, ".xml")
        edition.files = with_includes(tree, folder, names)
    if not edition.files:
        suffix = ".txt" if edition.format is Format.MANDOKU else ".xml"
        cause = f"location {edition.location!r} of {edition.id} is missing or has no {suffix} files"
        raise SourceError(edition.origin, cause, edition.line)
    edition.format = _actual_format(edition.format, edition.files[0])


def _actual_format(declared: Format, first: File) -> Format:
    if declared is Format.MANDOKU:
        if leiden_stem(first.name) is not None:
            return Format.LEIDEN
        return Format.PLAIN if first.name.endswith(PLAIN_SUFFIX) else declared
    return Format.TOKENS if name_of(parse(first)) in TOKEN_ROOTS else declared


def _resolve(location: str, tree: Tree, clones: Clones) -> tuple[Tree, str]:
    address, branch, folder = split_address(location)
    if clones.confinement and is_git_url(address):
        raise SourceError(location, _NOT_FETCHED)
    if address.startswith("file://") and isinstance(tree, Folder):
        local = Path(url2pathname(urlsplit(address).path)).resolve()
        if local.is_relative_to(tree.root.resolve()):
            address = local.relative_to(tree.root.resolve()).as_posix()
    if is_git_url(address) and not address.startswith("file://"):
        return clones.of(address).branch(branch), folder
    path = inside("", address)
    if path is None:
        raise SourceError(location, "it leads outside the manifest's folder")
    if isinstance(tree, Folder):
        on_disk = tree.path(path)
        if on_disk.is_file() and is_bundle(on_disk):
            return clones.of(on_disk).branch(branch), folder
        if is_repository(on_disk) and (branch or not (on_disk / ".git").exists()):
            return clones.in_place(on_disk).branch(branch), folder
    # Without a repository, a # is simply part of the name.
    return tree, (inside("", location) or path)
