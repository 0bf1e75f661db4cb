"""The one place where rows are read and written, so that the sieve stays in step with them."""

from collections.abc import Mapping, Sequence
from itertools import islice

from django.db import connection
from django.db.models import QuerySet

from editions.library.sql import insert_many, listed_ids
from editions.search.models import StoredRow, Strand
from editions.search.sieves import gram_index
from editions.text.search.rows import Row

_TABLE = StoredRow._meta.db_table
_AT_ONCE = 512


def read_rows(ids: Sequence[int]) -> dict[int, Row]:
    found: dict[int, Row] = {}
    with connection.cursor() as cursor:
        for start in range(0, len(ids), _AT_ONCE):
            cursor.execute(
                f'SELECT id, "keys", rare, notes, pieces, places, about FROM {_TABLE}'
                f" WHERE id IN ({listed_ids(ids[start : start + _AT_ONCE])})"
            )
            found |= {row[0]: Row._make(row[1:]) for row in cursor.fetchall()}
    return found


def write_rows(strand: Strand, rows: Mapping[int, Row | None]) -> None:
    """By their chunks' numbers; None takes one out. Call this under the edition's lock."""
    wanted = {strand.row_id(number): row for number, row in rows.items()}
    stored = read_rows([*wanted])
    _delete({pk: row for pk, row in stored.items() if row != wanted[pk]})
    if new := {pk: row for pk, row in wanted.items() if row and row != stored.get(pk)}:
        values = ((pk, strand.pk, *row) for pk, row in new.items())
        insert_many(StoredRow, ["id", "strand_id", *Row._fields], values)
        gram_index().add(new)


def drop_strands(strands: QuerySet[Strand]) -> None:
    ids = iter(StoredRow.objects.filter(strand__in=strands).values_list("pk", flat=True))
    while some := list(islice(ids, _AT_ONCE)):
        _delete(read_rows(some))
    strands.delete()


def _delete(rows: Mapping[int, Row]) -> None:
    if rows:
        gram_index().remove(rows)
        with connection.cursor() as cursor:
            cursor.execute(f"DELETE FROM {_TABLE} WHERE id IN ({listed_ids(rows)})")
