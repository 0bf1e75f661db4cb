"""Finds the sources of a pasted passage. The search index says which chunks are worth reading."""

from collections import defaultdict
from math import log
from typing import NamedTuple

import numpy as np

from alignment.analysis.models import Place
from alignment.analysis.parallels.comparing import Readied
from alignment.analysis.parallels.lookup import by_date
from alignment.engine.arrays import Ints
from alignment.engine.reuse.finding import between
from editions.layers.reading import Texts
from editions.library.forms import forms_for
from editions.library.lookup import base_editions
from editions.library.models import BaseText, User, Work
from editions.search.models import NUMBER_BITS, Strand
from editions.search.sieves import gram_index
from editions.text.builder import TextBuilder
from editions.text.chunks import CHUNK_SIZE
from editions.text.keys import keys_in
from editions.text.layers.problems import Invalid
from editions.text.passage import Passage
from editions.text.search.query import Clause, Query
from editions.text.span import Span
from editions.text.tokens import Script

LONGEST_PASTE = 1000
MOST_CHUNKS = 150
_SHORTEST = {Script.HAN: 5, Script.ALPHABETIC: 12}
_PROBES = {Script.HAN: (3, 1), Script.ALPHABETIC: (9, 3)}  # their size, and their distance
_VOTING = 12  # neighbouring probes, which is about one quotation
_MARGIN = 200


class Source(NamedTuple):
    tokens: Span  # of the pasted passage
    words: str
    place: Place
    matched: int
    score: float
    stock: bool


class Sources(NamedTuple):
    passage: Passage
    found: list[Source]  # by date, with stock formulas last


def find_sources(pasted: str, user: User) -> Sources:
    """Raises `Invalid`."""
    if len(pasted) > LONGEST_PASTE:
        raise Invalid(
            f"The passage has {len(pasted):,} characters, and can have {LONGEST_PASTE:,}. "
            "The text tools compare longer texts with works of your choice."
        )
    tried = []
    for script in (Script.HAN, Script.ALPHABETIC):  # a quotation may stand in a sentence about it
        builder = TextBuilder(script)
        builder.write(" ".join(pasted.split()) if script is Script.ALPHABETIC else pasted)
        if builder.count >= _SHORTEST[script]:
            tried.append(_sources_of(builder.finish(), script, user))
    if not tried:
        raise Invalid(
            f"That is too short to have a source, which takes {_SHORTEST[Script.HAN]} characters "
            f"or {_SHORTEST[Script.ALPHABETIC]} letters. The search finds single phrases."
        )
    return max(tried, key=lambda each: len(each.found))


def _sources_of(passage: Passage, script: Script, user: User) -> Sources:
    ours = Readied.part(BaseText(script=script), passage)
    read = Texts().excerpts(_promising(keys_in(passage), script, user))
    theirs = [Readied.part(text, e) for text, found in read.items() for e in found.passages if e]
    shared = between([ours.stream], [e.stream for e in theirs], whole=True) if theirs else []
    sources = []
    for each in shared:
        tokens, other = ours.tokens(each.ours), theirs[each.b]
        place = Place(other.text, other.base(each.theirs))
        stock = each.stock and 2 * len(tokens) < len(passage)  # not if it is what was asked for
        sources.append(
            Source(tokens, passage.words(tokens), place, each.matched, each.score, stock)
        )
    sources.sort(key=lambda each: (each.stock, by_date(each.place.text.work), each.place.span))
    return Sources(passage, sources)


def _promising(keys: str, script: Script, user: User) -> dict[BaseText, list[Span]]:
    editions = base_editions(Work.objects.visible_to(user).listed()).filter(text__script=script)
    strands = Strand.objects.filter(kind=Strand.Kind.TEXT, text__in=editions.values("text"))
    text_of = dict(strands.values_list("pk", "text"))
    rankings = _rankings(keys, script, np.array([*text_of], np.int64))
    # Each part of the passage has its best chunk read before any has its second best.
    in_turn = (rows[n] for n in range(MOST_CHUNKS) for rows in rankings if n < len(rows))
    rows = [*dict.fromkeys(in_turn)][:MOST_CHUNKS]
    texts = BaseText.objects.select_related("work").in_bulk(
        {text_of[row >> NUMBER_BITS] for row in rows}
    )
    wanted = defaultdict(list)
    for row in rows:
        strand, number = divmod(row, 1 << NUMBER_BITS)
        chunk = Span(number * CHUNK_SIZE, (number + 1) * CHUNK_SIZE)
        wanted[texts[text_of[strand]]].append(chunk.widened(_MARGIN))
    return wanted


def _rankings(keys: str, script: Script, strands: Ints) -> list[list[int]]:
    """For each stretch of the passage, the rows that have most of its rarer probes."""
    (size, step), index, forms = _PROBES[script], gram_index(), forms_for(keys)
    votes = []
    for start in range(0, len(keys) - size + 1, step):
        rows = index.passing(Query((Clause(tuple(forms[start : start + size])),)))
        rows = rows[np.isin(rows >> NUMBER_BITS, strands)]
        votes.append((rows, 1 / log(2 + len(rows))))
    rankings = []
    for first in range(0, max(len(votes) - _VOTING // 2, 1), _VOTING // 2):
        some = votes[first : first + _VOTING]
        rows, among = np.unique(np.concatenate([e for e, _ in some]), return_inverse=True)
        weights = np.repeat([weight for _, weight in some], [len(e) for e, _ in some])
        order = np.argsort(-np.bincount(among, weights), kind="stable")
        rankings.append(rows[order[:MOST_CHUNKS]].tolist())
    return rankings
