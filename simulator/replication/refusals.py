"""Work that is over the stated limits: refused at once where that can be foreseen, and in words."""

from collections.abc import Iterator
from contextlib import contextmanager
from math import inf

from simulator.errors import InputError
from simulator.messages.phrases import either
from simulator.model import limits
from simulator.model.distributions import Distribution
from simulator.model.model import Scenario
from simulator.model.offered_load import offered_loads
from simulator.model.runs import runs_of
from simulator.network.behaviours.engine import BehaviourEngine
from simulator.network.engine import NetworkEngine
from simulator.network.limits import (
    Deadlock,
    TooManyPresent,
    TooManyRetries,
    TooManyShifts,
    TooManyWaiting,
)

_WORDS = {
    TooManyWaiting: (
        f"overloaded: more people would wait at once than the limit of {limits.MAX_WAITING:,}. "
        "Raise servers.count, set servers.capacity, or shorten run.duration"
    ),
    TooManyRetries: (
        "retries feed on themselves: those who are lost come back and crowd out yet more, past the "
        f"limit of {limits.MAX_RETRIES} retries for each first try. Lower retry.chance, lengthen "
        "retry.after, or add servers"
    ),
    TooManyPresent: (
        "the people who are there at once would have more visits on their routes than the limit "
        f"of {limits.MAX_VISITS_AT_ONCE:,}. Shorten their stays, their routes or run.duration"
    ),
    TooManyShifts: (
        "the work would go on for so long after the run that shifts would change more often than "
        f"the limit of {limits.MAX_SHIFT_CHANGES:,} times. Check that the service times, the rests "
        "and `every` are in the same unit"
    ),
}


@contextmanager
def explained(
    scenario: Scenario | None = None, engine: NetworkEngine | None = None
) -> Iterator[None]:
    try:
        yield
    except Deadlock:
        assert scenario
        assert isinstance(engine, BehaviourEngine)
        raise Deadlock(_stuck(scenario, list(engine.keeping.stuck_since))) from None
    except tuple(_WORDS) as error:
        retries = scenario and "retry" in scenario.habits and type(error) is not TooManyRetries
        raise type(error)(
            _WORDS[type(error)] + ". Retries may be feeding on themselves" * bool(retries)
        ) from None


def _stuck(scenario: Scenario, since: list[float]) -> str:
    names = [one.name for one, time in zip(scenario.stations, since, strict=True) if time < inf]
    time = min(*since, scenario.end * 1e3) - (scenario.opening.ahead if scenario.opening else 0)
    return (
        f"people are stuck for good at {either(names, 'and')}, from "
        f"{scenario.clock.at(time, scenario.clock.is_week or not scenario.closes)}: each holds a "
        "server whom another needs. Add servers or waiting places there, or a patience"
    )


def steps_of(scenario: Scenario) -> float:
    """The visits of a replication, and whatever else takes about as long as one."""
    if scenario.week:
        return sum(map(steps_of, runs_of(scenario)))
    steps = scenario.expected_visits * (2 if scenario.habits else 1) + scenario.intervals + 1
    for arrivals in (kind.arrivals for kind in scenario.classes):
        if isinstance(source := arrivals.source, Distribution):
            steps += (source.sd / source.mean) ** 2  # Gaps may be nearly all 0.
        if arrivals.batch and arrivals.batch.mean < 1:  # And so may batches.
            steps += arrivals.expected_in(scenario.begins, scenario.end) / arrivals.batch.mean
    people = sum(team.people for team in scenario.teams)
    return steps + (1 + scenario.shift_changes * (_last_end(scenario) - scenario.begins)) * (
        1 + people / 20
    )


def _last_end(scenario: Scenario) -> float:
    """About when the last customer goes, if shifts repeat."""
    if not scenario.shift_changes:
        return scenario.end
    longest = 0.0
    for _, stage in scenario.stages:
        teams = scenario.teams_at(stage.station)
        pace = max(team.speed * (team.share_on_duty if team.hands_over else 1) for team in teams)
        longest = max(longest, stage.mean / pace)
    overloads = (
        offered_loads(scenario, scenario.begins, scenario.end)
        if scenario.nobody_is_lost and not scenario.habits
        else []
    )
    backlogs = (load.share for load in overloads if load.servers and not scenario.sends_away)
    return longest + scenario.end * max(1.0, *backlogs, 0.0)


def check_size(scenario: Scenario, replications: int) -> None:
    runs = runs_of(scenario)
    with explained():
        if any(_last_end(run) > run.last_shift_change for run in runs):
            raise TooManyShifts
    if (steps := steps_of(scenario) * replications) > limits.MAX_VISITS:
        raise InputError(
            "the arrivals and changes of shift over run.duration, times run.replications, come to "
            f"{steps:.2g} visits, over the limit of {limits.MAX_VISITS:.0e}"
        )
    with explained():
        for load in (
            one
            for run in runs
            if run.nobody_is_lost and not run.habits
            for one in offered_loads(run, run.begins, run.end)
        ):
            if load.share > 1 and load.visits * (1 - 1 / load.share) > 2 * limits.MAX_WAITING:
                raise TooManyWaiting
