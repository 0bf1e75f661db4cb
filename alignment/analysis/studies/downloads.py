"""A corpus as plain text or as JSON Lines, for those who program."""

import json
from collections.abc import Iterable, Iterator

from alignment.analysis.studies.gathering import headings_of, origin_of
from alignment.analysis.tools.corpus import Corpus, Origin, Part
from alignment.analysis.tools.rendering import MARKS_USED, Commentary, parts_of_edition
from editions.layers.reading import Texts
from editions.layers.stacks import current_stack
from editions.library.models import Edition

Chapters = Iterable[tuple[Origin, Part]]


def chapters_in_library(editions: Iterable[Edition], commentary: Commentary) -> Chapters:
    """One edition is in memory at a time."""
    for edition in editions:
        stack = current_stack(edition)
        passages = Texts([stack]).whole(stack.text, MARKS_USED)
        for part in parts_of_edition(passages, headings_of(edition), commentary):
            if part.text.strip():
                yield origin_of(stack), part


def chapters_in_copy(corpus: Corpus) -> Chapters:
    for (title, origin, start, end), text in zip(
        corpus.chapters, corpus.chapter_texts(), strict=True
    ):
        part = Part(title, text, corpus.places[start:end], corpus.notes[start:end])
        yield corpus.origins[origin], part


def as_json_lines(chapters: Chapters) -> Iterator[str]:
    for origin, part in chapters:
        start, end = int(part.places[0]), int(part.places[-1]) + 1
        own = {
            "chapter": part.title,
            "tp": start,
            "tcount": end - start,
            "text": part.text.strip("\n"),
        }
        yield json.dumps(origin._asdict() | own, ensure_ascii=False) + "\n"


def as_plain_text(chapters: Chapters) -> Iterator[str]:
    last = None
    for origin, part in chapters:
        if origin != last:
            said = f"{origin.work}/{origin.edition}, version {origin.version}"
            said += f", revision {origin.revision}"
            yield f"# {origin.title}{f' ({said})' * bool(origin.work)}\n\n"
            last = origin
        text = part.text.strip("\n")
        yield f"## {part.title}\n\n{text}\n\n"


WRITERS = {"txt": as_plain_text, "jsonl": as_json_lines}
