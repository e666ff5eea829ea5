"""Simulating head counts on the same customers, with as many replications as a verdict takes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from simulator.messages.message import Message
from simulator.model.model import Model
from simulator.model.teams import Team
from simulator.network.limits import Deadlock, TooManyWaiting
from simulator.replication.sample import Sample
from simulator.study.limits import FEWEST_REPLICATIONS, GROWTH
from simulator.study.result import RunResult, summarise
from simulator.study.staffing.result import HeadCounts, StaffingQuestion
from simulator.study.staffing.teams import head_counts, largest_count
from simulator.study.targets.target import Target
from simulator.study.targets.verdicts import Verdict, verdict_on
from simulator.study.warmup import with_warmup
from simulator.workers.runner import Runner


class _Trial(NamedTuple):
    model: Model
    sample: Sample
    warmup_warnings: list[Message]


class Trials:
    """Judges head counts for a question's teams, and keeps their samples so that none is rerun.

    ``largest`` is the highest count that any of the teams may be given.
    """

    def __init__(self, question: StaffingQuestion, runner: Runner) -> None:
        self._question = question
        self._runner = runner
        self._trials: dict[HeadCounts, _Trial | None] = {}  # None if the run could not finish.
        self.largest = min(largest_count(question.model, team) for team in question.teams)

    def judge(
        self, counts: HeadCounts, targets: Sequence[Target], cap: int | None = None
    ) -> Verdict:
        """Return whether the counts meet some targets, adding replications while that is unclear.

        ``cap`` may lower the question's cap on those. Counts that cannot be run to the end miss.
        """
        most = min(cap or self._question.cap, self._question.cap)
        try:
            trial = self._trial(counts)
            if trial is None:
                return "misses"
            verdict = verdict_on(trial.sample, targets)
            while verdict == "undecided" and trial.sample.replications < most:
                so_far = trial.sample.replications
                more = range(so_far, min(GROWTH * so_far, most))
                trial.sample.merge(self._run(counts, trial.model, more))
                verdict = verdict_on(trial.sample, targets)
        except (TooManyWaiting, Deadlock):
            self._trials[counts] = None
            return "misses"
        return verdict

    def result(self, counts: HeadCounts) -> RunResult | None:
        """Return the result of counts that have been judged, or None if they could not be run."""
        trial = self._trials[counts]
        return summarise(*trial) if trial else None

    def customers_fared_alike(self, one: HeadCounts, other: HeadCounts) -> bool:
        """Say whether both have been run, and gave the same waits in each replication of both."""
        first = self._trials.get(one)
        second = self._trials.get(other)
        if not first or not second:
            return False
        common = min(first.sample.replications, second.sample.replications)
        sums = ["served", "wait"]
        return np.array_equal(first.sample.daily[:common][sums], second.sample.daily[:common][sums])

    def _trial(self, counts: HeadCounts) -> _Trial | None:
        """Return the trial of some counts, after running its first replications if it is new."""
        if counts not in self._trials:
            question = self._question
            model = question.model.with_teams(map(Team.with_count, question.teams, counts))
            model, warnings = with_warmup(model, self._runner)
            first = range(min(max(model.replications, FEWEST_REPLICATIONS), question.cap))
            self._trials[counts] = _Trial(model, self._run(counts, model, first), warnings)
        return self._trials[counts]

    def _run(self, counts: HeadCounts, model: Model, replications: range) -> Sample:
        progress = Message(
            "study.trying_counts",
            servers=head_counts(self._question.teams, counts),
            replications=Message("study.replications", count=replications.stop),
        )
        return self._runner.run(model, replications, str(progress))
