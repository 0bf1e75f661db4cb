from typing import Any

from rest_framework import serializers
from rest_framework.reverse import reverse

from editions.formats.records import GroupType
from editions.library.models import Edition, Work


class StatementSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField(help_text="date, resp, title or note, as in a manifest.")
    text = serializers.CharField()
    attributes = serializers.DictField(child=serializers.CharField())


class DescribedSerializer(serializers.Serializer[Any]):
    description = serializers.CharField(source="description.text")
    creation = StatementSerializer(source="description.creation", many=True)
    notes = StatementSerializer(source="description.notes", many=True)


class WorkSerializer(DescribedSerializer):
    id = serializers.CharField(source="key")
    title = serializers.CharField()
    private = serializers.BooleanField()
    open_editing = serializers.BooleanField()
    classmark = serializers.CharField(help_text="Its class or division: KR1h, KR6 or nothing.")
    dynasty = serializers.CharField(help_text="Such as 唐, or nothing.")
    year = serializers.IntegerField(allow_null=True, help_text="An estimate, for sorting.")
    url = serializers.SerializerMethodField()
    editions = serializers.SerializerMethodField()

    def get_url(self, work: Work) -> str:
        return reverse("api-work", [work.key], request=self.context["request"])

    def get_editions(self, work: Work) -> str:
        return reverse("api-editions", [work.key], request=self.context["request"])


class GroupSerializer(DescribedSerializer):
    id = serializers.IntegerField()
    type = serializers.ChoiceField(list(GroupType))
    title = serializers.CharField(source="description.title")
    sigle = serializers.CharField()


class EditionSerializer(DescribedSerializer):
    id = serializers.CharField(source="key")
    work = serializers.CharField(source="work.key")
    title = serializers.CharField()
    sigle = serializers.CharField()
    group = GroupSerializer(allow_null=True)
    type = serializers.CharField(help_text="documentary or interpretative.")
    role = serializers.CharField(help_text="base, reference or nothing.")
    language = serializers.CharField()
    script = serializers.CharField(source="text.script", help_text="han or alphabetic.")
    version = serializers.IntegerField(source="text.version")
    tcount = serializers.IntegerField(source="text.length")
    url = serializers.SerializerMethodField()

    def get_url(self, edition: Edition) -> str:
        request = self.context["request"]
        return reverse("api-edition", [edition.work.key, edition.key], request=request)


class ExtentSerializer(serializers.Serializer[Any]):
    tp = serializers.IntegerField()
    tcount = serializers.IntegerField()


class HeadingSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    level = serializers.IntegerField()
    tp = serializers.IntegerField(source="start")
    tcount = serializers.IntegerField(source="span.__len__")
