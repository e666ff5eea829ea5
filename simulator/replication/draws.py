"""A replication's customers, drawn a block at a time.

Each purpose has its own stream, and every customer takes one draw from each, whatever becomes of
them. So two scenarios with the same seed meet the same people, and the size of a block changes
nothing.
"""

from collections.abc import Callable, Iterator
from functools import cache
from math import inf, sqrt
from typing import NamedTuple

import numpy as np
from numpy.random import SFC64, Generator, SeedSequence
from numpy.typing import NDArray

from simulator.scenario.distributions import Distribution, Exponential, Uniform
from simulator.scenario.scenario import Profile, Scenario

BLOCK = 32_768

GAPS, SERVICES, PATIENCE, GREED, WHETHER_TO_REST, RESTS = range(6)

Floats = NDArray[np.float64]

_CHANCE = Uniform(0, 1)


class Block(NamedTuple):
    """A value for each customer. ``rest`` is what their server takes after serving them."""

    arrival: Floats
    service: Floats
    patience: Floats
    greedy: NDArray[np.bool_]
    rest: Floats


def plain_block(arrival: Floats, service: Floats) -> Block:
    """Customers who never give up and take the shortest line, and after whom nobody rests."""
    count = len(arrival)
    return Block(arrival, service, np.full(count, inf), np.ones(count, np.bool_), np.zeros(count))


def blocks(scenario: Scenario, replication: int) -> Iterator[Block]:
    """Everyone who arrives before the scenario's end."""

    @cache
    def stream(purpose: int) -> Generator:
        return Generator(SFC64(SeedSequence(scenario.seed, spawn_key=(replication, purpose))))

    expected = scenario.expected_customers
    size = int(min(BLOCK, expected + 4 * sqrt(expected) + 16))
    plain = plain_block(np.empty(size), np.empty(size))
    for arrival in _arrivals(scenario.arrivals, stream(GAPS), size):
        count = size if arrival[-1] < scenario.end else int(arrival.searchsorted(scenario.end))
        patience, greedy, rest = plain.patience[:count], plain.greedy[:count], plain.rest[:count]
        if scenario.patience:
            patience = scenario.patience.draw(stream(PATIENCE), count)
        if scenario.greedy < 1 and not scenario.shared:
            greedy = _CHANCE.draw(stream(GREED), count) < scenario.greedy
        if scenario.rest_length:
            rest = scenario.rest_length.draw(stream(RESTS), count)
            rest *= _CHANCE.draw(stream(WHETHER_TO_REST), count) < scenario.rest_probability
        service = scenario.service.draw(stream(SERVICES), count)
        yield Block(arrival[:count], service, patience, greedy, rest)
        if count < size:
            return


def _arrivals(source: Distribution | Profile, random: Generator, size: int) -> Iterator[Floats]:
    if isinstance(source, Profile):
        return map(_clock(source), _arrivals(Exponential(1), random, size))
    return _running_totals(source, random, size)


def _running_totals(gaps: Distribution, random: Generator, size: int) -> Iterator[Floats]:
    last = 0.0
    while True:
        drawn = gaps.draw(random, size)
        drawn[0] += last
        times = drawn.cumsum()
        last = times[-1]
        yield times


def _clock(profile: Profile) -> Callable[[Floats], Floats]:
    """From a number of expected arrivals to the time by which that many are expected.

    This turns a Poisson process of rate 1 into one that follows the profile, exactly.
    """
    starts, ends, rates = np.array([step for step in profile.steps() if step[2]]).T
    totals = np.concatenate([[0.0], ((ends - starts) * rates).cumsum()])
    latest = 0.0

    def times_of(expected: Floats) -> Floats:
        nonlocal latest
        cycles = np.floor(expected / totals[-1])
        in_cycle = expected - cycles * totals[-1]
        step = totals[1:-1].searchsorted(in_cycle, side="right")
        times = cycles * profile.untils[-1] + starts[step] + (in_cycle - totals[step]) / rates[step]
        # Rounding at the edge of a step must not send time backwards.
        times[0] = max(times[0], latest)
        ordered: Floats = np.maximum.accumulate(times)
        latest = ordered[-1]
        return ordered

    return times_of
