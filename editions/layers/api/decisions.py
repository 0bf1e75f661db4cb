"""The REST resources that decide a proposal."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from editions.layers.api.errors import ClashSerializer
from editions.layers.api.forms import Form, Number, OperationIds, Prose
from editions.layers.api.records import OutcomeSerializer, present_outcome
from editions.layers.api.resource import Resource, missing
from editions.layers.models import Proposal
from editions.layers.proposing import retract
from editions.layers.reviewing import MOST_AT_ONCE, approve, decide_all, reject, request_changes

_ANSWERS = {200: OutcomeSerializer, 409: ClashSerializer}
_SEEN = "The proposal's last_revision as you read it. If it has been amended since, it is refused."


class DecisionSerializer(Form):
    text = Prose(help_text="A remark for the proposal's discussion.")


class ApprovalSerializer(DecisionSerializer):
    only = OperationIds(
        required=False, help_text="Just these, with what they build on. The rest stays open."
    )
    seen = Number(required=False, help_text=_SEEN)


class ChangeRequestSerializer(Form):
    text = serializers.CharField(help_text="What is to be changed.")


class SeenProposalSerializer(Form):
    id = Number()
    seen = Number(required=False, help_text=_SEEN)


class BulkDecisionSerializer(DecisionSerializer):
    decision = serializers.ChoiceField(["approve", "reject"])
    proposals = serializers.ListField(
        child=SeenProposalSerializer(), min_length=1, max_length=MOST_AT_ONCE
    )

    def validate_proposals(self, proposals: list[dict[str, int]]) -> list[dict[str, int]]:
        if len({each["id"] for each in proposals}) < len(proposals):
            raise serializers.ValidationError("Name each proposal once.")
        return proposals


class VerdictSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    state = serializers.ChoiceField(Proposal.State.choices, allow_null=True)
    refusal = serializers.CharField(allow_null=True, help_text="Why it was not decided.")


class VerdictsSerializer(serializers.Serializer[Any]):
    results = VerdictSerializer(many=True, help_text="In the order of the request.")


class Approve(Resource):
    """An editor lets a proposal, or some of its operations, into the current text."""

    @extend_schema(request=ApprovalSerializer, responses=_ANSWERS)
    def post(self, request: Request, pk: int) -> Response:
        proposal, given = self.find_proposal(pk), self.body(ApprovalSerializer)
        only = set(given.pop("only")) if "only" in given else None
        revision = approve(proposal, user=request.user, only=only, **given)
        return Response(present_outcome(request, proposal, revision))


class Reject(Resource):
    """An editor turns down all of a proposal that is not approved yet."""

    @extend_schema(request=DecisionSerializer, responses=_ANSWERS)
    def post(self, request: Request, pk: int) -> Response:
        proposal = self.find_proposal(pk)
        reject(proposal, user=request.user, **self.body(DecisionSerializer))
        return Response(present_outcome(request, proposal))


class RequestChanges(Resource):
    """An editor asks the proposer to amend it."""

    @extend_schema(request=ChangeRequestSerializer, responses=_ANSWERS)
    def post(self, request: Request, pk: int) -> Response:
        proposal = self.find_proposal(pk)
        request_changes(proposal, user=request.user, **self.body(ChangeRequestSerializer))
        return Response(present_outcome(request, proposal))


class Withdraw(Resource):
    """The proposer gives it up. It stays on record."""

    @extend_schema(request=DecisionSerializer, responses=_ANSWERS)
    def post(self, request: Request, pk: int) -> Response:
        proposal = self.find_proposal(pk)
        retract(proposal, user=request.user, **self.body(DecisionSerializer))
        return Response(present_outcome(request, proposal))


class Decide(Resource):
    """Approves or rejects several proposals, each on its own: one that is refused stops none."""

    @extend_schema(request=BulkDecisionSerializer, responses=VerdictsSerializer)
    def post(self, request: Request) -> Response:
        given = self.body(BulkDecisionSerializer)
        seen = {each["id"]: each.get("seen") for each in given["proposals"]}
        found = self.proposals().in_bulk(seen)
        refused = decide_all(
            [(found[pk], number) for pk, number in seen.items() if pk in found],
            approving=given["decision"] == "approve",
            user=request.user,
            text=given["text"],
        )
        states = dict(Proposal.objects.filter(pk__in=found).values_list("pk", "state"))
        results = [
            {
                "id": pk,
                "state": states.get(pk),
                "refusal": refused.get(found[pk]) if pk in found else missing("proposal", pk),
            }
            for pk in seen
        ]
        return Response({"results": results})
