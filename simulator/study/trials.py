"""Trying head counts for some teams, all on the same customers."""

from collections.abc import Callable, Sequence

import numpy as np

from simulator.model.model import Model
from simulator.model.teams import Team
from simulator.network.limits import Deadlock, TooManyWaiting
from simulator.replication.sample import Sample
from simulator.study.limits import FEWEST_REPLICATIONS, GROWTH
from simulator.study.result import Result, summarise
from simulator.study.sizing import most_for, servers_of
from simulator.study.targets import Target, Verdict, verdict_on
from simulator.study.warmup import with_warmup
from simulator.workers.runner import Runner

Counts = tuple[int, ...]  # One for each team.


class Trials:
    def __init__(self, model: Model, teams: Sequence[Team], runner: Runner, cap: int) -> None:
        self._model, self._runner, self._cap = model, runner, cap
        self._tried: dict[Counts, tuple[Model, Sample, list[str]] | None] = {}
        self.teams, self.most = teams, min(most_for(model, team) for team in teams)
        self.enough = self.most  # More servers than this are known to be of no use.

    def judge(self, counts: Counts, targets: Sequence[Target], cap: int | None = None) -> Verdict:
        try:
            if tried := self._trial(counts):
                model, sample, _ = tried
                most = min(cap or self._cap, self._cap)
                # Replications are added while it is too close to call.
                while (verdict := verdict_on(sample, targets)) == "undecided" and (
                    have := sample.replications
                ) < most:
                    sample.merge(self._run(counts, model, range(have, min(GROWTH * have, most))))
                return verdict
        except (TooManyWaiting, Deadlock):
            self._tried[counts] = None
        return "misses"

    def result(self, counts: Counts) -> Result | None:
        """Of counts that have been judged. None if they passed the limit on people waiting."""
        tried = self._tried[counts]
        return summarise(*tried) if tried else None

    def first(
        self, passes: Callable[[int], bool], guess: int, targets: Sequence[Target]
    ) -> int | None:
        """The lowest count of a single team that passes, given that those above it do too."""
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

    def _trial(self, counts: Counts) -> tuple[Model, Sample, list[str]] | None:
        if counts not in self._tried:
            model = self._model.with_teams(map(Team.with_count, self.teams, counts))
            model, warnings = with_warmup(model, self._runner)
            first = min(max(model.replications, FEWEST_REPLICATIONS), self._cap)
            self._tried[counts] = model, self._run(counts, model, range(first)), warnings
        return self._tried[counts]

    def _run(self, counts: Counts, model: Model, replications: range) -> Sample:
        label = f"{servers_of(self.teams, counts)}, {replications.stop:,} replications"
        return self._runner.run(model, replications, label)

    def _more_change_nothing(self, fewer: int, count: int, targets: Sequence[Target]) -> bool:
        """If customers fared the same with fewer, more servers can change only the utilisation."""
        before, after = self._tried.get((fewer,)), self._tried[count,]
        if not before or not after:
            return False
        common = min(before[1].replications, after[1].replications)
        one, other = (tried[1].daily[:common][["served", "wait"]] for tried in (before, after))
        stuck = [target for target in targets if target.metric != "utilisation"]
        return np.array_equal(one, other) and self.judge((count,), stuck) == self.judge(
            (count,), targets
        )
