"""Reads annotations in the YAML that the Bunkankun project makes of TLS's."""

from collections.abc import Iterator
from typing import Any

import yaml

from editions.formats.files import File
from editions.formats.problems import SourceError, Warnings
from editions.formats.tls.annotation_reader import numbers_in, spellings_of
from editions.formats.tls.elements import mention
from editions.formats.tls.records import AnnotationRecord, ArticleRecord
from editions.text.lexicon.fields import Kind

# It makes only strings, lists and mappings, so that 001 and N stay as they are written.
_LOADER: Any = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_DEEPEST = 20


class _Fields:
    """A mapping in which whatever is lacking, or of another shape, is empty."""

    def __init__(self, node: yaml.Node | None) -> None:
        pairs = node.value if isinstance(node, yaml.MappingNode) else ()
        self.nodes = {key.value: value for key, value in pairs if isinstance(key, yaml.ScalarNode)}

    def __getitem__(self, name: str) -> str:
        return ", ".join(self.listed(name))

    def listed(self, name: str) -> list[str]:
        node = self.nodes.get(name)
        nodes = node.value if isinstance(node, yaml.SequenceNode) else [node]
        scalars = (each for each in nodes if isinstance(each, yaml.ScalarNode))
        said = (e.value for e in scalars if e.style or e.value not in ("null", "~"))
        return [text for each in said if (text := " ".join(each.split()))]

    def part(self, name: str) -> "_Fields":
        return _Fields(self.nodes.get(name))


def read_yaml(file: File, warnings: Warnings) -> Iterator[AnnotationRecord]:
    if not (documents := _documents(file)):
        raise SourceError(file.origin, "this file is empty")
    for document in documents:
        listing = _Fields(document).nodes.get("annotations")
        if not isinstance(listing, yaml.SequenceNode):
            if listing is None or listing.value not in ("", "null", "~"):
                raise SourceError(file.origin, "this has no list of annotations")
            continue
        for node in listing.value:
            line = node.start_mark.line + 1
            if record := _annotation(_Fields(node)):
                record.origin = record.article.origin = f"{file.origin}, line {line}"
                yield record
            else:
                cause = "an annotation names no segment, or no sense or device, and is not loaded"
                warnings.add(file.origin, cause, line, shown=Warnings.EVERY)


def _documents(file: File) -> list[yaml.Node]:
    text, depth = file.text(), 0
    try:
        # libyaml composes by recursion, and would crash on thousands of brackets.
        for event in yaml.parse(text, _LOADER):
            depth += isinstance(event, yaml.CollectionStartEvent)
            depth -= isinstance(event, yaml.CollectionEndEvent)
            if depth > _DEEPEST:
                raise SourceError(file.origin, f"this YAML is nested more than {_DEEPEST} deep")
        return list(yaml.compose_all(text, _LOADER))
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        cause = f"malformed YAML: {getattr(error, 'problem', None) or error}"
        raise SourceError(file.origin, cause, mark and mark.line + 1) from None


def _annotation(fields: _Fields) -> AnnotationRecord | None:
    form, sense, about = fields.part("form"), fields.part("sense"), fields.part("metadata")
    if not (fields["seg_id"] and sense["id"]):
        return None
    written = list(dict.fromkeys([*form.listed("orth"), *form.listed("orths")]))
    word = {
        "concept": mention(Kind.CONCEPT, fields["concept_id"], fields["concept"]),
        "forms": [{"written": each, "pinyin": form["pron"]} for each in written],
    }
    usage, quoted = sense.part("usage"), fields.part("translation")
    data = {
        "word": ArticleRecord(Kind.WORD, "", word),
        "gloss": sense["def"],
        "part_of_speech": sense["pos"],
        "function": mention(Kind.FUNCTION, "", sense["syn_func"]),
        "feature": mention(Kind.FEATURE, "", sense["sem_feat"]),
        "usage": [{"type": name, "value": usage[name]} for name in usage.nodes if usage[name]],
    }
    return AnnotationRecord(
        ArticleRecord(Kind.SENSE, sense["id"].lstrip("#"), data),
        [fields["seg_id"].lstrip("#")],
        about["resp"].lstrip("#"),
        {
            "id": fields["id"],
            "date": about["created"],
            "selected": form["orig"],
            "translation": quoted["text"],
            "translator": quoted["src"],
            "title": quoted["title"],
        },
        spellings_of(form["orig"], written),
        numbers_in(fields["pos"]),
        example=about["rating"] not in ("", "0"),
    )
