"""Reads an edit: operations or a retyped stretch, and the text in which its author made it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from drf_spectacular.extensions import OpenApiSerializerFieldExtension
from rest_framework import serializers

from editions.layers.api.forms import Form, Number, Prose
from editions.layers.appending import Superseded
from editions.layers.drafting import MOST_OPERATIONS, Draft, Selection, draft_of
from editions.layers.references import Resolver
from editions.layers.stacks import Stack, parse_choice, stack_of
from editions.library.models import Edition, User
from editions.text.layers.kinds import Target, kind_of
from editions.text.layers.operations import Operation
from editions.text.layers.points import OPERATION_ID, Point, Side
from editions.text.layers.problems import Invalid
from editions.text.layers.references import Reference


class ReferenceSerializer(Form):
    """HypereiDoc's absolute reference to a gap in the base text."""

    page = serializers.CharField(default="", max_length=200)
    column = serializers.CharField(default="", max_length=200)
    line = serializers.CharField(default="", max_length=200)
    character = Number(default=0, help_text="0 is before the first token of the line.")
    position = serializers.ChoiceField([Side.LEFT.value, Side.RIGHT.value], required=False)


class PointField(serializers.Field[Any, Any, Any, Any]):
    def to_internal_value(self, data: Any) -> Point | Reference:
        if isinstance(data, dict):
            parts = ReferenceSerializer().run_validation(data)
            return Reference(**parts | {"position": Side(parts.get("position", ""))})
        if type(data) not in (str, int):
            raise serializers.ValidationError("A point is a string, or a reference as an object.")
        try:
            return Point.parse(str(data))
        except Invalid as error:
            raise serializers.ValidationError(str(error)) from None


class PointSchema(OpenApiSerializerFieldExtension):  # type: ignore[no-untyped-call]
    target_class = PointField

    def map_serializer_field(self, auto_schema: Any, direction: Any) -> dict[str, Any]:
        written = {"type": "string", "description": "12, 12l, 12r, ID:2, ID:2r, ID:b or ID:a."}
        reference = auto_schema.resolve_serializer(ReferenceSerializer(), direction)
        return {"oneOf": [written, reference.ref]}


class NewOperationSerializer(Form):
    kind = serializers.CharField(max_length=40)
    start = PointField(required=False, help_text="Only a kind for the whole text needs none.")
    end = PointField(required=False, help_text="By default, the start.")
    payload = serializers.DictField(default=dict)
    label = serializers.RegexField(  # type: ignore[assignment]
        f"^{OPERATION_ID}$",
        required=False,
        help_text="It stands for its id in the points of later operations of this request.",
    )


class RetypingSerializer(Form):
    start = PointField()
    end = PointField()
    text = serializers.CharField(allow_blank=True, trim_whitespace=False)
    lines = serializers.BooleanField(default=False, help_text="Each line is a phrase.")


class EditSerializer(Form):
    """Either `operations` or `retype`, with `layers` and `version`."""

    layers = serializers.CharField(
        required=False, help_text="The text that you saw, as passages and tokens name it."
    )
    version = Number(required=False, help_text="Of the base text that you saw.")
    operations = serializers.ListField(
        child=NewOperationSerializer(), required=False, max_length=MOST_OPERATIONS
    )
    retype = RetypingSerializer(required=False)
    reason = Prose()

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("operations" in attrs) == ("retype" in attrs):
            raise serializers.ValidationError("Send either operations or retype.")
        # Without them, an edit would pass over whatever was changed since its author looked.
        if lacking := [name for name in ("layers", "version") if name not in attrs]:
            advice = "Say which text you saw, as the passages or tokens gave it."
            raise serializers.ValidationError({name: [advice] for name in lacking})
        return attrs


class MintedSerializer(serializers.Serializer[Any]):
    operations = serializers.ListField(
        child=serializers.CharField(), help_text="The ids of those that were sent, in order."
    )
    labels = serializers.DictField(child=serializers.CharField(), help_text="Each with its id.")


class Edit(NamedTuple):
    draft: Draft
    labels: dict[str, str]

    @property
    def minted(self) -> dict[str, Any]:
        return {"operations": [each.id for each in self.draft.operations], "labels": self.labels}


def require_version(edition: Edition, version: int) -> None:
    if version != edition.text.version:
        raise Superseded(
            f"The text of {edition} is version {edition.text.version}. Make your change in that."
        )


def read_edit(given: Mapping[str, Any], edition: Edition, user: User) -> Edit:
    """From a valid `EditSerializer`. Nothing is stored."""
    require_version(edition, given["version"])
    stack = stack_of(edition, user, parse_choice(given["layers"]))
    if retype := given.get("retype"):
        resolver = Resolver(stack.text)
        start, end = (_point(retype[name], resolver, {}) for name in ("start", "end"))
        selection = Selection.between(stack, start, end, user)
        return Edit(selection.retyped(retype["text"], lines=retype["lines"]), {})
    operations, labels = _operations(given["operations"], stack, user)
    try:
        return Edit(draft_of(stack, operations, set(given.get("withdraw", ()))), labels)
    except Invalid as error:
        message = str(error)
        for label, id in labels.items():  # the client has never heard of these ids
            message = message.replace(id, label)
        raise Invalid(message) from None


def _operations(
    sent: Sequence[Mapping[str, Any]], stack: Stack, user: User
) -> tuple[list[Operation], dict[str, str]]:
    resolver, operations, labels = Resolver(stack.text), [], dict[str, str]()
    for number, each in enumerate(sent, 1):
        try:
            if kind_of(each["kind"]).target is not Target.WHOLE and "start" not in each:
                raise Invalid(f"A {each['kind']} needs a start.")
            if each.get("label") in labels:
                raise Invalid(f"The label {each['label']} is taken.")
            start = _point(each.get("start", Point(0)), resolver, labels)
            end = _point(each["end"], resolver, labels) if "end" in each else start
        except Invalid as error:
            raise Invalid(f"Operation {number}: {error}" if len(sent) > 1 else error) from None
        operation = Operation(each["kind"], start, end, each["payload"], author=user.get_username())
        operations.append(operation)
        if "label" in each:
            labels[each["label"]] = operation.id
    return operations, labels


def _point(sent: Point | Reference, resolver: Resolver, labels: Mapping[str, str]) -> Point:
    if isinstance(sent, Reference):
        return resolver.point(sent)
    return replace(sent, origin=labels.get(sent.origin, sent.origin))
