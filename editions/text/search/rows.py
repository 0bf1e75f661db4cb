"""The stored form of what is searched: keys in 16 bits, which NumPy compares many at a time."""

import json
import re
import zlib
from collections.abc import Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from editions.text.codes import codes_of
from editions.text.tokens import Role

Ints = NDArray[np.int64]
# No token has these keys. Nothing matches the first, and the second stands for one above U+FFFF.
STOP = "\0"
RARE = 0xD800
_NOTES = re.compile(f"{Role.NOTE}+")


class Piece(NamedTuple):
    """Tokens that are searched together. A hit begins from `first` on and before `last`."""

    keys: str
    roles: str
    first: int
    last: int
    anchor: int = 0  # a hit ends after this, and is counted from here
    # A rival piece is a witness's text. It follows the text's own, and has only the further hits.
    rival: bool = False
    hidden: bool = False  # it is there for its rivals' sake


class Row(NamedTuple):
    keys: bytes
    rare: bytes  # pairs of a place and its key
    notes: bytes  # where each note begins and ends
    pieces: bytes
    places: bytes  # of a text: pairs of a place, and what is added from there on to give a tp
    about: bytes  # what it takes to show a hit


def pack_row(pieces: Sequence[Piece], about: bytes, places: Any = ()) -> Row:
    keys = "".join([piece.keys + STOP for piece in pieces])
    roles = "".join([piece.roles + Role.TEXT for piece in pieces])
    codes = codes_of(keys)
    rare = np.flatnonzero(codes > 0xFFFF)
    starts = accumulate((len(piece.keys) + 1 for piece in pieces), initial=0)
    table, leader = [], 0
    for start, piece in zip(starts, pieces, strict=False):
        leader = leader if piece.rival else start
        own = start + piece.first, start + piece.last, start + piece.anchor
        table.append((start, *own, leader, piece.hidden))
    return Row(
        np.where(codes > 0xFFFF, RARE, codes).astype("<u2").tobytes(),
        _packed(np.column_stack([rare, codes[rare]])),
        _packed([note.span() for note in _NOTES.finditer(roles)]),
        _packed(table),
        _packed(places),
        zlib.compress(about, 3),
    )


def described_row(pieces: Sequence[Piece], about: list[object]) -> Row:
    """With something said of each piece."""
    return pack_row(pieces, json.dumps(about, ensure_ascii=False).encode())


def unpack_about(row: Row) -> Any:
    """Of a `described_row`."""
    return json.loads(zlib.decompress(row.about).decode())


def unpack_numbers(packed: bytes) -> list[int]:
    return list(np.frombuffer(packed, "<i4").tolist())


def unpack_pieces(row: Row) -> list[list[int]]:
    """For each: where it starts, `first`, `last`, `anchor`, where its leader starts, `hidden`."""
    return list(np.frombuffer(row.pieces, "<i4").reshape(-1, 6).tolist())


def _packed(numbers: Any) -> bytes:
    return np.asarray(numbers, "<i4").tobytes()


class Batch:
    """Rows laid end to end. Its places count through them all."""

    def __init__(self, rows: Sequence[Row]) -> None:
        keys, rare, notes, pieces, *_ = zip(*rows, strict=True)
        self.keys = np.frombuffer(b"".join(keys), "<u2")
        self.offsets = np.fromiter(accumulate(map(len, keys), initial=0), np.int64) // 2
        self.rare_places, self.rare_keys = self._table(rare, 2, 1).T
        self.note_edges = self._table(notes, 1, 1).ravel()
        table = np.ascontiguousarray(self._table(pieces, 6, 5).T)
        self.starts, self.firsts, self.lasts, self.anchors, self.leaders, self.hidden = table

    def _table(self, blobs: Sequence[bytes], width: int, places: int) -> Ints:
        """Its first columns are `places`, which are moved with their rows."""
        table = np.frombuffer(b"".join(blobs), "<i4").reshape(-1, width).astype(np.int64)
        counts = np.fromiter(map(len, blobs), np.int64, len(blobs)) // (4 * width)
        table[:, :places] += np.repeat(self.offsets[:-1], counts)[:, None]
        return table

    def keys_at(self, places: Ints) -> Ints:
        found = self.keys[places].astype(np.int64)
        if len(self.rare_places) and (rare := found == RARE).any():
            found[rare] = self.rare_keys[self.rare_places.searchsorted(places[rare])]
        return found

    def in_note(self, places: Ints) -> NDArray[np.bool_]:
        return (self.note_edges.searchsorted(places, "right") & 1).astype(bool)

    def beside_notes(self, places: Ints, before: int, after: int) -> Ints:
        """Those outside notes that have one within so many tokens."""
        edges = np.concatenate([[-before - 1], self.note_edges, [len(self.keys) + after]])
        edge = self.note_edges.searchsorted(places, "right")
        near = (places - edges[edge] < before) | (edges[edge + 1] - places <= after)
        return places.compress(near & (edge & 1 == 0))

    def past_notes(self, places: Ints, step: int) -> Ints:
        """Each place or, if it is in a note, the first beyond that in the direction of `step`."""
        edge = self.note_edges.searchsorted(places, "right")
        beyond = (
            self.note_edges.take(edge, mode="clip") if step > 0 else self.note_edges[edge - 1] - 1
        )
        return np.where(edge & 1, beyond, places).astype(np.int64)

    def piece_of(self, places: Ints) -> Ints:
        return np.asarray(self.starts.searchsorted(places, "right") - 1, np.int64)

    def row_of(self, places: Ints) -> Ints:
        return np.asarray(self.offsets.searchsorted(places, "right") - 1, np.int64)
