"""``java.util.Random``, as its specification defines it."""

from collections.abc import Iterator
from itertools import chain
from math import inf, log
from struct import Struct

INT_MIN = -(2**31)
INT_MAX = 2**31 - 1

_MULTIPLIER = 0x5DEECE66D
_INCREMENT = 0xB
_MASK = 2**48 - 1
_UNIT = 2.0**-53

# Stepping the generator once for each draw would take a fifth of a level 5 run. So the states of
# many draws sit side by side in one integer, in lanes wide enough that no product spills over,
# and one multiplication steps them all.
_LANES = 128
_LANE_BITS = 128
_EACH_LANE = sum(1 << lane * _LANE_BITS for lane in range(_LANES))
_LANE_VALUES = Struct("<" + "Q8x" * _LANES)


def doubles(seed: int) -> Iterator[float]:
    """What ``nextDouble()`` returns, call after call. The seed wraps as a Java ``int``."""
    return chain.from_iterable([bits * _UNIT for bits in block] for block in _blocks(seed))


def exponentials(seed: int, rate: float) -> Iterator[float]:
    """``-Math.log(nextDouble()) / rate``, call after call."""
    return chain.from_iterable(
        [-log(bits * _UNIT) / rate if bits else inf for bits in block] for block in _blocks(seed)
    )


def _step(state: int) -> int:
    return (state * _MULTIPLIER + _INCREMENT) & _MASK


def _blocks(seed: int) -> Iterator[tuple[int, ...]]:
    """The 53 bits of each draw: the top 26 of one state, then the top 27 of the next."""
    state = (((seed - INT_MIN) % 2**32 + INT_MIN) ^ _MULTIPLIER) & _MASK
    firsts = leap_increment = 0
    for lane in range(_LANES):
        firsts |= _step(state) << lane * _LANE_BITS
        state, leap_increment = _step(_step(state)), _step(_step(leap_increment))
    leap_multiplier = pow(_MULTIPLIER, 2 * _LANES, _MASK + 1)

    increments, leap_increments = _INCREMENT * _EACH_LANE, leap_increment * _EACH_LANE
    states, top_26, top_27 = ((_MASK >> low << low) * _EACH_LANE for low in (0, 22, 21))
    while True:
        seconds = firsts * _MULTIPLIER + increments
        bits = (firsts & top_26) << 5 | (seconds & top_27) >> 21
        yield _LANE_VALUES.unpack(bits.to_bytes(_LANE_VALUES.size, "little"))
        firsts = (firsts * leap_multiplier + leap_increments) & states
