"""The OpenAPI schema of /api/v1/, rearranged for a page."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from drf_spectacular.generators import SchemaGenerator

from krxsite.protocols.serving import Json

_PREFIX = "/api/v1/"
_FIRST = ("works", "editions", "search", "catalogue", "urns", "layers", "proposals")
_BOUNDS = {"minimum": "from", "maximum": "up to", "maxLength": "longest", "default": "by default"}


@dataclass
class Field:
    name: str
    type: SafeString
    required: bool
    description: str


@dataclass
class Operation:
    id: str
    method: str
    path: str
    description: str
    parameters: list[Field]
    body: list[tuple[str, SafeString]]  # by media type
    responses: list[tuple[str, SafeString]]  # by status


@dataclass
class Reference:
    groups: list[tuple[str, list[Operation]]]
    objects: list[tuple[str, SafeString, list[Field]]]


@cache
def _schema() -> Json:
    schema: Json = SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]
    return schema


class KeptSchema(SchemaGenerator):
    """It takes a second to make, and is the same for everyone."""

    def get_schema(self, request: object = None, public: bool = False) -> Json:
        return _schema()


@cache
def reference() -> Reference:
    schema = _schema()
    groups: dict[str, list[Operation]] = defaultdict(list)
    for path, methods in schema["paths"].items():
        short = path.removeprefix(_PREFIX)
        group = "editions" if "{edition}" in path else short.partition("/")[0] or "root"
        groups[group] += [_operation(method, short, each) for method, each in methods.items()]
    names = dict.fromkeys([*filter(groups.__contains__, _FIRST), *sorted(groups)])
    objects = [
        (name, _type(each), _fields(each)) for name, each in schema["components"]["schemas"].items()
    ]
    return Reference([(name, groups[name]) for name in names], objects)


def _operation(method: str, path: str, operation: Json) -> Operation:
    parameters = [
        Field(p["name"], _type(p["schema"]), p.get("required", False), p.get("description", ""))
        for p in operation.get("parameters", [])
        if p["in"] != "path"
    ]
    contents = operation.get("requestBody", {}).get("content", {})
    body = [(media, _type(each["schema"])) for media, each in contents.items()]
    responses = [(status, _answer(each)) for status, each in operation["responses"].items()]
    about = operation.get("description", "")
    return Operation(
        operation["operationId"], method.upper(), path, about, parameters, body, responses
    )


def _answer(response: Json) -> SafeString:
    forms = [
        (_type(each["schema"]) if media == "application/json" else media,)
        for media, each in response.get("content", {}).items()
    ]
    return format_html_join(" or ", "{}", forms or [(response["description"],)])


def _fields(schema: Json) -> list[Field]:
    return [
        Field(name, _type(each), name in schema.get("required", ()), each.get("description", ""))
        for name, each in schema.get("properties", {}).items()
    ]


def _type(schema: Json) -> SafeString:
    """In words, with a link to each named object."""
    written: str
    if "$ref" in schema:
        written = format_html('<a href="#object-{0}">{0}</a>', schema["$ref"].rpartition("/")[2])
    elif options := schema.get("allOf") or schema.get("oneOf") or schema.get("anyOf"):
        written = format_html_join(" or ", "{}", ((_type(each),) for each in options))
    elif "enum" in schema:
        written = format_html_join(", ", "<code>{}</code>", ((each,) for each in schema["enum"]))
    elif "items" in schema:
        written = format_html("list of {}", _type(schema["items"]))
    elif isinstance(values := schema.get("additionalProperties"), dict) and values:
        written = format_html("map to {}", _type(values))
    else:
        written = schema.get("format") or schema.get("type") or "any value"
    bounds = [(words, schema[key]) for key, words in _BOUNDS.items() if schema.get(key, "") != ""]
    null = " or null" if schema.get("nullable") else ""
    return format_html("{}{}{}", written, null, format_html_join("", ", {} {}", bounds))
