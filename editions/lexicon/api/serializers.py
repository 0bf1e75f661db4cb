"""A serializer for each kind of article, made from its fields."""

from functools import cache
from typing import Any

from rest_framework import serializers

from editions.layers.api.forms import Form, Number, Prose
from editions.lexicon.models import Article, Change
from editions.text.lexicon.fields import FIELDS, MOST_ROWS, Field, Kind, Shape

Serializer = type[serializers.Serializer[Any]]


class ArticleSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    url = serializers.URLField()
    kind = serializers.ChoiceField(list(Kind))
    title = serializers.CharField(help_text="How it is called, as in 學 STUDY vt(oN).")
    state = serializers.ChoiceField(Article.State.choices)
    version = serializers.IntegerField()
    tls_id = serializers.CharField()
    outline = serializers.BooleanField(help_text="It is only known from what names it.")
    titles = serializers.DictField(
        child=serializers.CharField(), help_text="Of the articles that it names, by id."
    )
    sense_count = serializers.IntegerField(required=False, help_text="With `character`, of that.")
    attestation_count = serializers.IntegerField(required=False, help_text="Those you may see.")


class LexiconChangeSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    article = serializers.CharField(source="article.key")
    kind = serializers.ChoiceField(list(Kind), source="article.kind")
    title = serializers.CharField(source="article")
    action = serializers.ChoiceField(Change.Action.choices)
    state = serializers.ChoiceField(Change.State.choices)
    before = serializers.DictField()
    after = serializers.DictField()
    author = serializers.CharField(source="author_name")
    reason = serializers.CharField()
    created_at = serializers.DateTimeField()
    reviewer = serializers.CharField(source="reviewer_name")
    remark = serializers.CharField()
    decided_at = serializers.DateTimeField(allow_null=True)


def _text(**options: Any) -> serializers.CharField:
    return serializers.CharField(allow_blank=True, **options)


@cache
def _row(name: str, columns: tuple[str, ...]) -> Serializer:
    fields = {column: _text(required=False) for column in columns}
    return type(f"Lexicon{name.title().replace('_', '')}Row", (Form,), fields)


def _field(field: Field, required: bool) -> serializers.Field[Any, Any, Any, Any]:
    said = (
        f"{field.label}{f': by the id of a {field.to}' if field.to else ''}. {field.hint}".strip()
    )
    if field.shape in (Shape.KEYS, Shape.ROWS):
        child = _row(field.name, field.columns)() if field.columns else serializers.CharField()
        return serializers.ListField(
            child=child, required=required, max_length=MOST_ROWS, help_text=said
        )
    return _text(required=required, help_text=said)


@cache
def answer_for(kind: Kind) -> Serializer:
    fields = {field.name: _field(field, True) for field in FIELDS[kind]}
    return type(f"Lexicon{kind.title()}Serializer", (ArticleSerializer,), fields)


@cache
def request_for(kind: Kind, *, new: bool) -> Serializer:
    fields = {field.name: _field(field, new and field.required) for field in FIELDS[kind]}
    fields["reason"] = Prose()
    if not new:
        fields["seen"] = Number(required=False, help_text="Refuse unless it has this version.")
    return type(f"{'New' if new else 'Changed'}{kind.title()}Serializer", (Form,), fields)
