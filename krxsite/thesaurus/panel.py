"""What the reader's panel says of a selected word, in a fixed number of queries."""

from dataclasses import dataclass, field
from typing import NamedTuple

from django.db.models import Exists, OuterRef

from alignment.nexus.comparison import compare
from alignment.nexus.projection import projected
from editions.layers.marks import marks_on
from editions.layers.models import Layer
from editions.layers.placing import Placed
from editions.layers.stacks import Stack
from editions.lexicon.attesting import article_in
from editions.lexicon.lookup import Line, lines_of, words_spelt
from editions.lexicon.models import Article, Attestation, Spelling
from editions.lexicon.overview import Entry, entries_of
from editions.library.models import Edition, User
from editions.text.citation import citation
from editions.text.keys import keys_in
from editions.text.layers.kinds.sense import SENSE
from editions.text.layers.operations import LONGEST_REACH
from editions.text.layers.problems import Invalid
from editions.text.lexicon.fields import LONGEST_WORD
from editions.text.passage import Passage
from editions.text.slots import Spot
from editions.text.span import Span
from krxsite.reader.shelf import Shelf

_CONTEXT = 60  # tokens on either side, in which its phrase is looked for
_LONGER = 3  # by so many tokens, a word that holds the selection


class Given(NamedTuple):
    line: Line
    edition: Edition
    words: str  # as that edition has them
    url: str


@dataclass
class Place:
    """A selection, in its phrase."""

    edition: Edition
    passage: Passage
    span: Span
    row: Span

    @classmethod
    def of(cls, shelf: Shelf, edition: Edition, first: Spot, last: Spot) -> "Place":
        if (
            not first <= last
            or last.tp >= edition.text.length
            or last.tp - first.tp >= LONGEST_REACH
        ):
            raise Invalid(f"Select up to {LONGEST_REACH - 1:,} characters of {edition}.")
        passage = shelf.texts.passage(edition.text, Span(first.tp, last.tp + 1).widened(_CONTEXT))
        position = passage.numbering.position
        end = min(position(*last) + 1, position(last.tp + 1))
        if not (span := Span(min(position(*first), end), end)):
            raise Invalid("Those characters have been deleted.")
        rows = [row for row, _ in passage.rows() if row.overlaps(span)]
        return cls(edition, passage, span, Span(rows[0].start, rows[-1].end))

    @property
    def written(self) -> str:
        return self.passage.quote(self.span, self.edition.text.script)

    @property
    def citation(self) -> str:
        return citation(self.passage, self.span.start)

    @property
    def parts(self) -> tuple[str, str, str]:
        near = self.span.widened(12).within(self.row)
        before = self.passage.text(Span(near.start, self.span.start))
        before += self.passage.before.get(self.span.start, "")
        words = self.passage.words(self.span)
        return before, words, self.passage.text(near)[len(before) + len(words) :]


@dataclass
class Panel:
    entries: list[Entry] = field(default_factory=list)
    here: list[Given] = field(default_factory=list)
    parallel: list[Given] = field(default_factory=list)
    longer: list[tuple[str, Spot, Spot]] = field(default_factory=list)


def panel_for(shelf: Shelf, place: Place, user: User) -> Panel:
    if len(place.span) > LONGEST_WORD:
        return Panel()
    panel = Panel(entries_of(words_spelt(place.written), user), longer=_longer(place))
    known = {key for entry in panel.entries for key in entry.senses}
    marks = _marks_near(shelf, place, user)
    # Those on its very characters, of whatever word, and then this word's in the phrase.
    chosen = [(edition, mark) for edition, mark, exact in marks if exact]
    chosen += [
        (e, mark)
        for e, mark, exact in marks
        if not exact and article_in(mark.operation) in known and e != place.edition
    ]
    lines, met = lines_of(article_in(mark.operation) for _, mark in chosen), set[str]()
    for edition, mark in sorted(chosen, key=lambda each: each[0] != place.edition):
        line = lines.get(article_in(mark.operation))
        if line and line.key not in met and line.state != Article.State.WITHDRAWN:
            met.add(line.key)
            url = f"/lexicon/attestations/{mark.layer.pk}/{mark.operation.id}/"
            given = Given(line, edition, mark.operation.quote, url)
            (panel.here if edition == place.edition else panel.parallel).append(given)
    first = {given.line.key for given in panel.parallel}
    panel.entries.sort(key=lambda entry: first.isdisjoint(entry.senses))
    return panel


def _marks_near(shelf: Shelf, place: Place, user: User) -> list[tuple[Edition, Placed, bool]]:
    """The senses in its phrase in every edition, each with whether it is on the selection."""
    attested = Attestation.objects.filter(layer=OuterRef("pk"))
    layers = Layer.objects.open_to(user).filter(Exists(attested), edition__work=shelf.work)
    stacks: dict[Edition, Stack] = {}
    editions = {edition.pk: edition for edition in shelf.editions}
    for layer in layers:
        edition = layer.edition = editions[layer.edition_id]
        stack = stacks.get(edition) or shelf.stacks[edition]
        stacks[edition] = stack if stack.number_of(layer) else stack.with_layer(layer)
    others = [each for each in stacks if each.pk != place.edition.pk]
    columns = compare(place.edition, place.passage, [place.row], others, shelf.texts)
    wanted = {stacks[each.edition]: (each.text.numbering, each.shown) for each in columns}
    if own := stacks.get(place.edition):
        wanted[own] = place.passage.numbering, [place.span]
    marks = marks_on(shelf.texts, wanted)
    found = [(place.edition, mark, mark.span) for mark in marks.get(own, ())] if own else []
    found += [
        (column.edition, mark, each.span)
        for column in columns
        for mark in marks[stacks[column.edition]]
        for each in projected(column, mark)
    ]
    return [
        (edition, mark, span == place.span and "loose" not in mark.operation.payload)
        for edition, mark, span in found
        if mark.operation.kind == SENSE
    ]


def _longer(place: Place) -> list[tuple[str, Spot, Spot]]:
    """The lexicon's words that stand here and hold the selection, as 君子 does 君."""
    passage, span = place.passage, place.span
    around = span.widened(_LONGER).within(place.row)
    keys = keys_in(passage.slice(around))
    spans = {
        keys[start - around.start : end - around.start]: Span(start, end)
        for start in range(around.start, span.start + 1)
        for end in range(span.end, around.end + 1)
        if end - start > len(span)
    }
    found = Spelling.objects.filter(keys__in=spans).exclude(word__state=Article.State.WITHDRAWN)
    spot, script = passage.numbering.spot, place.edition.text.script
    return [
        (passage.quote(each, script), spot(each.start), spot(each.end - 1))
        for each in sorted({spans[key] for key in found.values_list("keys", flat=True)})
    ]
