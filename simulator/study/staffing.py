"""The fewest servers that meet every target."""

from collections.abc import Callable, Iterable, Sequence
from math import ceil
from typing import Literal

from attrs import evolve, field, frozen

from simulator.core.errors import InputError, require_whole
from simulator.core.shop import MAX_SERVERS
from simulator.replication.outcomes import TooManyWaiting
from simulator.replication.sample import Sample
from simulator.scenario.scenario import MAX_REPLICATIONS, Scenario
from simulator.study.limits import DEFAULT_CAP, DEFAULT_CAP_CUSTOMERS, FEWEST_REPLICATIONS, GROWTH
from simulator.study.result import Result, counts_near, summarise
from simulator.study.targets import Target, Verdict
from simulator.study.warmup import with_warmup
from simulator.text.columns import counted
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
    targets = tuple(map(Target.parse, [texts] if isinstance(texts, str) else texts))
    if not targets:
        raise InputError('give at least one target, such as "service_level>=0.8"')
    if cap is None:
        affordable = int(DEFAULT_CAP_CUSTOMERS / max(scenario.expected_customers, 1))
        cap = max(min(DEFAULT_CAP, affordable), scenario.replications, FEWEST_REPLICATIONS)
    require_whole("max replications", cap, 2, MAX_REPLICATIONS)
    trials = _Trials(scenario, runner, cap)

    # Targets that more servers help decide the count. The others can then only rule it out.
    helped = [target for target in targets if target.needs_more_servers]
    guess = min(ceil(scenario.load) + 1, MAX_SERVERS) if helped else 1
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
        message = f"It takes {counted(may_meet, 'server')} to keep {wanted}."
        return Staffing(meets, "found", message, counts, targets)
    message = (
        f"It is undecided whether {counted(may_meet, 'server')} can keep {wanted}: after "
        f"{cap:,} replications that is still too close to call."
    )
    if meets:
        message += f" {meets} servers can."
    return Staffing(meets, "undecided", message, counts, targets)


def _unreachable(trials: "_Trials", count: int, targets: Sequence[Target], conflict: bool) -> str:
    missed = " and ".join(str(one) for one in targets if trials.judge(count, [one]) == "misses")
    if conflict:
        return (
            f"The targets are unreachable: {missed} is missed with {counted(count, 'server')}, "
            "the fewest that the other targets allow, and more would only move away from it."
        )
    why = (
        "the most that a scenario may have" if count == MAX_SERVERS else "when nobody waits at all"
    )
    return (
        f"The targets are unreachable: {missed} is missed even with "
        f"{counted(count, 'server')}, {why}."
    )


class _Trials:
    """The counts tried so far. They all meet the same customers."""

    def __init__(self, scenario: Scenario, runner: Runner, cap: int) -> None:
        self._scenario, self._runner, self._cap = scenario, runner, cap
        self._tried: dict[int, tuple[Scenario, Sample, list[str]] | None] = {}
        self.enough = MAX_SERVERS  # More servers than this are known to be of no use.

    def judge(self, count: int, targets: Sequence[Target]) -> Verdict:
        """Adds replications, up to the cap, while the answer is too close to call."""
        try:
            while tried := self._trial(count):
                scenario, sample, _ = tried
                verdicts = {target.judge(sample) for target in targets}
                if "misses" in verdicts or "undecided" not in verdicts:
                    return "misses" if "misses" in verdicts else "meets"
                if (have := len(sample.rows)) >= self._cap:
                    return "undecided"
                sample.merge(self._run(scenario, range(have, min(GROWTH * have, self._cap))))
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
            if passing == MAX_SERVERS or self._has_servers_to_spare(passing, targets):
                self.enough = passing
                return None
            failing, passing, step = passing, min(passing + step, MAX_SERVERS), 2 * step
        while passing - failing > 1:
            # Step down from the guess with care: very low counts are slow and tell nothing.
            count = (failing + passing) // 2 if failing else max(passing - step, 1)
            failing, passing = (failing, count) if passes(count) else (count, passing)
            step *= 2
        return passing

    def around(self, centres: Sequence[int], targets: Sequence[Target]) -> dict[int, Count]:
        counts = {}
        for count in sorted({n for centre in centres for n in counts_near(centre)}):
            verdict, tried = self.judge(count, targets), self._tried[count]
            counts[count] = Count(verdict, summarise(*tried) if tried else None)
        return counts

    def _trial(self, count: int) -> tuple[Scenario, Sample, list[str]] | None:
        if count not in self._tried:
            scenario, warnings = with_warmup(evolve(self._scenario, servers=count), self._runner)
            first = min(max(scenario.replications, FEWEST_REPLICATIONS), self._cap)
            self._tried[count] = scenario, self._run(scenario, range(first)), warnings
        return self._tried[count]

    def _run(self, scenario: Scenario, replications: range) -> Sample:
        label = f"{counted(scenario.servers, 'server')}, {replications.stop:,} replications"
        return self._runner.run(scenario, replications, label)

    def _has_servers_to_spare(self, count: int, targets: Sequence[Target]) -> bool:
        """With nobody waiting or turned away, more servers can change only the utilisation."""
        if not (tried := self._tried[count]):
            return False
        columns = tried[1].columns()
        if (columns["p_wait"] + columns["p_left"] > 0).any():
            return False
        stuck = [target for target in targets if target.metric != "utilisation"]
        return self.judge(count, stuck) == self.judge(count, targets)
