"""The fewest servers that meet every target."""

from collections.abc import Callable, Iterable, Sequence
from math import ceil
from typing import Literal

import numpy as np
from attrs import field, frozen

from simulator.core.errors import require_whole
from simulator.replication.sample import Sample
from simulator.replication.visits import TooManyWaiting
from simulator.scenario.limits import MAX_REPLICATIONS
from simulator.scenario.load import load_on
from simulator.scenario.scenario import Scenario
from simulator.scenario.teams import Team
from simulator.study.limits import DEFAULT_CAP, DEFAULT_CAP_CUSTOMERS, FEWEST_REPLICATIONS, GROWTH
from simulator.study.result import Result, summarise
from simulator.study.sizing import counts_near, most_for, servers_of, team_to_size
from simulator.study.targets import Target, Verdict, parse_targets
from simulator.study.warmup import with_warmup
from simulator.workers.runner import Runner


@frozen
class Count:
    """``result`` is None for a count so overloaded that it passed the limit on people waiting."""

    verdict: Verdict
    result: Result | None


@frozen
class Staffing:
    """``servers`` is the fewest that were shown to meet every target, or None."""

    servers: int | None
    verdict: Literal["found", "undecided", "unreachable"]
    message: str
    counts: dict[int, Count]
    targets: tuple[Target, ...] = field(repr=False)

    @property
    def results(self) -> dict[int, Result]:
        return {servers: count.result for servers, count in self.counts.items() if count.result}

    @property
    def chosen(self) -> Result | None:
        """The answer's result or, without an answer, that of the middle count."""
        results = self.results
        if not results:
            return None
        return results[self.servers or list(results)[len(results) // 2]]


def staff_on(
    scenario: Scenario, texts: str | Iterable[str], cap: int | None, runner: Runner
) -> Staffing:
    targets = parse_targets(texts, scenario)
    team = team_to_size(scenario, [team for target in targets for team in target.subject.teams])
    if cap is None:
        affordable = int(DEFAULT_CAP_CUSTOMERS / max(scenario.expected_visits, 1))
        cap = max(min(DEFAULT_CAP, affordable), scenario.replications, FEWEST_REPLICATIONS)
    require_whole("max replications", cap, 2, MAX_REPLICATIONS)
    trials = _Trials(scenario, team, runner, cap)

    # Targets that more servers help decide the count. The others can then only rule it out.
    helped = [target for target in targets if target.needs_more_servers]
    work = load_on(scenario, team.serves, scenario.warmup, scenario.end).work / team.speed
    guess = min(ceil(work) + 1, trials.most) if helped else 1
    if impossible := [target for target in targets if target.asks_the_impossible(scenario)]:
        message = (
            f"The targets are unreachable: {impossible[0]} allows no exception, but random "
            "arrivals now and then swamp any number of servers. Allow a small margin."
        )
        return Staffing(None, "unreachable", message, trials.around([guess], targets), targets)
    may_meet = trials.first(lambda n: trials.judge(n, helped) != "misses", guess, helped)
    if may_meet is None or trials.judge(may_meet, targets) == "misses":
        nearest = may_meet or trials.enough
        message = _unreachable(trials, nearest, targets, may_meet is not None)
        return Staffing(None, "unreachable", message, trials.around([nearest], targets), targets)

    meets = trials.first(lambda n: trials.judge(n, helped) == "meets", may_meet, helped)
    if meets is not None and trials.judge(meets, targets) != "meets":
        meets = None
    counts = trials.around([may_meet, meets or may_meet], targets)
    wanted = ", and ".join(target.in_words(scenario) for target in targets)
    if meets == may_meet:
        message = f"It takes {servers_of(team, may_meet)} to keep {wanted}."
        return Staffing(meets, "found", message, counts, targets)
    message = (
        f"It is undecided whether {servers_of(team, may_meet)} can keep {wanted}: after "
        f"{cap:,} replications that is still too close to call."
    )
    if meets:
        message += f" {meets} servers can."
    return Staffing(meets, "undecided", message, counts, targets)


def _unreachable(trials: "_Trials", count: int, targets: Sequence[Target], conflict: bool) -> str:
    missed = " and ".join(str(one) for one in targets if trials.judge(count, [one]) == "misses")
    if conflict:
        return (
            f"The targets are unreachable: {missed} is missed with "
            f"{servers_of(trials.team, count)}, "
            "the fewest that the other targets allow, and more would only move away from it."
        )
    why = (
        "the most that a scenario may have" if count == trials.most else "when more change nothing"
    )
    return (
        f"The targets are unreachable: {missed} is missed even with "
        f"{servers_of(trials.team, count)}, {why}."
    )


class _Trials:
    """The counts tried so far. They all meet the same customers."""

    def __init__(self, scenario: Scenario, team: Team, runner: Runner, cap: int) -> None:
        self._scenario, self._runner, self._cap = scenario, runner, cap
        self._tried: dict[int, tuple[Scenario, Sample, list[str]] | None] = {}
        self.team, self.most = team, most_for(scenario, team)
        self.enough = self.most  # More servers than this are known to be of no use.

    def judge(self, count: int, targets: Sequence[Target]) -> Verdict:
        """Adds replications, up to the cap, while the answer is too close to call."""
        try:
            while tried := self._trial(count):
                scenario, sample, _ = tried
                verdicts = {target.judge(sample) for target in targets}
                if "misses" in verdicts or "undecided" not in verdicts:
                    return "misses" if "misses" in verdicts else "meets"
                if (have := sample.replications) >= self._cap:
                    return "undecided"
                sample.merge(self._run(count, scenario, range(have, min(GROWTH * have, self._cap))))
        except TooManyWaiting:
            self._tried[count] = None
        return "misses"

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

    def around(self, centres: Sequence[int], targets: Sequence[Target]) -> dict[int, Count]:
        counts = {}
        for count in sorted({n for centre in centres for n in counts_near(centre, self.most)}):
            verdict, tried = self.judge(count, targets), self._tried[count]
            counts[count] = Count(verdict, summarise(*tried) if tried else None)
        return counts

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
