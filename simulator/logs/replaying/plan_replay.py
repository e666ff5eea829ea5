"""Judging a plan by the days of a log, and finding what made it miss its targets.

The plan is simulated three times with the same seed: as it expects the days to be, with the real
arrivals, and with the real handle times too. The first difference is put down to volume, which
includes when the customers came, and the second to handle time.
"""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date

import numpy as np
from attrs import evolve, field, frozen

from simulator.errors import InputError
from simulator.logs.log import Log
from simulator.logs.options import SINCE, UNTIL
from simulator.logs.replaying.plan_days import (
    PlacedArrivals,
    RecordedDay,
    date_of,
    name_of,
    opening_and_close,
    place_arrivals,
)
from simulator.logs.replaying.real_demand import simulate_days
from simulator.logs.visits import Visits
from simulator.messages.message import Key, Message, Option
from simulator.model.distributions import Constant
from simulator.model.model import Model
from simulator.replication.sample import JoinedSample, Sample
from simulator.stats.estimates import Estimate, estimate_metric, estimates_by_slot, none_if_nan
from simulator.stats.metrics import metrics_of
from simulator.study.targets.parsing import parse_targets
from simulator.study.targets.target import Target
from simulator.study.warnings.people import people_warnings
from simulator.study.warnings.settings import early_shift_warnings
from simulator.text.times import MINUTE, time_of_day
from simulator.workers.runner import Runner

_DEFAULT_TARGET = "service_level>=80%"

# Work is counted in arrivals. Replications are cut, down to the fewest, to keep to the usual work.
_WORK_TO_SET_UP_A_DAY = 2_000
_USUAL_WORK = 1_500_000
_MOST_WORK = 20_000_000
_FEWEST_REPLICATIONS = 4

_LISTED_DAYS = 5

# A log looks cut off if it is empty for this long, at a time when so many should have come.
_SHORTEST_CUT = 15 * MINUTE
_TOO_MANY_MISSING = 12


@frozen
class TargetOutcome:
    """How a target fared on one day, or on all of them together.

    ``value`` is ``expected`` plus ``from_volume`` plus ``from_handle_time``. For a target that must
    hold in each interval or on each day, all four are of the one that really did worst. A figure
    is None if nothing measures it, and ``is_close`` says that the verdict may be chance.
    """

    target: str
    met: bool
    is_close: bool
    value: float | None
    expected: float | None
    from_volume: float | None
    from_handle_time: float | None


@frozen
class ReplayedDay:
    """One working day of a log under a plan. ``date`` is None if the log has no dates."""

    date: date | None
    label: str
    arrivals: int
    expected_arrivals: float
    metrics: dict[str, Estimate]
    targets: tuple[TargetOutcome, ...]


@frozen
class PlanOnLog:
    """What a plan would have given on the days of a log. Times are in the plan's unit."""

    arrivals: int
    outside_hours: int  # These arrivals, and those on closed days, are in no other figure.
    on_closed_days: int
    replications: int
    metrics: dict[str, Estimate]
    targets: tuple[TargetOutcome, ...]
    days: tuple[ReplayedDay, ...]
    log_notes: tuple[Message | str, ...]
    notes: tuple[Message, ...]
    warnings: tuple[Message, ...]
    goals: tuple[Target, ...] = field(repr=False)  # In the order of ``targets``.
    model: Model = field(repr=False)


def replay_plan(
    log: Log, plan: Model, targets: str | Iterable[str] | None, runner: Runner
) -> PlanOnLog:
    """Send a log's arrivals through a plan's staffing, and judge each day by the targets."""
    if len(plan.classes) > 1:
        names = [one.name for one in plan.classes]
        raise InputError(Message("replay.several_classes", names=names, where=Option("--where")))
    placement = place_arrivals(log, plan)
    days = placement.days
    notes: list[Message] = []
    warnings = [
        *plan.notes.of_rota,
        *plan.notes.ineffective_settings,
        *_coverage_warnings(log, plan, placement),
        *plan.notes.warnings,
        *people_warnings(plan),
        *early_shift_warnings(plan),
    ]
    if targets is None and plan.plan.targets:
        targets = plan.plan.targets
    if targets is None and not any(plan.thresholds()):
        warnings.append(
            Message("replay.no_threshold", key=Key("run.within"), target=Option("--target"))
        )
    plan, goals = parse_targets(_DEFAULT_TARGET if targets is None else targets, plan, "overall")
    plan = _prepared(plan, goals, days, notes)
    real_plan = _for_real_service(log, plan, days, notes, warnings)

    runner.expect(3 * plan.replications * sum(day.arrivals for day in days))
    as_planned = runner.run(plan, range(plan.replications), str(Message("replay.as_expected")))
    expected = [as_planned.days[plan.days.index(day.hours)] for day in days]
    label = str(Message("replay.with_arrivals"))
    with_volume = real = simulate_days(plan, days, runner, label, real_service=False)
    if real_plan:
        label = str(Message("replay.with_handle_times"))
        real = simulate_days(real_plan, days, runner, label, real_service=True)
    samples = [expected, with_volume, real] if real_plan else [expected, with_volume]

    def outcomes(chosen: slice) -> tuple[TargetOutcome, ...]:
        joined = [JoinedSample(one[chosen], 0) for one in samples]
        return tuple(_outcome(goal, joined) for goal in goals)

    *by_day, whole = estimates_by_slot(JoinedSample(real, 0).by_day(), 0, metrics_of(plan), {})
    replayed = tuple(
        ReplayedDay(
            date=date_of(day.number),
            label=name_of(day.number, log.has_weekdays) or f"Day {index + 1}",
            arrivals=day.arrivals,
            expected_arrivals=plan.classes[0].arrivals.expected_in(day.hours.start, day.hours.end),
            metrics=by_day[index],
            targets=outcomes(slice(index, index + 1)),
        )
        for index, day in enumerate(days)
    )
    return PlanOnLog(
        arrivals=sum(day.arrivals for day in days),
        outside_hours=placement.outside_hours,
        on_closed_days=sum(placement.on_closed_days.values()),
        replications=plan.replications,
        metrics=whole,
        targets=outcomes(slice(None)),
        days=replayed,
        log_notes=tuple(log.notes),
        notes=tuple(notes),
        warnings=tuple(warnings),
        goals=goals,
        model=plan,
    )


def _prepared(
    plan: Model, goals: Sequence[Target], days: Sequence[RecordedDay], notes: list[Message]
) -> Model:
    """Return the plan with the replications that can be afforded, and note what else differs."""
    work = sum(day.arrivals + _WORK_TO_SET_UP_A_DAY for day in days)
    replications = min(plan.replications, max(_USUAL_WORK // work, _FEWEST_REPLICATIONS))
    if work * replications > _MOST_WORK:
        raise InputError(Message("replay.too_long", days=len(days), since=SINCE, until=UNTIL))
    if replications < plan.replications:
        notes.append(
            Message(
                "replay.fewer_replications",
                count=replications,
                asked=plan.replications,
                since=SINCE,
                until=UNTIL,
            )
        )
    (customers,) = plan.classes
    if customers.retry:
        notes.append(Message("replay.no_retries", key=customers.key("retry")))
        never = evolve(customers.retry, chance=0.0)
        plan = evolve(plan, classes=(evolve(customers, retry=never),))
    if not any(goal.every_interval for goal in goals):
        plan = evolve(plan, interval=plan.clock.day)  # Fewer intervals are quicker to tally.
    return evolve(plan, replications=replications, auto_warmup=False)


def _for_real_service(
    log: Log,
    plan: Model,
    days: Sequence[RecordedDay],
    notes: list[Message],
    warnings: list[Message],
) -> Model | None:
    """Return the plan in which to use the log's handle times, or None if they cannot be used."""
    missing = sum(int(day.count[np.isnan(day.service)].sum()) for day in days)
    if missing == sum(day.arrivals for day in days):
        notes.append(Message("replay.no_handle_times"))
        return None
    if not plan.classes[0].visits_once:
        warnings.append(Message("replay.several_stations"))
        return None
    if missing:
        notes.append(Message("replay.some_handle_times", count=missing))
    if not any(team.wrap_up for team in plan.teams):
        return plan
    if log.wrap_up is None or not np.nansum(log.wrap_up):
        warnings.append(Message("replay.wrap_up_added", option=Option("--wrap-up")))
        return plan
    notes.append(Message("replay.wrap_up_of_log"))
    return plan.with_teams(
        evolve(team, wrap_up=Constant(0.0)) for team in plan.teams if team.wrap_up
    )


def _coverage_warnings(log: Log, plan: Model, placement: PlacedArrivals) -> list[Message]:
    """Return warnings of arrivals that the plan has no hours for, and of hours without rows."""
    warnings = []
    if placement.outside_hours:
        warnings.append(Message("replay.outside_hours", count=placement.outside_hours))
    if closed := placement.on_closed_days:
        names = [name_of(number, log.has_weekdays) for number in sorted(closed)]
        warnings.append(
            Message("replay.on_closed_days", count=sum(closed.values()), days=_listed(names))
        )
    if isinstance(log, Visits):
        warnings += _cut_day_warnings(log, plan, placement.days)
    elif partial := [day for day in placement.days if _has_gaps(day, plan)]:
        warnings.append(Message("replay.hours_without_rows", count=len(partial)))
    return warnings


def _cut_day_warnings(log: Visits, plan: Model, days: Sequence[RecordedDay]) -> Iterator[Message]:
    """Yield warnings if the visits begin or end implausibly far within the plan's hours."""
    unit = plan.clock.seconds
    assert unit

    def moment(day: RecordedDay, seconds: float) -> str:
        opens, _ = opening_and_close(0, day.hours, plan)
        time = time_of_day((opens + seconds) // MINUTE * MINUTE)
        name = name_of(day.number, log.has_weekdays)
        return f"{time} ({name})" if name else time

    first, last = days[0], days[-1]
    begins, ends = float(first.start[0]), float(last.start[-1])
    if _is_too_empty(first, plan, 0, begins):
        yield Message("replay.begins_late", time=moment(first, begins), option=SINCE)
    if _is_too_empty(last, plan, ends, last.hours.duration * unit):
        yield Message("replay.ends_early", time=moment(last, ends), option=UNTIL)


def _is_too_empty(day: RecordedDay, plan: Model, start: float, end: float) -> bool:
    """Say whether chance cannot explain that nobody came between two times after the opening.

    The times are in seconds. The plan's arrivals are scaled down if the rest of the day was quiet.
    """
    unit = plan.clock.seconds
    assert unit
    arrivals, hours = plan.classes[0].arrivals, day.hours
    missing = arrivals.expected_in(hours.start + start / unit, hours.start + end / unit)
    in_rest_of_day = arrivals.expected_in(hours.start, hours.end) - missing
    if day.arrivals < in_rest_of_day:
        missing *= day.arrivals / in_rest_of_day
    return end - start >= _SHORTEST_CUT and missing >= _TOO_MANY_MISSING


def _has_gaps(day: RecordedDay, plan: Model) -> bool:
    """Say whether a report's intervals leave a second or more of a day's hours uncovered."""
    _, distinct = np.unique(day.start, return_index=True)
    covered = float((day.end - day.start)[distinct].sum())
    return day.hours.duration * (plan.clock.seconds or 0) - covered >= 1


def _listed(names: Sequence[str]) -> list[Message | str]:
    """Return the first few names, and then how many more there are."""
    unlisted = len(names) - _LISTED_DAYS
    if unlisted <= 0:
        return list(names)
    return [*names[:_LISTED_DAYS], Message("replay.more_days", count=unlisted)]


def _outcome(goal: Target, samples: Sequence[Sample]) -> TargetOutcome:
    """Judge a target by the samples as expected, with real arrivals, and perhaps all real."""
    estimates = []
    for sample in samples:
        slotted, slots = goal.slots_of(sample)
        found = estimate_metric(slotted, goal.subject.cell, goal.metric)
        estimates.append(np.array([found.value, found.low, found.high])[:, slots])
    values = estimates[-1][0]
    if np.isnan(values).all():
        # A desk that nobody came to missed nothing. One that served nobody who came has failed.
        nobody_came = not samples[-1].rows["arrived"][:, goal.subject.cell].any()
        return TargetOutcome(str(goal), nobody_came, False, None, None, None, None)
    worst = np.nanargmax(values) if goal.is_upper_limit else np.nanargmin(values)
    value, low, high = estimates[-1][:, worst].tolist()
    expected, with_volume = (float(one[0, worst]) for one in estimates[:2])
    has_handle_times = len(samples) > 2
    return TargetOutcome(
        target=str(goal),
        met=goal.holds(value),
        is_close=goal.holds(low) != goal.holds(high),
        value=value,
        expected=none_if_nan(expected),
        from_volume=none_if_nan(with_volume - expected),
        from_handle_time=none_if_nan(value - with_volume) if has_handle_times else None,
    )
