"""Reading a distribution, such as ``{distribution = "gamma", mean = "4 min", sd = "2 min"}``."""

from collections.abc import Callable
from functools import partial
from math import fsum, sqrt

from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.model.distributions import (
    Constant,
    Distribution,
    Empirical,
    Exponential,
    Gamma,
    Lognormal,
    Normal,
    Triangular,
    Uniform,
    Weibull,
)
from simulator.scenario.keys import keys_of
from simulator.scenario.read.quantities import LARGEST, SMALLEST, checked_number, checked_share
from simulator.scenario.read.table import TomlTable

# Each family's class, and the keys that give its parameters.
_FAMILIES: dict[str, tuple[Callable[..., Distribution], tuple[str, ...]]] = {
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
# A table must name these families. With just `mean` and `sd`, it is taken for a lognormal, which
# is the usual shape of service times.
_ONLY_BY_NAME = ("gamma", "normal", "weibull")
_MAX_PHASES = 10**6


def distribution_at(holder: TomlTable, key: str, of_times: bool = True) -> Distribution:
    """Return the distribution under a key. Unless it is ``of_times``, its values have no unit."""
    if not holder.holds_table(key) and not isinstance(bare := holder.get(key), list):
        typed = f'"{bare}"' if isinstance(bare, str) else bare
        raise InputError(
            Message("scenario.bare_distribution", key=holder.name(key), value=bare, typed=typed)
        )
    table = holder.table(key)
    family = _family_of(table)
    build, keys = _FAMILIES[family]
    table.allow(("distribution", *keys))
    read = table.quantities.length if of_times else partial(checked_share, high=LARGEST)
    if family == "empirical":
        return _empirical(table, [read(name, value) for name, value in table.items("values")])
    if family == "erlang":
        mean = read(table.name("mean"), table.get("mean"), SMALLEST)
        return Gamma(mean, mean / sqrt(table.whole("phases", 1, _MAX_PHASES)))
    least = SMALLEST if "mean" in keys else 0
    parameters = [read(table.name(name), table.get(name), least) for name in keys]
    if "low" in keys and (parameters != sorted(parameters) or parameters[0] == parameters[-1]):
        mode = Message("scenario.then_mode", key=table.name("mode")) if "mode" in keys else None
        raise InputError(
            Message(
                "scenario.range_out_of_order",
                low=table.name("low"),
                mode=mode,
                high=table.name("high"),
            )
        )
    return build(*parameters)


def optional_distribution(table: TomlTable, key: str, of_times: bool = True) -> Distribution | None:
    """Return the distribution under a key, or None if the key is left out."""
    return distribution_at(table, key, of_times) if key in table else None


def _family_of(table: TomlTable) -> str:
    """Return the family that a table names or, if it names none, the one that its keys fit."""
    if "distribution" in table:
        return table.choice("distribution", _FAMILIES)
    table.expect("distribution")
    optional = {"weights"}
    given = {key for key in keys_of("distribution") if key in table}
    for family, (_, keys) in _FAMILIES.items():
        if family not in _ONLY_BY_NAME and given - optional == set(keys) - optional:
            note = Message("scenario.assumed_distribution", key=table.path, family=family)
            table.quantities.assumed.append(note)
            return family
    raise InputError(Message("scenario.needs_distribution", key=table.path))


def _empirical(table: TomlTable, values: list[float]) -> Empirical:
    weights = [1.0] * len(values)
    if "weights" in table:
        weights = [checked_number(name, value) for name, value in table.items("weights")]
    total = fsum(weights)
    if len(weights) != len(values) or not total:
        raise InputError(
            Message("scenario.bad_weights", key=table.name("weights"), count=len(values))
        )
    return Empirical(tuple(values), tuple(weight / total for weight in weights))
