"""How operations look in an answer: alone, in their context, and in dispute."""

from collections.abc import Sequence
from typing import Any

from rest_framework import serializers

from editions.layers.changes import Fate, in_context
from editions.layers.stacks import Stack
from editions.text.layers.grouping import Group
from editions.text.layers.kinds import describe
from editions.text.layers.merging import Merge
from editions.text.layers.operations import Operation
from editions.text.layers.problems import Cause

MOST_LISTED = 500  # where there are no pages


class OperationSerializer(serializers.Serializer[Any]):
    id = serializers.CharField(help_text="It stays the same in every fork, merge and approval.")
    kind = serializers.CharField()
    start = serializers.CharField(help_text="A point.")
    end = serializers.CharField(help_text="A point.")
    payload = serializers.DictField()
    author = serializers.CharField()
    quote = serializers.CharField(help_text="The tokens between its points, as its author saw.")
    over = serializers.ListField(
        child=serializers.CharField(), help_text="The operations whose place it takes or shares."
    )
    tp = serializers.IntegerField(source="first")
    tcount = serializers.SerializerMethodField(help_text="The base tokens that it reaches over.")
    summary = serializers.SerializerMethodField()

    def get_tcount(self, operation: Operation) -> int:
        return operation.last - operation.first

    def get_summary(self, operation: Operation) -> str:
        return describe(operation)


class SegmentSerializer(serializers.Serializer[Any]):
    fate = serializers.ChoiceField(list(Fate))
    text = serializers.CharField(help_text="A line break is a division of phrases.")


class ChangeSerializer(serializers.Serializer[Any]):
    """Operations that touch the same tokens, with the text around them."""

    added = OperationSerializer(many=True)
    withdrawn = OperationSerializer(many=True)
    tp = serializers.IntegerField()
    place = serializers.CharField(help_text="As it is cited.")
    segments = SegmentSerializer(many=True)
    conflicts = serializers.ListField(child=serializers.CharField())


class ChangePageSerializer(serializers.Serializer[Any]):
    count = serializers.IntegerField()
    next = serializers.URLField(allow_null=True)
    previous = serializers.URLField(allow_null=True)
    results = ChangeSerializer(many=True)


def present_changes(stack: Stack, every: Sequence[Group], some: Sequence[Group]) -> Any:
    return ChangeSerializer(in_context(stack, some, every), many=True).data


class DisputeSerializer(serializers.Serializer[Any]):
    """To settle it, drop its operation, or drop all its rivals, or restore what is restorable."""

    cause = serializers.ChoiceField(list(Cause))
    detail = serializers.CharField(source="message")
    operation = OperationSerializer()
    rivals = OperationSerializer(many=True)
    can_win = serializers.BooleanField(help_text="All its rivals can be dropped.")
    restorable = OperationSerializer(many=True)


class MergeSerializer(serializers.Serializer[Any]):
    kept_count = serializers.IntegerField()
    dropped_count = serializers.IntegerField()
    withdrawn_count = serializers.IntegerField(
        help_text="One layer has them; the other has withdrawn them."
    )
    dispute_count = serializers.IntegerField()
    disputes = DisputeSerializer(many=True, help_text=f"The first {MOST_LISTED}.")

    def to_representation(self, instance: Merge) -> dict[str, Any]:
        counted = {
            "kept_count": len(instance.operations),
            "dropped_count": len(instance.dropped),
            "withdrawn_count": len(instance.withdrawn),
            "dispute_count": len(instance.disputes),
        }
        return super().to_representation(counted | {"disputes": instance.disputes[:MOST_LISTED]})
