"""The tables of a scenario file, and how they fit together."""

from collections.abc import Mapping
from functools import cache, partial

from attrs import evolve

from simulator.errors import InputError
from simulator.messages.phrases import brief
from simulator.model import limits
from simulator.model.arrivals import Bookings, Profile
from simulator.model.cells import Cells
from simulator.model.clock import Clock
from simulator.model.distributions import optional_distribution
from simulator.model.model import Scenario
from simulator.model.routes import visits_from
from simulator.model.shift_types import read_offer
from simulator.model.week import MeasuredDay, Week, read_week
from simulator.scenario.read import arrivals
from simulator.scenario.read.arrivals import read_arrivals
from simulator.scenario.read.classes import CLASS_KEYS, CUSTOMER_KEYS, read_class
from simulator.scenario.read.formats import check_format
from simulator.scenario.read.ineffective_settings import idle_keys
from simulator.scenario.read.quantities import SMALLEST, HasUnits, Quantities, checked_time_of_day
from simulator.scenario.read.stations import REST_KEYS, SERVER_KEYS, read_station, read_teams
from simulator.scenario.read.table import TomlTable
from simulator.text.times import DAY

DEFAULT_REPLICATIONS = 30

_KEYS = {
    "arrivals": arrivals.KEYS,
    "servers": SERVER_KEYS,
    "customers": CUSTOMER_KEYS,
    "rests": REST_KEYS,
    "run": ("duration", "warmup", "replications", "seed", "within", "interval", "closing"),
}
_TOP = (
    "format",
    "time_unit",
    "opens",
    "week",
    "service",
    *_KEYS,
    "classes",
    "stations",
    "teams",
    "schedule",
)


def _homes(*tables: str, under: str = "") -> dict[str, str]:
    """The proper place of each key, for one that is found in the wrong table."""
    return {key: f"{under}{table}.{key}" for table in tables for key in _KEYS[table]}


_HOMES = _homes(*_KEYS)


def scenario_from(values: Mapping[str, object]) -> Scenario:
    check_format(values)
    clock = Clock(TomlTable("", values, Quantities()).text("time_unit", "time units", "minutes"))
    # In the older formats, "days" is only a label.
    in_days = Clock(clock.unit, seconds=DAY) if clock.unit.lower() in ("d", "day", "days") else None
    try:
        return _read(
            values, Quantities(in_days if in_days and values.get("format") == 3 else clock)
        )
    except HasUnits as found:
        if "time_unit" in values and not in_days:
            raise InputError(
                f"{found} needs a time_unit of seconds, minutes, hours or days, not "
                f"{brief(clock.unit)}"
            ) from None
        again = Quantities(in_days) if in_days else Quantities(Clock("minutes"), str(found))
    return _read(values, again)


def _read(values: Mapping[str, object], quantities: Quantities) -> Scenario:
    top = TomlTable("", values, quantities).allow(_TOP, _HOMES)
    run = top.table("run", {}).allow(_KEYS["run"], _HOMES)
    week = _set_clock(top, run)
    auto_warmup = str(run.get("warmup", 0)).strip().lower() == "auto"
    places = _named(top, "stations", limits.MAX_STATIONS, ("service", "servers", "rests"))
    for table in places.values():
        homes = _homes("servers", "rests", under=f"{table.path}.")
        table.allow(("service", "servers", "rests", "next"), homes)
    places = places or {"": top}
    services = {
        read_station(name, table, list(places), {} if name else _HOMES): (
            optional_distribution(table, "service")
        )
        for name, table in places.items()
    }
    stations = tuple(services)
    visits = cache(partial(visits_from, stations=stations))
    measured = MeasuredDay(0.0, week.length) if week else _measured(run, auto_warmup)
    classes = [
        read_class(name, table, read_arrivals(source, week or measured), services, visits)
        for name, (table, source) in _class_tables(top).items()
    ]
    teams = read_teams(top, places, stations, week)
    scenario = Scenario(
        quantities.clock,
        tuple(classes),
        stations,
        teams,
        duration=measured.duration,
        warmup=measured.start,
        auto_warmup=auto_warmup,
        replications=run.whole("replications", 1, limits.MAX_REPLICATIONS, DEFAULT_REPLICATIONS),
        seed=run.whole("seed", 0, 2**64 - 1, default=1),
        within=run.length("within", 0),
        interval=run.length("interval", low=SMALLEST) if "interval" in run else None,
        sends_away=run.choice("closing", ("serve all", "send away"), "serve all") == "send away",
        offer=read_offer(top.table("schedule"), teams) if "schedule" in top else None,
        week=week,
        assumed=tuple(dict.fromkeys(quantities.notes)),
        values=values,
    )
    if quantities.daily_rates and not (week.is_open_all_day if week else not scenario.closes):
        raise InputError(
            f"{quantities.daily_rates[0]} is by the day, at a desk that is not open all day. Do so "
            'many come in 24 hours, or in its open hours? Give a rate such as "40/hour"'
        )
    _check_run(scenario)
    holders = [*places.values(), *(table for table, _ in _class_tables(top).values())]
    given = [table.name("service") for table in holders if "service" in table]
    return evolve(scenario, idle_keys=idle_keys(scenario, given))


def _set_clock(top: TomlTable, run: TomlTable) -> Week | None:
    quantities = top.quantities
    if "week" in top:
        for table, key in (top, "opens"), (run, "duration"), (run, "warmup"):
            if key in table:
                raise InputError(f"week.open replaces {table.name(key)}; leave that out")
        week = read_week(top.table("week"))
        quantities.clock = evolve(quantities.clock, opens=0.0, is_week=True)
        return week
    if "opens" in top:
        opens = checked_time_of_day("opens", top.get("opens"))
        quantities.seconds_in_unit("opens", top.get("opens"))
        quantities.clock = evolve(quantities.clock, opens=opens)
    return None


def _measured(run: TomlTable, auto_warmup: bool) -> MeasuredDay:
    warmup = run.get("warmup", 0)
    if isinstance(warmup, str) and not auto_warmup and not any(map(str.isdigit, warmup)):
        raise InputError(f'run.warmup must be a length or "auto", not {brief(warmup)}')
    return MeasuredDay(
        0.0 if auto_warmup else run.length("warmup", 0), run.length("duration", low=SMALLEST)
    )


def _named(top: TomlTable, key: str, most: int, unnamed: tuple[str, ...]) -> dict[str, TomlTable]:
    tables = top.tables(key, most)
    for other in unnamed if tables else ():
        if other in top:
            example = f"{next(iter(tables.values())).path}.{other}".removesuffix(".customers")
            raise InputError(f"[{other}] cannot go with named {key}; move its keys to {example}")
    return tables


def _class_tables(top: TomlTable) -> dict[str, tuple[TomlTable, TomlTable]]:
    """Each class's table, and that of its arrivals."""
    found = {}
    for name, table in _named(
        top, "classes", limits.MAX_CLASSES, ("arrivals", "customers")
    ).items():
        table.allow(CLASS_KEYS, _homes("arrivals", under=f"{table.path}."))
        found[name] = table, table.table("arrivals").allow(arrivals.KEYS)
    if not found:
        source, table = (
            top.table(k, {}).allow(_KEYS[k], _HOMES) for k in ("arrivals", "customers")
        )
        found[""] = table, source
    return found


def _check_run(scenario: Scenario) -> None:
    changing = [
        kind.key("arrivals.profile" if isinstance(source, Profile) else "arrivals.times")
        for kind in scenario.classes
        if isinstance(source := kind.arrivals.source, Profile | Bookings)
    ] + [f"{team.key}.shifts" for team in scenario.teams if team.has_shifts]
    if scenario.auto_warmup and changing:
        raise InputError(
            f'run.warmup cannot be "auto" with {changing[0]}: a day that changes has no '
            "steady state to wait for. Give a number, or 0 for a day that starts empty"
        )
    if scenario.end == scenario.warmup:
        raise InputError("run.duration is too short to tell apart from run.warmup")
    most = min(limits.MAX_INTERVALS, limits.MAX_CELLS // Cells(scenario).count)
    if scenario.intervals > most:
        raise InputError(
            f"run.interval gives {scenario.intervals:,} intervals, over the limit of {most:,} for "
            "these classes and stations; make it "
            f"{scenario.clock.length(scenario.open_time / most)} or more"
        )
    for team in scenario.teams:
        edges = sum(len(shift.edges) for shift in team.shifts) * team.has_shifts
        if team.every and edges * scenario.end / team.every > limits.MAX_SHIFT_CHANGES:
            raise InputError(
                f"{team.key}.every is so short that shifts would change more often than the limit "
                f"of {limits.MAX_SHIFT_CHANGES:,} times in a run"
            )
