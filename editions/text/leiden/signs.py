"""The signs, and the fields of their payloads."""

from typing import NamedTuple

from editions.text.layers.operations import Payload

KIND = "leiden"  # of the operation
# The one token that a gap, a blank or a symbol without a character has in the base text.
LOST_TOKEN, BLANK_TOKEN, SYMBOL_TOKEN = "□", "␣", "※"
ALTERNATIVES = " ‖ "  # parts several hidden readings in one field


class Field(NamedTuple):
    label: str
    type: type = str  # or int, or bool
    choices: tuple[str, ...] = ()
    longest: int = 200  # characters, or the greatest number


_PLACES = "above below bottom inline interlinear left margin mixed opposite overleaf overstrike"
FIELDS = {
    "cert": Field("Certainty", choices=("high", "medium", "low")),
    "reason": Field("Reason", longest=2000),
    "resp": Field("Editor", longest=1000),
    "state": Field("State", choices=("lost", "illegible", "omitted", "ellipsis", "undefined")),
    "quantity": Field("Length", int, longest=100_000),
    "least": Field("At least", int, longest=100_000),
    "most": Field("At most", int, longest=100_000),
    "approximate": Field("The length is an estimate", bool),
    "unit": Field("Unit", choices=("character", "line", "cm", "mm", "metre")),
    "desc": Field("Description", longest=2000),
    "place": Field("Place", choices=(*_PLACES.split(), "right", "top", "unspecified")),
    "sic": Field("As written", longest=20_000),
    "reg": Field("Regular form", longest=20_000),
    "del": Field("Written before", longest=20_000),
    "am": Field("Mark", longest=2000),
    "name": Field("Name"),
    "value": Field("Value"),
    "tick": Field("It has a numeral mark", bool),
    "text": Field("Remark", longest=20_000),
    "element": Field("Element"),
}
COMMON = ("cert", "reason", "resp")
HIDDEN = ("sic", "reg", "del", "am")  # Leiden text that is no part of the edition's own
_EXTENT = ("quantity", "least", "most", "approximate", "unit", "desc")


class SignType(NamedTuple):
    name: str
    label: str
    example: str
    phrase: str  # completes "Mark “abc” as …"
    fields: tuple[str, ...] = ()  # besides the common ones
    point: bool = False  # it stands between two tokens: after its span, if it has one
    offered: bool = True  # to people; the others only keep what a source says

    @property
    def form(self) -> dict[str, Field]:
        """What to ask of a user, who is the sign's author."""
        return {name: FIELDS[name] for name in (*self.fields, "cert", "reason")}


# Of signs on the same letters, the earlier in this list stands outside.
_ALL = [
    SignType("spelling", "Irregular spelling", "abc", "an irregular spelling", ("reg",)),
    SignType("superfluous", "Superfluous", "{abc}", "written in error"),
    SignType("erased", "Erased", "⟦abc⟧", "erased"),
    SignType("added", "Added", "`abc´", "added", ("place", "del")),
    SignType("understood", "Understood", "(scil. abc)", "understood, but never written"),
    SignType("omitted", "Omitted", "<abc>", "left out by the writer"),
    SignType("restored", "Restored", "[abc]", "lost and restored"),
    SignType("earlier", "Read earlier", "a̲b̲c̲", "read by an earlier editor, and now gone"),
    SignType("number", "Number", "ιβ´", "a number", ("value", "tick")),
    SignType("markup", "Markup", "abc", "markup", ("element",), offered=False),
    SignType("unresolved", "Unresolved abbreviation", "a(- - -)", "an unresolved abbreviation"),
    SignType("correction", "Correction", "⸢abc⸣", "an editor’s correction", ("sic",)),
    SignType("uninterpreted", "Not understood", "ABC", "read, but not understood"),
    SignType("ligature", "Ligature", "a͡b", "a ligature"),
    SignType("abbreviation", "Abbreviation", "a(bc)", "the expansion of an abbreviation"),
    SignType("unclear", "Unclear", "ạḅc̣", "unclear"),
    SignType("gap", "Gap", "[---]", "a gap", ("state", *_EXTENT)),
    SignType("space", "Space", "( vac. )", "a blank space", _EXTENT),
    SignType("symbol", "Symbol", "((·))", "a symbol", ("name",)),
    SignType("word-division", "Word division", "ab¦cd", "a word division", point=True),
    SignType("remark", "Remark", "(sic)", "a remark", ("text",), point=True),
    SignType("block", "Next block", "|", "the edge of a block", ("name",), point=True),
    SignType("hand", "Change of hand", "", "a change of hand", ("name",), point=True),
    SignType("abbreviation-mark", "Abbreviation mark", "", "an abbreviation mark", ("am",), True),
]
SIGNS = {sign.name: sign for sign in _ALL}

# What the sign `markup` can keep, roughly from the outside in.
_ELEMENTS = """l app foreign q quote said date rs orgName persName placeName geogName roleName
    measure term title ref name forename surname addName genName geogFeat settlement region country
    s phr seg w m c pc damage secl retrace mod emph sic reg hi expan fw metamark milestone anchor
    certainty precision ptr addSpan delSpan gb lb pb"""
ELEMENTS = tuple(_ELEMENTS.split())
_RANKS = {name: (rank, 0) for rank, name in enumerate(SIGNS)}
_RANKS |= {name: (_RANKS["markup"][0], rank) for rank, name in enumerate(ELEMENTS)}
_RANKS |= {"l": (-2, 0), "app": (-1, 0)}


def name_of(payload: Payload) -> str:
    """The sign, or the element that it keeps."""
    return str(payload.get("element") or payload["sign"])


def rank_of(payload: Payload) -> tuple[int, int]:
    return _RANKS[name_of(payload)]


def is_known(name: str) -> bool:
    return name in _RANKS
