"""Attestations as they are shown: the word in its phrase, with translations and a link."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from django.db.models import Exists, F, Min, OuterRef

from alignment.nexus.wordings import Wording, Wordings
from editions.formats.xml import as_id
from editions.layers.entries import Held
from editions.layers.marks import place_all
from editions.layers.reading import Texts
from editions.layers.stacks import Stack, current_stack
from editions.lexicon.lookup import Line, lines_of
from editions.lexicon.models import Attestation, Review
from editions.lexicon.models.attestations import AttestationQuerySet
from editions.lexicon.standing import Standing, standings
from editions.library.lookup import NotFound
from editions.library.models import Edition, User
from editions.text.citation import citation
from editions.text.passage import Passage
from editions.text.slots import Spot
from editions.text.span import Span
from editions.text.tokens import NOTES
from krxsite.reader.address import lit_url


@dataclass
class Quotation:
    edition: Edition
    citation: str
    before: str
    word: str
    after: str
    first: Spot
    last: Spot
    wordings: list[Wording]

    @property
    def url(self) -> str:
        edition = self.edition
        return lit_url(
            edition.work.key, edition.key, edition.text.version, [(self.first, self.last)]
        )


@dataclass
class Example:
    attestation: Attestation
    quotation: Quotation
    line: Line | None
    standing: Standing

    @property
    def url(self) -> str:
        """With its layer on."""
        layer = self.attestation.layer
        return self.quotation.url + f"&layers={layer.pk}" * (not layer.is_current)

    @property
    def payload(self) -> Mapping[str, Any]:
        return dict(self.attestation.entry.data["payload"])


def quotation_of(edition: Edition, passage: Passage, span: Span, wordings: Wordings) -> Quotation:
    """The passage has the whole rows in which the span lies."""
    at = span or Span(max(span.start - 1, 0), max(span.start, 1))
    rows = [row for row, _ in passage.rows() if row.overlaps(at)]
    whole = Span(rows[0].start, rows[-1].end) if rows else at
    # A commentary on the phrase would bury it.
    root = len(passage.slice(whole).roles.rstrip(NOTES))
    end = max(whole.start + root, at.end) if whole.start + root >= at.end else whole.end
    word = passage.words(span) if span else ""
    lead = passage.text(Span(whole.start, max(span.start, whole.start)))
    lead += passage.before.get(span.start, "") * bool(span)
    after = passage.text(Span(whole.start, end))[len(lead) + len(word) :]
    spot = passage.numbering.spot
    found = wordings.of(edition, passage, rows) if rows else []
    place = citation(passage, at.start)
    return Quotation(edition, place, lead, word, after, spot(at.start), spot(at.end - 1), found)


def examples_of(attestations: Iterable[Attestation], user: User) -> list[Example]:
    attestations, wordings = list(attestations), Wordings(user)
    lines, stacks = lines_of(each.article for each in attestations), dict[int, Stack]()
    examples = []
    for each in attestations:
        edition, operation = each.layer.edition, each.entry.operation
        if edition.pk not in stacks:
            stacks[edition.pk] = current_stack(edition)
        current = stacks[edition.pk]
        passage = Texts([current]).rows(edition.text, operation.reach.within(edition.text.span))
        (placed,) = place_all(current, passage.numbering, [Held(each.layer, operation, 0)])
        standing = standings(edition.pk, [operation.id]).get(operation.id, Standing())
        quotation = quotation_of(edition, passage, placed.span, wordings)
        examples.append(Example(each, quotation, lines.get(each.article), standing))
    return examples


def listed(
    user: User,
    *,
    articles: Any = None,
    work: str = "",
    edition: str = "",
    author: str = "",
    loose: bool | None = None,
    approved: bool | None = None,
    example: bool | None = None,
) -> AttestationQuerySet:
    """Each once, model examples first and then by date and place. `articles` are keys."""
    tests = {
        "article__in": articles,
        "layer__edition__work__key": as_id(work) if work else None,
        "layer__edition__key": as_id(edition) if edition else None,
        "entry__author_name": author.replace("\0", "") or None,
        "loose": loose,
        "example": example,
    }
    found = Attestation.objects.filter(**{k: v for k, v in tests.items() if v is not None})
    firsts = found.visible_to(user).values("identity").annotate(first=Min("pk")).values("first")
    found = Attestation.objects.filter(pk__in=firsts)
    if approved is not None:
        own = Review.objects.filter(
            edition=OuterRef("layer__edition"), annotation=OuterRef("entry__key")
        )
        later = Review.objects.filter(
            edition=OuterRef("edition"),
            annotation=OuterRef("annotation"),
            author_name=OuterRef("author_name"),
            verdict__in=["delete", "abstain"],
            pk__gt=OuterRef("pk"),
        )
        stands = Exists(own.filter(~Exists(later), verdict="approve"))
        found = found.filter(stands if approved else ~stands)
    place = "layer__edition__work__key", "layer__edition__position", "entry__first_gap", "pk"
    year = F("layer__edition__work__year").asc(nulls_last=True)
    return found.in_full().order_by("-example", "loose", year, *place)


def find_attestation(layer: int, key: str, user: User) -> Attestation:
    own = Attestation.objects.filter(
        entry__layer=min(layer, 2**31), entry__key=key.replace("\0", "")
    )
    if (found := own.visible_to(user).in_full().first()) is None:
        raise NotFound("There is no such annotation. It may have been withdrawn.")
    return found
