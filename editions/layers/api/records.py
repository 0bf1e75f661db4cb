"""How layers, revisions and proposals look to a user. None names what that user may not see."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db.models import QuerySet, prefetch_related_objects
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.reverse import reverse

from editions.layers.models import Layer, Proposal, Revision


class LayerSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    url = serializers.SerializerMethodField()
    work = serializers.CharField(source="edition.work.key")
    edition = serializers.CharField(source="edition.key")
    version = serializers.IntegerField(source="text.version")
    name = serializers.CharField(help_text="It never changes.")
    title = serializers.CharField()
    role = serializers.ChoiceField(Layer.Role.choices)
    owner = serializers.CharField(source="owner.get_username", allow_null=True)
    visibility = serializers.ChoiceField(Layer.Visibility.choices)
    shared_with = serializers.ListField(
        source="shared_with.all",
        child=serializers.CharField(),
        required=False,
        help_text="Names. Only its owner is given them.",
    )
    shown = serializers.BooleanField(help_text="The reader has it on for you without being asked.")
    last_revision = serializers.IntegerField(source="head")
    created_at = serializers.DateTimeField()

    def get_url(self, layer: Layer) -> str:
        return reverse("api-layer", [layer.pk], request=self.context["request"])

    def to_representation(self, instance: Layer) -> dict[str, Any]:
        data = super().to_representation(instance)
        names = data.pop("shared_with")
        if instance.owner_id is None:
            return data
        if instance.owner_id == self.context["request"].user.pk:
            return data | {"shared_with": sorted(names, key=str.casefold)}
        return data | {"shown": False}


def present_layers(request: Request, layers: Sequence[Layer]) -> Any:
    prefetch_related_objects(layers, "shared_with")
    return LayerSerializer(layers, many=True, context={"request": request}).data


class PinSerializer(serializers.Serializer[Any]):
    layer = serializers.IntegerField()
    revision = serializers.IntegerField()


class RevisionSerializer(serializers.Serializer[Any]):
    layer = serializers.IntegerField(source="layer_id")
    number = serializers.IntegerField()
    url = serializers.SerializerMethodField()
    work = serializers.CharField(source="layer.edition.work.key")
    edition = serializers.CharField(source="layer.edition.key")
    version = serializers.IntegerField(source="text.version")
    tp = serializers.IntegerField(help_text="Where its first change is.")
    summary = serializers.CharField()
    reason = serializers.CharField()
    author = serializers.CharField(source="author_name")
    approver = serializers.CharField(source="approver_name")
    proposal = serializers.SerializerMethodField(help_text="If you may see it.")
    reverts = serializers.IntegerField(allow_null=True, help_text="The revision that it undoes.")
    depends = serializers.SerializerMethodField(help_text="Those that you may see.")
    created_at = serializers.DateTimeField()

    def get_url(self, revision: Revision) -> str:
        address = [revision.layer_id, revision.number]
        return reverse("api-revision", address, request=self.context["request"])

    def get_proposal(self, revision: Revision) -> int | None:
        return revision.proposal_id if revision.proposal_id in self.context["proposals"] else None

    @extend_schema_field(PinSerializer(many=True))
    def get_depends(self, revision: Revision) -> list[dict[str, int]]:
        pins = sorted((int(pk), number) for pk, number in revision.depends.items())
        return [{"layer": pk, "revision": n} for pk, n in pins if pk in self.context["layers"]]


def present_revisions(request: Request, revisions: Sequence[Revision]) -> Any:
    layers = (int(pk) for each in revisions for pk in each.depends)
    proposals = (each.proposal_id for each in revisions)
    context = {
        "request": request,
        "layers": _among(Layer.objects.open_to(request.user), layers),
        "proposals": _among(Proposal.objects.visible_to(request.user), proposals),
    }
    return RevisionSerializer(revisions, many=True, context=context).data


class ProposalSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    url = serializers.SerializerMethodField()
    work = serializers.CharField(source="work.key")
    edition = serializers.CharField(source="layer.edition.key")
    version = serializers.IntegerField(source="layer.text.version")
    state = serializers.ChoiceField(Proposal.State.choices)
    summary = serializers.CharField()
    reason = serializers.CharField()
    author = serializers.CharField(source="author.get_username")
    submitted_layer = serializers.SerializerMethodField(help_text="If you may see it.")
    translation = serializers.IntegerField(
        source="target_id", allow_null=True, help_text="The one that it is suggested for."
    )
    last_revision = serializers.IntegerField(
        source="layer.head", help_text="It grows with each amendment. Approve with it as `seen`."
    )
    created_at = serializers.DateTimeField()

    def get_url(self, proposal: Proposal) -> str:
        return reverse("api-proposal", [proposal.pk], request=self.context["request"])

    def get_submitted_layer(self, proposal: Proposal) -> int | None:
        return proposal.submitted_id if proposal.submitted_id in self.context["layers"] else None


def present_proposals(request: Request, proposals: Sequence[Proposal]) -> Any:
    layers = _among(Layer.objects.open_to(request.user), (each.submitted_id for each in proposals))
    context = {"request": request, "layers": layers}
    return ProposalSerializer(proposals, many=True, context=context).data


class OutcomeSerializer(serializers.Serializer[Any]):
    proposal = ProposalSerializer(allow_null=True, help_text="None is needed in an open work.")
    revision = RevisionSerializer(allow_null=True, help_text="If the current text has changed.")


def present_outcome(request: Request, *made: Proposal | Revision | None) -> dict[str, Any]:
    outcome = {"proposal": None, "revision": None}
    for each in made:
        if isinstance(each, Proposal):
            (outcome["proposal"],) = present_proposals(request, [each])
        elif each:
            (outcome["revision"],) = present_revisions(request, [each])
    return outcome


def _among(visible: QuerySet[Any], ids: Iterable[int | None]) -> set[int]:
    return set(visible.filter(pk__in=set(ids) - {None}).values_list("pk", flat=True))
