"""Searching for small inputs on which a program's log differs from Waitline's.

The program gets three kinds of input: planned ones that cover the rare situations, random ones, and
degenerate ones such as a capacity of 0. A failing input is shrunk: it is replaced by a simpler one
with the same fault for as long as there is one. A hunt has eight steps:

1. Try the planned inputs, and stop early if there is a fault to shrink.
2. Shrink the faults.
3. Try the planned inputs that step 1 left.
4. Try random inputs.
5. Shrink the faults.
6. Try the degenerate inputs, and any planned ones that are still left.
7. Shrink the faults.
8. Shrink the differences on unspecified points.

Each step must begin its last run by a certain share of the time budget. A run that has begun gets
its whole timeout, or a program that hangs could pass. The planned and the degenerate inputs are
fixed at the start, and a hunt is complete only if all of them were run.

Differences on unspecified points are kept apart. They end no search, and are shrunk last.
"""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from itertools import chain, cycle, islice, zip_longest
from math import ceil
from random import Random
from threading import Event

from attrs import Factory, define, evolve, frozen

from simulator.course.stage import CourseStage
from simulator.errors import InputError
from simulator.grading.comparing.explanation import ORDER_OF_SUMMING, Problem, explain
from simulator.grading.comparing.probe import EditionProbe
from simulator.grading.hunting.plan import POOL, cover
from simulator.grading.hunting.situations import situations
from simulator.grading.program import Program, ProgramOutput
from simulator.grading.solution import Solution
from simulator.grading.trial_inputs import TrialInput, at_random, degenerate, simpler
from simulator.text.system import cores

MOST_FAULTS = 5
_RUNS_AFTER_A_FAULT = 40  # How many more random inputs are tried, in search of another fault.
_DEGENERATE_BASES = 3  # How many random inputs of each stage are made degenerate.
_SHORTEST_TIMEOUT = 2.0
_POOL_A_SECOND = 200  # For each second of the budget, so that planning takes a small part of it.
_BOLD_STEPS = 2  # How many inputs with far fewer customers are tried first when shrinking.

# The share of the budget by which each step ends.
_PLAN_UNTIL_WITH_FAULTS = 0.4
_SEARCH_UNTIL = 0.8
_SHRINK_UNTIL = 0.88
_DEGENERATE_UNTIL = 0.93
_WHOLE_BUDGET = 1.0
_MARGIN = 2  # Inputs that are still to run are allowed this many times the mean time so far.


@frozen
class FoundFault:
    """An input on which the program fails, with the right log and the explanation."""

    trial: TrialInput
    log: str
    problem: Problem
    run: int  # The number of the run on which this fault first showed.
    shrunk: bool = False  # Whether every simpler input has been tried.


class _OutOfTime(Exception):
    """A step's share of the budget ran out, which is not the program's fault."""


@define
class Hunt:
    """One search for faults in a program. Call ``run``, then read ``faults`` and ``not_run``.

    ``timeout`` is for one input, and ``seconds`` is the whole budget, which the last run may
    overrun. ``progress`` is called after each input, with the share of the budget that is spent.
    """

    stages: Sequence[CourseStage]
    program: Program
    timeout: float
    seconds: float
    progress: Callable[["Hunt", float], None] = lambda hunt, share: None
    tried: int = 0
    shown: set[str] = Factory(set)  # The situations in the inputs that were tried.
    left_out: list[CourseStage] = Factory(list)  # The stages that the program does not read.
    faults: dict[str, FoundFault] = Factory(dict)  # The smallest input for each kind of fault.
    # The smallest input for each unspecified point on which the program makes another choice.
    unspecified: dict[str, FoundFault] = Factory(dict)
    # How many logs differ only in rounding a mean wait that lies on a half the other way.
    other_roundings: int = 0
    planned: int = 0  # How many inputs a complete hunt tries at least, degenerate ones included.
    _unrun: set[str] = Factory(set)  # The text of each of them that is yet to be tried.
    _seconds_running: float = 0.0
    _is_first_batch: bool = True
    # It begins as ``timeout``, and falls each time that the program hangs.
    _current_timeout: float = Factory(lambda hunt: hunt.timeout, takes_self=True)
    _began: float = Factory(time.monotonic)
    _stop: Event = Factory(Event)
    _random_runs_left: int = _RUNS_AFTER_A_FAULT

    @property
    def not_run(self) -> int:
        """Return how many of the planned inputs have not been tried."""
        return len(self._unrun)

    def seconds_needed(self) -> int:
        """Return a budget that should let every planned input run, at the pace seen so far."""
        return ceil(_MARGIN * max(self.seconds, self._seconds_for(self.planned)))

    def run(self, seed: int, unsorted: bool) -> None:
        """Search and shrink within the budget. With ``unsorted``, arrivals may be out of order."""
        random = Random(seed)
        self._choose_stages()
        covering = list(self._planned_inputs(random, unsorted))
        random_inputs = (at_random(stage, random, unsorted) for stage in cycle(self.stages))
        bases = islice(random_inputs, _DEGENERATE_BASES * len(self.stages))
        degenerate_inputs = list(chain.from_iterable(map(degenerate, bases)))
        self._unrun = {trial.text() for trial in covering + degenerate_inputs}
        self.planned = len(self._unrun)
        with ThreadPoolExecutor(cores()) as pool:
            try:
                # Steps 1 and 2: the likeliest faults get small inputs, however slow the program.
                self._search(pool, covering, self._end_of_plan)
                self._shrink(pool, self.faults, _SEARCH_UNTIL)
                # Steps 3 to 5: the rest of the plan, then random inputs for what it missed.
                self._search(pool, self._still_to_run(covering), self._end_of_search)
                self._search(pool, self._until_enough(random_inputs), self._end_of_search)
                self._shrink(pool, self.faults, _SHRINK_UNTIL)
                # Steps 6 and 7: degenerate inputs come late, as their faults matter least.
                remaining = self._still_to_run(degenerate_inputs + covering)
                self._search(pool, remaining, self._end_of_degenerate)
                self._shrink(pool, self.faults, _WHOLE_BUDGET)
                # Step 8: what is no real fault gets only the time that is left.
                self._shrink(pool, self.unspecified, _WHOLE_BUDGET)
            finally:
                self._stop.set()

    def _choose_stages(self) -> None:
        """Keep the stages that the program reads, or all if it reads none.

        Most programs read one stage of their edition. The last has the most rules, and goes first.
        """
        probe = EditionProbe(self.program, min(self.timeout, self.seconds / 4))
        stages = list(reversed(self.stages))
        read = [stage for stage in stages if probe.reads(stage)]
        chosen = read or stages
        if advice := probe.advice(chosen[0]):
            raise InputError(advice)
        self.left_out = [stage for stage in self.stages if stage not in chosen]
        for stage in self.left_out:
            if advice := probe.other_driver(stage):
                raise InputError(advice)
        self.stages = chosen

    def _planned_inputs(self, random: Random, unsorted: bool) -> Iterator[TrialInput]:
        """Yield the inputs that cover the rare situations, one for each stage in turn."""
        most = POOL if len(self.stages) == 1 else POOL / 2
        affordable = _POOL_A_SECOND * self.seconds / len(self.stages)
        size = int(min(most, affordable))
        plans = [cover(stage, random, size, unsorted) for stage in self.stages]
        for one_of_each in zip_longest(*plans):
            yield from (trial for trial in one_of_each if trial is not None)

    def _end_of_plan(self) -> float:
        """Return when the planned inputs must end, which is sooner once there is one to shrink."""
        return _PLAN_UNTIL_WITH_FAULTS if self.faults else _SEARCH_UNTIL

    def _end_of_search(self) -> float:
        """Return when the random inputs must end, so that the planned ones that are left fit."""
        reserved = _MARGIN * self._seconds_for(self.not_run) / self.seconds
        return min(_SEARCH_UNTIL, _WHOLE_BUDGET - reserved)

    def _end_of_degenerate(self) -> float:
        """Return when the last search must end, which is sooner if there is a fault to shrink."""
        return _DEGENERATE_UNTIL if self.faults else _WHOLE_BUDGET

    def _seconds_for(self, inputs: int) -> float:
        """Return how long so many inputs take, at the pace seen so far."""
        return inputs * self._seconds_running / max(self.tried, 1)

    def _still_to_run(self, trials: list[TrialInput]) -> list[TrialInput]:
        return [trial for trial in trials if trial.text() in self._unrun]

    def _until_enough(self, trials: Iterator[TrialInput]) -> Iterator[TrialInput]:
        """Yield inputs until there are enough faults, or enough runs since the first."""
        while len(self.faults) < MOST_FAULTS:
            if self.faults:
                if self._random_runs_left <= 0:
                    return
                self._random_runs_left -= 1
            yield next(trials)

    def _search(
        self, pool: ThreadPoolExecutor, trials: Iterable[TrialInput], until: Callable[[], float]
    ) -> None:
        """Try the inputs, one on each core, until the share of the budget that ``until`` gives."""
        remaining = iter(trials)
        with suppress(_OutOfTime):
            while batch := list(islice(remaining, cores())):
                for fault in self._try(pool, batch, until()):
                    self._keep(fault)

    def _keep(self, fault: FoundFault) -> None:
        """Record a fault of another kind, or a smaller input for a known one."""
        kind = fault.problem.kind
        found = self.unspecified if fault.problem.unspecified else self.faults
        known = found.get(kind)
        is_degenerate = fault.trial.degeneracy() is not None
        if known is None:
            # One place is kept for a degenerate input, as those are tried last.
            limit = MOST_FAULTS + 1 if is_degenerate else MOST_FAULTS
            if len(found) < limit:
                found[kind] = fault
        elif not is_degenerate and fault.trial.customers < known.trial.customers:
            found[kind] = evolve(fault, run=known.run)

    def _shrink(self, pool: ThreadPoolExecutor, found: dict[str, FoundFault], until: float) -> None:
        """Shrink the faults a step each in turn, so that one cannot use up the others' time."""
        tried: dict[str, set[str]] = {kind: set() for kind in found}
        with suppress(_OutOfTime):
            while kinds := [kind for kind in tried if not found[kind].shrunk]:
                for kind in kinds:
                    found[kind] = self._shrunk_once(pool, found[kind], tried[kind], until)

    def _shrunk_once(
        self, pool: ThreadPoolExecutor, known: FoundFault, tried: set[str], until: float
    ) -> FoundFault:
        """Try a batch of simpler inputs for a fault, and return the first that still shows it."""
        untried = (trial for trial in _likeliest_first(known.trial) if trial.text() not in tried)
        batch = list(islice(untried, cores()))
        tried.update(trial.text() for trial in batch)
        same = []
        for fault in self._try(pool, batch, until):
            if fault.problem.kind == known.problem.kind:
                same.append(fault)
            elif known.problem.unspecified:
                self._keep(fault)  # It may be the only sign of a real fault.
        smallest = same[0] if same else known
        return evolve(smallest, run=known.run, shrunk=not batch)

    def _try(
        self, pool: ThreadPoolExecutor, batch: list[TrialInput], until: float
    ) -> Iterator[FoundFault]:
        """Run the program on a batch of inputs at once, and yield a fault for each failure."""
        began = time.monotonic()
        if not self._is_first_batch and began >= self._began + until * self.seconds:
            raise _OutOfTime
        # A program that has yet to finish anything is not waited for beyond a whole budget.
        is_cut_short = self._is_first_batch and self.seconds < self._current_timeout
        timeout = self.seconds if is_cut_short else self._current_timeout
        self._is_first_batch = False
        solutions = [Solution.of(trial.text().encode(), [trial.stage]) for trial in batch]
        runs: list[Future[ProgramOutput]] = []
        for trial, solution in zip(batch, solutions, strict=True):
            program = self.program.at_stage(trial.stage.layout.level)
            stdin = trial.text().encode()
            runs.append(pool.submit(program.run, stdin, len(solution.log), timeout, self._stop))
        for trial, solution, run in zip(batch, solutions, runs, strict=True):
            output = run.result()
            if output.timed_out and is_cut_short:
                continue  # It proves nothing, and the input counts as not run.
            self._count(trial)
            problem = explain(solution.log.encode(), output, solution)
            if problem and problem.kind == ORDER_OF_SUMMING:
                self.other_roundings += 1
            elif problem:
                yield FoundFault(trial, solution.log, problem, self.tried)
            if output.timed_out:  # It is known to hang now, and need not prove it at length again.
                shorter = max(self._current_timeout / 4, _SHORTEST_TIMEOUT)
                self._current_timeout = min(self._current_timeout, shorter)
        self._seconds_running += time.monotonic() - began

    def _count(self, trial: TrialInput) -> None:
        """Record that an input was tried and what it showed, and report the progress."""
        self.tried += 1
        self._unrun.discard(trial.text())
        if degeneracy := trial.degeneracy():
            self.shown.add(degeneracy)
        else:
            self.shown |= situations(trial)
        self.progress(self, min((time.monotonic() - self._began) / self.seconds, _WHOLE_BUDGET))


def _likeliest_first(trial: TrialInput) -> list[TrialInput]:
    """Return the simpler inputs, in the order in which shrinking should try them.

    A few bold steps come first. After them, an input that keeps more of the situations is likelier
    to keep the fault.
    """
    shown = situations(trial)

    def rank(option: TrialInput) -> tuple[bool, int]:
        keeps_every_customer = option.customers == trial.customers
        return keeps_every_customer, -len(situations(option) & shown)

    options = list(simpler(trial))
    bold = [option for option in options if option.customers < trial.customers - 1]
    ordered = [*bold[:_BOLD_STEPS], *sorted(options, key=rank)]
    without_repeats = {option.text(): option for option in ordered}
    return list(without_repeats.values())
