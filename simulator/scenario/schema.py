"""The keys of a scenario file, and what each may hold."""

from collections.abc import Mapping
from math import fsum

from attrs import fields_dict

from simulator.core.errors import InputError, brief
from simulator.core.shop import MAX_SERVERS
from simulator.scenario.distributions import (
    BY_NAME,
    Constant,
    Distribution,
    Empirical,
    Exponential,
    Triangular,
    Uniform,
)
from simulator.scenario.keys import SMALLEST, Table, checked_number
from simulator.scenario.scenario import MAX_REPLICATIONS, MAX_WAITING, Profile, Scenario

FORMAT = 1
DEFAULT_REPLICATIONS = 30
MAX_UNIT_LENGTH = 100

_KEYS = {
    "arrivals": ("rate", "gaps", "profile"),
    "servers": ("count", "lines", "capacity"),
    "customers": ("greedy", "patience"),
    "rests": ("probability", "length"),
    "run": ("duration", "warmup", "replications", "seed", "within"),
}
_HOMES = {key: f"{table}.{key}" for table, keys in _KEYS.items() for key in keys}
_DISTRIBUTION_KEYS = {key: None for kind in BY_NAME.values() for key in fields_dict(kind)}


def scenario_from(values: Mapping[str, object]) -> Scenario:
    top = Table("", values)
    if (version := top.get("format", FORMAT)) != FORMAT or isinstance(version, bool):
        raise InputError(
            f"format is {brief(version)}, but this Waitline reads format {FORMAT}; "
            "correct it, or upgrade Waitline"
        )
    top.allow(("format", "time_unit", "service", *_KEYS), _HOMES)
    arrivals, servers, customers, rests, run = (
        top.table(name, {}).allow(keys, _HOMES) for name, keys in _KEYS.items()
    )
    scenario = Scenario(
        time_unit=_time_unit(top.get("time_unit", "time units")),
        arrivals=_arrivals(arrivals),
        service=_distribution(top.table("service")),
        servers=servers.whole("count", 1, MAX_SERVERS),
        shared=servers.choice("lines", ("shared", "separate"), "shared") == "shared",
        capacity=servers.whole("capacity", 0, MAX_WAITING) if "capacity" in servers else None,
        greedy=customers.number("greedy", 1, high=1),
        patience=_distribution(customers.table("patience")) if "patience" in customers else None,
        rest_probability=rests.number("probability", high=1) if "rests" in top else 0.0,
        rest_length=_distribution(rests.table("length")) if "rests" in top else None,
        duration=run.number("duration", low=SMALLEST),
        warmup=0.0 if isinstance(run.get("warmup", 0), str) else run.number("warmup", 0),
        auto_warmup=isinstance(run.get("warmup", 0), str),
        replications=run.whole("replications", 1, MAX_REPLICATIONS, DEFAULT_REPLICATIONS),
        seed=run.whole("seed", 0, 2**64 - 1, default=1),
        within=run.number("within", 0),
    )
    if scenario.auto_warmup and run.get("warmup").lower() != "auto":
        raise InputError(f'run.warmup must be a number or "auto", not {brief(run.get("warmup"))}')
    if scenario.auto_warmup and isinstance(scenario.arrivals, Profile):
        raise InputError(
            'run.warmup cannot be "auto" with arrivals.profile: a rate that changes has no '
            "steady state to wait for. Give a number, or 0 for a day that starts empty"
        )
    if scenario.end == scenario.warmup:
        raise InputError("run.duration is too short to tell apart from run.warmup")
    return scenario


def _time_unit(unit: object) -> str:
    if not isinstance(unit, str) or not 0 < len(unit.strip()) <= MAX_UNIT_LENGTH:
        raise InputError(f'time_unit must be a short text such as "minutes", not {brief(unit)}')
    return unit.strip()


def _arrivals(table: Table) -> Distribution | Profile:
    given = [table.name(key) for key in _KEYS["arrivals"] if key in table]
    if len(given) != 1:
        found = " and ".join(given) or "none"
        raise InputError(f"arrivals needs exactly one of rate, gaps and profile; found {found}")
    if "rate" in table:
        return Exponential(1 / table.number("rate", low=SMALLEST))
    if "profile" in table:
        return _profile(table)
    gaps = _distribution(table.table("gaps"))
    if gaps.mean < SMALLEST:
        raise InputError("arrivals.gaps must have a mean above 0")
    return gaps


def _profile(table: Table) -> Distribution | Profile:
    untils, rates = [0.0], []
    for name, values in table.items("profile"):
        step = Table(name, values).allow(("until", "rate"))
        untils.append(step.number("until", low=SMALLEST))
        rates.append(step.number("rate", low=SMALLEST if step.number("rate") else 0))
        if untils[-1] <= untils[-2]:
            raise InputError(f"{name}.until must be later than the one before, {untils[-2]:g}")
    if not any(rates):
        raise InputError("arrivals.profile needs a rate above 0")
    if len(set(rates)) == 1:
        return Exponential(1 / rates[0])
    return Profile(tuple(untils[1:]), tuple(rates))


def _distribution(table: Table) -> Distribution:
    if "distribution" not in table:  # It may be there, misspelt.
        table.allow(("distribution", *_DISTRIBUTION_KEYS))
    kind = BY_NAME[table.choice("distribution", BY_NAME)]
    keys = list(fields_dict(kind))
    table.allow(("distribution", *keys))
    if kind is Empirical:
        return _empirical(table)
    low = 0 if kind in (Constant, Uniform, Triangular) else SMALLEST
    numbers = [table.number(key, low=low) for key in keys]
    if "low" in keys and (numbers != sorted(numbers) or numbers[0] == numbers[-1]):
        order = " <= ".join(map(table.name, keys))
        raise InputError(f"expected {order}, with low below high; for one value, use constant")
    return kind(*numbers)  # type: ignore[arg-type]


def _empirical(table: Table) -> Empirical:
    values = [checked_number(*item) for item in table.items("values")]
    weights = [1.0] * len(values)
    if "weights" in table:
        weights = [checked_number(*item) for item in table.items("weights")]
    if len(weights) != len(values) or not (total := fsum(weights)):
        raise InputError(
            f"{table.name('weights')} must have a weight for each of the {len(values)} values, "
            "and not all 0"
        )
    return Empirical(tuple(values), tuple(weight / total for weight in weights))
