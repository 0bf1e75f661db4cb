"""Keeps the attestations in step with the layers, and counts them."""

import hashlib
from collections.abc import Iterable, Sequence

from django.db import connection
from django.db.models import Count

from editions.layers.entries import entries_called
from editions.layers.marking import dates_of
from editions.layers.models import Entry, Layer
from editions.lexicon.models import Attestation
from editions.lexicon.standing import standings
from editions.lexicon.storing import batches
from editions.library.models import BaseText, User
from editions.library.sql import insert_many
from editions.text.layers.kinds.device import DEVICE
from editions.text.layers.kinds.sense import SENSE
from editions.text.layers.operations import Operation

KINDS = (SENSE, DEVICE)


def article_in(operation: Operation) -> str:
    return str(operation.payload[operation.kind])


def identity_of(edition: int, operation: str) -> int:
    digest = hashlib.sha256(f"{edition} {operation}".encode()).digest()
    return int.from_bytes(digest[:8], signed=True)


def follow_revision(layer: Layer, text: BaseText, changed: Sequence[Operation] | None) -> None:
    if layer.role == Layer.Role.PROPOSAL:
        return
    if changed is None:  # a history is being loaded
        entries = layer.entries.filter(added=layer.head) | layer.entries.filter(
            withdrawn=layer.head
        )
        ids = list(entries.filter(kind__in=KINDS).values_list("key", flat=True))
    else:
        ids = [each.id for each in changed if each.kind in KINDS]
    if (
        text.version > 1
        and layer.revisions.filter(number=layer.head - 1).exclude(text=text).exists()
    ):
        Attestation.objects.filter(layer=layer).delete()
    if ids:
        _attest(layer, text, list(entries_called([layer], set(ids))))


def _attest(layer: Layer, text: BaseText, entries: list[Entry]) -> None:
    for some in batches(entries):
        Attestation.objects.filter(entry__in=some).delete()
    standing = {e.pk: e.operation for e in entries if e.text_id == text.pk and e.withdrawn is None}
    dates = dates_of(layer, list(standing.values()))
    reviewed = standings(layer.edition_id, [each.id for each in standing.values()])
    rows = (
        (
            *(pk, layer.pk, article_in(each), identity_of(layer.edition_id, each.id)),
            bool(each.payload.get("loose")),
            each.id in reviewed and reviewed[each.id].example,
            connection.ops.adapt_datetimefield_value(dates[each.id]),
        )
        for pk, each in standing.items()
    )
    columns = "entry_id layer_id article identity loose example created_at"
    insert_many(Attestation, columns.split(), rows)


def counts_of(articles: Iterable[str], user: User) -> dict[str, int]:
    """By key, of those attestations that the user may see."""
    found = Attestation.objects.filter(article__in=list(articles)).visible_to(user)
    counted = found.values("article").annotate(count=Count("identity", distinct=True))
    return dict(counted.values_list("article", "count"))
