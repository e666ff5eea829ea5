"""The cheapest head counts for several teams at once."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from math import ceil, floor
from operator import le

from simulator.model.model import Model
from simulator.study.limits import FEWEST_REPLICATIONS, GROWTH
from simulator.study.targets import Target, Verdict
from simulator.study.trials import Counts, Trials

_REACH = 2  # How far a team's count moves in one step of the search.


class MixSearch:
    """It takes more of a team never to hurt, so a mix that misses rules out all those below it."""

    def __init__(self, model: Model, trials: Trials, targets: Sequence[Target]) -> None:
        self._model, self._trials, self._targets = model, trials, targets
        self._teams = trials.teams
        self._misses: list[Counts] = []
        self.undecided: list[Counts] = []
        loads = (model.team_loads[t.key].work / t.speed for t in self._teams)
        self.ample = tuple(
            min(ceil(2 * load) + 30, trials.most // len(self._teams)) for load in loads
        )

    def cost(self, counts: Counts) -> float:
        return round(sum(n * team.cost for n, team in zip(counts, self._teams, strict=True)), 9)

    def cheapest(self) -> Counts | None:
        """That was shown to meet the targets. No cheaper one near it was."""
        if self._trials.judge(self.ample, self._targets) != "meets":
            return None
        floors = [self._fewest(self.ample, team) for team in range(len(self._teams))]
        best = self.ample
        for team in sorted(range(len(best)), key=lambda n: -self._teams[n].cost):
            best = _with(best, team, self._fewest(best, team, floors[team]))
        while better := self._step_from(best, quick=True) or self._step_from(best, quick=False):
            # A change that helped may help again.
            move = [new - old for new, old in zip(better, best, strict=True)]
            best = better
            while self._judge(again := tuple(map(sum, zip(best, move, strict=True)))) == "meets":
                best = again
        self.undecided = [one for one in self.undecided if self.cost(one) < self.cost(best)]
        return best

    def _fewest(self, counts: Counts, team: int, low: int = 0) -> int:
        high = counts[team]
        while low < high:
            middle = (low + high) // 2
            low, high = (
                (low, middle)
                if self._judge(_with(counts, team, middle)) == "meets"
                else (middle + 1, high)
            )
        return high

    def _step_from(self, best: Counts, quick: bool) -> Counts | None:
        for counts in sorted(set(self._just_cheaper(best)), key=lambda one: (-self.cost(one), one)):
            verdict = self._judge(counts, quick)
            if verdict == "meets":
                return counts
            self.undecided += [counts] * (verdict == "undecided" and not quick)
        return None

    def _just_cheaper(self, best: Counts) -> Iterator[Counts]:
        """Up to two teams move, and a third has as many as a lower cost still allows."""
        teams, limit = range(len(best)), self.cost(best) - 1e-6
        for filler in teams:
            others = [team for team in teams if team != filler]
            for moved in combinations(others, min(2, len(others))):
                for moves in product(range(-_REACH, _REACH + 1), repeat=len(moved)):
                    counts = _with(best, filler, 0)
                    for team, move in zip(moved, moves, strict=True):
                        counts = _with(counts, team, best[team] + move)
                    affordable = floor((limit - self.cost(counts)) / self._teams[filler].cost)
                    yield _with(counts, filler, min(affordable, self.ample[filler]))

    def _judge(self, counts: Counts, quick: bool = True) -> Verdict:
        ruled_out = min(counts) < 0 or any(all(map(le, counts, miss)) for miss in self._misses)
        if ruled_out or not self._serves_everywhere(counts):
            return "misses"
        cap = GROWTH * max(self._model.replications, FEWEST_REPLICATIONS) if quick else None
        verdict = self._trials.judge(counts, self._targets, cap)
        self._misses += [counts] * (verdict == "misses")
        return verdict

    def _serves_everywhere(self, counts: Counts) -> bool:
        absent = [team for team, count in zip(self._teams, counts, strict=True) if not count]
        served = {s for team in self._model.teams if team not in absent for s in team.serves}
        return len(served) == len(self._model.stations)


def _with(counts: Counts, team: int, count: int) -> Counts:
    return (*counts[:team], count, *counts[team + 1 :])
