"""Reads what a client sends, and refuses what could not be stored, or quoted in an answer."""

import json
import math
import re
from collections.abc import Mapping
from typing import IO, Any

from rest_framework import parsers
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
