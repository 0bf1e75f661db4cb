"""How unlikely it is that two texts share a character by chance, in nats."""

import numpy as np
from numpy.typing import NDArray

from alignment.engine.arrays import Ints
from alignment.engine.witness import LOST_KEY, Keys

Floats = NDArray[np.float32]
_BITS = 22
# A short text says little about frequencies, so it is taken to follow so many even characters.
_PRIOR, _ALPHABET = 3000, 1500
_BACKING = 30  # as much as a character's own followers count, until it has had this many


class Surprise:
    """Alone, and after the character before it, which makes stock phrases cheap."""

    def __init__(self, a: Keys, b: Keys) -> None:
        singles = [np.bincount(_single(each), minlength=1 << 17) for each in (a, b)]
        shares = [(n + _PRIOR / _ALPHABET) / (n[1:].sum() + _PRIOR) for n in singles]
        self._share = np.maximum(*shares).astype(np.float32)
        self._singles = (singles[0] + singles[1]).astype(np.float32)
        self._bits = min((len(a) + len(b)).bit_length() + 3, _BITS + 1)
        self._pairs = np.zeros(1 << self._bits, np.float32)
        for each in (a, b):
            self._pairs += np.bincount(self._pair(each[:-1], each[1:]), minlength=len(self._pairs))

    def alone(self, keys: Keys) -> Floats:
        return np.where(keys == LOST_KEY, 0, -np.log(self._share[_single(keys)])).astype(np.float32)

    def in_turn(self, keys: Keys) -> Floats:
        """The two places that are being compared do not count as evidence."""
        former = np.roll(keys, 1)
        seen = np.maximum(self._pairs[self._pair(former, keys)] - 2, 0)
        chances = np.maximum(self._singles[_single(former)] - 2, seen)
        share = self._share[_single(keys)]
        likely = np.maximum((seen + _BACKING * share) / (chances + _BACKING), share)
        return np.where(keys == LOST_KEY, 0, -np.log(np.minimum(likely, 0.5))).astype(np.float32)

    def _pair(self, first: Keys, second: Keys) -> Ints:
        mixed = (first * np.uint32(0x9E3779B1) ^ second) * np.uint32(0x85EBCA6B)
        return (mixed >> np.uint32(32 - self._bits)).astype(np.int32)


def _single(keys: Keys) -> Ints:
    return np.where(keys < 1 << 16, keys, 1 << 16 | keys % 65521).astype(np.int32)
