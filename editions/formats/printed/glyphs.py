"""Warns of the characters in a book that no font has."""

from collections.abc import Iterator

from editions.formats.printed.book import Book, Run
from editions.formats.printed.fonts import Fonts
from editions.formats.printed.writing import UNDERDOT, UNDERLINE, clusters, runs_of, stand_in
from editions.formats.problems import Warnings
from editions.text.citation import citation
from editions.text.passage import Passage


def texts_of(book: Book) -> Iterator[tuple[int | None, list[Run]]]:
    """All that is printed, with the token that it belongs to."""
    front = [
        book.title,
        book.colophon,
        *book.subtitles,
        *book.remarks,
        *(n for s in book.sigla for n in s),
    ]
    yield None, runs_of(" ".join(front))
    for block in book.blocks:
        for cell in block.cells:
            yield cell.tp, cell.runs + runs_of(cell.label.text) if cell.label else cell.runs
        yield block.span.start, runs_of(f"{block.title} {block.number}")
    for note in book.footnotes:
        yield note.first, [*runs_of(note.key), *note.lemma, *note.body]


def bare(cluster: str) -> str:
    """Without the editor's dot or line below it, which no font need have."""
    return cluster[0] + cluster[1:].replace(UNDERDOT, "").replace(UNDERLINE, "")


def check_glyphs(book: Book, text: Passage, fonts: Fonts, warnings: Warnings) -> dict[str, str]:
    """Returns the family that has each character, for those that some font has."""
    families: dict[str, str] = {}
    seen: set[str] = set()
    for tp, runs in texts_of(book):
        for cluster in (each for run in runs for each in clusters(run.text) if each not in seen):
            seen.add(cluster)
            if (cluster := bare(cluster)).isspace():
                continue
            if face := fonts.face_for(cluster):
                families[cluster] = face.family
                continue
            place = "the title page" if tp is None else citation(text, tp) or f"token {tp}"
            # Each is a cause of its own, for a list that is cut short would leave some unnamed.
            cause = f"no font has {cluster}, so it is printed as {stand_in(cluster)}"
            warnings.add(book.id, cause, detail=f"first at {place}")
    return families
