"""Reads editions into a corpus, chapter by chapter and at stated revisions."""

from collections.abc import Iterator, Sequence
from typing import Any

from alignment.analysis.tools.corpus import MOST_CHAPTERS, Corpus, Origin, Part, Progress, assembled
from alignment.analysis.tools.rendering import (
    MARKS_USED,
    Commentary,
    parts_of_edition,
    parts_of_paste,
)
from editions.layers.reading import Texts
from editions.layers.stacks import Stack, current_stack
from editions.library.lookup import chapters_of
from editions.library.models import Edition
from editions.text.layers.problems import Invalid
from editions.text.passage import Passage

PASTED = "Pasted text"
_UNDIVIDED = 10_000  # tokens in each part of a text that has no chapters


def origin_of(stack: Stack, *, alone: bool = True) -> Origin:
    """Unless it is `alone` of its work, its title names the edition."""
    edition = stack.edition
    title = edition.work.title if alone else f"{edition.title} {edition.sigle or edition.key}"
    title = " ".join(dict.fromkeys(title.split()))
    return Origin(title, edition.work.key, edition.key, stack.text.version, stack.current.number)


def headings_of(edition: Edition) -> list[tuple[int, str]]:
    chapters = {each.start: each.title for each in chapters_of(edition.text)}
    if len(chapters) > 1:
        return sorted(({0: edition.title} | chapters).items())
    starts = range(0, edition.text.length, _UNDIVIDED)
    return [(tp, f"Part {n}" if starts[1:] else edition.title) for n, tp in enumerate(starts, 1)]


def gathered(
    progress: Progress,
    *,
    editions: Sequence[int],
    pasted: str,
    commentary: str,
    whole_works: bool,
    **options: Any,
) -> Corpus:
    """As the editions now read. Raises `Invalid`."""
    found = Edition.objects.select_related("text", "work").in_bulk(editions)
    if len(found) < len(editions):
        raise Invalid("One of these editions has been removed.")
    chosen, works = [found[pk] for pk in editions], [each.work_id for each in found.values()]
    headings = [[(0, "")] if whole_works else headings_of(each) for each in chosen]
    own = parts_of_paste(pasted, PASTED)
    if len(own) + len(chosen) > MOST_CHAPTERS:
        raise Invalid(f"That has more than {MOST_CHAPTERS:,} chapters.")
    step = 1
    while len(own) + sum(len(each[::step]) for each in headings) > MOST_CHAPTERS:
        step += 1
    total, done = sum(each.text.length for each in chosen), 0

    def passages(stack: Stack) -> Iterator[Passage]:
        nonlocal done
        for passage in Texts([stack]).whole(stack.text, MARKS_USED):
            progress(done := done + len(passage), total)
            yield passage

    def texts() -> Iterator[tuple[Origin, Iterator[Part]]]:
        for edition, some in zip(chosen, headings, strict=True):
            stack = current_stack(edition)
            origin = origin_of(stack, alone=works.count(edition.work_id) == 1)
            titled = [(0, origin.title)] if whole_works else _joined(some, step)
            yield origin, parts_of_edition(passages(stack), titled, Commentary(commentary))
        if own:
            yield Origin(PASTED), iter(own)

    return assembled(texts(), **options)


def _joined(headings: list[tuple[int, str]], step: int) -> list[tuple[int, str]]:
    groups = (headings[first : first + step] for first in range(0, len(headings), step))
    return [(g[0][0], " to ".join(dict.fromkeys([g[0][1], g[-1][1]]))) for g in groups]
