"""Warnings about settings that can be simulated, but that are probably not what the user meant."""

from collections.abc import Iterator, Sequence
from itertools import islice
from math import ulp

from simulator.messages.message import Key, Message
from simulator.model.arrivals import Bookings, Profile
from simulator.model.distributions import Distribution, Normal
from simulator.model.limits import MAX_WARMUP_WEEKS
from simulator.model.model import Model
from simulator.model.runs import SingleRun
from simulator.model.system import System
from simulator.text.times import DAY

ALMOST_ONE = 1 - 1e-9  # This allows for rounding when two times or two loads are compared.

_FEWEST_TICKS = 1000  # A time of fewer steps of the clock than this is rounded by over 0.05%.
_NOTICEABLE_RISE = 1.01  # Of a normal distribution's mean, when negative draws are left out.


def setting_warnings(model: Model) -> Iterator[Message]:
    """Yield a warning for each setting that looks like a slip."""
    if not model.week:
        yield from _arrivals_beyond_the_run(model)
        yield from _shifts_after_the_run(model)
    elif model.week.never_closes and model.time_to_settle > MAX_WARMUP_WEEKS * model.week.length:
        yield Message("study.settles_too_slowly", weeks=MAX_WARMUP_WEEKS)
    yield from early_shift_warnings(model)
    yield from _unvisited_stations(model)
    for key, distribution in distributions_by_key(model).items():
        yield from _distorted_times(model, key, distribution)


def distributions_by_key(model: Model) -> dict[Key, Distribution]:
    """Return every distribution in a model, by the key that gives it in the scenario file."""
    found: dict[Key, object] = {}
    for one in model.classes:
        found |= {stage.key: stage.service for stage in one.stages}
        found[one.key("patience")] = one.patience
        found[one.key("arrivals.gaps")] = one.arrivals.source
        found[one.key("arrivals.day_factor")] = one.arrivals.day_factor
        found[one.key("retry.after")] = one.retry.after if one.retry else None
    found |= {Key(f"{team.key}.wrap_up"): team.wrap_up for team in model.teams}
    found |= {station.key("rests.length"): station.rest_length for station in model.stations}
    return {key: value for key, value in found.items() if isinstance(value, Distribution)}


def at_stations(system: System, stations: Sequence[int]) -> Message | None:
    """Return a clause that names some stations, or None for a single desk, which has no name."""
    names = [system.stations[station].name for station in stations]
    if not any(names):
        return None
    return Message("study.at_stations", names=names, keys=list(map(_station_key, names)))


def _station_key(name: str) -> Key:
    return Key(f"stations.{name}")


def _arrivals_beyond_the_run(model: Model) -> Iterator[Message]:
    """Warn of a profile that is shorter than the run, and of bookings that lie outside it."""
    clock = model.clock
    for customer_class in model.classes:
        source = customer_class.arrivals.source
        if isinstance(source, Profile):
            profile_end = source.untils[-1]
            is_meant_to_repeat = clock.hours(profile_end) == 24 and model.notes.expects_daily_repeat
            if profile_end < model.end * ALMOST_ONE and not is_meant_to_repeat:
                yield Message(
                    "study.profile_repeats",
                    key=customer_class.key("arrivals.profile"),
                    profile_end=clock.at(profile_end),
                    run_end=clock.at(model.end, with_day=model.end * (clock.seconds or 0) > DAY),
                )
        elif isinstance(source, Bookings):
            late = sum(time >= model.end for time in source.times)
            if late:
                key = customer_class.key("arrivals.times")
                yield Message("study.late_bookings", key=key, count=late, end=clock.at(model.end))


def _shifts_after_the_run(model: Model) -> Iterator[Message]:
    for team in model.teams:
        late = [shift for shift in team.shifts if shift.start >= model.end]
        if late and not team.every:
            start = model.clock.at(late[0].start, with_day=True)
            yield Message("study.late_shift", key=team.key, start=start, opens=Key("opens"))


def early_shift_warnings(model: Model) -> Iterator[Message]:
    """Yield a warning if the last shift ends before the close. A week gets one for its first."""
    if not model.week:
        yield from _early_last_shifts(model)
    elif not model.week.never_closes:
        on_any_day = (warning for run in model.runs for warning in _early_last_shifts(run))
        yield from islice(on_any_day, 1)


def _early_last_shifts(run: Model | SingleRun) -> Iterator[Message]:
    """Warn of each station whose last shift ends while customers are still arriving."""
    clock = run.clock
    for station in sorted(_visited_stations(run)):
        shift_end = run.last_shift_ends(station)
        if shift_end < run.end * ALMOST_ONE:
            yield Message(
                "study.early_last_shift",
                where=at_stations(run, [station]),
                shift_end=clock.at(shift_end, with_day=clock.is_week),
                run_end=clock.at(run.end, with_day=clock.is_week),
            )


def _visited_stations(system: System) -> set[int]:
    return {stage.station for _, stage in system.stages}


def _unvisited_stations(model: Model) -> Iterator[Message]:
    visited = _visited_stations(model)
    for number, station in enumerate(model.stations):
        if number not in visited:
            yield Message("study.unvisited", name=station.name, key=_station_key(station.name))


def _distorted_times(model: Model, key: Key, distribution: Distribution) -> Iterator[Message]:
    """Warn where the times that are simulated will differ from those that the file asks for."""
    tick = ulp(model.end)
    if 0 < distribution.mean < _FEWEST_TICKS * tick and "arrivals." not in key:
        yield Message(
            "study.times_too_small",
            key=key,
            mean=distribution.mean,
            end=model.end,
            tick=tick,
            duration=Key("run.duration"),
        )
    if isinstance(distribution, Normal):
        centre = distribution.centre
        if distribution.mean >= _NOTICEABLE_RISE * centre:
            yield Message("study.truncated_normal", key=key, centre=centre, mean=distribution.mean)
