from collections.abc import Iterable
from typing import Any

from rest_framework import serializers

from editions.library.api.paging import WindowSerializer
from editions.text.layers.problems import Cause, Conflict
from editions.text.tokens import Kind, Role


class ConflictSerializer(serializers.Serializer[Any]):
    operation = serializers.CharField()
    cause = serializers.ChoiceField(list(Cause))
    others = serializers.ListField(child=serializers.CharField())
    detail = serializers.CharField()


def present_conflicts(conflicts: Iterable[Conflict]) -> list[dict[str, Any]]:
    return [
        {"operation": c.operation, "cause": c.cause, "others": c.others, "detail": str(c)}
        for c in conflicts
    ]


class VirtualWindowSerializer(WindowSerializer):
    layers = serializers.CharField(help_text="As the parameter, to read this very text again.")
    conflicts = ConflictSerializer(many=True, help_text="Operations that had to be left out.")


class PhraseSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    tp = serializers.IntegerField()
    tcount = serializers.IntegerField()
    start = serializers.CharField(help_text="The point before its first token.")
    end = serializers.CharField(help_text="The point after its last token.")
    text = serializers.CharField()
    page = serializers.CharField(allow_null=True)
    line = serializers.CharField(allow_null=True)


class MarkSerializer(serializers.Serializer[Any]):
    tp = serializers.IntegerField(source="at", help_text="The mark stands before this token.")
    kind = serializers.ChoiceField(list(Kind))
    value = serializers.CharField()
    ref = serializers.CharField()
    size = serializers.IntegerField()
    ed = serializers.CharField()


class PassageSerializer(VirtualWindowSerializer):
    text = serializers.CharField(help_text="With punctuation and notes.")
    phrases = PhraseSerializer(many=True, help_text="Cut to the window.")
    marks = MarkSerializer(many=True)


class TokenSerializer(serializers.Serializer[Any]):
    tp = serializers.IntegerField(help_text="The base token that it is, replaces or clings to.")
    rank = serializers.IntegerField(help_text="Counts the tokens that have the same tp.")
    start = serializers.CharField(help_text="The point before it.")
    end = serializers.CharField(help_text="The point after it.")
    text = serializers.CharField()
    role = serializers.ChoiceField(list(Role))
    n = serializers.CharField(help_text="The id of its phrase.")
    p = serializers.CharField(help_text="The punctuation before it.")
    f = serializers.CharField(help_text="The punctuation after it.")
    position = serializers.CharField(required=False)
    ruby = serializers.CharField(required=False)
    kundokuten = serializers.CharField(required=False)
    cp = serializers.IntegerField(required=False)


class TokensSerializer(VirtualWindowSerializer):
    tokens = TokenSerializer(many=True)
