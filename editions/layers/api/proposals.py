"""The REST resources for making proposals and reading them."""

from functools import partial
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from editions.layers.api.drafts import EditSerializer, MintedSerializer, read_edit
from editions.layers.api.errors import ClashSerializer
from editions.layers.api.forms import Form, Prose
from editions.layers.api.presenting import (
    ChangePageSerializer,
    OperationSerializer,
    present_changes,
)
from editions.layers.api.records import (
    OutcomeSerializer,
    ProposalSerializer,
    present_outcome,
    present_proposals,
)
from editions.layers.api.resource import PAGE, EditionQuery, Resource, in_edition
from editions.layers.entries import state_of
from editions.layers.models import Proposal
from editions.layers.proposing import amend, contribute, submit
from editions.layers.reviewing import approved_of, pending_of
from editions.layers.stacks import as_made, current_stack
from editions.library.models import User
from editions.text.layers.grouping import Group, grouped


class ProposalQuery(EditionQuery):
    state = serializers.ChoiceField(Proposal.State.choices, required=False)
    author = serializers.CharField(required=False, max_length=150, help_text="A user's name.")


class SubmissionSerializer(Form):
    reason = Prose()


class ContributionSerializer(OutcomeSerializer, MintedSerializer):
    pass


class ProposedOperationSerializer(OperationSerializer):
    approved = serializers.BooleanField()


class ProposalDetailSerializer(ProposalSerializer):
    operations = ProposedOperationSerializer(many=True, help_text="Those of this page of changes.")
    changes = ChangePageSerializer(help_text="What awaits a decision is in the current text.")


def _created(outcome: dict[str, Any]) -> Response:
    made = outcome["proposal"] or outcome["revision"]
    return Response(outcome, status=201, headers={"Location": made["url"]})


class Proposals(Resource):
    """Your proposals and those for works that you edit, the oldest first."""

    @extend_schema(parameters=[ProposalQuery], responses=ProposalSerializer(many=True))
    def get(self, request: Request) -> Response:
        query = self.query(ProposalQuery)
        proposals = in_edition(self.proposals(), "layer__edition", query)
        if "state" in query:
            proposals = proposals.filter(state=query["state"])
        if "author" in query:
            proposals = proposals.filter(author__username=query["author"])
        return Response(self.page(proposals, partial(present_proposals, request)))


class Propose(Resource):
    """Proposes a change to the current text. In an open work, it is made at once."""

    @extend_schema(
        request=EditSerializer, responses={201: ContributionSerializer, 409: ClashSerializer}
    )
    def post(self, request: Request, **_: str) -> Response:
        edition, given = self.find_edition(), self.body(EditSerializer)
        edit = read_edit(given, edition, request.user)
        made = contribute(edit.draft, user=request.user, reason=given["reason"])
        return _created(present_outcome(request, made) | edit.minted)


class Submit(Resource):
    """Proposes your layer as it now stands. If it awaits a decision, that proposal is amended."""

    @extend_schema(
        request=SubmissionSerializer, responses={201: OutcomeSerializer, 409: ClashSerializer}
    )
    def post(self, request: Request, pk: int) -> Response:
        layer, given = self.find_layer(pk), self.body(SubmissionSerializer)
        return _created(present_outcome(request, submit(layer, user=request.user, **given)))


class Amend(Resource):
    """Puts another edit in the place of all that you have proposed."""

    @extend_schema(
        request=EditSerializer, responses={200: ContributionSerializer, 409: ClashSerializer}
    )
    def post(self, request: Request, pk: int) -> Response:
        proposal, given = self.find_proposal(pk), self.body(EditSerializer)
        edit = read_edit(given, proposal.layer.edition, request.user)
        amend(proposal, edit.draft, user=request.user, reason=given["reason"])
        return Response(present_outcome(request, proposal) | edit.minted)


class OneProposal(Resource):
    """One proposal, with its operations in their context: first those that await a decision."""

    @extend_schema(parameters=PAGE, responses=ProposalDetailSerializer)
    def get(self, request: Request, pk: int) -> Response:
        proposal = self.find_proposal(pk)
        proposed = _Proposed(proposal, request.user)
        changes = self.page([*proposed.pending, *proposed.decided], proposed.present)
        operations = [
            operation | {"approved": operation["id"] in proposed.approved}
            for change in changes["results"]
            for operation in change["added"]
        ]
        (data,) = present_proposals(request, [proposal])
        return Response(data | {"operations": operations, "changes": changes})


class _Proposed:
    """What is decided is shown in the text of its time, where it still makes a difference."""

    def __init__(self, proposal: Proposal, user: User) -> None:
        layer = proposal.layer
        self.now = current_stack(layer.edition)
        self.then = as_made(layer, user).with_layer(layer, 0)
        pending = pending_of(proposal, self.now) if proposal.is_undecided else []
        self._waiting = {operation.id for operation in pending}
        standing = state_of(layer, self.then.text).standing
        decided = {id: each for id, each in standing.items() if id not in self._waiting}
        self.pending, self.decided = grouped(pending), grouped(list(decided.values()))
        # Another proposal may have brought some of the same operations into the text.
        all_in = proposal.is_undecided or proposal.state == Proposal.State.APPROVED
        self.approved = set(decided) if all_in else approved_of(proposal)

    def present(self, groups: list[Group]) -> list[Any]:
        count = sum(group.added[0].id in self._waiting for group in groups)
        return [
            *present_changes(self.now, self.pending, groups[:count]),
            *present_changes(self.then, self.decided, groups[count:]),
        ]
