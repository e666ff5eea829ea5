"""A week as the runs that the engine makes of it: one from each opening to the next closure."""

from collections.abc import Sequence
from math import ceil, sqrt

from attrs import evolve

from simulator.model.model import Opening, Scenario
from simulator.model.offered_load import offered_load, pools
from simulator.model.week import MeasuredDay, Week

MAX_WARMUP_WEEKS = 52


def runs_of(scenario: Scenario) -> list[Scenario]:
    """Without a week, just itself."""
    if scenario.week and scenario.week.never_closes:
        return [_cycle(scenario, scenario.week)]
    return scenario.closed_runs or [scenario]


def with_one_warmup(scenarios: Sequence[Scenario]) -> list[Scenario]:
    """Weeks that never close meet the same people only if they begin together."""
    cycles = [(one, one.week) for one in scenarios if one.week and one.week.never_closes]
    shared = max((min(time_to_settle(one, week), week.length) for one, week in cycles), default=0)
    return [evolve(one, week=one.week and evolve(one.week, warmup=shared)) for one in scenarios]


def _cycle(scenario: Scenario, week: Week) -> Scenario:
    warmup = min(max(time_to_settle(scenario, week), week.warmup), MAX_WARMUP_WEEKS * week.length)
    ahead = ceil(warmup / week.length) * week.length  # The engine has no times below 0.
    days = tuple(MeasuredDay(day.start + ahead, day.duration, day.weekday) for day in week.days)
    # Those still there on Sunday night must meet whoever comes next, if that can affect them.
    after = 0.0 if scenario.is_first_come else warmup
    opening = Opening(days[0].start - warmup, days, ahead, goes_on=True)
    times = {"warmup": days[0].start, "duration": week.length + after}
    return evolve(scenario, week=None, opening=opening, sends_away=False, **times)  # type: ignore[arg-type]


def time_to_settle(scenario: Scenario, week: Week) -> float:
    """For a desk that never closes to forget that it started empty, in whole days."""
    stays = max(sum(s.visits * (s.mean + s.service.sd) for s in k.stages) for k in scenario.classes)
    needed = [week.day_length, 4 * stays]
    for stations in pools(scenario):
        load = offered_load(scenario, stations, 0, week.length)
        patience = [kind.patience.mean for kind in scenario.classes if kind.patience]
        if len(patience) == len(scenario.classes):
            needed.append(min(8 * max(patience), week.length))
        elif load.share >= 1:
            needed.append(week.length)
        elif load.work:
            # Four relaxation times of an M/M/c queue; and a backlog may be carried for days.
            service = load.work * week.length / load.visits
            needed.append(4 * service / (load.servers * (1 - sqrt(load.share)) ** 2))
            days = (offered_load(scenario, stations, day.start, day.end) for day in week.days)
            needed.append(week.length * any(day.share > 0.95 for day in days))
    return ceil(max(needed) / week.day_length - 1e-9) * week.day_length
