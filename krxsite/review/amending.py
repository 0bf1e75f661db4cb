"""Leads a proposer back to the edit form, filled in with what they proposed."""

from urllib.parse import urlencode

from editions.layers.models import Proposal
from editions.layers.reading import Texts
from editions.layers.stacks import Stack
from editions.text.layers.kinds import revises
from editions.text.layers.operations import Operation
from editions.text.layers.problems import Invalid
from editions.text.slots import Spot
from editions.text.span import Span
from krxsite.reader.address import Address
from krxsite.reader.edits import LAST, REPLY, SECTION, Edit

_LONGEST = 600  # tokens, which is more than a section has


def amendment_url(proposal: Proposal, current: Stack, pending: list[Operation]) -> str:
    """Nothing if the form cannot hold it, as with a whole layer."""
    if not pending or proposal.submitted_id:
        return ""
    first = max(min(op.first - (op.first == op.last) for op in pending), 0)
    last = min(
        max(op.reach.end - 1 - (op.first < op.last) for op in pending), current.text.length - 1
    )
    if last - first > _LONGEST:
        return ""
    one, edition = pending[0], current.edition
    if all(map(revises, pending)):  # in whole phrases
        phrases = Texts([current]).rows(current.text, Span(first, last + 1)).base_span
        first, last = min(first, phrases.start), max(last, phrases.end - 1)
    edit = Edit(SECTION, current, Spot(first), Spot(last, LAST), "", proposal.author)
    fields = {"reason": proposal.reason, "amend": proposal.pk}
    if all(map(revises, pending)):
        try:
            proposed = Edit(
                SECTION, current.with_layer(proposal.layer), edit.first, edit.last, "", edit.user
            )
            fields |= {"action": SECTION, "text": proposed.shown()["text"]}
        except Invalid:  # it deletes them all
            fields |= {"action": "delete"}
    elif pending[1:] or one.kind not in ("note", "tag"):
        return ""
    else:
        edit.target = one.start.origin if one.start.offset is None else ""
        action = REPLY if edit.target else "comment" if one.kind == "note" else "tag"
        fields |= {"action": action, **one.payload}
    address = Address(edition.work.key, edition).selecting(first)
    return f"{address.path}edit/?{address.query}&{urlencode(edit.parameters | fields)}"
