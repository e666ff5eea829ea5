"""Drawing values from a distribution, in a form that the kernel can compile.

Compiled code cannot choose a method by an object's class. So one class, ``Sampler``, stands for all
distributions, and a number says which.
"""

from collections.abc import Callable
from math import exp, log, sqrt

import numpy as np
from attrs import Factory, define

from simulator.jit.arrays import as_list
from simulator.jit.subset import compiled_separately
from simulator.model import distributions
from simulator.replication.draw.streams import RandomStream

# The kinds of distribution, and what a sampler's parameters mean for each.
EXPONENTIAL = 0  # a is the mean.
CONSTANT = 1  # a is the value.
UNIFORM = 2  # a and b are the lowest and highest values.
TRIANGULAR = 3  # a, b and c are the lowest value, the mode and the highest value.
GAMMA = 4  # a is the scale, and b the shape.
LOGNORMAL = 5  # a and b are the mean and standard deviation of the logarithm.
NORMAL = 6  # a and b are the mean and standard deviation, before negative values are left out.
WEIBULL = 7  # a is the scale, and b is 1 over the shape.
EMPIRICAL = 8  # It has values, and their cumulative probabilities.


def first_above(bounds: list[float], value: float) -> int:
    """Return the index of the first of some rising bounds that is above a value, or of the last."""
    first = 0
    count = len(bounds)
    while count > 1:
        half = count >> 1
        first += half if bounds[first + half - 1] <= value else 0
        count -= half
    return first


@define(eq=False)
class Sampler:
    """Draws from one distribution. Stored seeds depend on each formula, to the last bit."""

    stream: RandomStream | None  # A constant has none.
    kind: int
    a: float = 0.0
    b: float = 0.0
    c: float = 0.0
    cumulative: list[float] = Factory(list)
    values: list[float] = Factory(list)

    def draw(self) -> float:
        """Return the next value."""
        if not self.stream:
            return self.a
        if self.kind == EXPONENTIAL:
            return self.stream.exponential() * self.a
        return self._draw_another_kind(self.stream)

    @compiled_separately
    def _draw_another_kind(self, stream: RandomStream) -> float:
        kind, a, b, c = self.kind, self.a, self.b, self.c
        if kind == GAMMA:
            return a * stream.gamma(b)
        if kind == WEIBULL:
            return float(a * stream.exponential() ** b)
        if kind in (LOGNORMAL, NORMAL):
            while True:
                value = a + b * stream.normal()
                if kind == LOGNORMAL:
                    return exp(value)
                if value >= 0:
                    return value
        # The other kinds invert their distribution function.
        probability = stream.uniform()
        if kind == UNIFORM:
            return a + (b - a) * probability
        if kind == EMPIRICAL:
            return self.values[first_above(self.cumulative, probability)]
        if probability <= (b - a) / (c - a):
            return a + sqrt(probability * ((b - a) * (c - a)))
        return c - sqrt((1 - probability) * ((c - b) * (c - a)))


@define(eq=False)
class Chance:
    """Something that happens with a fixed probability, each time that it is tried."""

    probability: float
    stream: RandomStream | None = None  # What is certain needs none.

    def happens(self) -> bool:
        """Return whether it happens this time."""
        return not self.stream or self.stream.uniform() < self.probability


def sampler_of(
    distribution: distributions.Distribution, get_stream: Callable[[], RandomStream]
) -> Sampler:
    """Return a sampler for a distribution. ``get_stream`` is called only if it needs a stream."""
    match distribution:
        case distributions.Constant(value):
            return Sampler(None, CONSTANT, value)
        case distributions.Exponential(mean):
            return Sampler(get_stream(), EXPONENTIAL, mean)
        case distributions.Uniform(low, high):
            return Sampler(get_stream(), UNIFORM, low, high)
        case distributions.Triangular(low, mode, high):
            return Sampler(get_stream(), TRIANGULAR, low, mode, high)
        case distributions.Gamma(scale=scale, shape=shape):
            return Sampler(get_stream(), GAMMA, scale, shape)
        case distributions.Lognormal(mean, log_variance=variance):
            return Sampler(get_stream(), LOGNORMAL, log(mean) - variance / 2, sqrt(variance))
        case distributions.Normal(centre, spread):
            return Sampler(get_stream(), NORMAL, centre, spread)
        case distributions.Weibull(scale=scale, power=power):
            return Sampler(get_stream(), WEIBULL, scale, power)
    totals = np.cumsum(distribution.weights)
    cumulative = as_list(totals / totals[-1])
    values = as_list(np.array(distribution.values, float))
    return Sampler(get_stream(), EMPIRICAL, cumulative=cumulative, values=values)
