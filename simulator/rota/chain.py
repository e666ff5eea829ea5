"""One desk's day as a Markov chain: the number there, with Poisson arrivals and exponential times.

It is exact for such a desk if servers hand over, and near enough to lead the search for others.
"""

from collections.abc import Iterator
from itertools import pairwise
from math import ceil, sqrt
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dgttrf, dgttrs
from scipy.special import betainc, gammainc

from simulator.jit.arrays import Floats
from simulator.rota.candidate_shifts import CandidateShifts, Rota
from simulator.rota.constraints import Constraints
from simulator.rota.surrogates import Surrogate
from simulator.study.targets.target import Target

_KNOWS = "p_wait service_level mean_wait p95_wait p_abandoned p_left queue_length utilisation"
_MOST_STEPS = 2500
_GAMMA = 1 - sqrt(0.5)  # Of Alexander's two-stage implicit method, which damps what is fast.


class _Step(NamedTuple):
    """A time with one rate and one number on duty."""

    length: float
    rate: float
    stretch: int
    interval: int  # Or -1 in the warm-up.
    starts_empty: bool
    starts_stretch: bool


def chain_for(menu: CandidateShifts, limits: Constraints) -> "Chain | None":
    model = menu.model
    suits = (
        model.is_one_queue
        and len(model.priorities) == 1
        and set(model.behaviours) <= {"wrap_up", "balk", "retry"}
    )
    if not suits or any(not k.arrivals.is_poisson or k.arrivals.batch for k in model.classes):
        return None
    if any(target.metric not in _KNOWS.split() for target in limits.targets):
        return None
    if menu.cycle and model.duration / menu.cycle * len(menu.stretches) > _MOST_STEPS:
        return None
    load = model.offered_load((0,), model.warmup, model.end)
    return Chain(menu, limits, load.work * model.open_time / load.visits) if load.work else None


def _steps(menu: CandidateShifts) -> Iterator[_Step]:
    model = menu.model
    interval_at = {round(start, 7): number for number, (start, _) in enumerate(model.spans)}
    for run in model.runs:
        first, last = max(run.begins, run.days[0].start - (menu.cycle or np.inf)), run.days[-1].end
        period = menu.cycle or (model.duration if model.week else 2 * last)
        cycles = period * np.arange(first // period, last // period + 1)
        changes = {round(start + cycle, 7) for start, _ in menu.stretches for cycle in cycles}
        intervals = {}
        for day in run.days:
            (own,) = (one for one in model.days if one.weekday == day.weekday)
            for start in day.interval_edges(run.step)[:-1]:
                intervals[round(start, 7)] = interval_at[round(start - day.start + own.start, 7)]
        edges = sorted(
            {round(first, 7), round(last, 7), *intervals, *(t for t in changes if first < t < last)}
        )
        interval = -1
        for start, end in pairwise(edges):
            interval = intervals.get(start, interval)
            rate = sum(kind.arrivals.expected_in(start, end) for kind in run.classes) / (
                end - start
            )
            stretch = menu.stretch_at((start + end) / 2)
            yield _Step(
                end - start, max(rate, 0), stretch, interval, start == edges[0], start in changes
            )


class Chain(Surrogate):
    def __init__(self, menu: CandidateShifts, limits: Constraints, work: float) -> None:
        model, (team,) = menu.model, menu.teams
        self._menu, self._limits, self._steps = menu, limits, list(_steps(menu))
        self._pace, self._finishes = team.speed / work, not team.hands_over
        self._room = model.stations[0].capacity
        patience = [
            1 / max(kind.patience.mean, 1e-3 * work) if kind.patience else 0
            for kind in model.classes
        ]
        self._giving_up = float(
            np.average(patience, weights=[model.expected_people(k) + 1e-9 for k in model.classes])
        )
        # Gauss and Hermite's three points stand for busy and quiet days.
        factor = model.classes[0].arrivals.day_factor
        spread = min(sqrt(3) * factor.sd / factor.mean, 1) if factor else 0
        self._days = [(1 - spread, 1 / 6), (1, 2 / 3), (1 + spread, 1 / 6)] if spread else [(1, 1)]
        self._values: dict[int, Floats] = {}
        self._states = np.zeros(0)

    def look(self, rota: Rota) -> tuple[Floats, Floats]:
        on_duty = self._menu.on_duty(rota).round().astype(int)
        leaving = self._menu.leaves @ np.array(rota, float) * self._finishes
        top = int(
            on_duty.max()
            + 1
            + min(80 + 12 * sqrt(on_duty.max()), np.inf if self._room is None else self._room)
        )
        if top + 2 > len(self._states):
            self._states, self._values = np.arange(top + 2.0), {}
        # By target and interval: the plain sum, and then what each change adds to it.
        sums = np.zeros(
            (len(self._limits.targets), self._menu.model.interval_count, 1 + 2 * len(on_duty))
        )
        weights = np.zeros(sums.shape[:2])
        for factor, share in self._days:
            self._add_day(sums, weights, on_duty, leaving, factor, share)
        means = (sums / np.maximum(weights, 1e-300)[:, :, None]).reshape(-1, sums.shape[2])
        bad, scale = np.maximum(means[:, 0], 0), self._limits.piece_scale
        slopes = np.array([scale.of(bad + change) - scale.of(bad) for change in means[:, 1:].T]).T
        return bad, slopes * (slopes < -0.001)

    def _add_day(
        self,
        sums: Floats,
        weights: Floats,
        on_duty: np.ndarray,
        leaving: Floats,
        factor: float,
        share: float,
    ) -> None:
        """The chances are one column. Each change that still has an effect is one more."""
        count = len(on_duty)
        by_time = np.array(
            [t.metric in ("queue_length", "utilisation") for t in self._limits.targets]
        )
        columns, chances = [0], np.zeros((0, 0))
        for step in self._steps:
            servers, rate = on_duty[step.stretch], step.rate * factor
            if step.starts_empty:
                columns, chances = [0], np.eye(len(self._states), 1)
            elif step.starts_stretch and self._finishes:
                before, off = max(on_duty[step.stretch - 1], 1), leaving[step.stretch]
                one_more = self._after_leaving(chances[:, :1], before, off + 1)
                chances = self._after_leaving(chances, before, off)
                columns, chances = _with(
                    columns, chances, 1 + count + step.stretch, one_more - chances[:, :1]
                )
            more, more_mean = self._advance(chances[:, :1], servers + 1, rate, step.length)
            chances, means = self._advance(chances, servers, rate, step.length)
            if step.interval >= 0:
                weight = share * step.length * np.where(by_time, 1, rate)
                values = self._by_state(servers) @ means
                sums[:, step.interval, columns] += weight[:, None] * values
                change = self._by_state(servers + 1) @ more_mean[:, 0] - values[:, 0]
                sums[:, step.interval, 1 + step.stretch] += weight * change
                weights[:, step.interval] += weight
            columns, chances = _with(columns, chances, 1 + step.stretch, more - chances[:, :1])
            alive = np.flatnonzero(np.abs(chances).sum(axis=0) > 3e-4)
            columns, chances = [columns[place] for place in alive], chances[:, alive]

    def _after_leaving(self, chances: Floats, servers: int, leaving: float) -> Floats:
        """Those who go off while they are busy take their customers with them."""
        to = np.maximum(
            self._states - min(leaving, servers) * np.minimum(self._states / servers, 1), 0
        )
        below, part = to.astype(int), (to % 1)[:, None]
        moved = np.zeros_like(chances)
        np.add.at(moved, below, chances * (1 - part))
        np.add.at(moved, np.minimum(below + 1, len(moved) - 1), chances * part)
        return moved

    def _advance(
        self, chances: Floats, servers: int, rate: float, length: float
    ) -> tuple[Floats, Floats]:
        """Returns them at the end, and their mean over the time."""
        states, parts = self._states, ceil(5 + sqrt(servers) / 2)
        most = min(states[-1], np.inf if self._room is None else servers + self._room)
        down = self._pace * np.minimum(states, servers) + self._giving_up * np.maximum(
            states - servers, 0
        )
        up, down = (_GAMMA * length / parts * flow for flow in (rate * (states < most), down))
        factors, mean = dgttrf(-up[:-1], 1 + up + down, -down[1:])[:5], np.zeros_like(chances)
        for _ in range(parts):
            first = dgttrs(*factors, chances)[0]
            chances = dgttrs(*factors, chances + (1 / _GAMMA - 1) * (first - chances))[0]
            mean += (1 - _GAMMA) * first + _GAMMA * chances
        return chances, mean / parts

    def _by_state(self, servers: int) -> Floats:
        if servers not in self._values:
            self._values[servers] = np.array(
                [self._badness(t, servers) for t in self._limits.targets]
            )
        return self._values[servers]

    def _badness(self, target: Target, servers: int) -> Floats:
        """For someone who finds so many there, if the servers stay as they are."""
        states, giving_up = self._states, self._giving_up
        ahead, drain = np.maximum(states - servers, 0), max(servers, 0.3) * self._pace
        no_room = states >= servers + (np.inf if self._room is None else self._room)
        waits = (states >= servers) & ~no_room
        stages = drain + (ahead + 1) * giving_up
        served = waits * drain / stages
        time = target.value if target.metric == "p95_wait" else self._menu.model.within
        in_time = (
            betainc(ahead + 1, drain / giving_up + 1, -np.expm1(-giving_up * time))
            if giving_up
            else gammainc(ahead + 1, drain * time)
        )
        by_metric = {
            "p_wait": waits,
            "service_level": (states >= servers) - served * in_time,
            "mean_wait": served * (waits / stages).cumsum(),
            "p95_wait": served * (1 - in_time),
            "p_abandoned": waits - served,
            "p_left": no_room,
            "queue_length": ahead,
            "utilisation": np.minimum(states / max(servers, 1), 1),
        }
        return np.asarray(by_metric[target.metric], float)


def _with(
    columns: list[int], chances: Floats, column: int, change: Floats
) -> tuple[list[int], Floats]:
    if column not in columns:
        return [*columns, column], np.hstack([chances, change])
    chances[:, columns.index(column)] += change[:, 0]
    return columns, chances
