"""``java.util.Random``, as its specification defines it."""

from collections.abc import Iterator
from math import inf, log

INT_MIN = -(2**31)
INT_MAX = 2**31 - 1

_MULTIPLIER = 0x5DEECE66D
_INCREMENT = 0xB
_MASK = 2**48 - 1
_UNIT = 2.0**-53


def doubles(seed: int) -> Iterator[float]:
    """What ``nextDouble()`` returns, call after call. The seed wraps as a Java ``int``."""
    state = (((seed - INT_MIN) % 2**32 + INT_MIN) ^ _MULTIPLIER) & _MASK
    while True:
        first = (state * _MULTIPLIER + _INCREMENT) & _MASK
        state = (first * _MULTIPLIER + _INCREMENT) & _MASK
        yield ((first >> 22 << 27) + (state >> 21)) * _UNIT


def exponentials(seed: int, rate: float) -> Iterator[float]:
    """``-Math.log(nextDouble()) / rate``, call after call."""
    return (-log(uniform) / rate if uniform else inf for uniform in doubles(seed))
