"""Tells what a source is, and gathers its records and files."""

import posixpath
import re
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from editions.formats import collatex
from editions.formats.catalogue import is_catalogue, read_catalogue
from editions.formats.confinement import Confinement
from editions.formats.epidoc.reader import read_any_tei
from editions.formats.files import File, Folder, Tree, names_ending, read_file, readable
from editions.formats.git import Repository, is_bundle, is_git_url, is_repository
from editions.formats.hypereidoc.folders import layers_beside
from editions.formats.hypereidoc.layer_reader import is_layer, read_layer
from editions.formats.hypereidoc.names import base_version
from editions.formats.kanripo import branch_edition, read_repository, text_files, work_id_of
from editions.formats.leiden import leiden_stem, read_leiden
from editions.formats.locations import Clones, fetch_files, split_address
from editions.formats.mandoku import header_of, is_mandoku, read_mandoku
from editions.formats.manifest import MANIFEST_ROOTS, read_manifest
from editions.formats.nexus_files import NEXUS_ROOTS
from editions.formats.plain import read_plain
from editions.formats.problems import SourceError, Warnings
from editions.formats.reading import Reading, ReadText
from editions.formats.records import EditionRecord, Format, WorkRecord
from editions.formats.tei_folders import Documents
from editions.formats.tls.reader import read_tls
from editions.formats.tls.recognising import Matter, matter_of
from editions.formats.token_files import TOKEN_ROOTS, read_tokens
from editions.formats.xinclude import with_includes
from editions.formats.xml import as_id, name_of, parse, required

# Nexus files in this folder beside a manifest are loaded with it. Those in aux/lnk are not:
# they were computed, and are computed again.
RECORDED_LINKS = "aux/recorded"
# Beside a manifest of several works, each can have its own `aux` in a folder of this one.
WORKS = "works"
_PLAINLY_TEI = re.compile(rb"(?:\s|<\?[^>]*>)*<TEI[\s>]")
_TEI_ROOTS = ("TEI", "TEI.2", "teiCorpus", "text", "body", "div", "surfaceGrp", "sourceDoc")
_READERS: dict[Format, Callable[[Reading], ReadText]] = {
    Format.TEI: read_any_tei,
    Format.LEIDEN: read_leiden,
    Format.MANDOKU: read_mandoku,
    Format.PLAIN: read_plain,
    Format.TOKENS: read_tokens,
}


@dataclass(frozen=True)
class Parts:
    """The files of one edition, in a folder that has others too."""

    folder: str
    names: tuple[str, ...]
    id: str


def read_edition(reading: Reading) -> ReadText:
    read = _READERS[reading.edition.format](reading)
    if not read.text:
        raise SourceError(reading.edition.files[0].origin, "there is no text in this edition")
    return read


def open_source(
    source: str | Parts, warnings: Warnings, confinement: Confinement | None = None
) -> list[WorkRecord]:
    """The works in a file, folder, bundle or git URL. What is no text has a record with no id."""
    try:
        with tempfile.TemporaryDirectory(prefix="krx-") as scratch:
            opener = _Opener(Clones(Path(scratch), confinement), warnings)
            return opener.parts(source) if isinstance(source, Parts) else opener.open(source)
    except OSError as error:
        name = error.filename or (source.folder if isinstance(source, Parts) else source)
        if confinement:
            name = str(confinement.name(Path(name)))
        raise SourceError(name, error.strerror or str(error)) from None


class _Opener:
    def __init__(self, clones: Clones, warnings: Warnings) -> None:
        self.clones = clones
        self.confinement = clones.confinement
        self.warnings = warnings

    def tree(self, path: Path) -> Folder:
        return Folder(path, self.confinement.name(path) if self.confinement else None)

    def find(self, source: str) -> Path:
        return self.confinement.find(source) if self.confinement else Path(source)

    def parts(self, parts: Parts) -> list[WorkRecord]:
        tree, names = self.tree(self.find(parts.folder)), list(parts.names)
        origin = readable(tree.origin(names[0]))
        if not names[0].lower().endswith(".xml"):
            return [_of_texts(parts.id, [read_file(tree, "", name) for name in names], origin)]
        documents = Documents()
        files = with_includes(tree, "", names, documents.note)
        if documents.inscriptions and not any(documents.inscriptions.values()):
            self.warnings.add(origin, "this edition has no text, and is not loaded")
            return []
        return [_single(parts.id, Format.TEI, files, origin)]

    def open(self, source: str) -> list[WorkRecord]:
        if is_git_url(source):
            address, branch, _ = split_address(source)
            name = posixpath.basename(address.rstrip("/")).removesuffix(".git")
            return self.repository(self.clones.of(address), name, branch)
        path = self.find(source)
        if path.is_dir():
            return self.folder(path)
        if not source or not path.is_file():
            raise SourceError(source, "no such file or folder")
        if is_bundle(path):
            return self.repository(self.clones.of(path), path.stem)
        file = File(readable(path.name), path.read_bytes(), readable(source))
        return self.file(self.tree(path.parent), file, path.name)

    def repository(self, repository: Repository, name: str, branch: str = "") -> list[WorkRecord]:
        commit = repository.branch(branch)
        if manifest := _manifest_in(commit):
            return self.manifest(commit, manifest, name)
        work = read_repository(repository, name, self.warnings)
        if branch:
            work.editions = [edition for edition in work.editions if edition.sigle == branch]
        return [work]

    def folder(self, path: Path) -> list[WorkRecord]:
        tree, name = self.tree(path), path.resolve().name
        if manifest := _manifest_in(tree):
            return self.manifest(tree, manifest, name)
        if is_repository(path):
            repository = self.clones.in_place(path)
            commit = repository.branch()
            for file in text_files(tree, ""):
                committed = commit.read(file.name) if commit.is_file(file.name) else b""
                if committed.splitlines() != file.data.splitlines():
                    self.warnings.add(file.origin, "changes that are not committed are not loaded")
            return self.repository(repository, name.removesuffix(".git"))
        names, origin = names_ending(tree, "", ".xml"), str(tree.name)
        texts = [*names_ending(tree, "", ".leiden"), *names_ending(tree, "", ".txt")]
        if not names and any(leiden_stem(each) is not None for each in texts):
            self.warn_of_the_rest(tree, ".leiden", ".txt")
            return [work for each in texts for work in self.file(tree, read_file(tree, "", each))]
        self.warn_of_the_rest(tree, ".xml" if names else ".txt")
        if names:
            return self.xml_folder(tree, names, name)
        if not (files := text_files(tree, "")):
            raise SourceError(origin, "no Manifest.xml, *.xml or *.txt in this folder")
        if all(is_catalogue(file.data) for file in files):
            return [work for file in files for work in self.file(tree, file)]
        return [_of_texts(name, files, origin)]

    def warn_of_the_rest(self, folder: Folder, *suffixes: str) -> None:
        for entry in sorted(folder.root.iterdir()):
            if not entry.name.startswith(".") and entry.suffix.lower() not in suffixes:
                cause = f"only the *{' and *'.join(suffixes)} files directly in a folder are loaded"
                self.warnings.add(readable(folder.origin(entry.name)), cause)

    def xml_folder(self, tree: Folder, names: list[str], name: str) -> list[WorkRecord]:
        documents = Documents()
        files = with_includes(tree, "", names, documents.note)
        if any(map(is_layer, files)):
            # An exported base is there to be pointed into. The text comes from its source.
            files = [file for file in files if base_version(file.name) is None]
            return [work for file in files for work in self.file(tree, file)]
        if works := documents.works(files, name, str(tree.name), self.warnings):
            return works
        if name_of(parse(files[0])) in _TEI_ROOTS:
            return [_single(name, Format.TEI, files, str(tree.name))]
        return [work for file in files for work in self.file(tree, file)]

    def file(self, tree: Folder, file: File, on_disk: str = "") -> list[WorkRecord]:
        stem, suffix = posixpath.splitext(file.name)
        if (named := leiden_stem(file.name)) is not None:
            return [_single(named or stem, Format.LEIDEN, [file], file.origin)]
        if suffix.lower() == ".json":
            return [_collatex_work(stem, file)]
        if matter := matter_of(file.name, file.data):
            record = WorkRecord("")
            if matter is Matter.TRANSLATION:
                record = _single(stem, Format.TEI, [file], file.origin)
            record.thesaurus = read_tls(file, matter, self.warnings)
            return [record]
        if is_catalogue(file.data):
            return [WorkRecord("", catalogue=read_catalogue(file, self.warnings))]
        if suffix.lower() not in (".xml", ".tei") and not _declares_xml(file):
            kind = Format.MANDOKU if is_mandoku(file) else Format.PLAIN
            return [_single(stem, kind, [file], file.origin)]
        if is_layer(file):
            return [WorkRecord("", layers=[read_layer(file, self.warnings)])]
        if _PLAINLY_TEI.match(file.data) and b"XInclude" not in file.data:
            return [_single(stem, Format.TEI, [file], file.origin)]  # without parsing it twice
        root = parse(file)
        if name_of(root) in MANIFEST_ROOTS:
            named = tree.root.resolve().name if stem.lower() == "manifest" else stem
            return self.manifest(tree, file, named)
        if name_of(root) in NEXUS_ROOTS:
            return [WorkRecord("", nexus_files=[file])]
        if name_of(root) in TOKEN_ROOTS:
            return [_single(required(root, "ed", file.origin), Format.TOKENS, [file], file.origin)]
        if name_of(root) in _TEI_ROOTS:
            files = with_includes(tree, "", [on_disk or file.name])
            return [_single(stem, Format.TEI, files, file.origin)]
        cause = f"<{name_of(root)}> is not TEI, nor a KanripoX manifest, token or nexus file"
        raise SourceError(file.origin, cause, root.sourceline)

    def manifest(self, tree: Tree, file: File, name: str) -> list[WorkRecord]:
        works = read_manifest(file, as_id(name), self.warnings)
        for work in works:
            own = f"{WORKS}/{work.id}"
            home = own if tree.is_file(f"{own}/Manifest.xml") else ""
            for edition in work.editions:
                fetch_files(edition, tree, self.clones)
                work.layers += layers_beside(edition, tree, self.clones, self.warnings, home)
            if home or len(works) == 1:
                folder = posixpath.join(home, RECORDED_LINKS)
                names = names_ending(tree, folder, ".xml")
                work.nexus_files = [read_file(tree, folder, each) for each in names]
        return works


def manifest_name(names: Iterable[str]) -> str:
    return min((name for name in names if name.lower() == "manifest.xml"), default="")


def _manifest_in(tree: Tree) -> File | None:
    name = manifest_name(tree.files_in(""))
    return read_file(tree, "", name) if name else None


def _of_texts(name: str, files: list[File], origin: str) -> WorkRecord:
    if not any(map(is_mandoku, files)):
        return _single(name, Format.PLAIN, files, origin)
    work_id = work_id_of(files, name)
    witness = header_of(files[-1]).get("WITNESS") or "master"
    return WorkRecord(work_id, editions=[branch_edition(work_id, witness, files, origin)])


def _declares_xml(file: File) -> bool:
    return file.data[:200].lstrip(b"\xef\xbb\xbf \t\r\n").startswith((b"<?xml", b"<TEI"))


def _collatex_work(name: str, file: File) -> WorkRecord:
    work = WorkRecord(as_id(name))
    for sigle, tokens in collatex.read_file(file).items():
        key, origin = as_id(sigle), f"{file.origin}, witness {sigle}"
        if any(edition.id == key for edition in work.editions):
            raise SourceError(origin, f"duplicate edition id {key!r}")
        text = File(f"{key}.txt", collatex.running_text(tokens).encode(), origin)
        work.editions.append(
            EditionRecord(key, Format.PLAIN, file.origin, sigle=sigle, files=[text], origin=origin)
        )
    return work


def _single(name: str, kind: Format, files: list[File], origin: str) -> WorkRecord:
    edition = EditionRecord(as_id(name), kind, origin, files=files, origin=origin)
    return WorkRecord(edition.id, editions=[edition])
