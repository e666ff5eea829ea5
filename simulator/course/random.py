"""``java.util.Random``, as its specification defines it.

It is a linear congruential generator with a state of 48 bits. Each ``nextDouble()`` takes two
steps, and joins the top 26 bits of the first state to the top 27 of the second.
"""

from collections.abc import Iterator
from itertools import chain
from math import inf, log
from struct import Struct

INT_MIN = -(2**31)
INT_MAX = 2**31 - 1

_MULTIPLIER = 0x5DEECE66D
_INCREMENT = 0xB
_MASK = 2**48 - 1
_UNIT = 2.0**-53  # What the lowest of a draw's 53 bits is worth.

# How many low bits are dropped from each of the two states, and how many the second one gives.
_FIRST_DROPPED = 22
_SECOND_DROPPED = 21
_SECOND_BITS = 27

# Stepping the generator once for each draw would take a fifth of a level 5 run. So the states of
# many draws sit side by side in one integer, in lanes wide enough that no product spills over,
# and one multiplication steps them all.
_LANES = 128
_LANE_BITS = 128
# Multiplying by this copies a value into every lane.
_EACH_LANE = sum(1 << lane * _LANE_BITS for lane in range(_LANES))
_LANE_VALUES = Struct("<" + "Q8x" * _LANES)


def doubles(seed: int) -> Iterator[float]:
    """Return what ``nextDouble()`` gives, call after call. The seed wraps as a Java ``int``."""
    return chain.from_iterable([bits * _UNIT for bits in block] for block in _blocks(seed))


def exponentials(seed: int, rate: float) -> Iterator[float]:
    """Return what ``-Math.log(nextDouble()) / rate`` gives, call after call."""
    return chain.from_iterable(
        [-log(bits * _UNIT) / rate if bits else inf for bits in block] for block in _blocks(seed)
    )


def _step(state: int) -> int:
    return (state * _MULTIPLIER + _INCREMENT) & _MASK


def _blocks(seed: int) -> Iterator[tuple[int, ...]]:
    """Yield the draws, ``_LANES`` at a time, each as a whole number of 53 bits."""
    wrapped_seed = (seed - INT_MIN) % 2**32 + INT_MIN
    state = (wrapped_seed ^ _MULTIPLIER) & _MASK

    # Each lane starts with the first state of its draw. To reach its draw in the next block it
    # leaps 2 × _LANES steps, which is also one multiplication and one addition.
    firsts = 0
    leap_increment = 0
    for lane in range(_LANES):
        firsts |= _step(state) << lane * _LANE_BITS
        state = _step(_step(state))
        leap_increment = _step(_step(leap_increment))
    leap_multiplier = pow(_MULTIPLIER, 2 * _LANES, _MASK + 1)

    increments = _INCREMENT * _EACH_LANE
    leap_increments = leap_increment * _EACH_LANE
    state_masks = _MASK * _EACH_LANE
    first_masks = (_MASK >> _FIRST_DROPPED << _FIRST_DROPPED) * _EACH_LANE
    second_masks = (_MASK >> _SECOND_DROPPED << _SECOND_DROPPED) * _EACH_LANE
    while True:
        seconds = firsts * _MULTIPLIER + increments
        high_bits = (firsts & first_masks) << (_SECOND_BITS - _FIRST_DROPPED)
        low_bits = (seconds & second_masks) >> _SECOND_DROPPED
        yield _LANE_VALUES.unpack((high_bits | low_bits).to_bytes(_LANE_VALUES.size, "little"))
        firsts = (firsts * leap_multiplier + leap_increments) & state_masks
