"""The demo's small lexicon, with annotations and a column of comments. All is model-written."""

from typing import Any

import yaml
from django.conf import settings
from django.db import transaction

from editions.formats.problems import Warnings
from editions.formats.tls.records import (
    AnnotationRecord,
    ArticleRecord,
    SegmentRecord,
    Thesaurus,
    TranslationRecord,
)
from editions.lexicon.loading.segments import Segments
from editions.lexicon.loading.thesaurus import load_thesaurus
from editions.lexicon.models import Article
from editions.library.lookup import find_edition
from editions.library.models import Work
from editions.text.lexicon.fields import Kind
from editions.text.lexicon.locating import position_of

AUTHOR = "model-written"
_EDITION = "heshang"
_CREDITS = [{"part": "", "author": AUTHOR, "date": ""}]
_NAMED = {"functions": Kind.FUNCTION, "features": Kind.FEATURE, "devices": Kind.DEVICE}


@transaction.atomic
def add_demo_lexicon(work: Work) -> None:
    """Only to a site that has no lexicon. It has no ids, so TLS's can later take its place."""
    if Article.objects.exists():
        return
    text = (settings.PACKAGE / "sample" / "lexicon.yaml").read_text("utf-8")
    given = yaml.load(text, yaml.BaseLoader)
    found = Thesaurus(_articles(given), origin="the sample")
    segments = Segments(find_edition(work, _EDITION))
    for number, said in enumerate(given["senses"], 1):
        found.articles.append(sense := _sense(number, said))
        for phrase, occurrence in said["at"]:
            found.annotations += _attested(
                sense, said["word"][0], phrase, int(occurrence), segments
            )
    for said in given["rhetoric"]:
        device, places = _named(Kind.DEVICE, said["device"]), [*map(_segment, said["at"])]
        found.annotations.append(_annotation(device, places, note=said["note"]))
    colophon = {"language": "en", "genre": "comments", "translator": "Model-written comments"}
    colophon |= {"rights": "public-domain", "tls_id": "comments"}
    comments = [
        SegmentRecord([_segment(phrase)], said, AUTHOR, {"date": ""})
        for phrase, said in given["comments"].items()
    ]
    title = "Some comments, model-written"
    found.translations.append(TranslationRecord(_EDITION, title, colophon, comments, AUTHOR))
    load_thesaurus(found, work.key, None, Warnings(), [])


def _segment(phrase: str) -> str:
    return f"{_EDITION}_{phrase}"


def _named(kind: Kind, name: str) -> ArticleRecord:
    return ArticleRecord(kind, "", {"name": name})


def _word(name: str) -> ArticleRecord:
    written, concept = name.split()
    data = {"concept": _named(Kind.CONCEPT, concept), "forms": [{"written": written}]}
    return ArticleRecord(Kind.WORD, "", data)


def _whole(kind: Kind, data: dict[str, Any], id: str = "") -> ArticleRecord:
    return ArticleRecord(
        kind, id, data | ({} if kind is Kind.RELATION else {"credits": _CREDITS}), True
    )


def _articles(given: dict[str, Any]) -> list[ArticleRecord]:
    articles = []
    for name, said in given["concepts"].items():
        links = {
            k: [_named(Kind.CONCEPT, e) for e in v] for k, v in said.items() if isinstance(v, list)
        }
        articles.append(_whole(Kind.CONCEPT, {"name": name, **said, **links}))
    for part, kind in _NAMED.items():
        articles += [_whole(kind, {"name": k, "definition": v}) for k, v in given[part].items()]
    for name, said in given["words"].items():
        forms = [{"written": each, "pinyin": said["pinyin"]} for each in said["forms"]]
        articles.append(_whole(Kind.WORD, _word(name).data | {"forms": forms}))
    for left, relation, right in given["relations"]:
        data = {"type": relation, "left": _word(left), "right": _word(right)}
        articles.append(_whole(Kind.RELATION, data))
    return articles


def _sense(number: int, said: dict[str, Any]) -> ArticleRecord:
    data = {"word": _word(said["word"]), "gloss": said["gloss"]}
    data |= {
        kind: _named(kind, said[kind]) for kind in (Kind.FUNCTION, Kind.FEATURE) if kind in said
    }
    return _whole(Kind.SENSE, data, f"demo-sense-{number}")


def _attested(
    sense: ArticleRecord, word: str, phrase: str, occurrence: int, segments: Segments
) -> list[AnnotationRecord]:
    """Nothing if the demo's text has been corrected there."""
    span = segments.span(id := _segment(phrase))
    text = segments.text.slice(span) if span else None
    places = [tp for tp, char in enumerate(text.chars, text.start) if char == word] if text else []
    if not (text and places[occurrence - 1 :]):
        return []
    positions = [position_of(text, places[occurrence - 1])]
    return [_annotation(sense, [id], spellings=[word], positions=positions)]


def _annotation(article: ArticleRecord, segments: list[str], **more: Any) -> AnnotationRecord:
    named = ArticleRecord(article.kind, article.id, article.data)
    return AnnotationRecord(named, segments, AUTHOR, {"id": "", "date": ""}, **more)
