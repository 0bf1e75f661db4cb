"""The kinds of article and their fields. Forms, the API, history and loading all go by this."""

from collections.abc import Mapping
from enum import Enum, StrEnum, auto
from typing import Any, NamedTuple

from editions.text.keys import keys_of
from editions.text.layers.kinds import clean_text
from editions.text.layers.problems import Invalid
from editions.text.layers.provenance import clean_key

LONGEST_LINE, LONGEST_PROSE, LONGEST_WORD = 200, 100_000, 50
MOST_ROWS = 1000
Data = dict[str, Any]


class Kind(StrEnum):
    CONCEPT = "concept"
    WORD = "word"
    SENSE = "sense"  # TLS's syntactic word
    FUNCTION = "function"
    FEATURE = "feature"
    DEVICE = "device"
    RELATION = "relation"


class Shape(Enum):
    LINE = auto()
    PROSE = auto()
    KEY = auto()  # of another article
    KEYS = auto()
    ROWS = auto()


class Field(NamedTuple):
    name: str
    label: str
    shape: Shape
    required: bool = False
    to: Kind | None = None  # what its keys name
    columns: tuple[str, ...] = ()
    hint: str = ""
    offered: bool = True  # in the form; the others are kept for writing TLS's files back

    @property
    def empty(self) -> Any:
        return [] if self.shape in (Shape.KEYS, Shape.ROWS) else ""


TITLES = {
    Kind.CONCEPT: "concept",
    Kind.WORD: "word",
    Kind.SENSE: "sense",
    Kind.FUNCTION: "syntactic function",
    Kind.FEATURE: "semantic feature",
    Kind.DEVICE: "rhetorical device",
    Kind.RELATION: "relation",
}
PLURALS = {f"{kind}s": kind for kind in Kind}  # as addresses have them
NAMED = (Kind.CONCEPT, Kind.FUNCTION, Kind.FEATURE, Kind.DEVICE)
HIERARCHIES = ("kind_of", "part_of")
RELATIONS = ("antonym", "converse", "epithet", "synonym", "contrast", "associated")

_SOURCES = Field(
    "sources", "Sources", Shape.ROWS, columns=("reference", "title", "pages", "note", "id", "unit")
)


def _named(kind: Kind, *own: Field) -> tuple[Field, ...]:
    return (
        Field("name", "Name", Shape.LINE, required=True),
        Field("definition", "Definition", Shape.PROSE),
        Field("kind_of", "A kind of", Shape.KEYS, to=kind),
        *own,
        Field("see_also", "See also", Shape.KEYS, to=kind),
        Field("labels", "In other languages", Shape.ROWS, columns=("language", "text")),
        Field("other_names", "Other names", Shape.ROWS, columns=("text",)),
        Field("notes", "Notes", Shape.ROWS, columns=("type", "note")),
        _SOURCES,
        Field("pointers", "Pointers", Shape.ROWS, columns=("type", "text", "id"), offered=False),
        Field("credits", "Credits", Shape.ROWS, columns=("part", "author", "date"), offered=False),
    )


FIELDS: dict[Kind, tuple[Field, ...]] = {
    Kind.CONCEPT: _named(
        Kind.CONCEPT,
        Field("part_of", "A part of", Shape.KEYS, to=Kind.CONCEPT),
        Field("opposite_of", "The opposite of", Shape.KEYS, to=Kind.CONCEPT),
        Field("contrast", "Synonym contrast", Shape.PROSE, hint="How its words differ."),
    ),
    Kind.WORD: (
        Field("concept", "Concept", Shape.KEY, required=True, to=Kind.CONCEPT),
        Field(
            "forms",
            "Spellings and readings",
            Shape.ROWS,
            required=True,
            columns=("written", "pinyin", "middle", "old", "id"),
            hint="The usual one first. Middle and old are Middle and Old Chinese.",
        ),
        Field("discussion", "Discussion", Shape.PROSE),
        Field("headword", "Headword", Shape.LINE, offered=False),
        Field("headword_id", "The headword’s id", Shape.LINE, offered=False),
        Field("credits", "Credits", Shape.ROWS, columns=("part", "author", "date"), offered=False),
    ),
    Kind.SENSE: (
        Field("word", "Word", Shape.KEY, required=True, to=Kind.WORD),
        Field("gloss", "Gloss", Shape.PROSE, required=True),
        Field("function", "Syntactic function", Shape.KEY, to=Kind.FUNCTION),
        Field("feature", "Semantic feature", Shape.KEY, to=Kind.FEATURE),
        Field("part_of_speech", "Part of speech", Shape.LINE, hint="N, V or P."),
        Field("usage", "Usage", Shape.ROWS, columns=("type", "value")),
        Field("credits", "Credits", Shape.ROWS, columns=("part", "author", "date"), offered=False),
    ),
    Kind.FUNCTION: _named(Kind.FUNCTION),
    Kind.FEATURE: _named(Kind.FEATURE),
    Kind.DEVICE: _named(Kind.DEVICE),
    Kind.RELATION: (
        Field("type", "Relation", Shape.LINE, required=True, hint=f"{', '.join(RELATIONS)}, …"),
        Field("left", "First word", Shape.KEY, required=True, to=Kind.WORD),
        Field("right", "Second word", Shape.KEY, required=True, to=Kind.WORD),
        Field(
            "examples",
            "Examples",
            Shape.ROWS,
            columns=("work", "text", "id", "segment", "offset", "length", "side"),
        ),
        _SOURCES,
    ),
}
# Of rows. They too are only kept for TLS.
UNOFFERED_COLUMNS = ("id", "unit", "segment", "offset", "length", "side")


def field_of(kind: Kind, name: str) -> Field:
    if (found := next((each for each in FIELDS[kind] if each.name == name), None)) is None:
        raise Invalid(f"A {TITLES[kind]} has no field “{name[:40]}”.")
    return found


def blank(kind: Kind) -> Data:
    return {field.name: field.empty for field in FIELDS[kind]}


def cleaned(kind: Kind, given: Mapping[str, Any], *, strict: bool = True) -> Data:
    """Just the fields that are given. What is loaded is not `strict`, and may lack anything."""
    data = {}
    for name, value in given.items():
        field = field_of(kind, name)
        data[name] = _cleaned(field, value)
        if strict and field.required and not data[name]:
            raise Invalid(f"{field.label}: this is missing.")
    for form in data.get("forms", ()):
        if len(form["written"]) > LONGEST_WORD:
            raise Invalid(f"A spelling can have {LONGEST_WORD} characters.")
    if strict and "forms" in data and not keys_of(data["forms"][0]["written"]):
        raise Invalid("Say how the word is written.")
    return data


def _cleaned(field: Field, value: object) -> Any:
    if field.shape is Shape.LINE:
        return " ".join(clean_text(value, field.label, LONGEST_LINE).split())
    if field.shape is Shape.PROSE:
        return clean_text(value, field.label, LONGEST_PROSE).strip()
    if field.shape is Shape.KEY:
        return clean_key(value, field.label) if value else ""
    if not isinstance(value, list) or len(value) > MOST_ROWS:
        raise Invalid(f"{field.label} must be a list of at most {MOST_ROWS:,}.")
    if field.shape is Shape.KEYS:
        return list(dict.fromkeys(clean_key(each, field.label) for each in value))
    return [row for each in value if any((row := _row(field, each)).values())]


def _row(field: Field, given: object) -> dict[str, str]:
    if not isinstance(given, dict) or given.keys() - set(field.columns):
        raise Invalid(f"{field.label}: each has {', '.join(field.columns)}.")
    return {
        column: clean_text(given.get(column, ""), field.label, LONGEST_PROSE).strip()
        for column in field.columns
    }


def keys_in(kind: Kind, data: Mapping[str, Any]) -> list[tuple[Field, str]]:
    """The other articles that some fields name."""
    return [
        (field, key)
        for field in FIELDS[kind]
        if field.to and (value := data.get(field.name))
        for key in (value if field.shape is Shape.KEYS else [value])
    ]


def spellings_in(data: Mapping[str, Any]) -> list[str]:
    return list(dict.fromkeys(form["written"] for form in data["forms"] if form["written"]))


def name_of(kind: Kind, data: Mapping[str, Any]) -> str:
    """A sense has none of its own."""
    if kind is Kind.WORD:
        return " / ".join(spellings_in(data))[:LONGEST_LINE]
    return str(data.get("name") or data.get("type", ""))


def summary_of(kind: Kind, data: Mapping[str, Any]) -> str:
    """What stands beside its name in a list: a gloss, a definition or a word's readings."""
    if kind is Kind.WORD:
        return " / ".join(dict.fromkeys(form["pinyin"] for form in data["forms"] if form["pinyin"]))
    return " ".join((data.get("gloss") or data.get("definition", "")).split())
