"""Drawing from a distribution."""

from collections.abc import Callable
from math import exp, log, sqrt

import numpy as np
from attrs import Factory, define

from simulator.jit.arrays import as_list
from simulator.model import distributions as kinds
from simulator.replication.draw.streams import Stream

EXPONENTIAL, CONSTANT, UNIFORM, TRIANGULAR, GAMMA, LOGNORMAL, NORMAL, WEIBULL, EMPIRICAL = range(9)


def first_above(bounds: list[float], value: float) -> int:
    """The place of the first bound that is above the value, or else of the last."""
    first, count = 0, len(bounds)
    while count > 1:
        half = count >> 1
        first += half * int(bounds[first + half - 1] <= value)
        count -= half
    return first


@define(eq=False)
class Sampler:
    """Each formula is NumPy's own, to the last bit, as stored seeds depend on them."""

    stream: Stream | None  # A constant has none.
    kind: int
    a: float = 0.0
    b: float = 0.0
    c: float = 0.0
    bounds: list[float] = Factory(list)  # Of an empirical distribution, as are the values.
    values: list[float] = Factory(list)

    def draw(self) -> float:
        if not self.stream:
            return self.a
        if self.kind == EXPONENTIAL:
            return self.stream.exponential() * self.a
        return self._draw_another_kind(self.stream)

    def _draw_another_kind(self, stream: Stream) -> float:
        kind, a, b, c = self.kind, self.a, self.b, self.c
        if kind == GAMMA:
            return a * stream.gamma(b)
        if kind == WEIBULL:
            return float(a * stream.exponential() ** b)
        while kind in (LOGNORMAL, NORMAL):
            value = a + b * stream.normal()
            if kind == LOGNORMAL or value >= 0:
                return exp(value) if kind == LOGNORMAL else value
        chance = stream.uniform()
        if kind == UNIFORM:
            return a + (b - a) * chance
        if kind == EMPIRICAL:
            return self.values[first_above(self.bounds, chance)]
        if chance <= (b - a) / (c - a):
            return a + sqrt(chance * ((b - a) * (c - a)))
        return c - sqrt((1 - chance) * ((c - b) * (c - a)))


@define(eq=False)
class Chance:
    probability: float
    stream: Stream | None = None  # What is certain needs none.

    def happens(self) -> bool:
        return not self.stream or self.stream.uniform() < self.probability


def sampler_of(distribution: kinds.Distribution, stream: Callable[[], Stream]) -> Sampler:
    match distribution:
        case kinds.Constant(value):
            return Sampler(None, CONSTANT, value)
        case kinds.Exponential(mean):
            return Sampler(stream(), EXPONENTIAL, mean)
        case kinds.Uniform(low, high):
            return Sampler(stream(), UNIFORM, low, high)
        case kinds.Triangular(low, mode, high):
            return Sampler(stream(), TRIANGULAR, low, mode, high)
        case kinds.Gamma(scale=scale, shape=shape):
            return Sampler(stream(), GAMMA, scale, shape)
        case kinds.Lognormal(mean, log_variance=variance):
            return Sampler(stream(), LOGNORMAL, log(mean) - variance / 2, sqrt(variance))
        case kinds.Normal(centre, spread):
            return Sampler(stream(), NORMAL, centre, spread)
        case kinds.Weibull(scale=scale, power=power):
            return Sampler(stream(), WEIBULL, scale, power)
    totals, values = np.cumsum(distribution.weights), np.array(distribution.values, float)
    return Sampler(stream(), EMPIRICAL, bounds=as_list(totals / totals[-1]), values=as_list(values))
