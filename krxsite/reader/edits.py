"""What the edit form's fields mean: a selection, and what is to be done with it."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, replace
from typing import Any

from django.core.exceptions import BadRequest
from django.http import QueryDict

from editions.layers.appending import Superseded
from editions.layers.drafting import Draft, Selection, draft_of
from editions.layers.entries import held_as
from editions.layers.stacks import Stack, parse_choice, stack_of
from editions.library.models import Edition, User
from editions.text.layers.editing import Opening
from editions.text.layers.operations import Operation
from editions.text.layers.points import Point, Side
from editions.text.layers.problems import Invalid
from editions.text.slots import Spot
from krxsite.reader import entry_form, sign_form
from krxsite.reader.address import number_in, spot_in

ACTIONS = ("correct", "insert", "delete", "punctuate", "tag", "comment", "variant", "sign")
SECTION, REPLY = "section", "reply"
# As a rank: whichever token is the last in its slot.
LAST = 999_999


@dataclass
class Edit:
    """The spots count in the text that the user saw, however it has changed since."""

    action: str
    stack: Stack
    first: Spot
    last: Spot
    target: str  # the operation that a reply is on
    user: User
    replacing: str = ""  # the apparatus entry that a variant takes the place of
    warning: str = ""  # of the last draft

    @classmethod
    def parse(cls, edition: Edition, query: QueryDict, user: User) -> "Edit":
        action = query.get("action") or ACTIONS[0]
        if action not in (*ACTIONS, SECTION, REPLY):
            raise BadRequest(f"action must be one of {', '.join(ACTIONS)}, {SECTION}, {REPLY}.")
        first = spot_in(query, "from") or Spot(0)
        stack = stack_of(copy(edition), user, parse_choice(query.get("seen", "")))
        if number_in(query, "version") not in (None, stack.text.version):
            raise Superseded(f"{edition} was loaded from a changed source. Select its text anew.")
        last, replacing = spot_in(query, "to") or first, query.get("replacing", "")
        return cls(action, stack, first, last, query.get("on", ""), user, replacing)

    @property
    def parameters(self) -> dict[str, str]:
        """All but the action."""
        place: dict[str, object]
        place = {"on": self.target} if self.target else {"from": self.first, "to": self.last}
        place |= {"replacing": self.replacing} if self.replacing else {}
        seen = {"of": self.stack.edition, "seen": self.stack, "version": self.stack.text.version}
        return {name: str(value) for name, value in (seen | place).items()}

    def selection(self) -> Selection:
        return Selection(self.stack, self.first, Spot(self.last.tp, self.last.rank + 1), self.user)

    def shown(self) -> dict[str, Any]:
        """What the form shows of the text."""
        if self.action == REPLY:
            held = held_as(self.stack, [self.target.replace("\0", "")])
            if not held:
                raise Invalid("That annotation has been withdrawn.")
            return {"about": held[0].operation}
        selection = self.selection()
        gap = Opening.following(selection.letters[-1])
        before, after = selection.surroundings()
        text = selection.text(lines=self.action == SECTION)
        lead, words, trail = selection.parts()
        shown = {
            "before": before + lead,
            "words": words,
            "after": trail + after,
            "text": {SECTION: text, "correct": words}.get(self.action, ""),
            "marks": gap.after + gap.before,
            "divides": gap.divides,
        }
        if self.action == "variant":
            return shown | entry_form.shown(selection, self.replacing)
        return shown | sign_form.shown(selection) if self.action == "sign" else shown

    def draft(self, form: QueryDict) -> Draft:
        text = form.get("text", "")
        if self.action == REPLY:
            span = Point(None, Side.BEFORE, self.target), Point(None, Side.AFTER, self.target)
            note = Operation("note", *span, {"text": text}, author=self.user.get_username())
            return draft_of(self.stack, [note])
        selection = self.selection()
        if self.action == "variant":
            author = self.user.get_username()
            draft, self.warning = entry_form.draft(selection, author, self.replacing, form)
            return draft
        makers: dict[str, Callable[[], Draft]] = {
            "correct": lambda: selection.reworded(text),
            "insert": lambda: selection.extended(text, before=form.get("side") == "before"),
            "delete": selection.deleted,
            "punctuate": lambda: selection.punctuated(
                form.get("marks", ""), divides="divides" in form
            ),
            "tag": lambda: selection.marked(
                "tag", {"type": form.get("type"), "value": form.get("value", "")}
            ),
            "comment": lambda: selection.marked("note", {"text": text}),
            "sign": lambda: sign_form.draft(selection, self.user, form),
            SECTION: lambda: selection.retyped(text, lines=True),
        }
        return makers[self.action]()

    def renewed(self) -> "Edit | None":
        """The same place in the text as it is now, if anything is left of it."""
        latest = {
            pin.layer.pk: None if pin.number or pin.layer.is_current else 0
            for pin in self.stack.pins
        }
        stack = stack_of(copy(self.stack.edition), self.user, latest)
        first, last = Spot(self.first.tp), Spot(self.last.tp, LAST)
        edit = replace(self, stack=stack, first=first, last=last)
        try:
            edit.shown()
        except Invalid:
            return None
        return edit
