"""A repository of the Kanseki Repository: one work, with an edition on each branch."""

import re

from editions.formats.facsimiles.image_lists import listed_pages, read_image_lists
from editions.formats.files import File, Tree, names_ending, read_file
from editions.formats.git import Repository
from editions.formats.mandoku import header_of
from editions.formats.problems import SourceError, Warnings
from editions.formats.records import Description, EditionRecord, Format, WorkRecord
from editions.formats.xml import as_id

_JUAN_FILE = re.compile(r"(.+)_[0-9]+\.txt", re.I)
_EDITION_ROW = re.compile(r"^\s*\|\s*([^|\s]+)\s*\|\s*【?([^|】]+)】?\s*\|", re.M)
_ABOUT_THE_TEXT = re.compile(r"readme|licen[cs]e|copying", re.I)
_READING_TEXTS = ("master", "main", "tls")


def text_names(tree: Tree, folder: str) -> list[str]:
    return [name for name in names_ending(tree, folder, ".txt") if not _ABOUT_THE_TEXT.match(name)]


def text_files(tree: Tree, folder: str) -> list[File]:
    return [read_file(tree, folder, name) for name in text_names(tree, folder)]


def work_id_of(files: list[File], default: str) -> str:
    """File names are trusted over headers, where the id can be missing or another work's."""
    named = (match[1] for file in files if (match := _JUAN_FILE.fullmatch(file.name)))
    return as_id(next(named, default))


def read_repository(repository: Repository, name: str, warnings: Warnings) -> WorkRecord:
    default = repository.branch().branch
    branches = sorted(repository.branches().items(), key=lambda each: each[0] != default)
    texts: dict[str, list[File]] = {}
    names: dict[str, str] = {}
    for branch, commit in branches:
        if branch == "_data":
            continue
        if files := text_files(commit, ""):
            texts[branch] = files
        else:
            warnings.add(repository.origin, "a branch has no text files", detail=branch)
        if commit.is_file("Readme.org"):
            readme = commit.read("Readme.org").decode(errors="replace")
            names = dict(_EDITION_ROW.findall(readme)) | names
    if not texts:
        raise SourceError(repository.origin, "no branch has a Manifest.xml or text files (*.txt)")
    first = next(iter(texts.values()))
    work = WorkRecord(work_id_of(first, name), Description(header_of(first[0]).get("TITLE", "")))
    lists = dict(branches).get("_data")
    urls = read_image_lists(lists, work.id) if lists else {}
    for branch, files in texts.items():
        edition = branch_edition(work.id, branch, files, f"{repository.origin}#{branch}")
        edition.about.title = names.get(branch, "").strip()
        edition.pages = listed_pages(files, urls)
        work.editions.append(edition)
    work.editions[0].role = "base"
    return work


def branch_edition(work_id: str, branch: str, files: list[File], location: str) -> EditionRecord:
    return EditionRecord(
        id=as_id(f"{work_id}_{branch}"),
        format=Format.MANDOKU,
        location=location,
        type="interpretative" if branch in _READING_TEXTS else "documentary",
        sigle=branch,
        files=files,
        origin=location,
    )
