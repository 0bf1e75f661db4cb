"""Reads Leiden text: plain text whose brackets and dots are an editor's signs."""

from pathlib import PurePosixPath

from editions.formats.problems import SourceError
from editions.formats.reading import Reading, ReadText
from editions.formats.sign_layers import add_sign
from editions.formats.source_layers import SourceLayers
from editions.text.layers.problems import Invalid
from editions.text.leiden.parsing import LeidenError, Parser, script_in
from editions.text.leiden.transcript import Transcript
from editions.text.tokens import Kind

# A manifest has no format for it, so there too the name of the file says it.
LEIDEN_SUFFIXES = (".leiden.txt", ".leiden")


def leiden_stem(name: str) -> str | None:
    """The name without its ending; None if it is no Leiden file's."""
    endings = (each for each in LEIDEN_SUFFIXES if name.lower().endswith(each))
    return next((name[: -len(each)] for each in endings), None)


def read_leiden(reading: Reading) -> ReadText:
    edition = reading.edition
    script = script_in(edition.files[0].text()[:50_000], edition.language)
    out, layers = Transcript(script, edition.id), SourceLayers()
    for file in edition.files:
        name = PurePosixPath(file.name).name
        out.mark(Kind.FILE, leiden_stem(name) or name)
        try:
            Parser(out).read_document(file.text())
        except LeidenError as error:
            cause = f"at column {error.column}, {error.cause}"
            raise SourceError(file.origin, cause, error.line) from None
        reading.on_file(file)
    text, signs = out.finish()
    try:
        for sign in signs:
            add_sign(layers, sign, script)
    except Invalid as error:
        raise SourceError(edition.files[0].origin, str(error)) from None
    return ReadText(text, script, layers=layers)
