"""HypereiDoc's pointers as they are spelled: absolute, internal relative and external relative."""

import re
from typing import NamedTuple
from urllib.parse import unquote

from editions.text.layers.points import Side
from editions.text.layers.problems import Invalid

MILESTONES = ("pb", "cb", "lb")
_FUNCTIONS = {Side.LEFT: "left", Side.BEFORE: "left", Side.RIGHT: "right", Side.AFTER: "right"}
_NUMBER = r"\[([0-9]{1,9})\]"
_LITERAL = r"""(?:'([^']*)'|"([^"]*)")"""
_SPACE_OR_LITERAL = re.compile(r"""\s+|('[^']*'|"[^"]*")""")
_SCHEME = re.compile(r"(?:(left|right)\()?xpointer\((.*)\)(?(1)\))")
# The paper leaves out @ and *.
_STEP = re.compile(rf"(?://|/following::)(?:tei:)?([pcl]b)(?:\[@?n={_LITERAL}\])?(?:{_NUMBER})?")
_COUNT = re.compile(rf"/(?:following|descendant)::text\(\)\[1\]/point\(\){_NUMBER}")
_RELATIVE = re.compile(rf"//\*?\[@?xml:id={_LITERAL}\](?://text\(\)/point\(\){_NUMBER})?")
_BODY = "//body"


class Step(NamedTuple):
    tag: str
    label: str | None = None  # None: whatever its label
    nth: int | None = None  # from 1; None: the only one

    def __str__(self) -> str:
        label = "" if self.label is None else f"[@n='{self.label}']"
        return self.tag + label + ("" if self.nth is None else f"[{self.nth}]")


class Pointer(NamedTuple):
    file: str  # nothing for the layer's own
    character: int | None  # a gap; None for an annotation as a whole
    side: Side = Side.EITHER
    annotation: str = ""
    steps: tuple[Step, ...] = ()

    def __str__(self) -> str:
        count = f"point()[{self.character}]"
        if self.annotation:
            path = f"//*[@xml:id='{self.annotation}']"
            path += "" if self.character is None else f"//text()/{count}"
        elif self.steps:
            path = f"//{'/following::'.join(map(str, self.steps))}/following::text()[1]/{count}"
        else:
            path = f"{_BODY}/descendant::text()[1]/{count}"
        scheme = f"xpointer({path})"
        return f"{self.file}#{f'{_FUNCTIONS[self.side]}({scheme})' if self.side else scheme}"


def parse_pointer(written: str) -> Pointer:
    """Raises `Invalid`."""
    file, _, fragment = written.strip().partition("#")
    file = unquote(file)
    fragment = _SPACE_OR_LITERAL.sub(r"\1", unquote(fragment).replace("‘", "'").replace("’", "'"))
    if re.fullmatch(r"[\w.-]+", fragment):
        return Pointer(file, None, annotation=fragment)
    if scheme := _SCHEME.fullmatch(fragment):
        function, path = scheme.groups()
        side = {"left": Side.LEFT, "right": Side.RIGHT}.get(function, Side.EITHER)
        if (relative := _RELATIVE.fullmatch(path)) and (id := relative[1] or relative[2]):
            if relative[3]:
                return Pointer(file, int(relative[3]), side, id)
            whole = {Side.LEFT: Side.BEFORE, Side.RIGHT: Side.AFTER}.get(side, side)
            return Pointer(file, None, whole, id)
        steps, done = [], len(_BODY) if path.startswith(_BODY) else 0
        while step := _STEP.match(path, done):
            label = step[3] if step[2] is None else step[2]
            steps.append(Step(step[1], label, int(step[4]) if step[4] else None))
            done = step.end()
        if done and (count := _COUNT.fullmatch(path, done)):
            return Pointer(file, int(count[1]), side, steps=tuple(steps))
    raise Invalid(
        f"“{written[:200]}” is no pointer, such as "
        "BASE#xpointer(//pb[@n='1a']/following::lb[@n='2']/following::text()[1]/point()[3]) "
        "or #xpointer(//*[@xml:id='b1']//text()/point()[2])."
    )
