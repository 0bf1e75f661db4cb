"""How far a computed link can be trusted."""

from collections.abc import Sequence

from alignment.engine.differences import Change, Difference
from alignment.engine.pieces import Counterpart
from editions.text.excerpts import Excerpts
from editions.text.likeness import are_alike
from editions.text.span import Span
from editions.text.tokens import NOTES

DOUBTFUL = 0.5
_NEIGHBOUR = 2.0  # tokens' worth of evidence
_PRIOR = 0.5


def confidence(
    row: Span,
    found: Counterpart,
    differences: Sequence[Difference],
    lead: Excerpts,
    other: Excerpts,
) -> float:
    """The evidence for the link as a share of all the evidence. It ranks; it is no probability.

    For it speak the tokens that agree and neighbours that lie beside it in both editions.
    Against it speak the tokens that do not, and a move.
    """
    if found.given:
        return 1.0
    body = lead.without(row, NOTES) or [row]
    agreeing = float(sum(len(f.lead.within(span)) for f in found.fragments for span in body))
    opposing = _PRIOR + (found.moved and found.neighbours < 2)
    for change, ours, theirs in differences:
        if change is Change.MOVE or (ours and not any(map(ours.overlaps, body))):
            continue
        if change in (Change.OTHER, Change.LACUNA) and ours and theirs:
            words = lead.chars(ours.start, ours.end), other.chars(theirs.start, theirs.end)
            akin = change is Change.LACUNA or are_alike(*words)
            agreeing -= min(len(ours), len(theirs)) * (0.5 if akin else 1)
            opposing += 0 if akin else len(ours) / 2
        elif change is not Change.FORM:
            opposing += max(len(ours), len(theirs)) / 2
    support = max(agreeing, 0) + _NEIGHBOUR * found.neighbours
    return round(support / (support + opposing), 2)
