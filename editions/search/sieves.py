"""Says which rows can have a hit: by FTS5 on SQLite, and by GIN on PostgreSQL."""

from collections.abc import Mapping
from typing import Protocol

import numpy as np
from django.db import connection, transaction

from editions.text.search.grams import GRAM_BITS, Sieve, grams_of, sieve_for
from editions.text.search.query import Query
from editions.text.search.rows import Ints, Row


class GramIndex(Protocol):
    def add(self, rows: Mapping[int, Row]) -> None:
        """By their ids."""

    def remove(self, rows: Mapping[int, Row]) -> None:
        """The rows as they were added."""

    def passing(self, query: Query) -> Ints:
        """The ids of the rows that may have a hit, in order."""

    def settle(self) -> None:
        """After many rows were added."""

    def clear(self) -> None: ...


def gram_index() -> GramIndex:
    return Gin() if connection.vendor == "postgresql" else Fts5()


class Fts5:
    _DIGITS = np.frombuffer(b"0123456789abcdefghijklmnopqrstuv", np.uint8)
    _SHIFTS = np.arange(0, GRAM_BITS, 5)[::-1]

    def add(self, rows: Mapping[int, Row]) -> None:
        with connection.cursor() as cursor:
            cursor.executemany(
                "INSERT INTO search_grams (rowid, grams) VALUES (%s, %s)", self._entries(rows)
            )

    def remove(self, rows: Mapping[int, Row]) -> None:
        # A table without content has to be told what a row had.
        with connection.cursor() as cursor:
            cursor.executemany(
                "INSERT INTO search_grams (search_grams, rowid, grams) VALUES ('delete', %s, %s)",
                self._entries(rows),
            )

    def passing(self, query: Query) -> Ints:
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT group_concat(rowid) FROM search_grams WHERE search_grams MATCH %s",
                [self._expression(sieve_for(query, gapped=True))],
            )
            return _ids(cursor.fetchone()[0])

    def settle(self) -> None:
        """FTS5 merges its segments as it goes."""

    def clear(self) -> None:
        with connection.cursor() as cursor:
            cursor.execute("INSERT INTO search_grams (search_grams) VALUES ('delete-all')")

    def _entries(self, rows: Mapping[int, Row]) -> list[tuple[int, str]]:
        return [(pk, self._words(grams_of(rows[pk], gapped=True))) for pk in sorted(rows)]

    def _words(self, grams: Ints) -> str:
        """Five small letters or digits each, which can never be syntax."""
        letters = np.full((len(grams), len(self._SHIFTS) + 1), ord(" "), np.uint8)
        letters[:, :-1] = self._DIGITS[grams[:, None] >> self._SHIFTS & 31]
        return letters.tobytes().decode()

    def _expression(self, sieve: Sieve) -> str:
        terms = [self._expression(each) for each in sieve.parts]
        terms += self._words(np.array(sieve.grams, np.int64)).split()
        return f"({(' AND ' if sieve.every else ' OR ').join(terms)})" if terms[1:] else terms[0]


class Gin:
    """Its table has each row's grams a second time, so the gapped ones would cost too much."""

    def add(self, rows: Mapping[int, Row]) -> None:
        with connection.cursor() as cursor:
            cursor.executemany(
                "INSERT INTO search_grams VALUES (%s, %s::integer[])"
                " ON CONFLICT (id) DO UPDATE SET grams = excluded.grams",
                [(pk, self._array(grams_of(rows[pk], gapped=False).tolist())) for pk in rows],
            )

    def remove(self, rows: Mapping[int, Row]) -> None:
        with connection.cursor() as cursor:
            cursor.execute("DELETE FROM search_grams WHERE id = ANY(%s)", [[*rows]])

    def passing(self, query: Query) -> Ints:
        arrays: list[str] = []
        test = self._expression(sieve_for(query, gapped=False), arrays)
        with transaction.atomic(), connection.cursor() as cursor:
            # The planner takes the arrays to be free to read, and would go through them all.
            cursor.execute("SET LOCAL enable_seqscan = off; SET LOCAL jit = off")
            cursor.execute(
                f"SELECT string_agg(id::text, ',') FROM search_grams WHERE {test}", arrays
            )
            found = _ids(cursor.fetchone()[0])
            transaction.set_rollback(True)  # so the settings end here, also in an outer transaction
        return found

    def settle(self) -> None:
        """Every search would read through the entries that are still pending."""
        with connection.cursor() as cursor:
            cursor.execute("SELECT gin_clean_pending_list('search_by_gram')")

    def clear(self) -> None:
        with connection.cursor() as cursor:
            cursor.execute("TRUNCATE search_grams")

    def _array(self, grams: list[int]) -> str:
        return f"{{{str(grams)[1:-1]}}}"

    def _expression(self, sieve: Sieve, arrays: list[str]) -> str:
        terms = [self._expression(each, arrays) for each in sieve.parts]
        if sieve.grams:
            arrays.append(self._array([*sieve.grams]))
            terms.append(f"grams {'@>' if sieve.every else '&&'} %s::integer[]")
        return f"({(' AND ' if sieve.every else ' OR ').join(terms)})"


def _ids(listed: str | None) -> Ints:
    """One string crosses from the database ten times as fast as a row for each."""
    return np.sort(np.fromstring(listed or "", np.int64, sep=","))
