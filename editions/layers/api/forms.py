"""The parts that request bodies are made of."""

from collections.abc import Mapping
from typing import Any

from rest_framework import serializers


class Form(serializers.Serializer[Any]):
    """A body, or an object in one. A misspelt field must not pass for success."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := data.keys() - self.fields.keys()):
            raise serializers.ValidationError({min(unknown): ["There is no such field."]})
        return super().to_internal_value(data)


class Number(serializers.IntegerField):
    """One that every database can compare, even with another added to it."""

    def __init__(self, *, min_value: int = 0, **options: Any) -> None:
        super().__init__(min_value=min_value, max_value=999_999_999, **options)


class Prose(serializers.CharField):
    """It may be left out. The function that stores it knows how long it can be."""

    def __init__(self, **options: Any) -> None:
        super().__init__(default="", allow_blank=True, **options)


class OperationIds(serializers.ListField):
    child = serializers.CharField(max_length=40)
