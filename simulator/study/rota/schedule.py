"""Finding a rota, confirming it on fresh seeds, and saying what it comes to."""

from collections.abc import Iterable, Sequence
from itertools import groupby

import numpy as np
from attrs import evolve, field, frozen

from simulator.core.errors import InputError
from simulator.replication.arrays import Floats
from simulator.replication.sample import Sample
from simulator.scenario.cells import Cells
from simulator.scenario.layout import last_shift_ends
from simulator.scenario.limits import MAX_REPLICATIONS
from simulator.scenario.load import load_on
from simulator.scenario.scenario import Scenario
from simulator.scenario.teams import Shift, Team
from simulator.study.intervals import WHOLE
from simulator.study.result import Result, summarise
from simulator.study.rota.cover import covering
from simulator.study.rota.erlang import erlang_rota
from simulator.study.rota.menu import Menu, Rota
from simulator.study.rota.search import Search
from simulator.study.sizing import cause_elsewhere, team_to_size, whose
from simulator.study.staffing import Outcome
from simulator.study.standing import Standing, caveats, checked_shrinkage, positions_for, standings
from simulator.study.target_text import parse_targets
from simulator.study.targets import Target, impossible, wanted
from simulator.study.trials import settle_verdict
from simulator.study.wording import percent
from simulator.workers.runner import Runner

_VISITS_IN_A_TRIAL = 16_000_000
_FEWEST_DAYS, _MOST_DAYS = 100, 20_000
_CONFIRMATIONS = 3


@frozen
class Start:
    """The people who start one shift. In JSON, ``start`` and ``end`` are `from` and `to`."""

    start: float
    end: float
    count: int
    positions: int
    breaks: tuple[tuple[float, float], ...]


@frozen
class Plan:
    """A rota, simulated. ``missed`` counts the intervals whose estimate misses some target."""

    hours: float
    cost: float
    shifts: tuple[Start, ...]
    missed: int
    result: Result


@frozen
class Schedule:
    """Without a rota to show, ``shifts`` is empty and the figures are None."""

    verdict: Outcome
    message: str
    hours: float | None = None
    cost: float | None = None
    shifts: tuple[Start, ...] = ()
    positions: int | None = None
    result: Result | None = None
    standings: tuple[Standing, ...] = ()
    erlang_c: Plan | None = None
    interrupted: bool = field(default=False, repr=False)
    sentences: tuple[str, ...] = field(default=(), repr=False)
    targets: tuple[Target, ...] = field(default=(), repr=False)
    team: Team | None = field(default=None, repr=False)


def schedule_on(
    scenario: Scenario,
    texts: str | Iterable[str],
    runner: Runner,
    shrinkage: float = 0.0,
    name: str | None = None,
) -> Schedule:
    checked_shrinkage(shrinkage)
    scenario, targets = parse_targets(texts, scenario, every_interval=True)
    menu = _menu(scenario, targets, name)
    days = int(
        np.clip(_VISITS_IN_A_TRIAL // (scenario.expected_visits + 1), _FEWEST_DAYS, _MOST_DAYS)
    )
    ample = runner.run(menu.staffed(_ample(menu)), range(max(days // 10, 30)), "With ample servers")
    if reason := impossible(targets, scenario) or _missed_even_so(menu, targets, ample):
        return Schedule("unreachable", reason, sentences=(reason,))

    search, plan, erlang = Search(menu, targets, runner, days), None, None
    verdict: Outcome = "undecided"
    interrupted = False

    def run(rota: Rota, attempt: int, some: range, label: str) -> tuple[Scenario, Sample]:
        fresh = evolve(menu.staffed(menu.chosen(rota)), seed=(scenario.seed + attempt) % 2**64)
        return fresh, runner.run(fresh, some, label)

    try:
        busy = _busy(menu, ample)
        search.begin(covering(menu, np.ceil(busy + np.sqrt(busy))))
        for attempt in range(1, _CONFIRMATIONS + 1):
            assert search.best
            rota, label = search.best.rota, "Confirming on fresh seeds"
            fresh, sample = run(rota, attempt, range(days), label)
            held = settle_verdict(
                sample,
                targets,
                min(4 * days, MAX_REPLICATIONS),
                lambda more: runner.run(fresh, more, label),  # noqa: B023
            )
            plan = _plan(menu, rota, summarise(fresh, sample), targets, shrinkage)
            verdict = "found" if held == "meets" else "undecided"
            if verdict == "found" or attempt == _CONFIRMATIONS:
                break
            search.reject(sample)
        if usual := erlang_rota(menu, targets):
            result = summarise(*run(usual, attempt, range(days), "The Erlang C rota"))
            erlang = _plan(menu, usual, result, targets, shrinkage)
    except KeyboardInterrupt:
        if not search.best:
            raise
        interrupted, (rota, sample, _) = True, search.best
        if verdict != "found":
            result = summarise(menu.staffed(menu.chosen(rota)), sample)
            plan = _plan(menu, rota, result, targets, shrinkage)
    assert plan
    said = _sentences(menu, targets, plan, verdict, interrupted, shrinkage, erlang)
    return Schedule(
        verdict,
        " ".join(said),
        plan.hours,
        plan.cost,
        plan.shifts,
        sum(start.positions for start in plan.shifts),
        plan.result,
        standings(plan.result, targets),
        erlang,
        interrupted,
        tuple(said),
        targets,
        menu.team,
    )


def _menu(scenario: Scenario, targets: Sequence[Target], name: str | None) -> Menu:
    if not scenario.offer:
        raise InputError(
            "the scenario has no shifts to choose from. Add a table such as: [schedule] "
            'starts_every = "30 min", shifts = [{length = "4 h"}, {length = "8 h"}]'
        )
    if scenario.week:
        raise InputError("`schedule` takes one day, not a week")
    if scenario.auto_warmup:
        raise InputError('run.warmup cannot be "auto" for a rota; give a number, or 0')
    for target in targets:
        if not target.needs_more_servers:
            raise InputError(
                f"{target} asks for fewer servers, as the least cost does already. Give only "
                "targets that more servers help"
            )
    team = team_to_size(scenario, name, targets)
    if (station := scenario.stations[team.serves[0]]).separate:
        raise InputError(f'{station.key("servers.lines")} = "separate" cannot go with shifts')
    menu = Menu(scenario, team, scenario.offer)
    staffed, at = menu.staffed(menu.shifts), scenario.clock.at
    # The last servers would stay on to the end, and the rota would get that work for nothing.
    if (last := min(last_shift_ends(staffed, s) for s in team.serves)) < scenario.end * (1 - 1e-9):
        raise InputError(
            f"no shift on offer lasts beyond {at(last)}, but the run goes on until "
            f"{at(scenario.end)}. Change run.duration, schedule.starts_every or a shift's length"
        )
    return menu


def _ample(menu: Menu) -> list[Shift]:
    """More than any rota would have, whenever some shift is on offer."""
    spans = menu.scenario.spans
    peak = max(load_on(menu.scenario, menu.team.serves, *span).work for span in spans)
    count, shifts = int(min(4 * peak / menu.team.speed + 50, menu.most)), []
    covered = zip(map(any, menu.covers), menu.stretches, strict=True)
    for is_covered, group in groupby(covered, lambda pair: pair[0]):
        stretches = [stretch for _, stretch in group]
        shifts += [Shift(stretches[0][0], stretches[-1][1], count)] * bool(is_covered)
    return shifts


def _missed_even_so(menu: Menu, targets: Sequence[Target], ample: Sample) -> str:
    for target in targets:
        if "misses" in (verdicts := target.by_slot(ample)):
            span = menu.scenario.spans[verdicts.index("misses")]
            return (
                f"The targets are unreachable: {target} is missed from "
                f"{menu.scenario.span(*span)} even with "
                f"{_ample(menu)[0].count} on duty{whose(menu.team)} whenever a shift is on offer."
                + cause_elsewhere(summarise(menu.staffed(_ample(menu)), ample), menu.team)
            )
    return ""


def _busy(menu: Menu, ample: Sample) -> Floats:
    """How many of the team are serving in each interval, when nobody has to wait for them."""
    cells = Cells(menu.scenario)
    cell = cells.of_team.get(menu.team.key, cells.of[None, menu.team.serves[0]])
    sums = ample.rows[:, cell, :WHOLE]
    return np.asarray(sums["busy"].sum(axis=0) / sums["time"].sum(axis=0))


def _plan(menu: Menu, rota: Rota, result: Result, targets: Sequence[Target], away: float) -> Plan:
    starts = tuple(
        Start(s.start, s.end, s.count, positions_for(s.count, away), s.breaks)
        for s in menu.chosen(rota)
    )
    missed = {
        one.start
        for target in targets
        for one in result.parts[target.subject.cell].intervals
        if (value := one.metrics[target.metric].mean) is not None and not target.holds(value)
    }
    return Plan(menu.hours(rota), menu.cost(rota), starts, len(missed), result)


def _sentences(
    menu: Menu,
    targets: Sequence[Target],
    plan: Plan,
    verdict: Outcome,
    interrupted: bool,
    shrinkage: float,
    erlang: Plan | None,
) -> list[str]:
    scenario = menu.scenario
    unit = "hours" if scenario.clock.seconds else scenario.clock.unit

    def size(of: Plan) -> str:
        return f"{of.hours:,.6g} {unit}" + f" (cost {of.cost:,.6g})" * (of.cost != of.hours)

    def misses(of: Plan) -> str:
        return f"misses in {of.missed} of {scenario.intervals} intervals"

    rota, goal = f"rota of {size(plan)}{whose(menu.team)}", wanted(targets, scenario)
    said = [f"A {rota} keeps {goal}."]
    if verdict != "found":
        why = "it is not confirmed on fresh seeds" if interrupted else "it is too close to call"
        said = [
            f"It is undecided whether the best {rota} {'so far ' * interrupted}keeps {goal}: "
            f"{f'by its estimates it {misses(plan)}' if plan.missed else why}."
        ]
    if shrinkage:
        paid = scenario.clock.hours(sum(s.positions * (s.end - s.start) for s in plan.shifts))
        said.append(
            f"With {percent(shrinkage)} shrinkage, rounded up for each shift, it takes "
            f"{sum(s.positions for s in plan.shifts)} positions and {paid:,.6g} {unit}."
        )
    said += caveats(plan.result, targets)
    if erlang:
        holds = misses(erlang) if erlang.missed else "meets the targets too"
        said.append(f"Erlang C for each interval takes {size(erlang)}, and {holds}.")
    return said
