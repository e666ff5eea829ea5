"""Every shift on offer, and the stretches of time that each covers."""

from itertools import pairwise
from math import floor

import numpy as np
from attrs import evolve

from simulator.core.errors import InputError
from simulator.replication.arrays import Floats
from simulator.scenario.limits import MAX_SHIFTS
from simulator.scenario.offer import Offer
from simulator.scenario.scenario import Scenario
from simulator.scenario.teams import Shift, Team
from simulator.study.sizing import most_for

Rota = tuple[int, ...]  # How many start each shift on the menu.

MAX_STRETCHES = 400


class Menu:
    """In a stretch, nobody on offer comes or goes. Stretches fill the run, or one cycle."""

    def __init__(self, scenario: Scenario, team: Team, offer: Offer) -> None:
        self.scenario, self.team = scenario, team
        self.most = min(offer.most or np.inf, most_for(scenario, team) // 4)
        self.period = period = team.every or scenario.end
        if period / offer.starts_every * len(offer.patterns) > MAX_SHIFTS:
            raise InputError(
                f"[schedule] offers more shifts than the limit of {MAX_SHIFTS:,}. Raise "
                f"schedule.starts_every, or let the shifts repeat with {team.key}.every"
            )
        self.shifts: list[Shift] = []
        costs = []
        for step in range(floor(period / offer.starts_every) + 1):
            start = _tidy(step * offer.starts_every)
            for pattern in offer.patterns:
                end = _tidy(start + pattern.length)
                if start < period >= pattern.length if team.every else end <= _tidy(period):
                    pauses = [pattern.pause] if pattern.pause else []
                    breaks = tuple((_tidy(start + a), _tidy(start + b)) for a, b in pauses)
                    self.shifts.append(Shift(start, end, 1, breaks))
                    costs.append(pattern.cost)
        if not self.shifts:
            raise InputError(f"no shift of schedule.shifts fits into {period:g}, the time to cover")
        self.costs = np.array(costs)

        edges = {_tidy(edge % period) for shift in self.shifts for edge in shift.edges}
        self.stretches = list(pairwise(sorted(edges | {0.0, _tidy(period)})))
        if len(self.stretches) > MAX_STRETCHES:
            raise InputError(
                f"the shifts and breaks on offer begin or end at {len(self.stretches):,} different "
                f"times, over the limit of {MAX_STRETCHES}; make their lengths multiples of "
                "schedule.starts_every"
            )
        self.covers = np.array(
            [self._shares(self.shifts, *span) for span in self.stretches]
        ).round()
        pieces = [Shift(start, end, 1) for start, end in self.stretches]
        # For each interval of the results, the share of it that lies in each stretch.
        self.overlaps = np.array([self._shares(pieces, *span) for span in scenario.spans])

    def _shares(self, shifts: list[Shift], start: float, end: float) -> list[float]:
        every = self.team.every
        return [
            (s.worked_by(end, every) - s.worked_by(start, every)) / (end - start) for s in shifts
        ]

    def chosen(self, rota: Rota) -> list[Shift]:
        return [evolve(shift, count=n) for shift, n in zip(self.shifts, rota, strict=True) if n]

    def staffed(self, shifts: list[Shift]) -> Scenario:
        return self.scenario.with_team(evolve(self.team, shifts=tuple(shifts)))

    def on_duty(self, rota: Rota) -> Floats:
        return np.asarray(self.covers @ rota)

    def cost(self, rota: Rota) -> float:
        return _tidy(float(self.costs @ rota))

    def hours(self, rota: Rota) -> float:
        total = sum((shift.end - shift.start) * shift.count for shift in self.chosen(rota))
        return _tidy(self.scenario.clock.hours(total))

    def by_stretch(self, by_interval: Floats) -> Floats:
        """The most that any interval within each stretch asks for, where a shift can give it."""
        most = ((self.overlaps > 1e-6) * by_interval[:, None]).max(axis=0)
        return np.asarray(np.minimum(most, self.most) * self.covers.any(axis=1))


def _tidy(value: float) -> float:
    return float(f"{value:.12g}")
