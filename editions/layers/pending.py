"""Where undecided proposals would change a passage, for those who may see them."""

from collections.abc import Mapping

from editions.layers.entries import held_in
from editions.layers.models import Layer, Proposal
from editions.layers.placing import Placed
from editions.layers.stacks import Pin, Stack
from editions.library.models import User
from editions.text.layers.kinds import Target, kind_of
from editions.text.slots import Numbering
from editions.text.span import Span

_MOST_PROPOSALS = 100


def proposed_on(
    user: User, wanted: Mapping[Stack, tuple[Numbering, list[Span]]]
) -> dict[Stack, list[Placed]]:
    """The latest proposals' operations, each placed by the base tokens that it reaches over."""
    if not user.pk:
        return {}
    proposals = Proposal.objects.visible_to(user).undecided()
    proposals = proposals.filter(layer__edition__in=[stack.edition for stack in wanted])
    # One that is approved in part would show what is approved as well.
    latest = proposals.filter(revisions=None).select_related(None).select_related("layer")
    layers: list[Layer] = [each.layer for each in latest.order_by("-pk")[:_MOST_PROPOSALS]]
    found: dict[Stack, list[Placed]] = {}
    for stack, (numbering, spans) in wanted.items():
        pins = [Pin(layer, layer.head) for layer in layers if layer.edition_id == stack.edition.pk]
        query = [(stack.text, pins, list(map(numbering.base, spans)))]
        placed = [
            Placed(numbering.span(Span(each.operation.first, each.operation.last)), *each)
            for marks in (False, True)
            for each in held_in(query, marks=marks)
            if kind_of(each.operation.kind).target is not Target.WHOLE
        ]
        found[stack] = [each for each in placed if any(map(each.touches, spans))]
    return found
