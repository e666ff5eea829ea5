"""The kernel's random streams, which give the same numbers as NumPy's, to the last bit.

Building one of NumPy's generators takes longer than simulating a short day. So this file repeats
NumPy's methods on a state that the kernel holds itself: SeedSequence to seed it, the SFC64
generator for its bits, Marsaglia and Tsang's ziggurats for exponential and normal numbers, and
their method for gamma numbers. The constants are NumPy's, and the ziggurats' tables are Numba's.

A ziggurat covers a density with 256 layers of equal area. A draw picks a layer and a point along
it. Nearly always that point lies wholly under the curve, and is the answer. Otherwise it is tested
against the curve or, in layer 0, drawn from the tail.
"""

from math import exp, log, log1p, sqrt

import numpy as np
from attrs import define
from numba.np.random import _constants as ziggurat
from numpy import uint64
from numpy.random import SeedSequence

from simulator.jit.subset import compiled_separately

# SeedSequence hashes 32-bit words into a pool, and then hashes the pool out into a state. Each
# direction has a constant that starts at a set value, and is multiplied after every word.
_LOW_32_BITS = 0xFFFFFFFF
_POOL_WORDS = 4
_IN_START, _IN_MULTIPLIER = 0x43B0D7E5, 0x931E8875
_OUT_START, _OUT_MULTIPLIER = 0x8B51F9DD, 0x58F38DED
_MIX_LEFT, _MIX_RIGHT = 0xCA01F9DD, 0x4973F715
_IN_AFTER_SEED = (_IN_START * _IN_MULTIPLIER**16) & _LOW_32_BITS  # The seed took 16 hashes.

_STATE_WORDS = 6  # SFC64 is seeded with three numbers of 64 bits.
_DISCARDED_DRAWS = 12  # It then skips this many.

_LAYER_MASK = 0xFF
_LOW_52_BITS = (1 << 52) - 1
_GAMMA_SQUEEZE = 0.0331  # Marsaglia and Tsang's bound, which accepts most draws without a log.


def _hashed(word: int, constant: int, multiplier: int) -> int:
    word = ((word ^ constant) * ((constant * multiplier) & _LOW_32_BITS)) & _LOW_32_BITS
    return word ^ (word >> 16)


@define(eq=False, init=False)
class KernelStream:
    """The kernel's stand-in for ``RandomStream``."""

    _pool: list[int]  # SeedSequence's pool, with only the seed mixed in.
    _key: int
    # The state of SFC64.
    _a: uint64
    _b: uint64
    _c: uint64
    _counter: uint64

    def __init__(self, seed: int, key: int) -> None:
        self._pool = SeedSequence(seed).pool.tolist()
        self._key = key
        self._a = self._b = self._c = self._counter = uint64(0)

    @compiled_separately
    def begin(self, replication: int) -> None:
        """Go to the start of a replication's numbers. Call this before drawing any."""
        constant = _OUT_START
        previous = 0
        for index in range(_STATE_WORDS):
            pool_word = self._pool_word(index % _POOL_WORDS, replication)
            word = _hashed(pool_word, constant, _OUT_MULTIPLIER)
            constant = (constant * _OUT_MULTIPLIER) & _LOW_32_BITS
            if index % 2:  # Each pair of words makes one number, which is shifted into the state.
                self._a, self._b, self._c = self._b, self._c, uint64((word << 32) | previous)
            previous = word
        self._counter = uint64(1)
        for _ in range(_DISCARDED_DRAWS):
            self._next_bits()

    @compiled_separately
    def begin_with_key(self, replication: int, key: int) -> None:
        """Become the stream with another key, and go to the start of a replication's numbers."""
        self._key = key
        self.begin(replication)

    def uniform(self) -> float:
        """Return a uniform number from 0 up to, but not including, 1. It takes the top 53 bits."""
        return float(np.int64(self._next_bits() >> uint64(11)) * 2.0**-53)

    def exponential(self) -> float:
        """Return an exponential number with mean 1."""
        bits = self._next_bits()
        layer = (bits >> uint64(3)) & uint64(_LAYER_MASK)
        point = bits >> uint64(11)
        value: float = np.int64(point) * ziggurat.we_double[layer]
        return value if point < ziggurat.ke_double[layer] else self._exponential_in_full(bits)

    @compiled_separately
    def _exponential_in_full(self, bits: uint64) -> float:
        """Run the whole ziggurat from these bits, for a draw that the quick test did not accept."""
        while True:
            layer = np.int64((bits >> uint64(3)) & uint64(_LAYER_MASK))
            point = bits >> uint64(11)
            value: float = np.int64(point) * ziggurat.we_double[layer]
            if point < ziggurat.ke_double[layer]:
                return value
            if layer == 0:
                return float(ziggurat.ziggurat_exp_r - log1p(-self.uniform()))
            top, bottom = ziggurat.fe_double[layer - 1], ziggurat.fe_double[layer]
            if (top - bottom) * self.uniform() + bottom < exp(-value):
                return value
            bits = self._next_bits()

    def normal(self) -> float:
        """Return a normal number with mean 0 and standard deviation 1."""
        while True:
            bits = np.int64(self._next_bits())
            layer = bits & _LAYER_MASK
            sign = 1 - 2 * ((bits >> 8) & 1)
            point = (bits >> 9) & _LOW_52_BITS
            value: float = point * ziggurat.wi_double[layer] * sign
            if point < np.int64(ziggurat.ki_double[layer]):
                return value
            if layer == 0:
                tail_sign = 1 - 2 * ((point >> 8) & 1)
                return float(self._normal_tail() * tail_sign)
            top, bottom = ziggurat.fi_double[layer - 1], ziggurat.fi_double[layer]
            if (top - bottom) * self.uniform() + bottom < exp(-0.5 * value * value):
                return value

    def _normal_tail(self) -> float:
        """Return a normal number from beyond the ziggurat's widest layer."""
        while True:
            beyond = -ziggurat.ziggurat_nor_inv_r * log1p(-self.uniform())
            if -2 * log1p(-self.uniform()) > beyond * beyond:
                return float(ziggurat.ziggurat_nor_r + beyond)

    @compiled_separately
    def gamma(self, shape: float) -> float:
        """Return a gamma number with this shape and scale 1."""
        if shape == 1:
            return self.exponential()
        if shape < 1:
            return self._gamma_of_small_shape(shape)
        scale = shape - 1 / 3
        while True:
            z = self.normal()
            root = 1 + 1 / sqrt(9 * scale) * z
            if root > 0:
                cube = root * root * root
                chance = self.uniform()
                if chance < 1 - _GAMMA_SQUEEZE * (z * z) * (z * z):
                    return scale * cube
                if log(chance) < 0.5 * z * z + scale * (1 - cube + log(cube)):
                    return scale * cube

    def _gamma_of_small_shape(self, shape: float) -> float:
        """Return a gamma number whose shape is below 1, by NumPy's rejection method."""
        while True:
            chance = self.uniform()
            bound = self.exponential()
            base = chance
            if chance > 1 - shape:
                extra = -log((1 - chance) / shape)
                base = 1 - shape + shape * extra
                bound += extra
            value: float = base ** (1 / shape)
            if value <= bound:
                return value

    def _next_bits(self) -> uint64:
        """Take one step of SFC64, and return its 64 bits."""
        bits = self._a + self._b + self._counter
        self._counter += uint64(1)
        self._a = self._b ^ (self._b >> uint64(11))
        self._b = self._c + (self._c << uint64(3))
        self._c = ((self._c << uint64(24)) | (self._c >> uint64(40))) + bits
        return bits

    def _pool_word(self, index: int, replication: int) -> int:
        """Return a word of the pool, once the replication and this stream's key are mixed in."""
        word = self._pool[index]
        constant = _IN_AFTER_SEED
        for entropy in replication, self._key:
            for other in range(_POOL_WORDS):  # The constant moves on for the other words too.
                if other == index:
                    hashed = _hashed(entropy, constant, _IN_MULTIPLIER)
                    word = (_MIX_LEFT * word - _MIX_RIGHT * hashed) & _LOW_32_BITS
                    word ^= word >> 16
                constant = (constant * _IN_MULTIPLIER) & _LOW_32_BITS
        return word
