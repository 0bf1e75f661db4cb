"""Reads a selection from a query string, for pages and the API alike."""

from typing import Any

from rest_framework import serializers

from editions.library.browsing import NONE, ORDERS, Selection
from editions.library.models import User
from editions.library.titles import LONGEST_QUERY
from editions.text.dynasties import BY_NAME, dated


def _optional(help_text: str) -> dict[str, Any]:
    return {"required": False, "allow_blank": True, "help_text": help_text}


class CatalogueQuery(serializers.Serializer[Any]):
    q = serializers.CharField(
        max_length=LONGEST_QUERY,
        **_optional("Words of a title or a name, in any variant or simplified form, or an id."),
    )
    division = serializers.RegexField(
        rf"^(KR[1-9]|{NONE})$",
        error_messages={"invalid": f"Give a division such as KR1, or {NONE}."},
        **_optional(f"Such as KR1, or {NONE}."),
    )
    dynasty = serializers.CharField(
        max_length=LONGEST_QUERY,
        **_optional(
            f"Such as 唐, or {NONE}. A part such as 魏 stands for its whole dynasty, 三國."
        ),
    )
    person = serializers.CharField(
        max_length=LONGEST_QUERY, **_optional("A name, as it is listed.")
    )
    loaded = serializers.BooleanField(default=False, help_text="Only works that can be read here.")
    order = serializers.ChoiceField(ORDERS, **_optional("By default the best match, or else id."))

    def get_fields(self) -> dict[str, Any]:
        classmark = serializers.RegexField(
            r"^KR[1-9][a-z]$",
            error_messages={"invalid": "Give a class such as KR1h."},
            **_optional("Such as KR1h."),
        )
        return super().get_fields() | {"class": classmark}  # a word of Python's

    def validate_dynasty(self, name: str) -> str:
        if name in ("", NONE):
            return name
        if dynasty := dated(name)[0]:
            return dynasty
        raise serializers.ValidationError(f"Choose from {', '.join(BY_NAME)}, or {NONE}.")

    def selection(self, user: User) -> Selection:
        """Raises `ValidationError`."""
        self.is_valid(raise_exception=True)
        given = self.validated_data
        return Selection(
            user,
            query=given.get("q", ""),
            division=given.get("division", ""),
            classmark=given.get("class", ""),
            dynasty=given.get("dynasty", ""),
            person=given.get("person", ""),
            loaded=given["loaded"],
            order=given.get("order", ""),
        )


class PersonQuery(CatalogueQuery):
    name = serializers.CharField(
        max_length=LONGEST_QUERY, **_optional("Part of a name, a courtesy name or a sobriquet.")
    )
