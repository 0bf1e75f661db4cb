"""Drafts Leiden signs on a selection: one at a time, or from typed Leiden text."""

from editions.layers.drafting import Draft, Selection, draft_of
from editions.layers.marks import marks_on
from editions.layers.reading import Texts
from editions.layers.stacks import Stack
from editions.layers.weaving import weave_around
from editions.library.models import User
from editions.text.layers.chain import living
from editions.text.layers.editing import Editor
from editions.text.layers.kinds import clean_text
from editions.text.layers.operations import LONGEST_REACH, Operation, Payload
from editions.text.layers.problems import Invalid
from editions.text.leiden.notation import PLACEHOLDERS, has_numeral_mark
from editions.text.leiden.parsing import parse_leiden
from editions.text.leiden.placing import Sign, shown_in, signs_among
from editions.text.leiden.printing import can_be_typed, lines_of
from editions.text.leiden.retyping import Signer, Speller, scanned
from editions.text.leiden.signs import KIND
from editions.text.passage import Passage
from editions.text.span import Span


def signs_on(selection: Selection) -> list[Sign]:
    """Those that stand on some of it, each with its operation."""
    return [sign for sign in _read(selection)[1] if sign.name != "markup"]


def as_leiden(selection: Selection) -> str:
    """A line for each of the source's. A sign that reaches beyond it is closed at its edge."""
    return _typed_form(selection, *_read(selection))


def with_sign(selection: Selection, payload: Payload) -> Draft:
    """On its tokens. A gap or a space stands after them, unless they are lost characters."""
    letters = selection.letters
    placeholders = PLACEHOLDERS.issuperset(letter.text for letter in letters)
    if placeholders or payload.get("sign") not in ("gap", "space"):
        return selection.marked(KIND, payload)
    editor = Editor(selection.weave, selection.author)
    editor.add(KIND, letters[-1].end, letters[-1].end, payload)
    return Draft(selection.stack, editor.operations)


def without_sign(stack: Stack, sign: Operation, user: User, reason: str = "") -> Draft:
    """Whichever layer has it."""
    if sign.kind != KIND or "sign" not in sign.payload:
        raise Invalid("That is no Leiden sign.")
    payload = {"replaces": sign.id, "reason": reason}
    removal = Operation(KIND, sign.start, sign.end, payload, author=user.get_username())
    return draft_of(stack, [removal])


def retyped_as_leiden(selection: Selection, typed: str) -> Draft:
    """What makes `as_leiden` give the typed text. Raises `Invalid`, with line and column."""
    typed = clean_text(typed, "The text", 16 * LONGEST_REACH).strip("\n")
    text, signs = _read(selection)
    present = _typed_form(selection, text, signs)
    if typed.strip() == present.strip():
        return Draft(selection.stack)
    old = scanned(text)
    symbols = {sign.span.start - text.start for sign in signs if sign.name == "symbol"}
    known = [token for index, token in enumerate(old.tokens) if index not in symbols]
    wanted = parse_leiden(typed, selection.weave.base.script, known)
    if not wanted.text:
        return selection.deleted()
    new = scanned(wanted.text)
    # The spaces at its ends cannot be seen, and so are not typed.
    new.gaps[0] = old.gaps[0].removesuffix(old.gaps[0].lstrip(" ")) + new.gaps[0]
    new.gaps[-1] += old.gaps[-1].removeprefix(old.gaps[-1].rstrip(" "))
    speller = Speller(selection.weave, selection.author)
    made = speller.respell(selection.letters, old, new)
    # Woven anew, for marks are laid last: only then do they cover what they will.
    standing = [sign.operation for sign in signs if sign.operation and _shows(text, sign)]
    span = Span(selection.start.tp, selection.end.tp + 1).within(selection.stack.text.span)
    weave = weave_around(selection.stack, [span], [*speller.operations, *standing])
    found = {(a.origin, a.index): a for a in living(weave.cells(span.start, span.end))}
    editor = Editor(weave, selection.author)
    Signer(editor, [found[a.origin, a.index] for a in made]).resign(standing, wanted.signs)
    return Draft(selection.stack, [*speller.operations, *editor.operations])


def _read(selection: Selection) -> tuple[Passage, list[Sign]]:
    stack = selection.stack
    texts = Texts([stack])
    around = Span(selection.start.tp, selection.end.tp + 1).widened(1).within(stack.text.span)
    passage = texts.passage(stack.text, around)
    start = passage.numbering.position(*selection.start)
    text = passage.slice(Span(start, start + len(selection.letters)))
    marks = marks_on(texts, {stack: (passage.numbering, [text.span])})[stack]
    return text, [sign for sign in signs_among(marks) if shown_in(text, sign)]


def _shows(text: Passage, sign: Sign) -> bool:
    if sign.name == "number":
        marked = has_numeral_mark(sign.payload, text.text(sign.span))
        return marked and sign.span.end <= text.end
    if sign.name == "ligature":
        return len(sign.span.within(text.span)) > 1
    return can_be_typed(sign)


def _typed_form(selection: Selection, text: Passage, signs: list[Sign]) -> str:
    cut = [sign._replace(span=sign.span.within(text.span)) for sign in signs if _shows(text, sign)]
    lines = lines_of(text, cut, selection.weave.base.script, exact=True)
    return "\n".join(line.text for line in lines if line.text)
