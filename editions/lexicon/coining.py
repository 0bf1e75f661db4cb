"""Proposes a sense together with whatever it needs and the lexicon lacks."""

from collections import defaultdict
from collections.abc import Mapping

from django.db import transaction

from editions.lexicon.changing import create
from editions.lexicon.lookup import called, words_spelt
from editions.lexicon.models import Article
from editions.library.models import User
from editions.text.layers.problems import Invalid
from editions.text.lexicon.fields import Kind


@transaction.atomic
def coin_sense(typed: Mapping[str, str], *, user: User) -> Article:
    """From the fields of a sense, its word and its concept, which names others as people do."""
    said = defaultdict(str, {name: value.strip() for name, value in typed.items()})
    if not said["concept"]:
        raise Invalid("Name its concept.")
    if not _exists(Kind.CONCEPT, said["concept"]) and not said["definition"]:
        raise Invalid(f"There is no concept {said['concept']} yet. To create it, define it.")
    concept = named(Kind.CONCEPT, said["concept"], user, said["definition"])
    word = words_spelt(said["written"]).filter(concept=concept).first()
    if word is None:
        form = {"written": said["written"], "pinyin": said["pinyin"]}
        word = create(Kind.WORD, {"concept": concept.key, "forms": [form]}, user=user).article
    data = {"word": word.key, "gloss": said["gloss"], "part_of_speech": said["part_of_speech"]}
    for kind in (Kind.FUNCTION, Kind.FEATURE):
        data[kind] = said[kind] and named(kind, said[kind], user).key
    return create(Kind.SENSE, data, user=user).article


def named(kind: Kind, name: str, user: User, definition: str = "") -> Article:
    """It is proposed if there is none."""
    if _exists(kind, name):
        return called(kind, name)
    name = name.upper() if kind in (Kind.CONCEPT, Kind.DEVICE) else name
    return create(kind, {"name": name, "definition": definition}, user=user).article


def _exists(kind: Kind, name: str) -> bool:
    name = " ".join(name.replace("\0", "").split())
    articles = Article.objects.standing().filter(kind=kind)
    return (articles.filter(name__iexact=name) | articles.filter(key=name)).exists()
