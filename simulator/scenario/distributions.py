"""The distributions of a scenario's times. Their fields are their keys in the file."""

from math import fsum, log, log1p, sqrt
from typing import TYPE_CHECKING

from attrs import frozen

if TYPE_CHECKING:
    import numpy as np
    from numpy.random import Generator
    from numpy.typing import NDArray

    Floats = NDArray[np.float64]


@frozen
class Exponential:
    mean: float

    @property
    def sd(self) -> float:
        return self.mean

    def draw(self, random: "Generator", count: int) -> "Floats":
        times = random.standard_exponential(count)
        times *= self.mean
        return times


@frozen
class Constant:
    value: float

    @property
    def mean(self) -> float:
        return self.value

    @property
    def sd(self) -> float:
        return 0.0

    def draw(self, random: "Generator", count: int) -> "Floats":
        return random.uniform(self.value, self.value, count)


@frozen
class Uniform:
    low: float
    high: float

    @property
    def mean(self) -> float:
        return (self.low + self.high) / 2

    @property
    def sd(self) -> float:
        return (self.high - self.low) / sqrt(12)

    def draw(self, random: "Generator", count: int) -> "Floats":
        return random.uniform(self.low, self.high, count)


@frozen
class Triangular:
    low: float
    mode: float
    high: float

    @property
    def mean(self) -> float:
        return (self.low + self.mode + self.high) / 3

    @property
    def sd(self) -> float:
        rise, fall = self.mode - self.low, self.high - self.mode
        return sqrt((rise**2 + rise * fall + fall**2) / 18)

    def draw(self, random: "Generator", count: int) -> "Floats":
        return random.triangular(self.low, self.mode, self.high, count)


@frozen
class Gamma:
    mean: float
    sd: float

    @property
    def shape(self) -> float:
        return (self.mean / self.sd) ** 2

    @property
    def scale(self) -> float:
        return self.sd**2 / self.mean

    def draw(self, random: "Generator", count: int) -> "Floats":
        return random.gamma(self.shape, self.scale, count)


@frozen
class Lognormal:
    """``mean`` and ``sd`` are of the time itself, not of its logarithm."""

    mean: float
    sd: float

    @property
    def log_variance(self) -> float:
        return log1p((self.sd / self.mean) ** 2)

    def draw(self, random: "Generator", count: int) -> "Floats":
        variance = self.log_variance
        return random.lognormal(log(self.mean) - variance / 2, sqrt(variance), count)


@frozen
class Empirical:
    """``weights`` sum to 1."""

    values: tuple[float, ...]
    weights: tuple[float, ...]

    @property
    def mean(self) -> float:
        return fsum(v * w for v, w in zip(self.values, self.weights, strict=True))

    @property
    def sd(self) -> float:
        mean = self.mean
        return sqrt(
            fsum((v - mean) ** 2 * w for v, w in zip(self.values, self.weights, strict=True))
        )

    def draw(self, random: "Generator", count: int) -> "Floats":
        return random.choice(self.values, count, p=self.weights)


Distribution = Exponential | Constant | Uniform | Triangular | Gamma | Lognormal | Empirical

BY_NAME: dict[str, type[Distribution]] = {
    kind.__name__.lower(): kind
    for kind in (Exponential, Constant, Uniform, Triangular, Gamma, Lognormal, Empirical)
}


def name_of(distribution: Distribution) -> str:
    return next(name for name, kind in BY_NAME.items() if isinstance(distribution, kind))
