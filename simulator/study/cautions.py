"""What looks wrong in a scenario, though it can be run."""

from collections.abc import Collection, Iterator
from functools import partial
from itertools import islice
from math import ulp

from simulator.messages.phrases import counted, either
from simulator.model.arrivals import Bookings, Profile
from simulator.model.distributions import Distribution, Normal
from simulator.model.limits import MAX_WARMUP_WEEKS
from simulator.model.model import Model
from simulator.model.offered_load import OfferedLoad, Reach
from simulator.model.runs import SingleRun
from simulator.model.week import Week
from simulator.replication.sample import Sample

# A time of fewer steps of the clock than this is rounded by over 0.05%.
_FEWEST_TICKS = 1000
_FULL = 1 - 1e-9


def cautions(model: Model, sample: Sample) -> Iterator[str]:
    yield from map(str, model.notes.ineffective_settings)
    yield from _overloads(model, _reach(model, sample))
    yield from _in_a_week(model, model.week) if model.week else _outside_the_run(model)
    yield from _unvisited(model)
    for key, distribution in distributions(model).items():
        yield from _about_times(model, key, distribution)


def distributions(model: Model) -> dict[str, Distribution]:
    """By key."""
    found: dict[str, Distribution | Profile | Bookings | None] = {}
    for kind in model.classes:
        found |= {stage.key: stage.service for stage in kind.stages}
        found[kind.key("patience")] = kind.patience
        found[kind.key("arrivals.gaps")] = kind.arrivals.source
        found[kind.key("arrivals.day_factor")] = kind.arrivals.day_factor
        found[kind.key("retry.after")] = kind.retry.after if kind.retry else None
    found |= {f"{team.key}.wrap_up": team.wrap_up for team in model.teams}
    found |= {station.key("rests.length"): station.rest_length for station in model.stations}
    return {
        key: distribution
        for key, distribution in found.items()
        if isinstance(distribution, Distribution)
    }


def _at(model: Model | SingleRun, stations: tuple[int, ...]) -> str:
    names = [model.stations[station].name for station in stations]
    return f" at {either(names, 'and')}" if any(names) else ""


def _against(load: OfferedLoad) -> str:
    return f"work for {load.work:.4g} servers, against {load.servers:.4g} on duty"


def _reach(model: Model, sample: Sample) -> Reach:
    """Where people can be lost on the way, only the run shows how many get to a station."""
    found, cells = {}, model.cells
    for number, kind in enumerate(model.classes):
        people = sum(kind.arrivals.expected_in(day.start, day.end) for day in model.days)
        is_unsure = model.behaviours or _loses(model, [stage.station for stage in kind.stages])
        for stage in kind.stages if people and is_unsure else ():
            if kind.arrivals.population:  # They cannot come faster than they are served.
                found[number, stage.station] = 0.0
            elif stage.station != kind.route[0] or stage.visits != 1:
                made = sample.rows["arrived"][:, cells.of[number, stage.station], -1].sum()
                found[number, stage.station] = made / sample.replications / people / stage.visits
    return found


def _loses(model: Model, stations: Collection[int]) -> bool:
    comers = (k for k in model.classes if any(s.station in stations for s in k.stages))
    limited = any(model.stations[station].capacity is not None for station in stations)
    return limited or any(kind.patience or kind.balk for kind in comers)


def _overloads(model: Model, reach: Reach) -> Iterator[str]:
    told: set[int] = set()
    # Clockwork can be busy all the time without a line. Where anything varies, it cannot.
    sources = [kind.arrivals.source for kind in model.classes]
    varies = any(distribution.sd for distribution in distributions(model).values()) or any(
        isinstance(source, Profile) for source in sources
    )
    full = _FULL if varies else 1 / _FULL
    for load in model.offered_loads(model.warmup, model.end, reach):
        # With a server for each visit, nobody waits, however long the stays.
        if (
            load.share >= full
            and load.visits > load.servers
            and not told.intersection(load.stations)
        ):
            told.update(load.stations)
            consequence = (
                "The line has no steady state: waits grow for as long as it is open."
                if model.week and not _loses(model, load.stations)
                else "The line has no steady state: waits grow with run.duration."
                if not _loses(model, load.stations)
                else "Those who cannot be served leave or give up, and are not in the waits."
            )
            if any(isinstance(source, Bookings) for source in sources):
                consequence = "It cannot all be done before the run ends."
            at = _at(model, load.stations)
            yield f"Overloaded{at}: the customers bring {_against(load)}. {consequence}"
    # Only for a fixed count: a good rota may well lag behind a peak, as the work does.
    if any(isinstance(source, Profile) for source in sources):
        spans = [span for span in model.spans if span[0] < span[1]]
        for by_span in zip(*(model.offered_loads(*span, reach) for span in spans), strict=True):
            load, span = max(zip(by_span, spans, strict=True), key=lambda pair: pair[0].share)
            fixed = not any(t.has_shifts for s in load.stations for t in model.teams_at(s))
            if (
                fixed
                and load.share >= full
                and load.visits > load.servers
                and not told.intersection(load.stations)
            ):
                told.update(load.stations)
                yield (
                    f"Overloaded at the peak{_at(model, load.stations)}: from "
                    f"{model.span(*span)} there is {_against(load)}, so waits then are longer "
                    "than the whole run's figures."
                )


def _outside_the_run(model: Model) -> Iterator[str]:
    at, end = model.clock.at, model.end
    for kind in model.classes:
        source = kind.arrivals.source
        is_daily = isinstance(source, Profile) and model.clock.hours(source.untils[-1]) == 24
        if (
            isinstance(source, Profile)
            and source.untils[-1] < end * _FULL
            and not (is_daily and model.notes.expects_daily_repeat)
        ):
            yield (
                f"{kind.key('arrivals.profile')} ends at {at(source.untils[-1])} and the run at "
                f"{at(end, end * (model.clock.seconds or 0) > 86_400)}, so the profile repeats."
            )
        if isinstance(source, Bookings) and (late := sum(time >= end for time in source.times)):
            yield (
                f"{kind.key('arrivals.times')} has {counted(late, 'booking')} before opening or "
                f"from the run's end on ({at(end)}), and they never come."
            )
    for team in model.teams:
        if late_shifts := [s for s in team.shifts if s.start >= end and not team.every]:
            yield (
                f"A shift of {team.key} starts at {at(late_shifts[0].start, True)}, after the run "
                "has ended. A clock time before `opens` means the next day."
            )
    yield from _early_last_shifts(model)


def _in_a_week(model: Model, week: Week) -> Iterator[str]:
    if not week.never_closes:
        yield from islice((said for run in model.runs for said in _early_last_shifts(run)), 1)
    if week.never_closes and model.time_to_settle > MAX_WARMUP_WEEKS * week.length:
        yield (
            f"This desk takes over {MAX_WARMUP_WEEKS} weeks to settle, which is the longest "
            "warm-up, so the true waits may be longer."
        )


def _early_last_shifts(model: Model | SingleRun) -> Iterator[str]:
    at = partial(model.clock.at, with_day=model.clock.is_week)
    for number in sorted({stage.station for _, stage in model.stages}):
        if (last := model.last_shift_ends(number)) < model.end * _FULL:
            yield (
                f"The last shift{_at(model, (number,))} ends at {at(last)}, but the run goes on "
                f"until {at(model.end)}. Its servers are taken to stay for whoever comes."
            )


def _unvisited(model: Model) -> Iterator[str]:
    visited = {stage.station for _, stage in model.stages}
    for number, station in enumerate(model.stations):
        if number not in visited:
            yield f"Nobody comes to {station.name}: no route, start or next leads there."


def _about_times(model: Model, key: str, distribution: Distribution) -> Iterator[str]:
    tick = ulp(model.end)
    if 0 < distribution.mean < _FEWEST_TICKS * tick and "arrivals." not in key:
        yield (
            f"The times of {key} (mean {distribution.mean:g}) are too small to add to a clock "
            f"that runs to {model.end:g}, in steps of {tick:.2g}. They are rounded or "
            "lost, so the figures may be wrong. Shorten run.duration, and add replications."
        )
    if isinstance(distribution, Normal) and distribution.mean >= 1.01 * distribution.centre:
        yield (
            f"{key} is normal, and its negative draws are drawn again, which moves its mean from "
            f"{distribution.centre:g} to {distribution.mean:.4g}. A gamma or lognormal "
            "keeps the mean."
        )
