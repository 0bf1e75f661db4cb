"""Tells when the TEI files of a folder are not the parts of one edition."""

import posixpath
from dataclasses import dataclass, field

from editions.formats.epidoc.documents import edition_of, has_text
from editions.formats.files import File
from editions.formats.problems import SourceError, Warnings
from editions.formats.records import EditionRecord, Format, WorkRecord
from editions.formats.tei.cbeta import number_in_canon
from editions.formats.tei.flat import flat_script
from editions.formats.xml import Element, as_id


@dataclass
class Documents:
    """What the files of a folder are, by their names."""

    flat: set[str] = field(default_factory=set)
    inscriptions: dict[str, bool] = field(default_factory=dict)  # whether it has a text
    in_canon: dict[str, str] = field(default_factory=dict)

    def note(self, file: File, root: Element) -> None:
        if flat_script(root):
            self.flat.add(file.name)
        elif (edition := edition_of(root)) is not None:
            self.inscriptions[file.name] = has_text(edition)
        elif number := number_in_canon(root):
            self.in_canon[file.name] = number

    def works(
        self, files: list[File], name: str, origin: str, warnings: Warnings
    ) -> list[WorkRecord]:
        """Nothing, if the files make one edition."""
        if len(self.flat) == len(files):  # an export, with a file for each edition
            return [WorkRecord(as_id(name), editions=[_edition(_stem(f), [f]) for f in files])]
        if len(self.in_canon) == len(files) and len(set(self.in_canon.values())) > 1:
            parts: dict[str, list[File]] = {}
            for file in files:
                parts.setdefault(self.in_canon[file.name], []).append(file)
            return [_work(number, own) for number, own in parts.items()]
        return self._inscriptions(files, origin, warnings) if len(self.inscriptions) > 1 else []

    def _inscriptions(self, files: list[File], origin: str, warnings: Warnings) -> list[WorkRecord]:
        works = []
        for file in files:
            if self.inscriptions.get(file.name):
                works.append(_work(_stem(file), [file]))
            elif file.name in self.inscriptions:
                warnings.add(file.origin, "this edition has no text, and is not loaded")
            else:
                warnings.add(file.origin, "among EpiDoc documents, other XML is not loaded")
        if not works:
            raise SourceError(origin, "none of the editions in this folder has a text")
        return works


def _stem(file: File) -> str:
    return posixpath.splitext(file.name)[0]


def _edition(name: str, files: list[File]) -> EditionRecord:
    origin = files[0].origin
    return EditionRecord(as_id(name), Format.TEI, origin, files=files, origin=origin)


def _work(name: str, files: list[File]) -> WorkRecord:
    return WorkRecord(as_id(name), editions=[_edition(name, files)])
