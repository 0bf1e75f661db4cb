"""Writes flat TEI: one file with a text and all that its chosen layers say."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from editions.formats.frozen import Frozen
from editions.formats.hypereidoc.markup import OPENING, tag
from editions.formats.manifest_writer import LANGUAGE
from editions.formats.problems import Warnings
from editions.formats.tei.flat_header import Header
from editions.formats.tei.flat_marks import MarkWriter
from editions.formats.tei.flat_names import CONTINUED, LEVEL, MILESTONES, ROLE_TAGS, as_word
from editions.text.layers.kinds.ordering import Leaf
from editions.text.tokens import Kind, Mark, Role, Script

_BLOCKS = (Kind.PARAGRAPH, Kind.HEADING)
_NO_TAGS = "", ""


def write_tei(frozen: Frozen, warnings: Warnings) -> Iterable[str]:
    """It can say all that a text has, and so has no warnings to give."""
    header = Header(frozen)
    writer = _BodyWriter(frozen, header)
    body, marks = "".join(writer.body()), writer.marks
    language = f' xml:lang="{frozen.language}"' if LANGUAGE.fullmatch(frozen.language) else ""
    back = _division("apparatus", "listApp", marks.entries) + _division("notes", "ab", marks.notes)
    text = f"<body>{body}\n</body>\n{back and tag('back', back)}"
    return [OPENING, header.xml(), f"<text{language}>{text}</text>\n</TEI>\n"]


def _division(name: str, container: str, parts: list[str]) -> str:
    listed = "".join(f"{part}\n" for part in parts)
    return listed and tag("div", tag(container, f"\n{listed}"), type=name)


class _BodyWriter:
    def __init__(self, frozen: Frozen, header: Header) -> None:
        self.frozen, self.text = frozen, frozen.text
        self.milestones: dict[int, list[Mark]] = defaultdict(list)
        for mark in self.text.marks:
            # The source's footnotes are in their layer.
            if mark.kind != Kind.FOOTNOTE:
                self.milestones[mark.at].append(mark)
        roles = self.text.roles
        cuts = {run.end() for run in re.finditer(r"(.)\1*", roles)}
        cuts |= {leaf.span.start for leaf in frozen.leaves}
        cuts |= {at for at, marks in self.milestones.items() if self.is_cut(at, marks)}
        self.marks = MarkWriter(frozen, header, sorted(cuts), [*cuts, *self.milestones])
        self.levels: list[int] = []  # of the divisions that are open
        self.block = self.role = ""

    def is_cut(self, at: int, marks: list[Mark]) -> bool:
        in_verse = self.text.roles[at : at + 1] == Role.VERSE
        return any(m.kind in _BLOCKS or (in_verse and m.kind == Kind.PHRASE) for m in marks)

    def body(self) -> Iterator[str]:
        for leaf in self.frozen.leaves:
            yield from self.leaf(leaf)
        yield self.end_role()
        yield from (
            self.milestone(m) for m in self.milestones[self.text.end] if m.kind not in _BLOCKS
        )
        yield (self.end_block() or "<ab/>") + "</div>" * len(self.levels)

    def leaf(self, leaf: Leaf) -> Iterator[str]:
        text, marks = self.text, self.marks
        for token in text.tokens(leaf.span):
            tp = token.tp
            found = self.milestones.get(tp, [])
            if tp == leaf.span.start and leaf.name:
                named = (Kind.PAGE, Kind.HEADING)
                found = [m._replace(value=leaf.name) if m.kind in named else m for m in found]
            if found or token.role != self.role:
                yield from self.turn(tp, token.role, found)
            if token.before:
                yield marks.punctuation(token.before)
            if tp in marks.starts:
                yield f'<anchor xml:id="s{tp}"/>'
            written = marks.instead.get(tp) or marks.token(token.text, token.extras)
            yield marks.opening.get(tp, "") + written + marks.closing.get(tp, "")
            if tp in marks.ends:
                yield f'<anchor xml:id="e{tp}"/>'
            if token.after:
                yield marks.punctuation(token.after)

    def turn(self, tp: int, role: str, found: list[Mark]) -> Iterator[str]:
        """All that stands between one token's punctuation and the next one's."""
        headings = [mark for mark in found if mark.kind == Kind.HEADING]
        paragraph = next((mark for mark in found if mark.kind == Kind.PARAGRAPH), None)
        leaves_head = self.block == "head" and role not in (Role.HEADING, Role.NOTE)
        if role != self.role or self.is_cut(tp, found):
            yield self.end_role()
        if headings or paragraph or leaves_head or not self.block:
            yield self.end_block()
            yield from map(self.division, headings)
            self.block = "head" if headings and role == Role.HEADING else "p" if paragraph else "ab"
            source = as_word(paragraph.ref) if paragraph else ""
            continued = CONTINUED * (self.block == "head" and not paragraph)
            yield "\n" + tag(self.block, source=source, rend=continued)[:-2] + ">"
        yield from (self.milestone(mark) for mark in found if mark.kind not in _BLOCKS)
        if not self.role:
            self.role = role
            yield self.role_tags()[0]

    def division(self, heading: Mark) -> str:
        ended = sum(level >= heading.size for level in self.levels)
        self.levels[len(self.levels) - ended :] = [heading.size]
        about = {"type": f"{LEVEL}{heading.size}", "n": heading.value}
        return "</div>" * ended + "\n" + tag("div", **about, source=as_word(heading.ref))[:-2] + ">"

    def role_tags(self) -> tuple[str, str]:
        in_head = self.block == "head" and self.role == Role.HEADING
        return _NO_TAGS if in_head else ROLE_TAGS.get(self.role, _NO_TAGS)

    def end_role(self) -> str:
        closing, self.role = self.role_tags()[1], ""
        return closing

    def end_block(self) -> str:
        closing, self.block = self.block and f"</{self.block}>", ""
        return closing

    def milestone(self, mark: Mark) -> str:
        name = MILESTONES.get(mark.kind, "milestone")
        said = {"n": mark.value, "source": as_word(mark.ref), "ed": as_word(mark.ed)}
        said |= {"unit": mark.kind * (name == "milestone"), "rend": str(mark.size or "")}
        if name != "lb":
            return tag(name, **said)
        gap = self.text.after.get(mark.at - 1, "") + self.text.before.get(mark.at, "")
        in_word = self.frozen.script is Script.ALPHABETIC and 0 < mark.at < self.text.end
        if in_word and " " not in gap:
            return tag(name, **said, **{"break": "no"})
        # A newline here is only layout, where it does not stand for a space.
        laid_out = (
            self.frozen.script is Script.HAN or self.text.after.get(mark.at - 1, "")[-1:] == " "
        )
        return "\n" * laid_out + tag(name, **said)
