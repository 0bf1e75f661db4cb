"""Finds the commentary that sources leave unmarked, and lays it over passages."""

import zlib
from collections.abc import Iterable

from django.db import transaction

from alignment.engine.catchwords import catchwords_of
from alignment.engine.commentary import infer_roles, may_explain, quotes_catchwords
from alignment.nexus.maps import read_whole_map
from alignment.nexus.models import Alignment, InferredRoles
from alignment.nexus.witnesses import witness_of
from editions.formats.records import GroupType
from editions.library.models import Edition
from editions.library.passages import read_chunk_rows, read_whole
from editions.library.sql import insert_many
from editions.text.chunks import CHUNK_SIZE, chunk_numbers
from editions.text.passage import Passage

_WITH_COMMENTARY = (GroupType.ANNOTATION, GroupType.ROOT_AND_ANNOTATION)
_MOST_REFERENCES = 7


def infer_commentary(editions: list[Edition], paired: dict[frozenset[int], int]) -> None:
    """`paired` says how many tokens each two texts have in common."""
    plain = list(editions)
    # From the shortest up, so that no commentary serves as the text for a longer one.
    for edition in sorted(editions, key=_root_length):
        shared = {e: paired.get(frozenset([edition.text_id, e.text_id]), 0) for e in plain}
        quoted = _quoted_by(edition, shared)
        references = [quoted] if quoted else _references(edition, shared)
        roles = _roles(edition, references, declared=bool(quoted))
        _save(edition, roles, quoting=bool(quoted))
        if roles or quoted:
            plain.remove(edition)


def _root_length(edition: Edition) -> int:
    return edition.text.root_length


def _quoted_by(edition: Edition, shared: dict[Edition, int]) -> Edition | None:
    """The text of which the edition has only catchwords, if so."""
    related = [other for other, count in shared.items() if count]
    if not related:
        return None
    text = min(related, key=lambda other: (-shared[other] / other.text.length, other.position))
    if shared[text] >= 0.6 * _root_length(text):
        return None
    witness = witness_of(edition.text)
    if not catchwords_of(witness):
        return None
    token_map = read_whole_map(edition.text, text.text)
    return text if quotes_catchwords(witness, token_map, witness_of(text.text)) else None


def _references(edition: Edition, shared: dict[Edition, int]) -> list[Edition]:
    length = _root_length(edition)
    fit = [other for other in shared if may_explain(length, _root_length(other), shared[other])]
    longest = max(map(_root_length, fit), default=0)
    whole = [other for other in fit if _root_length(other) > 0.7 * longest]
    return sorted(whole, key=lambda other: -shared[other] / _root_length(other))[:_MOST_REFERENCES]


def _roles(edition: Edition, references: list[Edition], *, declared: bool) -> str | None:
    text = edition.text
    if not references:
        return None
    chars = "".join(chunk.chars for chunk in read_whole(text, kinds=()))
    maps = [(read_whole_map(text, other.text), witness_of(other.text)) for other in references]
    declared = declared or edition.group_type in _WITH_COMMENTARY
    return infer_roles(witness_of(text), chars, maps, declared=declared)


@transaction.atomic
def _save(edition: Edition, roles: str | None, *, quoting: bool) -> None:
    text = edition.text
    InferredRoles.objects.filter(text=text).delete()
    if roles:
        parts = enumerate(
            roles[start : start + CHUNK_SIZE] for start in range(0, len(roles), CHUNK_SIZE)
        )
        rows = ((text.pk, number, zlib.compress(part.encode())) for number, part in parts)
        insert_many(InferredRoles, ["text_id", "number", "data"], rows)
    Alignment.objects.filter(a=text).exclude(a_quotes=quoting).update(a_quotes=quoting)
    Alignment.objects.filter(b=text).exclude(b_quotes=quoting).update(b_quotes=quoting)


def lay_over(passages: Iterable[tuple[int, Passage]]) -> None:
    """Give the tokens of some texts' passages their inferred roles, in one query."""
    wanted = [(text, passage, passage.base_span) for text, passage in passages if passage]
    found = read_chunk_rows(InferredRoles, [(text, span) for text, _, span in wanted])
    for text, passage, span in wanted:
        numbers, numbering = chunk_numbers(span), passage.numbering
        if (text, numbers[0]) in found:
            roles = b"".join(zlib.decompress(found[text, number]) for number in numbers).decode()
            inferred = numbering.spread(roles[span.start % CHUNK_SIZE :][: len(span)], span.start)
            inferred = inferred[passage.start - numbering.position(span.start) :]
            pairs = zip(inferred, passage.roles, strict=False)
            passage.roles = "".join([own if role == " " else role for role, own in pairs])
