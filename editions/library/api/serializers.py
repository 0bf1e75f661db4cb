from typing import Any

from rest_framework import serializers
from rest_framework.reverse import reverse

from editions.formats.records import GroupType
from editions.library.api.paging import WindowSerializer
from editions.library.models import Edition, Work
from editions.text.tokens import Kind, Role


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
    title = serializers.CharField(source="label")
    level = serializers.IntegerField()
    tp = serializers.IntegerField(source="start")
    tcount = serializers.IntegerField(source="span.__len__")


class PhraseSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    tp = serializers.IntegerField()
    tcount = serializers.IntegerField()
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


class PassageSerializer(WindowSerializer):
    text = serializers.CharField(help_text="With punctuation and notes.")
    phrases = PhraseSerializer(many=True, help_text="Cut to the window.")
    marks = MarkSerializer(many=True)


class TokenSerializer(serializers.Serializer[Any]):
    tp = serializers.IntegerField()
    text = serializers.CharField()
    role = serializers.ChoiceField(list(Role))
    n = serializers.CharField(help_text="The id of its phrase.")
    p = serializers.CharField(help_text="The punctuation before it.")
    f = serializers.CharField(help_text="The punctuation after it.")
    position = serializers.CharField(required=False)
    ruby = serializers.CharField(required=False)
    kundokuten = serializers.CharField(required=False)
    cp = serializers.IntegerField(required=False)


class TokensSerializer(WindowSerializer):
    tokens = TokenSerializer(many=True)
