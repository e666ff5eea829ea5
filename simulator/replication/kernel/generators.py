"""NumPy's SeedSequence and SFC64, on states that the kernel holds itself.

Building a Generator takes longer than simulating a short day. Numba has NumPy's distributions, and
here they are taught to draw from a record.
"""

from typing import Any

import numpy as np
from numba import types
from numba.extending import overload
from numba.np.random import distributions, generator_core
from numpy.random import SeedSequence

from simulator.replication import streams
from simulator.replication.arrays import Record, Records

STATE = np.dtype([(name, "u8") for name in ("a", "b", "c", "count")], align=True)

_WORD = 0xFFFFFFFF
_HASH_IN, _HASH_OUT = 0x931E8875, 0x58F38DED
_AFTER_POOL = 0x43B0D7E5 * _HASH_IN**16 & _WORD  # The hash, once the seed has filled the pool.
_OPTIONS = {"jit_options": {"_nrt": False, "forceinline": True}}
_U = np.uint64


def pool_of(seed: int) -> Records:
    return SeedSequence(seed).pool.astype(np.int64)


def next_bits(state: Record) -> Any:
    bits = state["a"] + state["b"] + state["count"]
    state["count"] += _U(1)
    state["a"] = state["b"] ^ (state["b"] >> _U(11))
    state["b"] = state["c"] + (state["c"] << _U(3))
    state["c"] = ((state["c"] << _U(24)) | (state["c"] >> _U(40))) + bits
    return bits


def hashed(value: int, constant: int, factor: int) -> int:
    value = (value ^ constant) * (constant * factor & _WORD) & _WORD
    return value ^ value >> 16


def pool_word(pool: Records, place: int, replication: int, key: int) -> int:
    """A word of the pool, after the spawn key (replication, key) is mixed in."""
    word, constant = int(pool[place]), _AFTER_POOL
    for entropy in replication, key:
        for step in range(4):
            if step == place:
                word = (
                    0xCA01F9DD * word - 0x4973F715 * hashed(entropy, constant, _HASH_IN)
                ) & _WORD
                word ^= word >> 16
            constant = constant * _HASH_IN & _WORD
    return word


def seed_state(state: Record, pool: Records, replication: int, key: int) -> None:
    constant, low = 0x8B51F9DD, 0
    for place in range(6):
        word = hashed(pool_word(pool, place % 4, replication, key), constant, _HASH_OUT)
        constant = constant * _HASH_OUT & _WORD
        if place % 2:
            state["a"], state["b"], state["c"] = state["b"], state["c"], _U(word << 32 | low)
        low = word
    state["count"] = 1
    for _ in range(12):
        next_bits(state)


@overload(streams.seed_streams, **_OPTIONS)
def _seed_streams(streams, keys, seed, replication):  # type: ignore[no-untyped-def]
    def compiled(streams, keys, seed, replication):  # type: ignore[no-untyped-def]
        for place in range(len(keys)):
            seed_state(streams[place], seed, replication, keys[place])

    return compiled


@overload(generator_core.next_uint64, **_OPTIONS)
def _next_uint64(bitgen):  # type: ignore[no-untyped-def]
    return (lambda bitgen: next_bits(bitgen)) if isinstance(bitgen, types.Record) else None


@overload(generator_core.next_double, **_OPTIONS)
def _next_double(bitgen):  # type: ignore[no-untyped-def]
    if isinstance(bitgen, types.Record):
        return lambda bitgen: np.int64(next_bits(bitgen) >> _U(11)) * 2.0**-53
    return None


overload(streams.uniform, strict=False, **_OPTIONS)(
    lambda stream: lambda stream: generator_core.next_double(stream)
)
overload(streams.exponential, strict=False, **_OPTIONS)(
    lambda stream: lambda stream: distributions.random_standard_exponential(stream)
)
overload(streams.normal, strict=False, **_OPTIONS)(
    lambda stream: lambda stream: distributions.random_standard_normal(stream)
)
overload(streams.gamma, strict=False, **_OPTIONS)(
    lambda stream, shape: lambda stream, shape: distributions.random_standard_gamma(stream, shape)
)
