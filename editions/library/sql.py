"""Statements for which the ORM takes ten times as long as the database."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

from django.db import connection
from django.db.models import Model

# SQLite refuses an expression that is 1,000 deep.
_TESTS_AT_ONCE = 200


def select_any(
    model: type[Model],
    columns: str,
    conditions: Iterable[tuple[str, Iterable[Sequence[int | str]]]],
) -> list[tuple[Any, ...]]:
    """The rows that meet any condition with any of its sets of parameters. Pass constants only."""
    tests = ((f"({test})", values) for test, every in conditions for values in every)
    rows = []
    with connection.cursor() as cursor:
        while some := list(islice(tests, _TESTS_AT_ONCE)):
            where = " OR ".join(test for test, _ in some)
            parameters = [value for _, values in some for value in values]
            cursor.execute(
                f"SELECT {columns} FROM {model._meta.db_table} WHERE {where}", parameters
            )
            rows += cursor.fetchall()
    return rows


def insert_many(model: type[Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    names = ", ".join(map(connection.ops.quote_name, columns))
    slots = ", ".join(["%s"] * len(columns))
    with connection.cursor() as cursor:
        cursor.executemany(
            f"INSERT INTO {model._meta.db_table} ({names}) VALUES ({slots})", list(rows)
        )


def listed_ids(ids: Iterable[int]) -> str:
    """For `IN (…)`. Anything but a whole number is an error."""
    return ",".join([f"{pk:d}" for pk in ids])
