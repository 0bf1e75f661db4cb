"""The links that a user's plugins give for a work, or for a passage and its characters."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.http import HttpRequest

from editions.layers.reading import Texts
from editions.library.models import Edition, User, Work
from editions.text.citation import citation
from editions.text.excerpts import Excerpts
from editions.text.passage import Passage
from editions.text.slots import Spot
from editions.text.span import Span, hull
from editions.text.tokens import NOTES
from krxsite.plugins.models import Plugin
from krxsite.plugins.url_templates import Scope, filled
from krxsite.protocols.units import Unit
from krxsite.protocols.urns import Named

LONGEST_TEXT = 500  # tokens, which make an address of under 8,000 bytes
MOST_CHARACTERS = 40


class Link(NamedTuple):
    subject: str  # the title, text or character that it hands over
    url: str


class Offer(NamedTuple):
    plugin: Plugin
    links: list[Link]


@dataclass
class Words:
    """Tokens of an edition as it is being read, without the notes that interrupt them."""

    edition: Edition
    passage: Passage
    spans: list[Span]

    @classmethod
    def between(cls, texts: Texts, edition: Edition, first: Spot, last: Spot) -> "Words | None":
        passage = texts.passage(edition.text, Span(first.tp, first.tp + LONGEST_TEXT))
        start, end = (passage.numbering.position(*spot) for spot in (first, last))
        span = Span(start, max(start, end + 1)).within(passage.span)
        spans = Excerpts([passage]).without(span, NOTES) or [span]
        return cls(edition, passage, spans) if span else None

    @property
    def handed(self) -> list[Span]:
        reach = Span(self.spans[0].start, self.spans[0].start + LONGEST_TEXT)
        return [span.within(reach) for span in self.spans if span.overlaps(reach)]

    @property
    def text(self) -> str:
        return "".join(map(self.passage.text, self.handed)).strip()

    @property
    def citation(self) -> str:
        return citation(self.passage, self.spans[0].start)

    def characters(self) -> dict[str, Span]:
        """Each once, with its first place. In a script with spaces they are words."""
        text, found = Excerpts([self.passage]), dict[str, Span]()
        for span in self.handed:
            for unit in text.units(span, self.edition.text.script):
                found.setdefault(text.text(unit, punctuation=False), unit)
        return dict(list(found.items())[:MOST_CHARACTERS])

    def named(self, span: Span) -> Named:
        return Named(self.edition.work, self.edition, Unit(self.passage.numbering.base(span)))


def plugins_of(user: User) -> list[Plugin]:
    return list(Plugin.objects.filter(owner=user.pk)) if user.pk else []


def site_of(request: HttpRequest) -> str:
    return request.build_absolute_uri("/").removesuffix("/")


def offers_for_work(
    plugins: Sequence[Plugin], work: Work, edition: Edition, site: str
) -> list[Offer]:
    values = _values(Named(work), edition, site)
    return [
        Offer(plugin, [Link(work.title, filled(plugin.template, values))])
        for plugin in plugins
        if plugin.scope == Scope.WORK
    ]


def offers_for_words(plugins: Sequence[Plugin], words: Words, site: str) -> list[Offer]:
    said = {"text": words.text, "citation": words.citation}

    def values(span: Span, **more: str) -> dict[str, str]:
        return _values(words.named(span), words.edition, site) | said | more

    subjects = {
        Scope.PASSAGE: {words.text: values(hull(words.handed))},
        Scope.CHARACTER: {
            written: values(span, character=written, codepoint=f"{ord(written[0]):04X}")
            for written, span in words.characters().items()
        },
    }
    return [
        Offer(plugin, [Link(name, filled(plugin.template, each)) for name, each in links.items()])
        for scope, links in subjects.items()
        for plugin in plugins
        if plugin.scope == scope
    ]


def _values(named: Named, edition: Edition, site: str) -> dict[str, str]:
    return {
        "work": named.work.key,
        "edition": edition.key,
        "title": named.work.title,
        "urn": named.urn,
        "url": site + named.url,
        "site": f"{site}/",
    }
