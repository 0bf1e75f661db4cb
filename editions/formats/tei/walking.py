"""Walks through the files of a TEI edition, and knows where it is for messages."""

from editions.formats.files import File
from editions.formats.problems import SourceError
from editions.formats.reading import Reading
from editions.formats.xinclude import fallback_of, included_name
from editions.formats.xml import XML_ID, Element, name_of, parse

_MOST_INCLUDES_PER_FILE = 20


class Walker:
    def __init__(self, reading: Reading, roots: dict[str, Element]) -> None:
        self.reading = reading
        self.roots = roots
        self.files = {file.name: file for file in reading.edition.files}
        self.open_files: list[File] = []
        self.includes = 0
        self.ids: dict[str, tuple[str, int | None]] = {}

    @property
    def file(self) -> File:
        return self.open_files[-1]

    def read_file(self, file: File, element: Element) -> None:
        raise NotImplementedError

    def read_content(self, element: Element) -> None:
        raise NotImplementedError

    def write(self, text: str | None) -> None:
        raise NotImplementedError

    def read_include(self, element: Element) -> None:
        name = included_name(element, self.file)
        self.includes += 1
        if any(file.name == name for file in self.open_files):
            raise self.error(f"{name} includes itself", element)
        if self.includes > _MOST_INCLUDES_PER_FILE * len(self.files):
            raise self.error("the same files are included too many times", element)
        if name not in self.files:
            if (fallback := fallback_of(element)) is None:
                raise self.error(f"the included file {name} does not exist", element)
            self.warn(
                "an include cannot be read, so its fallback is", element, element.get("href", "")
            )
            self.read_content(fallback)
        elif element.get("parse") == "text":
            self.write(self.files[name].text())
        else:
            root = self.roots[name] if name in self.roots else parse(self.files[name])
            if pointer := element.get("xpointer"):
                found = (each for each in root.iter("{*}*") if each.get(XML_ID) == pointer)
                if (part := next(found, None)) is None:
                    raise self.error(f"{name} has no element with the id {pointer!r}", element)
                root = part
            self.read_file(self.files[name], root)

    def id_of(self, element: Element) -> str:
        name = element.get(XML_ID, "")
        if name in self.ids:
            origin, line = self.ids[name]
            where = f"{name!r}, first used in {origin}, line {line}"
            # Links point at phrases. Page and line labels do repeat in real books.
            if name_of(element) == "seg":
                raise self.error(f"duplicate id {where}", element)
            self.warn("a page or line id is repeated", element, where)
        elif name:
            self.ids[name] = self.file.origin, element.sourceline
        return name

    def warn(self, cause: str, element: Element, detail: str = "") -> None:
        self.reading.warnings.add(self.file.origin, cause, element.sourceline, detail=detail)

    def error(self, cause: str, element: Element) -> SourceError:
        return SourceError(self.file.origin, cause, element.sourceline)
