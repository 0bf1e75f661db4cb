"""Finds the documents among an edition's files, and the reader that suits them."""

from editions.formats.files import File
from editions.formats.reading import Reading, ReadText
from editions.formats.tei.cbeta import CbetaReader, is_cbeta, retitled
from editions.formats.tei.critical import CriticalReader
from editions.formats.tei.flat import FlatReader, flat_script
from editions.formats.tei.running import TextReader
from editions.formats.tei_header import about_of, language_of, sample_of
from editions.formats.xinclude import INCLUDE, included_name
from editions.formats.xml import Element, name_of, parse
from editions.text.characters import script_of


def read_tei(reading: Reading) -> ReadText:
    files = reading.edition.files
    roots = {file.name: parse(file) for file in files if not _is_included_as_text(file, files)}
    documents = _documents(reading, roots)
    first = roots[documents[0].name]
    script = flat_script(first) or script_of(sample_of(roots.values()), reading.edition.language)
    reader = _reader_for(reading, first)(reading, script, roots)
    for file in documents:
        reader.read_file(file, roots[file.name])
    about = retitled(about_of(first)) if isinstance(reader, CbetaReader) else about_of(first)
    return ReadText(reader.finish(), script, about, language_of(first), layers=reader.layers)


def _reader_for(reading: Reading, root: Element) -> type[TextReader]:
    if reading.plain_tei:
        return TextReader
    if flat_script(root):
        return FlatReader
    return CbetaReader if is_cbeta(root) else CriticalReader


def _documents(reading: Reading, roots: dict[str, Element]) -> list[File]:
    files = reading.edition.files
    included = {
        included_name(include, file)
        for file in files
        if file.name in roots
        for include in roots[file.name].iter(INCLUDE)
    }
    parents = [file for file in files if file.name not in included] or files[:1]
    # Beside a complete document, a fragment that it does not include is no part of it.
    documents = [file for file in parents if name_of(roots[file.name]).startswith(("TEI", "tei"))]
    for file in parents:
        if documents and file not in documents:
            reading.warnings.add(file.origin, "no TEI document includes this file; it is not read")
    parents = documents or parents
    for file in parents[1:]:
        if about_of(roots[file.name]).title not in ("", about_of(roots[parents[0].name]).title):
            cause = "this has another title than the first file, but joins it in one edition"
            reading.warnings.add(file.origin, cause)
    return parents


def _is_included_as_text(file: File, files: list[File]) -> bool:
    return file is not files[0] and not file.name.lower().endswith((".xml", ".tei"))
