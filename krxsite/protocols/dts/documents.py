"""Writes a text or a stretch of it as TEI or as plain text, reading it part by part."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from editions.formats.hypereidoc.markup import OPENING, escaped, leaf, tag
from editions.formats.manifest_writer import LANGUAGE
from editions.formats.tei.flat_names import MILESTONES
from editions.text.passage import Passage
from editions.text.printing import plain_text
from editions.text.span import Span
from editions.text.tokens import Kind, Mark, Role, Script
from krxsite.protocols.current import CurrentText, arranged
from krxsite.protocols.dts.describing import resource_title
from krxsite.protocols.units import Unit
from krxsite.protocols.urns import edition_urn
from krxsite.reader.naming import language_of

_WRAPPER = '<dts:wrapper xmlns:dts="https://w3id.org/api/dts#">'
_NOTE = re.compile(f"{Role.NOTE}+")


def as_plain_text(current: CurrentText, pieces: list[Span]) -> Iterator[str]:
    for piece in pieces:
        yield from plain_text(_counted_through(map(current.passage, current.cut(piece))))


def _counted_through(passages: Iterable[Passage]) -> Iterator[Passage]:
    """Each is numbered by itself, and corrections can make it longer or shorter."""
    reached = 0
    for passage in filter(None, passages):
        yield passage.moved_to(reached)
        reached += len(passage)


def as_tei(current: CurrentText, units: Iterable[Unit], *, whole: bool) -> Iterator[str]:
    language = language_of(current.edition)
    attribute = f' xml:lang="{language}"' if LANGUAGE.fullmatch(language) else ""
    yield OPENING + _header(current)
    yield f"\n<text{attribute}><body>" + ("" if whole else _WRAPPER)
    for unit in units:
        yield from _division(current, unit)
    yield ("" if whole else "</dts:wrapper>") + "\n</body></text>\n</TEI>\n"


def _header(current: CurrentText) -> str:
    edition = current.edition
    state = f"Version {current.text.version}, revision {current.stack.current.number}"
    urn = leaf("idno", edition_urn(edition), type="URN")
    parts = [
        tag("titleStmt", tag("title", escaped(resource_title(edition)))),
        tag("editionStmt", leaf("edition", state)),
        tag("publicationStmt", leaf("distributor", "krxsite") + urn),
        tag("sourceDesc", leaf("p", edition.description.text or edition.key)),
    ]
    return tag("teiHeader", tag("fileDesc", "".join(parts)))


def _division(current: CurrentText, unit: Unit) -> Iterator[str]:
    """Its id is its reference. TEI allows no text after a `div`, so a passage is one too."""
    kind = "division" if unit.is_division else "passage"
    yield "\n" + tag("div", id=unit.reference, type=kind, n=current.title_of(unit))[:-2] + ">"
    divided, opens = False, unit.is_division
    for part in arranged(unit.parts, current.pieces(unit.span)):
        if divided := divided or part.is_division:
            yield from _division(current, part)
            continue
        for passage in map(current.passage, current.cut(part.span)):
            blocks = []
            for span in current.paragraphs(passage):
                opens = opens and passage.role(span.start) == Role.HEADING
                content = _content(passage, span, current.text.script)
                blocks.append("\n" + tag("head" if opens else "p", content))
            yield "".join(blocks)
    yield "</div>"


def _content(passage: Passage, block: Span, script: str) -> str:
    milestones: dict[int, str] = {}
    for mark in passage.marks_in(block):
        if mark.kind in MILESTONES and mark.at < block.end:
            milestones[mark.at] = milestones.get(mark.at, "") + _milestone(passage, mark, script)
    roles = passage.roles[block.start - passage.start : block.end - passage.start]
    notes = [(block.start + run.start(), block.start + run.end()) for run in _NOTE.finditer(roles)]
    starts, ends = {start for start, _ in notes}, {end for _, end in notes}
    return "".join(
        milestones.get(start, "")
        + '<note place="inline">' * (start in starts)
        + escaped(passage.text(Span(start, end)))
        + "</note>" * (end in ends)
        for start, end in pairwise(sorted({block.start, *milestones, *starts, *ends, block.end}))
    )


def _milestone(passage: Passage, mark: Mark, script: str) -> str:
    gap = passage.after.get(mark.at - 1, "") + passage.before.get(mark.at, "")
    in_word = script == Script.ALPHABETIC and mark.at > passage.start and " " not in gap
    joins = {"break": "no"} if in_word and mark.kind == Kind.LINE else {}
    return tag(MILESTONES[mark.kind], n=mark.value, **joins)
