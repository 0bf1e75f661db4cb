"""The REST resources for revisions, which are only ever added, and for what lies between them."""

from functools import partial
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from editions.layers.api.drafts import EditSerializer, MintedSerializer, read_edit
from editions.layers.api.errors import ClashSerializer
from editions.layers.api.forms import Number, OperationIds
from editions.layers.api.presenting import ChangePageSerializer, ChangeSerializer, present_changes
from editions.layers.api.records import RevisionSerializer, present_revisions
from editions.layers.api.resource import PAGE, EditionQuery, Resource, in_edition
from editions.layers.changes import between_revisions
from editions.layers.models import Layer, Revision
from editions.layers.revising import restore, revert, withdraw, write
from editions.library.lookup import NotFound
from editions.library.models import User

_WAYS = [
    {"operations"},
    {"operations", "withdraw"},
    {"retype"},
    {"withdraw"},
    {"revert"},
    {"back_to"},
]


class NewRevisionSerializer(EditSerializer):
    """One of `operations`, `retype`, `withdraw`, `revert` and `back_to`.

    Only `operations` and `withdraw` go together. The first two need `layers` and `version`.
    """

    withdraw = OperationIds(required=False, help_text="The ids of operations in this layer.")
    revert = Number(min_value=1, required=False, help_text="Undo this revision alone.")
    back_to = Number(min_value=1, required=False, help_text="Undo all after this revision.")
    cascade = serializers.BooleanField(
        default=False, help_text="With revert, or withdraw alone: undo what builds on it too."
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        way = set().union(*_WAYS).intersection(attrs)
        if way not in _WAYS:
            raise serializers.ValidationError(
                "Send one of operations, retype, withdraw, revert and back_to. "
                "Only operations and withdraw go together."
            )
        if attrs["cascade"] and way not in ({"withdraw"}, {"revert"}):
            raise serializers.ValidationError({"cascade": ["It takes revert, or withdraw alone."]})
        return super().validate(attrs) if way & {"operations", "retype"} else attrs


class MadeRevisionSerializer(RevisionSerializer, MintedSerializer):
    pass


class RevisionDetailSerializer(RevisionSerializer):
    changes = ChangePageSerializer()


class ChangesQuery(EditionQuery):
    author = serializers.CharField(required=False, max_length=200, help_text="A user's name.")


class DiffQuery(serializers.Serializer[Any]):
    def get_fields(self) -> dict[str, serializers.Field[Any, Any, Any, Any]]:
        return {
            "from": Number(required=False, help_text="By default, the revision before `to`."),
            "to": Number(required=False, help_text="By default, the last. It may be the earlier."),
        }


def find_revision(layer: Layer, number: int) -> Revision:
    if (found := layer.revisions.filter(number=number).select_related("text").first()) is None:
        raise NotFound(f"{layer.title} has no revision {number}.")
    return found


class Revisions(Resource):
    """A layer's revisions, the latest first. To add to the current text, make a proposal."""

    @extend_schema(responses=RevisionSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        revisions = self.find_layer(pk).revisions.select_related("text").order_by("-number")
        return Response(self.page(revisions, partial(present_revisions, request)))

    @extend_schema(
        request=NewRevisionSerializer, responses={201: MadeRevisionSerializer, 409: ClashSerializer}
    )
    def post(self, request: Request, pk: int) -> Response:
        layer, given, user = self.find_layer(pk), self.body(NewRevisionSerializer), request.user
        if "operations" in given or "retype" in given:
            edit, gone = read_edit(given, layer.edition, user), given.get("withdraw", ())
            made = write(layer, edit.draft, user=user, reason=given["reason"], withdraw=gone)
            minted = edit.minted
        else:
            made, minted = _undo(layer, given, user), {"operations": [], "labels": {}}
        (data,) = present_revisions(request, [made])
        return Response(data | minted, status=201, headers={"Location": data["url"]})


def _undo(layer: Layer, given: dict[str, Any], user: User) -> Revision:
    reason, cascade = given["reason"], given["cascade"]
    if "withdraw" in given:
        return withdraw(layer, given["withdraw"], user=user, reason=reason, cascade=cascade)
    if "revert" in given:
        revision = find_revision(layer, given["revert"])
        return revert(revision, user=user, reason=reason, cascade=cascade)
    return restore(find_revision(layer, given["back_to"]), user=user, reason=reason)


class _Comparing(Resource):
    def changes(self, layer: Layer, old: int, new: int) -> dict[str, Any]:
        stack, groups = between_revisions(layer, old, new, self.request.user)
        return self.page(groups, partial(present_changes, stack, groups))


class OneRevision(_Comparing):
    """One revision, with what it changed. It cannot be changed or deleted, only reverted."""

    @extend_schema(parameters=PAGE, responses=RevisionDetailSerializer)
    def get(self, request: Request, pk: int, number: int) -> Response:
        layer = self.find_layer(pk)
        (data,) = present_revisions(request, [find_revision(layer, number)])
        return Response(data | {"changes": self.changes(layer, number - 1, number)})


class Diff(_Comparing):
    """What leads from one revision of a layer to another, in the order of the text."""

    @extend_schema(parameters=[DiffQuery], responses=ChangeSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        layer, query = self.find_layer(pk), self.query(DiffQuery)
        new = query.get("to", layer.head)
        return Response(self.changes(layer, query.get("from", max(new - 1, 0)), new))


class RecentChanges(Resource):
    """The revisions of all layers that you may see, the latest first."""

    @extend_schema(parameters=[ChangesQuery], responses=RevisionSerializer(many=True))
    def get(self, request: Request) -> Response:
        query = self.query(ChangesQuery)
        revisions = in_edition(Revision.objects.visible_to(request.user), "layer__edition", query)
        if "author" in query:
            # By account: a loaded revision may bear the name of someone else's here.
            revisions = revisions.filter(author__username=query["author"])
        return Response(self.page(revisions, partial(present_revisions, request)))
