"""The distributions of a scenario's times, and how a file gives them."""

from functools import partial
from math import erfc, exp, expm1, fsum, lgamma, log1p, pi, sqrt

from attrs import frozen

from simulator.errors import InputError
from simulator.messages.phrases import brief
from simulator.scenario.read.quantities import LARGEST, SMALLEST, checked_number, checked_share
from simulator.scenario.read.table import TomlTable


@frozen
class Exponential:
    mean: float

    @property
    def sd(self) -> float:
        return self.mean


@frozen
class Constant:
    value: float

    @property
    def mean(self) -> float:
        return self.value

    @property
    def sd(self) -> float:
        return 0.0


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


@frozen
class Lognormal:
    """``mean`` and ``sd`` are of the time itself, not of its logarithm."""

    mean: float
    sd: float

    @property
    def log_variance(self) -> float:
        return log1p((self.sd / self.mean) ** 2)


@frozen
class Normal:
    """A negative draw is drawn again, so ``mean`` and ``sd`` differ from those that were given."""

    centre: float
    spread: float

    @property
    def _lift(self) -> float:
        z = self.centre / self.spread
        return exp(-z * z / 2) / sqrt(2 * pi) / (erfc(-z / sqrt(2)) / 2)

    @property
    def mean(self) -> float:
        return self.centre + self.spread * self._lift

    @property
    def sd(self) -> float:
        return self.spread * sqrt(1 - self._lift * (self.centre / self.spread + self._lift))


@frozen
class Weibull:
    mean: float
    sd: float

    @property
    def power(self) -> float:
        """One over the shape. The spread grows with it, so halving finds it."""
        low, high = 0.0, 100.0
        for _ in range(100):
            middle = (low + high) / 2
            variation = expm1(lgamma(1 + 2 * middle) - 2 * lgamma(1 + middle))
            low, high = (middle, high) if variation < (self.sd / self.mean) ** 2 else (low, middle)
        return high

    @property
    def scale(self) -> float:
        return self.mean / exp(lgamma(1 + self.power))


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


Distribution = (
    Exponential | Constant | Uniform | Triangular | Gamma | Lognormal | Normal | Weibull | Empirical
)

_KINDS: dict[str, tuple[type[Distribution], tuple[str, ...]]] = {
    "exponential": (Exponential, ("mean",)),
    "constant": (Constant, ("value",)),
    "uniform": (Uniform, ("low", "high")),
    "triangular": (Triangular, ("low", "mode", "high")),
    "gamma": (Gamma, ("mean", "sd")),
    "lognormal": (Lognormal, ("mean", "sd")),
    "normal": (Normal, ("mean", "sd")),
    "weibull": (Weibull, ("mean", "sd")),
    "erlang": (Gamma, ("mean", "phases")),
    "empirical": (Empirical, ("values", "weights")),
}
_BY_THEIR_KEYS = (
    "exponential",
    "lognormal",
    "uniform",
    "triangular",
    "constant",
    "erlang",
    "empirical",
)
_MAX_PHASES = 10**6


def name_of(distribution: Distribution) -> str:
    return type(distribution).__name__.lower()


def distribution_at(holder: TomlTable, key: str, of_times: bool = True) -> Distribution:
    if not holder.holds_table(key) and not isinstance(bare := holder.get(key), list):
        typed = f'"{bare}"' if isinstance(bare, str) else bare
        raise InputError(
            f"{holder.name(key)} is {brief(bare)}: always that, or on average? Write "
            f"{{value = {typed!s:.40}}} or {{mean = {typed!s:.40}}}"
        )
    table = holder.table(key)
    kind, keys = _KINDS[_name_in(table)]
    table.allow(("distribution", *keys))
    read = table.quantities.length if of_times else partial(checked_share, high=LARGEST)
    if kind is Empirical:
        return _empirical(table, [read(*item) for item in table.items("values")])
    low = SMALLEST if "mean" in keys else 0
    numbers = [read(table.name(key), table.get(key), low) for key in keys if key != "phases"]
    if "phases" in keys:
        return Gamma(numbers[0], numbers[0] / sqrt(table.whole("phases", 1, _MAX_PHASES)))
    if "low" in keys and (numbers != sorted(numbers) or numbers[0] == numbers[-1]):
        order = " <= ".join(map(table.name, keys))
        raise InputError(f"expected {order}, with low below high; for one value, use constant")
    return kind(*numbers)  # type: ignore[arg-type]


def optional_distribution(table: TomlTable, key: str, of_times: bool = True) -> Distribution | None:
    return distribution_at(table, key, of_times) if key in table else None


def _name_in(table: TomlTable) -> str:
    """As given, or else by the keys."""
    if "distribution" in table:
        return table.choice("distribution", _KINDS)
    known = {"distribution": 0} | {key: 0 for _, keys in _KINDS.values() for key in keys}
    given = {key for key in known if key in table.allow(known)}
    for name in _BY_THEIR_KEYS:
        if given - {"weights"} == set(_KINDS[name][1]) - {"weights"}:
            table.quantities.notes.append(f"{table.path} is {name}")
            return name
    raise InputError(
        f"{table.path} needs a distribution, or one of these sets of keys: mean; mean and sd; "
        "low and high; low, mode and high; value"
    )


def _empirical(table: TomlTable, values: list[float]) -> Empirical:
    weights = [1.0] * len(values)
    if "weights" in table:
        weights = [checked_number(*item) for item in table.items("weights")]
    if len(weights) != len(values) or not (total := fsum(weights)):
        raise InputError(
            f"{table.name('weights')} must have a weight for each of the {len(values)} values, "
            "and not all 0"
        )
    return Empirical(tuple(values), tuple(weight / total for weight in weights))
