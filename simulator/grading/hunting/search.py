"""Searching for small inputs on which a program differs from Waitline."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import chain, cycle, islice, zip_longest
from random import Random
from threading import Event

from attrs import Factory, define, evolve, frozen

from simulator.course.stage import CourseStage
from simulator.errors import InputError
from simulator.grading.comparing.explanation import ORDER_OF_SUMMING, Problem, explain
from simulator.grading.comparing.probe import EditionProbe
from simulator.grading.hunting.plan import POOL, cover
from simulator.grading.hunting.situations import situations
from simulator.grading.program import Program
from simulator.grading.solution import Solution
from simulator.grading.trial_inputs import TrialInput, at_random, degenerate, simpler
from simulator.text.system import cores

MOST_FAULTS = 5
_RUNS_AFTER_A_FAULT = 40  # Of random inputs, in search of another.
_DEGENERATE_BASES = 3
_SHORTEST_TIMEOUT = 2.0
_POOL_A_SECOND = 200  # Of the budget, so that choosing inputs takes a small part of it.

# The share of the budget by which the search ends, and then the degenerate inputs.
_SEARCH_UNTIL, _DEGENERATE_UNTIL = 0.8, 0.93
_PLAN_UNTIL_WITH_FAULTS = 0.4


@frozen
class FoundFault:
    trial: TrialInput
    log: str
    problem: Problem
    run: int  # On which this fault first showed.
    shrunk: bool = False


class _OutOfTime(Exception):
    """Our budget ran out, which is not the program's fault."""


@define
class Hunt:
    stages: Sequence[CourseStage]
    program: Program
    timeout: float
    seconds: float
    progress: Callable[["Hunt", float], None] = lambda hunt, share: None
    tried: int = 0
    shown: set[str] = Factory(set)  # The situations in the inputs that were tried.
    left_out: list[CourseStage] = Factory(list)
    faults: dict[str, FoundFault] = Factory(dict)  # The smallest, for each kind of fault.
    _began: float = Factory(time.monotonic)
    _stop: Event = Factory(Event)
    _random_runs_left: int = _RUNS_AFTER_A_FAULT

    def run(self, seed: int, unsorted: bool) -> None:
        random = Random(seed)
        self._choose_stages()
        size = int(
            min(POOL / min(len(self.stages), 2), _POOL_A_SECOND * self.seconds / len(self.stages))
        )
        covers = (cover(stage, random, size, unsorted) for stage in self.stages)
        planned = filter(None, chain.from_iterable(zip_longest(*covers)))
        others = (at_random(stage, random, unsorted) for stage in cycle(self.stages))
        with ThreadPoolExecutor(cores()) as pool:
            try:
                self._search(
                    pool,
                    planned,
                    lambda: _PLAN_UNTIL_WITH_FAULTS if self.faults else _SEARCH_UNTIL,
                )
                self._shrink(pool, _SEARCH_UNTIL)
                self._search(pool, self._until_enough(others), lambda: _SEARCH_UNTIL)
                self._shrink(pool, _DEGENERATE_UNTIL - 0.05)
                bases = islice(others, _DEGENERATE_BASES * len(self.stages))
                self._search(
                    pool,
                    (odd for base in bases for odd in degenerate(base)),
                    lambda: _DEGENERATE_UNTIL,
                )
                self._shrink(pool, 1)
            finally:
                self._stop.set()

    def _choose_stages(self) -> None:
        """Most programs take one stage of their edition.

        The last, which has the most rules, goes first.
        """
        probe = EditionProbe(self.program, min(self.timeout, self.seconds / 4))
        stages = list(reversed(self.stages))
        read = [stage for stage in stages if probe.reads(stage)]
        if advice := probe.advice((read or stages)[0]):
            raise InputError(advice)
        self.left_out = [stage for stage in self.stages if read and stage not in read]
        self.stages = read or stages

    def _until_enough(self, trials: Iterator[TrialInput]) -> Iterator[TrialInput]:
        while len(self.faults) < MOST_FAULTS:
            if self.faults and self._random_runs_left <= 0:
                return
            self._random_runs_left -= bool(self.faults)
            yield next(trials)

    def _search(
        self, pool: ThreadPoolExecutor, trials: Iterable[TrialInput], until: Callable[[], float]
    ) -> None:
        remaining = iter(trials)
        with suppress(_OutOfTime):
            while batch := list(islice(remaining, cores())):
                for fault in self._try(pool, batch, until()):
                    self._keep(fault)

    def _keep(self, fault: FoundFault) -> None:
        kind = fault.problem.kind
        known = self.faults.get(kind)
        if known is None and len(self.faults) < MOST_FAULTS + bool(fault.trial.degeneracy()):
            self.faults[kind] = fault
        elif (
            known and not fault.trial.degeneracy() and fault.trial.customers < known.trial.customers
        ):
            self.faults[kind] = evolve(fault, run=known.run)

    def _shrink(self, pool: ThreadPoolExecutor, until: float) -> None:
        """A step for each fault in turn, so that one cannot use up the time of the others."""
        tried: set[tuple[str, str]] = set()
        with suppress(_OutOfTime):
            while kinds := [kind for kind, fault in self.faults.items() if not fault.shrunk]:
                for kind in kinds:
                    known = self.faults[kind]
                    fresh = (
                        s for s in _likeliest_first(known.trial) if (kind, s.text()) not in tried
                    )
                    batch = list(islice(fresh, cores()))
                    tried.update((kind, trial.text()) for trial in batch)
                    same = [
                        one for one in self._try(pool, batch, until) if one.problem.kind == kind
                    ]
                    self.faults[kind] = evolve(
                        same[0] if same else known, run=known.run, shrunk=not batch
                    )

    def _try(
        self, pool: ThreadPoolExecutor, batch: list[TrialInput], until: float
    ) -> Iterator[FoundFault]:
        if (time_left := self._began + until * self.seconds - time.monotonic()) <= 0:
            raise _OutOfTime
        solutions = [Solution.of(trial.text().encode(), [trial.stage]) for trial in batch]
        timeout = min(self.timeout, time_left)
        runs = [
            pool.submit(
                self.program.at_stage(trial.stage.layout.level).run,
                trial.text().encode(),
                len(solution.log),
                timeout,
                self._stop,
            )
            for trial, solution in zip(batch, solutions, strict=True)
        ]
        for trial, solution, run in zip(batch, solutions, runs, strict=True):
            output = run.result()
            if output.timed_out and timeout < self.timeout:
                continue
            self.tried += 1
            self.shown |= {degeneracy} if (degeneracy := trial.degeneracy()) else situations(trial)
            self.progress(self, (time.monotonic() - self._began) / self.seconds)
            problem = explain(solution.log.encode(), output, solution)
            if problem and problem.kind != ORDER_OF_SUMMING:
                yield FoundFault(trial, solution.log, problem, self.tried)
            if output.timed_out:  # It is known to hang now, and need not prove it at length again.
                self.timeout = min(self.timeout, max(self.timeout / 4, _SHORTEST_TIMEOUT))


def _likeliest_first(trial: TrialInput) -> list[TrialInput]:
    """A simpler input that keeps more of the situations is likelier to keep the fault."""
    shown = situations(trial)
    options = list(simpler(trial))
    bold = [one for one in options if one.customers < trial.customers - 1][:2]
    rest = sorted(
        options, key=lambda one: (one.customers == trial.customers, -len(situations(one) & shown))
    )
    return list({one.text(): one for one in [*bold, *rest]}.values())
