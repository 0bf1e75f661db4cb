"""Reads what a client sends, and refuses what could not be stored, or quoted in an answer."""

import json
import math
import re
from collections.abc import Mapping
from typing import IO, Any

from rest_framework import parsers, serializers
from rest_framework.exceptions import ParseError

LARGEST_BODY = 2_500_000  # bytes
TOO_LARGE = f"Send at most {LARGEST_BODY:,} bytes at a time."
_DEEPEST = 12
_TOO_DEEP = "The JSON is nested too deeply."
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


class GuardedJSONParser(parsers.JSONParser):
    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        body = stream.read(LARGEST_BODY + 1)
        if len(body) > LARGEST_BODY:
            raise ParseError(TOO_LARGE)
        try:
            data = json.loads(body.decode())
        except RecursionError:
            raise ParseError(_TOO_DEEP) from None
        except ValueError as error:
            raise ParseError(f"That is no JSON in UTF-8: {error}") from None
        _check(data, 0)
        return data


def _check(value: object, depth: int) -> None:
    if depth > _DEEPEST:
        raise ParseError(_TOO_DEEP)
    if isinstance(value, str) and (found := _UNSTORABLE.search(value)):
        raise ParseError(f"A string has U+{ord(found[0]):04X}, which is no character of a text.")
    if isinstance(value, float) and not math.isfinite(value):
        raise ParseError("A number is out of range.")
    if isinstance(value, dict | list):
        for part in [*value, *value.values()] if isinstance(value, dict) else value:
            _check(part, depth + 1)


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
