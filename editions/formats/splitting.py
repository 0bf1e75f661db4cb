"""Tells a folder of many works from a folder that is one, and splits it into separate loads."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from enum import IntEnum
from pathlib import Path

from editions.formats.confinement import Confinement
from editions.formats.files import natural_order, readable
from editions.formats.git import Repository, is_git_url, is_repository
from editions.formats.glances import Glance, Sort, glance_at
from editions.formats.kanripo import text_names
from editions.formats.problems import SourceError, Warnings
from editions.formats.sources import Parts, manifest_name
from editions.formats.tls.recognising import Matter
from editions.formats.xml import as_id

# The parts of a book are numbered, or else they are few.
_MANY = 50  # names that differ before any number, or such titles
_SEVERAL = 10  # of both
_FROM_A_NUMBER = re.compile(
    r"[0-9卷巻第].*|[〇一二三四五六七八九十百上中下]+$|\b[IVXLC]+\b.*", re.S
)
_ARTICLES_AT_ONCE = 500  # files
_JUAN = re.compile(r"(.+)_[0-9]+")
_TEXTS = (Sort.TEI, Sort.EPIDOC, Sort.LEIDEN, Sort.TEXT)


class Turn(IntEnum):
    CATALOGUES = 0
    WORKS = 1
    ADDITIONS = 2  # they need their works
    THESAURUS = 3


_TURNS = {
    Sort.CATALOGUE: Turn.CATALOGUES,
    Sort.ADDITION: Turn.ADDITIONS,
    Sort.THESAURUS: Turn.THESAURUS,
}


@dataclass(frozen=True)
class Lot:
    """What is loaded together, or not at all."""

    name: str  # for messages
    sources: tuple[str | Parts, ...]
    turn: Turn = Turn.WORKS
    id: str = ""  # that its work will have, where its name tells
    fault: str = ""  # which is known before it is read
    matter: Matter | None = None
    separable: bool = False  # a source that fails is left out, and the rest is loaded


@dataclass
class Splitter:
    warnings: Warnings
    confinement: Confinement | None = None
    is_loaded: Callable[[str], bool] = lambda key: False  # as one edition with this id
    _seen: set[Path] = field(default_factory=set)

    def lots(self, sources: list[str], *, each: bool = False) -> list[Lot] | None:
        """None if the sources are one load, as they are unless `each` or a folder says not."""
        lots: list[Lot] = []
        rest: list[str] = []
        for source in dict.fromkeys(sources):
            path = self.confinement.find(source) if self.confinement else Path(source)
            local = bool(source) and not is_git_url(source)
            if local and path.is_dir() and (found := self._split(path, each)):
                lots += found
            elif not each:
                rest.append(source)
            elif local and path.is_file():
                lots.append(self._alone(glance_at(path)))
            else:
                lots.append(Lot(re.sub(r"(?<=://)[^/@]*@", "", source), (source,)))
        if lots and rest:
            lots.append(Lot("the other sources", tuple(rest), Turn.ADDITIONS))
        return _with_thesaurus_gathered(list(_without_namesakes(lots))) or None

    def _split(self, folder: Path, each: bool, within: bool = False) -> list[Lot] | None:
        """None for one work, and no lots for a folder with nothing to load."""
        if folder.resolve() in self._seen:
            return []
        self._seen.add(folder.resolve())
        entries = [path for path in folder.iterdir() if not path.name.startswith(".")]
        entries.sort(key=lambda path: natural_order(path.name))
        # Git must not be run in an uploaded folder, whose configuration could name a program.
        if _is_marked_whole(folder) if self.confinement else _is_whole(folder):
            return None
        folders = [path for path in entries if path.is_dir()]
        files = [glance_at(path) for path in entries if not path.is_dir()]
        # TLS keeps its texts in a folder beside the rest, however few they are.
        of_tls = within and any(file.in_tls for file in files)
        if not (each or of_tls) and self._is_one_work(folder, files, folders):
            unnumbered = sum(file.sort in _TEXTS and not file.number for file in files)
            if unnumbered >= _MANY and not self.confinement:
                cause = "these files are read as one edition; --each makes a work of each"
                self.warnings.add(readable(str(folder)), cause)
            return None
        lots = list(self._of_files(files, each))
        for inner in folders:
            name = readable(self._name(inner))
            try:
                found = self._split(inner, each=False, within=True)
            except OSError as error:
                found = [Lot(name, (), fault=f"{name}: {error.strerror}")]
            lots += [Lot(name, (self._name(inner),))] if found is None else found
        return lots

    def _is_one_work(self, folder: Path, files: list[Glance], folders: list[Path]) -> bool:
        texts = [file for file in files if file.sort in _TEXTS]
        sorts = Counter(file.sort for file in files)
        pieces = sorts[Sort.PIECE] + sorts[Sort.ADDITION]
        wholes = sorts[Sort.BUNDLE] + sum(map(_is_marked_whole, folders))
        has_manifest = any(file.sort is Sort.MANIFEST for file in files)
        # Beside the numbered parts of one work, a few bundles may be its copies.
        own = pieces + len(texts) if pieces or len(_names_of(texts)) == 1 else 0
        apart = sorts[Sort.CATALOGUE] or sorts[Sort.THESAURUS]
        if not has_manifest and (apart or wholes > max(own, 1)):
            return False
        if has_manifest or pieces:
            return True
        if not texts or sorts[Sort.EPIDOC] > 1:
            return False
        if sorts[Sort.LEIDEN] and not any(file.is_xml for file in texts):
            return len(texts) == 1
        name = folder.resolve().name
        return not _are_many(texts, name) or self.is_loaded(as_id(name))

    def _of_files(self, files: list[Glance], each: bool) -> Iterator[Lot]:
        in_xml = {file.stem for file in files if file.is_xml}
        has_epidoc = any(file.sort is Sort.EPIDOC for file in files)  # it comes with its lists
        works: dict[tuple[str, bool], list[Glance]] = {}
        for file in files:
            origin = readable(self._name(file.path))
            if file.sort is Sort.OTHER or (file.sort is Sort.DATA and has_epidoc):
                self.warnings.add(origin, "this is no source, and is not loaded")
            elif file.sort in (Sort.TEXT, Sort.LEIDEN) and file.stem in in_xml:
                self.warnings.add(origin, "only the XML file of this name is loaded")
            elif file.sort in (Sort.TEXT, Sort.TEI, Sort.EPIDOC) and file.path.suffix != ".tei":
                works.setdefault((_work_of(file, each), file.is_xml), []).append(file)
            elif file.sort is not Sort.README:
                yield self._alone(file)
        for (key, _), (first, *others) in works.items():
            if not others and key == first.stem and first.sort is not Sort.EPIDOC:
                yield self._alone(first)
            else:
                names = tuple(file.path.name for file in (first, *others))
                parts = Parts(self._name(first.path.parent), names, key)
                yield Lot(readable(self._name(first.path)), (parts,), id=as_id(key))

    def _alone(self, file: Glance) -> Lot:
        name, key = self._name(file.path), as_id(file.stem) if file.sort in _TEXTS else ""
        return Lot(
            readable(name), (name,), _TURNS.get(file.sort, Turn.WORKS), key, matter=file.matter
        )

    def _name(self, path: Path) -> str:
        return str(self.confinement.name(path) if self.confinement else path)


def _work_of(file: Glance, each: bool) -> str:
    if file.number and not file.number.startswith("KR"):
        return file.number
    juan = _JUAN.fullmatch(file.stem)
    return (
        juan[1]
        if juan and file.sort is not Sort.EPIDOC and (file.number or not each)
        else file.stem
    )


def _names_of(texts: list[Glance]) -> set[str]:
    return {_FROM_A_NUMBER.sub("", file.stem).strip(" _-") for file in texts}


def _are_many(texts: list[Glance], folder: str) -> bool:
    numbers = {file.number for file in texts} - {""}
    numbered = sum(bool(file.number) for file in texts)
    if len(numbers) > 1 and folder not in numbers and 2 * numbered > len(texts):
        return True
    names = _names_of(texts)
    titles = {_FROM_A_NUMBER.sub("", file.title).strip() for file in texts}
    return max(len(names), len(titles)) >= _MANY or min(len(names), len(titles)) >= _SEVERAL


def _is_marked_whole(folder: Path) -> bool:
    try:
        return is_repository(folder) or bool(manifest_name(p.name for p in folder.iterdir()))
    except OSError:
        return False


def _is_whole(folder: Path) -> bool:
    """It has a manifest, or is the repository of a work and not of a whole collection."""
    if manifest_name(path.name for path in folder.iterdir()):
        return True
    if not is_repository(folder):
        return False
    if not (folder / ".git").exists() or any(folder.glob("*_[0-9]*.txt")):
        return True
    try:
        commits = Repository(folder, str(folder)).branches().values()
        return any(manifest_name(c.files_in("")) or text_names(c, "") for c in commits)
    except SourceError:
        return True  # loading it says what is wrong


def _with_thesaurus_gathered(lots: list[Lot]) -> list[Lot]:
    """The lexicon's files go by hundreds, and a text's annotations together, for one account."""
    gathered = [lot for lot in lots if not lot.matter]
    for matter in Matter:
        groups: dict[object, list[Lot]] = {}
        for number, lot in enumerate(each for each in lots if each.matter is matter):
            group = {
                Matter.LEXICON: number // _ARTICLES_AT_ONCE,
                Matter.ANNOTATIONS: re.split("[-_.]", Path(lot.name).name)[0],
            }
            groups.setdefault(group.get(matter, lot.name), []).append(lot)
        for first, *others in groups.values():
            sources = tuple(source for lot in (first, *others) for source in lot.sources)
            gathered.append(replace(first, sources=sources, separable=True))
    return gathered


def _without_namesakes(lots: list[Lot]) -> Iterator[Lot]:
    """Two files with one id would take turns at being its text, anew in every load."""
    first: dict[str, Lot] = {}
    for lot in lots:
        if lot.id and (earlier := first.setdefault(lot.id, lot)) is not lot:
            cause = f"{earlier.name} has the id {lot.id} too; load this one with --work"
            lot = Lot(lot.name, (), fault=f"{lot.name}: {cause}")
        yield lot
