"""What is known of one character."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from django.db.models import Q

from alignment.nexus.wordings import Wordings
from editions.layers.models import Translation
from editions.layers.reading import Texts
from editions.lexicon.lookup import words_spelt
from editions.lexicon.models import Article, Spelling
from editions.lexicon.overview import Entry, entries_of
from editions.library.forms import forms_for
from editions.library.lookup import NotFound
from editions.library.models import Edition, User, Work
from editions.search.finding import Search
from editions.search.hits import TextHit
from editions.search.scope import Scope, Where
from editions.text.keys import keys_of, scan_loose
from editions.text.likeness import readings_of
from editions.text.span import Span
from krxsite.thesaurus.examples import Quotation, examples_of, listed, quotation_of

EXAMPLES = 8
_TRIED = 30  # places, in the search for translated ones
_MOST_COMPOUNDS = 200


@dataclass
class Character:
    written: str
    key: str
    pinyin: list[str]
    readings: list[dict[str, str]]  # the lexicon's, with Middle and Old Chinese
    variants: list[str]
    entries: list[Entry]
    compounds: list[str]

    @classmethod
    def of(cls, written: str, user: User) -> "Character":
        if len(tokens := scan_loose(written[:60]).tokens) != 1:
            raise NotFound(f"“{written[:20]}” is not one character.")
        key, words = keys_of(tokens[0]), words_spelt(tokens[0])
        readings = {
            (form["pinyin"], form["middle"], form["old"]): None
            for word in words
            for form in word.data["forms"]
            if keys_of(form["written"]) == key
        }
        # One that says less than another adds nothing.
        full = [
            e
            for e in readings
            if any(e[1:]) or not any(o[0] == e[0] and any(o[1:]) for o in readings)
        ]
        longer = Spelling.objects.filter(keys__contains=key).exclude(keys=key)
        longer = longer.exclude(word__state=Article.State.WITHDRAWN).order_by("keys")
        return cls(
            tokens[0],
            key,
            readings_of(key),
            [dict(zip(("pinyin", "middle", "old"), e, strict=True)) for e in full if any(e)],
            list(forms_for(key)[0][1:]),
            entries_of(words, user),
            list(longer.values_list("keys", flat=True).distinct()[:_MOST_COMPOUNDS]),
        )

    def examples(self, user: User) -> list[tuple[Quotation, str]]:
        """Translated ones, each with its concept: of as many senses as may be, then any at all."""
        found: dict[tuple[int, object], tuple[Quotation, str]] = {}
        senses = [
            (rank, -count, key, entry.concept or "")
            for entry in self.entries
            for rank, (key, count) in enumerate(sorted(entry.senses.items(), key=lambda e: -e[1]))
            if count
        ]
        for _, _, key, concept in sorted(senses)[:_TRIED]:
            for each in examples_of(listed(user, articles=[key], loose=False)[:1], user):
                if (quotation := each.quotation).wordings and len(found) < EXAMPLES:
                    found[quotation.edition.pk, quotation.citation] = quotation, concept
            if len(found) == EXAMPLES:
                return list(found.values())
        for quotation in self._found_anywhere(user):
            found.setdefault((quotation.edition.pk, quotation.citation), (quotation, ""))
            if len(found) == EXAMPLES:
                break
        return list(found.values())

    def _found_anywhere(self, user: User) -> Iterator[Quotation]:
        layers = Translation.objects.visible_to(user).values("layer__edition__work")
        editions = Edition.objects.filter(text__translates=True).values("work")
        works = Work.objects.visible_to(user).filter(Q(pk__in=layers) | Q(pk__in=editions))
        search = Search(self.written, Scope(works, frozenset([Where.TEXT])), seconds=5)
        wordings, led = Wordings(user), dict[int, int]()
        # One edition of a work is enough.
        hits = (
            h
            for h in search.hits()
            if led.setdefault(h.origin.work_id, h.origin.text_id) == h.origin.text_id
        )
        for hit in islice((each for each in hits if isinstance(each, TextHit)), _TRIED):
            edition = (
                Edition.objects.with_text().select_related("work").get(text=hit.origin.text_id)
            )
            passage = Texts().rows(edition.text, Span(hit.spot.tp, hit.spot.tp + 1))
            at = passage.numbering.position(*hit.spot)
            if (quotation := quotation_of(edition, passage, Span(at, at + 1), wordings)).wordings:
                yield quotation
