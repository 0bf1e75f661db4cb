"""What is to be collated: the witnesses with their sigla, and how much of the base."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import NamedTuple

from django.db.models import Q

from alignment.nexus.models import Alignment
from alignment.nexus.planning import can_align
from editions.layers.stacks import Stack, current_stack, stack_of
from editions.layers.witnesses import find_witness, witnesses_of
from editions.library.lookup import NotFound, chapter_of, chapters_of, find_edition
from editions.library.models import Edition, User
from editions.text.apparatus.sigla import Witness, letter_sigla
from editions.text.layers.kinds.witness import LONGEST_NAME, clean_siglum
from editions.text.layers.problems import Invalid
from editions.text.span import Span
from editions.text.variants import folded

MOST_WITNESSES = 50
_LONGEST_SHORT = 8  # characters of an id that can serve as a siglum


class Source(NamedTuple):
    stack: Stack  # that reads as the witness does
    witness: Witness


@dataclass(frozen=True)
class Plan:
    base: Edition
    sources: list[Source]
    span: Span  # of the base text
    forms: bool = True
    every_token: bool = False


def comparable_with(base: Edition) -> list[Edition]:
    return [each for each in base.work.editions.with_text() if can_align(base, each)]


def _akin_to(base: Edition) -> list[Edition]:
    """Without those that the alignment shows to be other texts."""
    aligned = Alignment.objects.current_in(base.work).filter(Q(a=base.text) | Q(b=base.text))
    apart = {text for each in aligned if each.distance is None for text in (each.a_id, each.b_id)}
    return [e for e in comparable_with(base) if e != base and e.text_id not in apart]


def plan_collation(
    base: Edition,
    names: Sequence[str],
    *,
    user: User,
    span: Span | None = None,
    forms: bool = True,
    every_token: bool = False,
) -> Plan:
    """Each name is `[SIGLUM=]EDITION[:WITNESS]`; with none, all akin to the base are taken.

    Raises `Invalid` and `NotFound`.
    """
    names = list(dict.fromkeys(names)) or [each.key for each in _akin_to(base)]
    if not names:
        raise Invalid(f"{base.work} has no other edition that can be collated with {base}.")
    if len(names) > MOST_WITNESSES:
        raise Invalid(f"Name at most {MOST_WITNESSES} witnesses, not {len(names):,}.")
    span = base.text.span if span is None else span.within(base.text.span)
    if not span:
        raise Invalid(f"There is nothing to collate there: {base} has {base.text.length:,} tokens.")
    taken = {each.siglum for each in witnesses_of(stack_of(base, user, {}))}
    asked = [name.rpartition("=")[::2] for name in names]
    for siglum in (clean_siglum(siglum) for siglum, _ in asked if siglum):
        if siglum in taken:
            raise Invalid(f"The siglum {siglum} is taken, in this list or in {base}’s apparatus.")
        taken.add(siglum)
    sources = [_source(base, name, user) for _, name in asked]
    own, given = [source.witness for source in sources], [siglum for siglum, _ in asked]
    sigla = _sigla(own, given, taken, _short_ids(base))
    named = zip(sources, sigla, strict=True)
    sources = [Source(stack, witness._replace(siglum=new)) for (stack, witness), new in named]
    return Plan(base, sources, span, forms, every_token)


def _source(base: Edition, name: str, user: User) -> Source:
    """With the siglum that it brings along, if any."""
    key, _, siglum = name.partition(":")
    edition = find_edition(base.work, key)
    if edition == base and not siglum:
        raise Invalid(f"{base} is the base, and cannot be its own witness.")
    if edition != base and not can_align(base, edition):
        raise Invalid(f"{edition} is not aligned with {base} token by token.")
    if not siglum:
        title = edition.title if edition.key in edition.title else f"{edition.title} ({edition})"
        witness = Witness(_usable(edition.sigle), title[:LONGEST_NAME], edition.key)
        return Source(current_stack(edition), witness)
    stack = stack_of(edition, user, {})
    found = find_witness(stack, siglum)
    title = f"{found.name or found.siglum}, after the apparatus of {edition}"[:LONGEST_NAME]
    return Source(replace(stack, witness=found.siglum), Witness(found.siglum, title, edition.key))


def _usable(siglum: str) -> str:
    try:
        return clean_siglum(siglum)
    except Invalid:
        return ""


def _short_ids(base: Edition) -> dict[str, str]:
    """The ends of the editions' ids, if those are short and tell all of them apart."""
    keys = base.work.editions.exclude(pk=base.pk).values_list("key", flat=True)
    ends = {key: _usable(key.rpartition("_")[2]) for key in keys}
    telling = {end for end in ends.values() if 0 < len(end) <= _LONGEST_SHORT}
    return ends if len(telling) == len(ends) else {}


def _sigla(
    witnesses: list[Witness], given: list[str], taken: set[str], short_ids: dict[str, str]
) -> Iterator[str]:
    """An edition that has neither a siglum nor a short id goes by a letter."""
    own = {witness.siglum for witness in witnesses}
    letters = letter_sigla()
    for witness, siglum in zip(witnesses, given, strict=True):
        if siglum:
            yield clean_siglum(siglum)
            continue
        stem = witness.siglum or short_ids.get(witness.edition, "")
        choices = (f"{stem}{n if n > 1 else ''}" for n in count(1)) if stem else letters
        found = next(c for c in choices if c not in taken and (c == stem or c not in own))
        taken.add(found)
        yield found


def chapter_span(base: Edition, name: str) -> tuple[str, Span]:
    """By its number, or by words of its title. Raises `NotFound`."""
    if name.isascii() and name.isdecimal() and len(name) < 9:
        chapter = chapter_of(base.text, int(name))
    else:
        titled = (each for each in chapters_of(base.text) if folded(name) in folded(each.label))
        chapter = next(titled, None)
    if chapter is None or not name:
        raise NotFound(f"{base} has no chapter “{name[:60]}”.")
    return chapter.label, chapter.span
