"""The probability distributions of a scenario's times. Each has a ``mean`` and an ``sd``.

These classes only describe a distribution. ``replication.draw`` draws from them.
"""

from math import erfc, exp, expm1, fsum, lgamma, log1p, pi, sqrt

from attrs import frozen

_BISECTION_STEPS = 100  # More than enough to reach the precision of a float.
_LARGEST_WEIBULL_POWER = 100.0


@frozen
class Exponential:
    """The exponential distribution with a given mean."""

    mean: float

    @property
    def sd(self) -> float:
        """Return the standard deviation, which equals the mean."""
        return self.mean


@frozen
class Constant:
    """A time that is always the same."""

    value: float

    @property
    def mean(self) -> float:
        """Return the mean, which is the value itself."""
        return self.value

    @property
    def sd(self) -> float:
        """Return the standard deviation, which is 0."""
        return 0.0


@frozen
class Uniform:
    """The uniform distribution from ``low`` to ``high``."""

    low: float
    high: float

    @property
    def mean(self) -> float:
        """Return the mean, which is the middle of the range."""
        return (self.low + self.high) / 2

    @property
    def sd(self) -> float:
        """Return the standard deviation."""
        return (self.high - self.low) / sqrt(12)


@frozen
class Triangular:
    """The triangular distribution from ``low`` to ``high``, whose density peaks at ``mode``."""

    low: float
    mode: float
    high: float

    @property
    def mean(self) -> float:
        """Return the mean, which is that of the three parameters."""
        return (self.low + self.mode + self.high) / 3

    @property
    def sd(self) -> float:
        """Return the standard deviation."""
        rise = self.mode - self.low
        fall = self.high - self.mode
        return sqrt((rise**2 + rise * fall + fall**2) / 18)


@frozen
class Gamma:
    """The gamma distribution with a given mean and standard deviation."""

    mean: float
    sd: float

    @property
    def shape(self) -> float:
        """Return the shape parameter, which for an Erlang distribution is its number of phases."""
        return (self.mean / self.sd) ** 2

    @property
    def scale(self) -> float:
        """Return the scale parameter, which is the mean over the shape."""
        return self.sd**2 / self.mean


@frozen
class Lognormal:
    """The lognormal distribution. ``mean`` and ``sd`` are of the time, not of its logarithm."""

    mean: float
    sd: float

    @property
    def log_variance(self) -> float:
        """Return the variance of the time's logarithm."""
        return log1p((self.sd / self.mean) ** 2)


@frozen
class Normal:
    """A normal distribution that is truncated at 0: a negative draw is drawn again.

    ``centre`` and ``spread`` are the mean and the standard deviation before truncation.
    """

    centre: float
    spread: float

    @property
    def _inverse_mills_ratio(self) -> float:
        """Return how many spreads the truncation adds to the mean."""
        z = self.centre / self.spread
        return exp(-z * z / 2) / sqrt(2 * pi) / (erfc(-z / sqrt(2)) / 2)

    @property
    def mean(self) -> float:
        """Return the mean after truncation, which is above the centre."""
        return self.centre + self.spread * self._inverse_mills_ratio

    @property
    def sd(self) -> float:
        """Return the standard deviation after truncation, which is below the spread."""
        ratio = self._inverse_mills_ratio
        return self.spread * sqrt(1 - ratio * (self.centre / self.spread + ratio))


@frozen
class Weibull:
    """The Weibull distribution with a given mean and standard deviation."""

    mean: float
    sd: float

    @property
    def power(self) -> float:
        """Return one over the shape parameter.

        The coefficient of variation grows with this power, so bisection finds it.
        """
        wanted = (self.sd / self.mean) ** 2
        low, high = 0.0, _LARGEST_WEIBULL_POWER
        for _ in range(_BISECTION_STEPS):
            middle = (low + high) / 2
            squared_variation = expm1(lgamma(1 + 2 * middle) - 2 * lgamma(1 + middle))
            if squared_variation < wanted:
                low = middle
            else:
                high = middle
        return high

    @property
    def scale(self) -> float:
        """Return the scale parameter that gives the mean."""
        return self.mean / exp(lgamma(1 + self.power))


@frozen
class Empirical:
    """A discrete distribution over ``values``, whose probabilities are the ``weights``."""

    values: tuple[float, ...]
    weights: tuple[float, ...]

    @property
    def mean(self) -> float:
        """Return the weighted mean of the values."""
        return fsum(value * weight for value, weight in zip(self.values, self.weights, strict=True))

    @property
    def sd(self) -> float:
        """Return the weighted standard deviation of the values."""
        mean = self.mean
        pairs = zip(self.values, self.weights, strict=True)
        return sqrt(fsum((value - mean) ** 2 * weight for value, weight in pairs))


Distribution = (
    Exponential | Constant | Uniform | Triangular | Gamma | Lognormal | Normal | Weibull | Empirical
)


def name_of(distribution: Distribution) -> str:
    """Return the name that a scenario file uses for this family of distributions."""
    return type(distribution).__name__.lower()
