"""Finding a rota."""

from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np
from attrs import field, frozen

from simulator.errors import InputError
from simulator.jit.arrays import Floats
from simulator.messages.message import Message
from simulator.model.model import Model
from simulator.model.teams import Team
from simulator.replication.sample import Sample
from simulator.rota.candidate_shifts import CandidateShifts, Rota
from simulator.rota.constraints import Constraints
from simulator.rota.erlang import erlang_rota
from simulator.rota.obstacles import missed_at_best, missed_even_so, with_ample_servers
from simulator.rota.people import Person, WorkedShift, hours_of, people_of, starts_of
from simulator.rota.search import VISITS_TO_CONFIRM, Search, most_replications
from simulator.stats.confidence import WHOLE
from simulator.study.result import RunResult, summarise
from simulator.study.staffing.result import SearchOutcome
from simulator.study.staffing.shrinkage import checked_shrinkage
from simulator.study.staffing.teams import teams_to_size
from simulator.study.targets.parsing import parse_targets
from simulator.study.targets.standing import Standing, missed_periods, standings
from simulator.study.targets.target import Target, refuse_asking_for_fewer, why_impossible
from simulator.workers.runner import Runner


@frozen
class SimulatedRota:
    """A rota, simulated. ``missed`` counts the intervals, or days, where some target is missed."""

    hours: float
    cost: float
    shifts: tuple[WorkedShift, ...]
    missed: int
    result: RunResult
    people: tuple[Person, ...]


@frozen
class ScheduleResult:
    """Without a rota to show, ``shifts`` is empty and the figures are None."""

    verdict: SearchOutcome
    obstacle: Message | str | None = None  # Why the targets are unreachable.
    hours: float | None = None
    cost: float | None = None
    shifts: tuple[WorkedShift, ...] = ()
    positions: int | None = None
    result: RunResult | None = None
    standings: tuple[Standing, ...] = ()
    erlang_c: SimulatedRota | None = None
    people: tuple[Person, ...] = ()
    paid_hours: float | None = None
    interrupted: bool = field(default=False, repr=False)
    shrinkage: float = field(default=0.0, repr=False)
    targets: tuple[Target, ...] = field(default=(), repr=False)
    teams: tuple[Team, ...] = field(default=(), repr=False)
    is_changed_by_hand: bool = field(default=False, repr=False)


def schedule_on(
    model: Model,
    texts: str | Iterable[str],
    runner: Runner,
    shrinkage: float = 0.0,
    names: str | Iterable[str] | None = None,
) -> ScheduleResult:
    model, targets = parse_targets(texts, model, "each interval")
    menu = _menu(model, targets, names, checked_shrinkage(shrinkage))
    if impossible := why_impossible(targets, model):
        return ScheduleResult("unreachable", impossible)
    runner.expect(VISITS_TO_CONFIRM)
    plenty, few = with_ample_servers(menu), max(most_replications(model) // 200, 20)
    ample = runner.run(plenty, range(few), "With ample servers")
    if reason := missed_even_so(menu, targets, plenty, ample):
        return ScheduleResult("unreachable", reason)

    search, erlang, interrupted = (
        Search(menu, Constraints(model, targets, ample), runner),
        None,
        False,
    )
    try:
        search.run(search.planner.cover.covering(_first_guess(menu, ample), is_rough=True))
        if usual := erlang_rota(menu, search.planner.cover, targets):
            erlang = _plan(menu, usual, summarise(*search.simulate(usual, 1, 12 * few)), targets)
    except KeyboardInterrupt:
        if not search.latest:
            raise
        interrupted = True
    rota = search.best.rota if search.best else search.latest
    assert rota
    simulated = search.best[1:3] if search.best else search.simulate(rota, 1, few)
    plan = _plan(menu, rota, summarise(*simulated), targets, shrinkage)
    verdict: SearchOutcome = (
        "found" if search.best and search.best.verdict == "meets" else "undecided"
    )
    if (
        verdict != "found"
        and not interrupted
        and (reason := missed_at_best(menu, targets, rota, simulated[1]))
    ):
        verdict = "unreachable"
    return ScheduleResult(
        verdict,
        reason or None,
        plan.hours,
        plan.cost,
        plan.shifts,
        len(plan.people),
        plan.result,
        standings(plan.result, targets),
        erlang,
        plan.people,
        hours_of(plan.people, model),
        interrupted,
        shrinkage,
        targets,
        tuple(menu.teams),
    )


def _menu(
    model: Model,
    targets: Sequence[Target],
    names: str | Iterable[str] | None,
    shrinkage: float,
) -> CandidateShifts:
    if not model.shift_types:
        raise InputError(
            "the scenario has no shifts to choose from. Add a table such as: [schedule] "
            'starts_every = "30 min", shifts = [{length = "4 h"}, {length = "8 h"}]'
        )
    if model.auto_warmup:
        raise InputError('run.warmup cannot be "auto" for a rota; give a length, or 0')
    refuse_asking_for_fewer(targets)
    teams = teams_to_size(model, names, targets)
    for station in (model.stations[team.serves[0]] for team in teams):
        if station.separate:
            raise InputError(f'{station.key("servers.lines")} = "separate" cannot go with shifts')
    menu = CandidateShifts(model, teams, model.shift_types, shrinkage)
    at = partial(model.clock.at, with_day=bool(model.week))
    for close in (close for close, hires in menu.closers() if not hires):
        ends = (start.time + hire.kind.length for hire in menu.hires for start in hire.starts)
        last = max((end for end in ends if end < close), default=model.days[0].start)
        raise InputError(
            f"no shift on offer lasts beyond {at(last)}, but the desk is open until {at(close)}. "
            "Offer one that ends then, or change schedule.starts_every"
        )
    return menu


def _first_guess(menu: CandidateShifts, ample: Sample) -> Floats:
    """By team and stretch: a little more than are busy when nobody has to wait for a server."""
    cells, wanted_by_team = menu.model.cells, []
    for team in menu.teams:
        busy = np.zeros(menu.model.interval_count)
        for station in team.serves:
            sums = ample.rows[:, cells.of[None, station], :WHOLE]
            busy += (
                (sums["busy"] + sums["held"]).sum(axis=0)
                / sums["time"].sum(axis=0)
                / len(menu.model.teams_at(station))
            )
        wanted_by_team.append(menu.by_stretch(np.ceil((busy + 0.7 * np.sqrt(busy)) / team.at_once)))
    return np.concatenate(wanted_by_team)


def _plan(
    menu: CandidateShifts,
    rota: Rota,
    result: RunResult,
    targets: Sequence[Target],
    shrinkage: float = 0.0,
) -> SimulatedRota:
    people = people_of(menu, rota, shrinkage)
    hours = hours_of((one for one in people if not one.spare), menu.model)
    return SimulatedRota(
        hours,
        menu.cost(rota),
        starts_of(people),
        len(missed_periods(result, targets)),
        result,
        tuple(people),
    )
