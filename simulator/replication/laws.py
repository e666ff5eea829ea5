"""Distributions as records, and one draw from them."""

from math import exp, log, sqrt

import numpy as np

from simulator.replication.arrays import Record, Records, record
from simulator.replication.streams import exponential, gamma, normal, uniform
from simulator.scenario import distributions as kinds

EXPONENTIAL, CONSTANT, UNIFORM, TRIANGULAR, GAMMA, LOGNORMAL, NORMAL, WEIBULL, EMPIRICAL = range(9)

LAW = record(floats="a b c", wholes="kind first end")  # Each stream has one, at the same index.

# A row of a lookup: of an empirical distribution, a profile, the bookings or a station's `next`.
STEP = record(floats="bound value base scale")


def numbers_of(law: kinds.Distribution) -> tuple[float, ...]:
    """Its kind, then a, b and c."""
    match law:
        case kinds.Exponential():
            return EXPONENTIAL, law.mean
        case kinds.Constant():
            return CONSTANT, law.value
        case kinds.Uniform():
            return UNIFORM, law.low, law.high
        case kinds.Triangular():
            return TRIANGULAR, law.low, law.mode, law.high
        case kinds.Gamma():
            return GAMMA, law.scale, law.shape
        case kinds.Lognormal():
            return LOGNORMAL, log(law.mean) - law.log_variance / 2, sqrt(law.log_variance)
        case kinds.Normal():
            return NORMAL, law.centre, law.spread
        case kinds.Weibull():
            return WEIBULL, law.scale, law.power
    return (EMPIRICAL,)


def bounds_of(law: kinds.Empirical) -> Records:
    totals = np.cumsum(law.weights)
    return np.asarray(totals / totals[-1])


def draw(law: Record, steps: Records, stream: Record) -> float:
    if law["kind"] == EXPONENTIAL:
        return float(exponential(stream) * law["a"])
    return draw_another_kind(law, steps, stream)


def draw_another_kind(law: Record, steps: Records, stream: Record) -> float:
    """Each formula is NumPy's own, to the last bit, as stored seeds depend on them."""
    kind, a, b, c = law["kind"], float(law["a"]), float(law["b"]), float(law["c"])
    if kind == CONSTANT:
        return a
    if kind == GAMMA:
        return a * gamma(stream, b)
    if kind == WEIBULL:
        return float(a * exponential(stream) ** b)
    while kind in (LOGNORMAL, NORMAL):
        value = a + b * normal(stream)
        if kind == LOGNORMAL or value >= 0:
            return exp(value) if kind == LOGNORMAL else value
    chance = uniform(stream)
    if kind == UNIFORM:
        return a + (b - a) * chance
    if kind == EMPIRICAL:
        return float(find(steps, law["first"], law["end"], chance)["value"])
    if chance <= (b - a) / (c - a):
        return a + sqrt(chance * ((b - a) * (c - a)))
    return c - sqrt((1 - chance) * ((c - b) * (c - a)))


def find(steps: Records, first: int, end: int, value: float) -> Record:
    """The first step whose bound is above the value, or else the last."""
    count = end - first
    while count > 1:
        half = count >> 1
        first += half * int(steps[first + half - 1]["bound"] <= value)
        count -= half
    return steps[first]
