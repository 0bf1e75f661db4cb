"""What an operation can say. Each module here is one kind, and is found by being here."""

import pkgutil
import re
from enum import Enum, auto
from functools import cache
from importlib import import_module
from typing import Any, ClassVar

from editions.text.layers.cells import Gap
from editions.text.layers.operations import Operation, Payload
from editions.text.layers.problems import Invalid
from editions.text.succession import Succession
from editions.text.tokens import Script

# XML cannot hold these, so a text with one could never be exported.
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_QUOTE = 24


class Target(Enum):
    SPAN = auto()  # it marks tokens, and any number of operations may mark the same
    TOKENS = auto()  # it puts the payload's `tokens` in their place
    GAP = auto()  # it sets something between two tokens
    WHOLE = auto()  # it holds for the whole text


class OperationKind:
    name: ClassVar[str]  # stored
    target: ClassVar[Target] = Target.SPAN
    fields: ClassVar[tuple[str, ...]] = ()
    placeless: ClassVar[bool] = False  # a mark on no tokens, which is kept at the text's start
    floats: ClassVar[bool] = False  # it is only near its tokens, and so outlives them

    def __init_subclass__(cls) -> None:
        _KINDS[cls.name] = cls()

    def clean(self, payload: Payload, script: Script, length: int) -> dict[str, Any]:
        """The payload as it is stored, for a base of this script and length. Raises `Invalid`."""
        return {}

    def describe(self, operation: Operation) -> str:
        """What it does, as a short sentence without a stop."""
        raise NotImplementedError

    def body(self, payload: Payload) -> str:
        """What it says or puts in, as plain text."""
        return ""

    def carried(self, payload: Payload, succession: Succession) -> Payload:
        """For a kind whose target is the whole text: in a changed source. Raises `Invalid`."""
        return payload

    def fill(self, gap: Gap, payload: Payload) -> None:
        """For a kind whose target is a gap."""
        raise NotImplementedError


_KINDS: dict[str, OperationKind] = {}


@cache
def kinds() -> dict[str, OperationKind]:
    for module in pkgutil.iter_modules(__path__):
        import_module(f"{__name__}.{module.name}")
    return _KINDS


def kind_of(name: str) -> OperationKind:
    if (kind := kinds().get(name)) is None:
        raise Invalid(f"There is no kind “{name[:40]}”. Choose from {', '.join(sorted(kinds()))}.")
    return kind


def revises(operation: Operation) -> bool:
    """It changes the tokens, punctuation or phrases of a text."""
    return kind_of(operation.kind).target in (Target.TOKENS, Target.GAP)


def describe(operation: Operation) -> str:
    return kind_of(operation.kind).describe(operation)


def quoted(text: str) -> str:
    return f"“{text[: _LONGEST_QUOTE - 1]}…”" if len(text) > _LONGEST_QUOTE else f"“{text}”"


def clean_text(value: object, what: str, longest: int, *, required: bool = False) -> str:
    """Users' text, with one kind of line end. `what` begins the message."""
    if not isinstance(value, str):
        raise Invalid(f"{what} must be text.")
    if found := _UNWRITABLE.search(value):
        raise Invalid(f"{what} has the control character U+{ord(found[0]):04X}.")
    text = re.sub("\r\n?", "\n", value)
    if len(text) > longest:
        raise Invalid(f"{what} has {len(text):,} characters, and can have {longest:,}.")
    if required and not text.strip():
        raise Invalid(f"{what} is missing.")
    return text
