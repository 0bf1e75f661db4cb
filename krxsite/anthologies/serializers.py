"""Anthologies and pieces in the REST API."""

from typing import Any

from rest_framework import serializers
from rest_framework.reverse import reverse

from alignment.nexus.anthologies.compiling import LONGEST_NOTE, MOST_PIECES
from alignment.nexus.anthologies.models import LONGEST_TITLE, Anthology
from editions.library.models import LONGEST_ID
from krxsite.anthologies.showing import Shown, Standing

_LARGEST = 2**31 - 1


def _text(longest: int, help_text: str = "") -> serializers.CharField:
    return serializers.CharField(
        required=False, allow_blank=True, max_length=longest, help_text=help_text
    )


def _token(which: str, *, required: bool) -> serializers.RegexField:
    said = f"Its {which} token: 12, or 12.1 for the second that corrections have put at 12."
    return serializers.RegexField(r"^[0-9]{1,9}(\.[0-9]{1,9})?$", required=required, help_text=said)


class AnthologyFormSerializer(serializers.Serializer[Any]):
    title = serializers.CharField(max_length=LONGEST_TITLE)
    description = _text(LONGEST_NOTE)
    published = serializers.BooleanField(required=False)


class AnthologySerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    url = serializers.URLField()
    title = serializers.CharField()
    description = serializers.CharField(allow_blank=True)
    owner = serializers.CharField()
    published = serializers.BooleanField()
    work = serializers.CharField(help_text="The id of the work and the edition that have its text.")
    size = serializers.IntegerField(help_text="How many pieces its text has.")
    pieces = serializers.URLField()
    text = serializers.URLField()
    created_at = serializers.DateTimeField()
    changed_at = serializers.DateTimeField()

    def to_representation(self, instance: Anthology) -> dict[str, Any]:
        request, key = self.context["request"], instance.work.key
        url = reverse("api-anthology", [instance.pk], request=request)
        more = {
            "url": url,
            "owner": instance.owner.get_username(),
            "published": instance.published,
            "work": key,
            "pieces": f"{url}pieces/",
            "text": reverse("api-edition", [key, key], request=request) + "passages/",
        }
        return super().to_representation(vars(instance) | more)


class PieceChangeSerializer(serializers.Serializer[Any]):
    heading = _text(LONGEST_TITLE, "It stands above this piece and those after it.")
    note = _text(LONGEST_NOTE)
    position = serializers.IntegerField(required=False, min_value=1, max_value=MOST_PIECES)
    first = _token("first", required=False)
    last = _token("last", required=False)


class NewPieceSerializer(PieceChangeSerializer):
    work = serializers.CharField(max_length=LONGEST_ID)
    edition = serializers.CharField(max_length=LONGEST_ID)
    version = serializers.IntegerField(
        required=False, help_text="Refuse with 409 unless the edition's text is still this version."
    )
    first = _token("first", required=True)
    last = _token("last", required=True)


class PieceOrderSerializer(serializers.Serializer[Any]):
    pieces = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=_LARGEST),
        max_length=MOST_PIECES,
        help_text="The ids of all its pieces.",
    )


class PieceSourceSerializer(serializers.Serializer[Any]):
    work = serializers.CharField(source="work_key")
    edition = serializers.CharField(source="edition_key")
    version = serializers.IntegerField()
    first = serializers.CharField()
    last = serializers.CharField()
    title = serializers.CharField(source="source_title")
    citation = serializers.CharField(allow_blank=True)


class PieceSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    url = serializers.URLField()
    position = serializers.IntegerField(help_text="Among the pieces that you see, from 1.")
    number = serializers.IntegerField(allow_null=True, help_text="Null if the text leaves it out.")
    tp = serializers.IntegerField(allow_null=True, help_text="Where the anthology's text has it.")
    heading = serializers.CharField(allow_blank=True)
    note = serializers.CharField(allow_blank=True)
    standing = serializers.ChoiceField(list(Standing))
    text = serializers.CharField(allow_null=True, allow_blank=True, help_text="Null if closed.")
    origin = PieceSourceSerializer(allow_null=True)
    read = serializers.URLField(allow_null=True, help_text="The reader, at its source.")

    def to_representation(self, instance: Shown) -> dict[str, Any]:
        request, piece = self.context["request"], instance.piece
        more = {
            "id": piece.pk,
            "url": reverse("api-piece", [piece.anthology_id, piece.pk], request=request),
            "tp": piece.at,
            "heading": piece.heading,
            "note": piece.note,
            "text": piece.passage.text().strip() if instance.legible else None,
            "origin": piece if instance.legible else None,
            "read": request.build_absolute_uri(url) if (url := instance.source_url) else None,
        }
        return super().to_representation(vars(instance) | more)
