"""NumPy's SeedSequence and SFC64, on a state that the kernel holds itself.

Building a Generator takes longer than simulating a short day. Each distribution is drawn by NumPy's
method, to the last bit: Marsaglia and Tsang's ziggurats, whose tables Numba has, and their gamma.
"""

from math import exp, log, log1p, sqrt

import numpy as np
from attrs import define
from numba.np.random import _constants as ziggurat
from numpy.random import SeedSequence

_WORD = 0xFFFFFFFF
_HASH_IN, _HASH_OUT = 0x931E8875, 0x58F38DED
_AFTER_POOL = 0x43B0D7E5 * _HASH_IN**16 & _WORD  # The hash, once the seed has filled the pool.
_U = np.uint64


def _hashed(value: int, constant: int, factor: int) -> int:
    value = (value ^ constant) * (constant * factor & _WORD) & _WORD
    return value ^ value >> 16


@define(eq=False, init=False)
class Stream:
    _pool: list[int]
    _key: int
    _a: np.uint64
    _b: np.uint64
    _c: np.uint64
    _count: np.uint64

    def __init__(self, seed: int, key: int) -> None:
        self._pool, self._key = SeedSequence(seed).pool.tolist(), key
        self._a = self._b = self._c = self._count = _U(0)

    def begin(self, replication: int) -> None:
        constant, low = 0x8B51F9DD, 0
        for place in range(6):
            word = _hashed(self._pool_word(place % 4, replication), constant, _HASH_OUT)
            constant = constant * _HASH_OUT & _WORD
            if place % 2:
                self._a, self._b, self._c = self._b, self._c, _U(word << 32 | low)
            low = word
        self._count = _U(1)
        for _ in range(12):
            self.next_bits()

    def begin_for(self, replication: int, key: int) -> None:
        self._key = key
        self.begin(replication)

    def next_bits(self) -> np.uint64:
        bits = self._a + self._b + self._count
        self._count += _U(1)
        self._a = self._b ^ (self._b >> _U(11))
        self._b = self._c + (self._c << _U(3))
        self._c = ((self._c << _U(24)) | (self._c >> _U(40))) + bits
        return bits

    def uniform(self) -> float:
        return float(np.int64(self.next_bits() >> _U(11)) * 2.0**-53)

    def exponential(self) -> float:
        bits = self.next_bits()
        layer, along = bits >> _U(3) & _U(255), bits >> _U(11)
        value: float = np.int64(along) * ziggurat.we_double[layer]
        return value if along < ziggurat.ke_double[layer] else self._redraw_exponential(bits)

    def _redraw_exponential(self, bits: np.uint64) -> float:
        while True:
            layer, along = np.int64(bits >> _U(3) & _U(255)), bits >> _U(11)
            value: float = np.int64(along) * ziggurat.we_double[layer]
            if along < ziggurat.ke_double[layer]:
                return value
            if not layer:
                return float(ziggurat.ziggurat_exp_r - log1p(-self.uniform()))
            above, below = ziggurat.fe_double[layer - 1], ziggurat.fe_double[layer]
            if (above - below) * self.uniform() + below < exp(-value):
                return value
            bits = self.next_bits()

    def normal(self) -> float:
        while True:
            bits = np.int64(self.next_bits())
            layer, along = bits & 255, bits >> 9 & 0xFFFFFFFFFFFFF
            value: float = along * ziggurat.wi_double[layer] * (1 - 2 * (bits >> 8 & 1))
            if along < np.int64(ziggurat.ki_double[layer]):
                return value
            while not layer:
                beyond = -ziggurat.ziggurat_nor_inv_r * log1p(-self.uniform())
                if -2 * log1p(-self.uniform()) > beyond * beyond:
                    return float((ziggurat.ziggurat_nor_r + beyond) * (1 - 2 * (along >> 8 & 1)))
            above, below = ziggurat.fi_double[layer - 1], ziggurat.fi_double[layer]
            if (above - below) * self.uniform() + below < exp(-0.5 * value * value):
                return value

    def gamma(self, shape: float) -> float:
        if shape == 1:
            return self.exponential()
        while shape < 1:
            chance, bound = self.uniform(), self.exponential()
            extra = 0.0 if chance <= 1 - shape else -log((1 - chance) / shape)
            base = chance if chance <= 1 - shape else 1 - shape + shape * extra
            value: float = base ** (1 / shape)
            if value <= bound + extra:
                return value
        middle = shape - 1 / 3
        while True:
            z = self.normal()
            root = 1 + 1 / sqrt(9 * middle) * z
            if root > 0:
                cube, chance = root * root * root, self.uniform()
                if chance < 1 - 0.0331 * (z * z) * (z * z):
                    return middle * cube
                if log(chance) < 0.5 * z * z + middle * (1 - cube + log(cube)):
                    return middle * cube

    def _pool_word(self, place: int, replication: int) -> int:
        """After the spawn key, which is the replication and this stream's, is mixed in."""
        word, constant = self._pool[place], _AFTER_POOL
        for entropy in replication, self._key:
            for step in range(4):
                if step == place:
                    mixed = 0x4973F715 * _hashed(entropy, constant, _HASH_IN)
                    word = (0xCA01F9DD * word - mixed) & _WORD
                    word ^= word >> 16
                constant = constant * _HASH_IN & _WORD
        return word
