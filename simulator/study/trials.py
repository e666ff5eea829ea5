"""Trying head counts for one team, all on the same customers."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from simulator.core.network.limits import TooManyWaiting
from simulator.replication.sample import Sample
from simulator.scenario.scenario import Scenario
from simulator.scenario.teams import Team
from simulator.study.limits import FEWEST_REPLICATIONS, GROWTH
from simulator.study.result import Result, summarise
from simulator.study.sizing import most_for, servers_of
from simulator.study.targets import Target, Verdict
from simulator.study.warmup import with_warmup
from simulator.workers.runner import Runner


def settle_verdict(
    sample: Sample, targets: Iterable[Target], cap: int, run: Callable[[range], Sample]
) -> Verdict:
    """Adds replications to the sample, up to the cap, while the answer is too close to call."""
    while True:
        verdicts = {target.judge(sample) for target in targets}
        if "misses" in verdicts or "undecided" not in verdicts:
            return "misses" if "misses" in verdicts else "meets"
        if (have := sample.replications) >= cap:
            return "undecided"
        sample.merge(run(range(have, min(GROWTH * have, cap))))


class Trials:
    def __init__(self, scenario: Scenario, team: Team, runner: Runner, cap: int) -> None:
        self._scenario, self._runner, self._cap = scenario, runner, cap
        self._tried: dict[int, tuple[Scenario, Sample, list[str]] | None] = {}
        self.team, self.most = team, most_for(scenario, team)
        self.enough = self.most  # More servers than this are known to be of no use.

    def judge(self, count: int, targets: Sequence[Target]) -> Verdict:
        try:
            if tried := self._trial(count):
                scenario, sample, _ = tried
                return settle_verdict(
                    sample, targets, self._cap, lambda more: self._run(count, scenario, more)
                )
        except TooManyWaiting:
            self._tried[count] = None
        return "misses"

    def result(self, count: int) -> Result | None:
        """Of a count that has been judged. None if it passed the limit on people waiting."""
        tried = self._tried[count]
        return summarise(*tried) if tried else None

    def first(
        self, passes: Callable[[int], bool], guess: int, targets: Sequence[Target]
    ) -> int | None:
        """The lowest count that passes, given that those above it do too."""
        step = 1
        failing, passing = 0, guess
        while not passes(passing):
            if passing == self.most or self._more_change_nothing(failing, passing, targets):
                self.enough = passing
                return None
            failing, passing, step = passing, min(passing + step, self.most), 2 * step
        while passing - failing > 1:
            # Step down from the guess with care: very low counts are slow and tell nothing.
            count = (failing + passing) // 2 if failing else max(passing - step, 1)
            failing, passing = (failing, count) if passes(count) else (count, passing)
            step *= 2
        return passing

    def _trial(self, count: int) -> tuple[Scenario, Sample, list[str]] | None:
        if count not in self._tried:
            scenario = self._scenario.with_team(self.team.of(count))
            scenario, warnings = with_warmup(scenario, self._runner)
            first = min(max(scenario.replications, FEWEST_REPLICATIONS), self._cap)
            self._tried[count] = scenario, self._run(count, scenario, range(first)), warnings
        return self._tried[count]

    def _run(self, count: int, scenario: Scenario, replications: range) -> Sample:
        label = f"{servers_of(self.team, count)}, {replications.stop:,} replications"
        return self._runner.run(scenario, replications, label)

    def _more_change_nothing(self, fewer: int, count: int, targets: Sequence[Target]) -> bool:
        """If customers fared the same with fewer, more servers can change only the utilisation."""
        before, after = self._tried.get(fewer), self._tried[count]
        if not before or not after:
            return False
        common = min(before[1].replications, after[1].replications)
        one, other = (tried[1].daily[:common][["served", "wait"]] for tried in (before, after))
        stuck = [target for target in targets if target.metric != "utilisation"]
        return np.array_equal(one, other) and self.judge(count, stuck) == self.judge(count, targets)
