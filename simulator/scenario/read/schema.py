"""Resolving the tables of a scenario file into a model: ``model_from`` is the way in.

The clock comes first, as every time is read by it. Then come the stations, the classes that visit
them, the teams that serve them, and the settings of the run.
"""

from collections.abc import Mapping
from functools import cache, partial

from attrs import evolve

from simulator.errors import InputError
from simulator.messages.message import Key, Message
from simulator.model import limits
from simulator.model.clock import Clock
from simulator.model.model import FileNotes, Model
from simulator.model.week import MeasuredDay, Week
from simulator.scenario.formats import check_format, is_strict
from simulator.scenario.keys import keys_of
from simulator.scenario.read.arrivals import read_arrivals
from simulator.scenario.read.classes import read_class
from simulator.scenario.read.conflicts import check_run, check_staffing
from simulator.scenario.read.distributions import optional_distribution
from simulator.scenario.read.ineffective_settings import ineffective_settings
from simulator.scenario.read.people import read_people, with_kinds
from simulator.scenario.read.plan import read_plan
from simulator.scenario.read.quantities import SMALLEST, HasUnits, Quantities, checked_time_of_day
from simulator.scenario.read.routing import visits_from
from simulator.scenario.read.shift_types import check_start_rules, read_shift_types
from simulator.scenario.read.stations import read_station
from simulator.scenario.read.table import Homes, TomlTable
from simulator.scenario.read.teams import read_teams
from simulator.scenario.read.week import OPEN_KEY, read_week
from simulator.text.times import DAY

DEFAULT_REPLICATIONS = 30
_LARGEST_SEED = 2**64 - 1


def _homes(*tables: str, under: str = "") -> Homes:
    """Return the proper place of each key of some tables, for one that is found elsewhere."""
    return {key: f"{under}{table}.{key}" for table in tables for key in keys_of(table)}


_TOP_LEVEL_HOMES = _homes("arrivals", "servers", "customers", "rests", "run", "plan")


def model_from(values: Mapping[str, object]) -> Model:
    """Check a file's values, and return the model that they describe.

    The unit of time may not be known at first. The file is then read as plain numbers, and read
    again, in minutes, as soon as a value turns out to have a unit.
    """
    check_format(values)
    unit = TomlTable("", values, Quantities()).text("time_unit", "time units", such_as="minutes")
    is_days = unit.lower() in ("d", "day", "days")
    in_days = Clock(unit, seconds=DAY)
    try:
        return _read(values, Quantities(in_days if is_days and is_strict(values) else Clock(unit)))
    except HasUnits as found:
        with_units = found.setting
    if is_days:
        return _read(values, Quantities(in_days))
    if "time_unit" in values:
        raise InputError(
            Message("scenario.unknown_unit", setting=with_units, key=Key("time_unit"), unit=unit)
        )
    return _read(values, Quantities(Clock("minutes"), with_units))


def _read(values: Mapping[str, object], quantities: Quantities) -> Model:
    file = TomlTable("", values, quantities).expect("file", _TOP_LEVEL_HOMES)
    run = file.table("run", {}).expect("run", _TOP_LEVEL_HOMES)
    week = _read_clock(file, run)
    auto_warmup = str(run.get("warmup", 0)).strip().lower() == "auto"

    station_tables = _station_tables(file)
    services = {}
    for name, table in station_tables.items():
        station = read_station(name, table, list(station_tables), {} if name else _TOP_LEVEL_HOMES)
        services[station] = optional_distribution(table, "service")
    stations = tuple(services)

    measured = MeasuredDay(0.0, week.length) if week else _measured_time(run, auto_warmup)
    class_tables = _class_tables(file)
    visits = cache(partial(visits_from, stations=stations))
    classes = tuple(
        read_class(name, table, read_arrivals(arrivals, week or measured), services, visits)
        for name, (table, arrivals) in class_tables.items()
    )

    people = read_people(file, station_tables, week, measured.end)
    teams = read_teams(file, station_tables, week, people)
    check_staffing(stations, teams, week)

    model = Model(
        clock=quantities.clock,
        classes=classes,
        stations=stations,
        teams=teams,
        week=week,
        duration=measured.duration,
        warmup=measured.start,
        auto_warmup=auto_warmup,
        replications=run.whole("replications", 1, limits.MAX_REPLICATIONS, DEFAULT_REPLICATIONS),
        seed=run.whole("seed", 0, _LARGEST_SEED, default=1),
        within=run.length("within", 0),
        interval=run.length("interval", low=SMALLEST) if "interval" in run else None,
        sends_away=run.choice("closing", ("serve all", "send away"), "serve all") == "send away",
        shift_types=read_shift_types(file.table("schedule"), teams) if "schedule" in file else None,
        people=people,
        plan=read_plan(file.table("plan", {})),
    )
    is_open_all_day = week.is_open_all_day if week else not model.closes
    if quantities.daily_rates and not is_open_all_day:
        raise InputError(Message("scenario.unclear_daily_rate", key=quantities.daily_rates[0]))
    check_run(model)
    check_start_rules(model)

    holders = [*station_tables.values(), *(table for table, _ in class_tables.values())]
    service_keys = [table.name("service") for table in holders if "service" in table]
    notes = FileNotes(
        ineffective_settings=ineffective_settings(model, service_keys),
        assumed=tuple(dict.fromkeys(quantities.assumed)),
        warnings=tuple(quantities.warnings),
        names_time_unit="time_unit" in values,
        expects_daily_repeat=is_strict(values),
    )
    return evolve(model, people=with_kinds(file, model), notes=notes)


def _read_clock(file: TomlTable, run: TomlTable) -> Week | None:
    """Set the time of day at time 0, from [week] or `opens`, and return any week."""
    quantities = file.quantities
    if "week" in file:
        for table, key in (file, "opens"), (run, "duration"), (run, "warmup"):
            if key in table:
                raise InputError(
                    Message("scenario.replaced_by_week", key=table.name(key), open=OPEN_KEY)
                )
        week = read_week(file.table("week"))
        quantities.clock = evolve(quantities.clock, opens=0.0, is_week=True)
        return week
    if "opens" in file:
        opens = checked_time_of_day(file.name("opens"), file.get("opens"))
        quantities.seconds_in_unit(file.name("opens"), file.get("opens"))
        quantities.clock = evolve(quantities.clock, opens=opens)
    return None


def _measured_time(run: TomlTable, auto_warmup: bool) -> MeasuredDay:
    """Return the time that follows the warm-up. An automatic warm-up counts as 0 for now."""
    warmup = 0.0
    if not auto_warmup:
        given = run.get("warmup", 0)
        if isinstance(given, str) and not any(map(str.isdigit, given)):
            raise InputError(Message("scenario.not_warmup", key=run.name("warmup"), value=given))
        warmup = run.length("warmup", 0)
    return MeasuredDay(warmup, run.length("duration", low=SMALLEST))


def _station_tables(file: TomlTable) -> dict[str, TomlTable]:
    """Return each station's table by name. For one desk, it is the whole file, without a name."""
    tables = _named_tables(file, "stations", limits.MAX_STATIONS, ("service", "servers", "rests"))
    for table in tables.values():
        table.expect("station", _homes("servers", "rests", under=f"{table.path}."))
    return tables or {"": file}


def _class_tables(file: TomlTable) -> dict[str, tuple[TomlTable, TomlTable]]:
    """Return each class's own table and that of its arrivals, by the class's name."""
    named = _named_tables(file, "classes", limits.MAX_CLASSES, ("arrivals", "customers"))
    if not named:
        arrivals = file.table("arrivals", {}).expect("arrivals", _TOP_LEVEL_HOMES)
        return {"": (file.table("customers", {}).expect("customers", _TOP_LEVEL_HOMES), arrivals)}
    tables = {}
    for name, table in named.items():
        table.expect("class", _homes("arrivals", under=f"{table.path}."))
        tables[name] = table, table.table("arrivals").expect("arrivals")
    return tables


def _named_tables(
    file: TomlTable, key: str, most: int, replaced: tuple[str, ...]
) -> dict[str, TomlTable]:
    """Return the named stations or classes, and refuse the top-level tables that they replace."""
    tables = file.tables(key, most)
    for other in replaced:
        if tables and other in file:
            first = next(iter(tables.values()))
            home = first.path if other == "customers" else first.name(other)
            raise InputError(
                Message("scenario.unnamed_beside_named", key=Key(other), named=key, home=home)
            )
    return tables
