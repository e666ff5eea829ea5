"""Finding the cheapest head counts for several teams at once, by a local search.

The search starts from ample counts, and cuts each team in turn to the fewest that still meet the
targets, the dearest team first. It then moves to a cheaper mix nearby for as long as one meets
them. More of a team is taken never to hurt, so a mix that misses rules out all those below it.
"""

from collections.abc import Iterator
from itertools import combinations, product
from math import ceil, floor
from operator import add, le, sub

from simulator.study.limits import FEWEST_REPLICATIONS, GROWTH
from simulator.study.staffing.result import HeadCounts, StaffingQuestion, StaffingResult, TriedCount
from simulator.study.staffing.shrinkage import positions_for
from simulator.study.staffing.teams import held_up_elsewhere, names_of
from simulator.study.staffing.trials import Trials
from simulator.study.targets.standing import standings
from simulator.study.targets.target import refuse_asking_for_fewer, why_impossible
from simulator.study.targets.verdicts import Verdict

_CHANGES = range(-2, 3)  # By which a team's count may move in one step of the search.
_LEAST_SAVING = 1e-6
# An ample count is this many times the team's offered load, and so many servers more.
_AMPLE_FACTOR = 2
_AMPLE_MARGIN = 30


class MixSearch:
    """A search for the cheapest head counts of all of a question's teams."""

    def __init__(self, question: StaffingQuestion, trials: Trials) -> None:
        self._question = question
        self._trials = trials
        self._teams = question.teams
        self._misses: list[HeadCounts] = []
        self._undecided: list[HeadCounts] = []  # Even after all the replications allowed.
        loads = (question.model.team_loads[team.key].work / team.speed for team in self._teams)
        largest = trials.largest // len(self._teams)
        self._ample = tuple(
            min(ceil(_AMPLE_FACTOR * load) + _AMPLE_MARGIN, largest) for load in loads
        )

    def run(self) -> StaffingResult:
        """Return a mix that was shown to meet the targets, where no cheaper one near it was."""
        question = self._question
        refuse_asking_for_fewer(question.targets)
        if obstacle := why_impossible(question.targets, question.model):
            return StaffingResult(question, "unreachable", obstacle=obstacle)
        verdict = self._trials.judge(self._ample, question.targets)
        if verdict == "meets":
            return self._result_of(self._improved(self._trimmed()))
        result = self._trials.result(self._ample)
        return StaffingResult(
            question,
            "undecided" if verdict == "undecided" else "unreachable",
            unproven=self._ample,
            held_up=held_up_elsewhere(result, self._teams) if result else None,
        )

    def _result_of(self, best: HeadCounts) -> StaffingResult:
        question = self._question
        result = self._trials.result(best)
        assert result
        cheaper = [counts for counts in self._undecided if self._cost(counts) < self._cost(best)]
        total = sum(best)
        return StaffingResult(
            question,
            "undecided" if cheaper else "found",
            fewest=total,
            counts={total: TriedCount("meets", result)},
            answer=total,
            by_team=dict(zip(names_of(self._teams), best, strict=True)),
            cost=self._cost(best),
            positions=sum(positions_for(count, question.shrinkage) for count in best),
            standings=standings(result, question.targets),
            unproven=cheaper[0] if cheaper else None,
        )

    def _cost(self, counts: HeadCounts) -> float:
        costs = (count * team.cost for count, team in zip(counts, self._teams, strict=True))
        return round(sum(costs), 9)

    def _trimmed(self) -> HeadCounts:
        """Return the ample mix after each team has been cut as far as it can be."""
        teams = range(len(self._teams))
        lower_bounds = [self._fewest(self._ample, team) for team in teams]
        counts = self._ample
        for team in sorted(teams, key=lambda number: -self._teams[number].cost):
            counts = _with_count(counts, team, self._fewest(counts, team, lower_bounds[team]))
        return counts

    def _fewest(self, counts: HeadCounts, team: int, low: int = 0) -> int:
        """Bisect for the fewest in one team that meet the targets, while the others stay."""
        high = counts[team]
        while low < high:
            middle = (low + high) // 2
            if self._judge(_with_count(counts, team, middle)) == "meets":
                high = middle
            else:
                low = middle + 1
        return high

    def _improved(self, best: HeadCounts) -> HeadCounts:
        """Return the mix that is reached by moving to a cheaper neighbour until there is none."""
        while better := self._step_from(best, quick=True) or self._step_from(best, quick=False):
            change = tuple(map(sub, better, best))
            best = better
            # A change that helped may help again.
            while self._judge(further := tuple(map(add, best, change))) == "meets":
                best = further
        return best

    def _step_from(self, best: HeadCounts, quick: bool) -> HeadCounts | None:
        """Return a cheaper neighbour that meets the targets. The dearest are likeliest to."""
        neighbours = set(self._cheaper_neighbours(best))
        for counts in sorted(neighbours, key=lambda one: (-self._cost(one), one)):
            verdict = self._judge(counts, quick)
            if verdict == "meets":
                return counts
            if verdict == "undecided" and not quick:
                self._undecided.append(counts)
        return None

    def _cheaper_neighbours(self, best: HeadCounts) -> Iterator[HeadCounts]:
        """Yield mixes where up to two teams move, and a third has all that a lower cost allows."""
        teams = range(len(best))
        budget = self._cost(best) - _LEAST_SAVING
        for filler in teams:
            others = [team for team in teams if team != filler]
            for moved in combinations(others, min(2, len(others))):
                for changes in product(_CHANGES, repeat=len(moved)):
                    counts = _with_count(best, filler, 0)
                    for team, change in zip(moved, changes, strict=True):
                        counts = _with_count(counts, team, best[team] + change)
                    affordable = floor((budget - self._cost(counts)) / self._teams[filler].cost)
                    yield _with_count(counts, filler, min(affordable, self._ample[filler]))

    def _judge(self, counts: HeadCounts, quick: bool = True) -> Verdict:
        """Return the verdict on a mix. A ``quick`` look adds replications at most once."""
        is_below_a_miss = any(all(map(le, counts, miss)) for miss in self._misses)
        if min(counts) < 0 or is_below_a_miss or not self._serves_every_station(counts):
            return "misses"
        quick_cap = GROWTH * max(self._question.model.replications, FEWEST_REPLICATIONS)
        verdict = self._trials.judge(counts, self._question.targets, quick_cap if quick else None)
        if verdict == "misses":
            self._misses.append(counts)
        return verdict

    def _serves_every_station(self, counts: HeadCounts) -> bool:
        model = self._question.model
        empty = [team for team, count in zip(self._teams, counts, strict=True) if not count]
        served = {station for team in model.teams if team not in empty for station in team.serves}
        return len(served) == len(model.stations)


def _with_count(counts: HeadCounts, team: int, count: int) -> HeadCounts:
    return (*counts[:team], count, *counts[team + 1 :])
