"""A piecewise-linear model of how each part's score responds to the staffing of each period.

The local search weighs millions of changes, which is far too many to put to a surrogate. So the
surrogate is asked about a few head counts above and below one coverage, and its answers are taken
to add up across periods. A period affects only the time near it, so periods that are far apart are
all changed in the same estimate.

A *variable* is the number on duty, or the number of reliefs, of one team in one period.
"""

from collections.abc import Callable, Iterator
from math import ceil
from typing import NamedTuple, Protocol

import numpy as np

from simulator.jit.arrays import Counts, Floats
from simulator.rota.shifts.candidates import Candidates
from simulator.rota.shifts.periods import NO_PERIOD, Coverage
from simulator.rota.surrogate.constraints import Constraints, waits_that_matter

_MOST_GROUPS = 8  # Periods are changed in blocks, if it would otherwise take more estimates.
# A *stay* is the mean time in service of the class that needs most. A server helps those who came
# up to so many stays before a period, and leaves a shorter line for so many stays after it.
_STAYS_BEFORE, _STAYS_AFTER = 1.5, 6
_LEAST_EFFECT = 0.0002  # Of one person on a score. Anything less is left out.
_SEGMENTS_IN_A_ROOT = 3  # So many segments span the square root of the number on duty.
# By the square-root staffing rule, one server moves a score by about 1 / sqrt(servers). Where the
# surrogate shows no effect because a part is swamped, or far from any wait, these multiples stand
# in.
_SLOPE_WHEN_SWAMPED, _SLOPE_BELOW_RANGE = 0.2, 1.0


class Surrogate(Protocol):
    """A quick estimate of each part's figure under a coverage."""

    is_quick: bool  # Whether hundreds of estimates take no more than about a second.
    work: int  # About how much of the local search's work takes as long as one estimate.

    def estimate(self, coverage: Coverage, among: int = 1) -> Floats:
        """Return the figure of each of the constraints' parts.

        ``among`` is the number of estimates in this one's series. Those of a long series may be
        rougher, and can then be compared only with each other.
        """


class Linearisation(NamedTuple):
    """The effects of the variables on the parts, with an entry for each pair that has one.

    A variable's range is cut into segments of ``widths``, with as many below its ``centres`` as
    above. ``slopes`` has each effect's change in score for one more person, by segment. The first
    and the last segment have no end. The entries are in order of variable.
    """

    centres: Counts  # By variable.
    widths: Counts
    variables: Counts  # By entry.
    parts: Counts
    slopes: Floats

    def change_at(self, levels: Counts, part_count: int) -> Floats:
        """Return how far each part's score is from its score at the centres."""
        half = self.slopes.shape[1] // 2
        steps = np.arange(-half, half)
        lows = np.where(steps == -half, -np.inf, steps)
        highs = steps + 1.0
        highs[-1] = np.inf
        distances = ((levels - self.centres) / self.widths)[:, None]
        # By variable and segment: the share of it that lies between the centre and the level.
        crossed = np.clip(distances, lows, highs) - np.clip(0, lows, highs)
        travelled = crossed * self.widths[:, None]
        changes = (self.slopes * travelled[self.variables]).sum(axis=1)
        return np.bincount(self.parts, changes, part_count).astype(float)


def levels_of(coverage: Coverage) -> Counts:
    """Return the value of each variable: first those on duty, and then the reliefs."""
    return np.concatenate([coverage.on_duty.ravel(), coverage.reliefs.ravel()])


class _Group(NamedTuple):
    """Blocks of periods that are far apart, and the pairs of a period and a part near its block."""

    changed: Counts
    periods: Counts  # By pair.
    parts: Counts
    block_sizes: Counts


class Lineariser:
    """Measures the linearisation of a surrogate around any coverage."""

    def __init__(
        self,
        candidates: Candidates,
        constraints: Constraints,
        surrogate: Surrogate,
        check_in: Callable[[], None],
    ) -> None:
        """``check_in`` is called before each estimate, so that the work can be stopped."""
        self._candidates = candidates
        self._constraints = constraints
        self._surrogate = surrogate
        self._check_in = check_in
        self._reach = 3 if surrogate.is_quick else 2  # The segments that are measured on each side.
        self._measures_reliefs = surrogate.is_quick and not any(
            team.hands_over for team in candidates.teams
        )
        self._coverable = candidates.coverable()
        self._groups = list(_groups(candidates, constraints))
        keys = [team.key for team in candidates.teams]
        serving = [
            [key in (t.key for t in target.subject.teams) for target in constraints.targets]
            for key in keys
        ]
        self._serves = np.array(serving)[:, constraints.target_of]  # By team and part.

    def around(self, coverage: Coverage) -> Linearisation:
        """Return the linearisation whose centres are this coverage."""
        on_duty = coverage.on_duty
        period_count = on_duty.shape[1]
        widths = np.maximum(np.sqrt(on_duty) / _SEGMENTS_IN_A_ROOT, 1).round().astype(np.int64)
        centre = self._scores(coverage)
        variables, parts, slopes, scores = [], [], [], []
        for team in range(len(on_duty)):
            for group in self._groups:
                is_usable = self._coverable[team, group.periods]
                step = np.zeros_like(on_duty)
                step[team, group.changed] = (widths * self._coverable)[team, group.changed]
                found = self._scores_along(coverage, step, centre)[:, group.parts].T
                people = widths[team, group.periods] * group.block_sizes
                measured = np.minimum(np.diff(found, axis=1) / people[:, None], 0)
                variables.append((team * period_count + group.periods)[is_usable])
                parts.append(group.parts[is_usable])
                slopes.append(np.pad(measured, ((0, 0), (1, 1)), "edge")[is_usable])
                scores.append(np.pad(found, ((0, 0), (1, 0)), "edge")[is_usable])
        linearisation = Linearisation(
            levels_of(coverage),
            np.tile(widths.ravel(), 2),
            *map(np.concatenate, (variables, parts, slopes)),
        )
        self._steepen(linearisation, np.concatenate(scores))
        if self._measures_reliefs:
            linearisation = self._with_reliefs(linearisation, coverage, widths, centre)
        kept = np.flatnonzero(linearisation.slopes.min(axis=1) < -_LEAST_EFFECT)
        kept = kept[np.argsort(linearisation.variables[kept], kind="stable")]
        return linearisation._replace(
            variables=linearisation.variables[kept],
            parts=linearisation.parts[kept],
            slopes=linearisation.slopes[kept],
        )

    def _scores_along(self, coverage: Coverage, step: Counts, centre: Floats) -> Floats:
        """Return a row of scores for each number of steps below and above a coverage, in order."""
        rows = []
        for steps in range(-self._reach, self._reach + 1):
            on_duty = np.maximum(coverage.on_duty + steps * step, 0)
            rows.append(self._scores(coverage._replace(on_duty=on_duty)) if steps else centre)
        return np.array(rows)

    def _scores(self, coverage: Coverage) -> Floats:
        self._check_in()
        estimates = 2 * self._reach * len(self._groups) * len(self._candidates.teams)
        return self._constraints.part_scale.score(self._surrogate.estimate(coverage, estimates))

    def _steepen(self, found: Linearisation, scores: Floats) -> None:
        """Give a part some slope where the surrogate is flat, though the staffing does matter.

        ``scores`` has each entry's part's score at the lower end of each segment.
        """
        constraints = self._constraints
        count = len(constraints.spans)
        teams = found.variables // len(self._candidates.periods)
        serves = self._serves[teams, found.parts]
        entries = np.maximum(np.bincount(found.parts, serves, count), 1)
        on_duty = np.bincount(found.parts, serves * found.centres[found.variables], count) / entries
        limit = constraints.limit_scores[constraints.constraint_of[found.parts]]
        for segment in range(found.slopes.shape[1]):
            multiple = _SLOPE_WHEN_SWAMPED if segment else _SLOPE_BELOW_RANGE
            total = -np.bincount(found.parts, found.slopes[:, segment], count)
            lacking = np.maximum(multiple / np.sqrt(on_duty + 1) - total, 0) / entries
            applies = serves & (scores[:, segment] > limit) if segment else serves
            found.slopes[:, segment] -= np.where(applies, lacking[found.parts], 0)

    def _with_reliefs(
        self, found: Linearisation, coverage: Coverage, widths: Counts, centre: Floats
    ) -> Linearisation:
        """Add the effect of a relief.

        Only a single queue has this measured, so there is one team.
        """
        previous = self._candidates.periods.previous
        on_duty, reliefs = coverage.on_duty[0], coverage.reliefs[0]
        most = np.where(previous == NO_PERIOD, 0, np.minimum(on_duty, on_duty[previous]))
        # Where everyone is relieved already, one relief fewer is tried instead.
        changes = np.where(
            reliefs < most, np.minimum(widths[0], most - reliefs), -np.minimum(reliefs, 1)
        )
        variables, parts, slopes = [found.variables], [found.parts], [found.slopes]
        for group in self._groups:
            changed = reliefs.copy()
            changed[group.changed] += changes[group.changed]
            difference = self._scores(coverage._replace(reliefs=changed[None])) - centre
            people = changes[group.periods] * group.block_sizes
            slope = np.minimum(difference[group.parts] / np.where(people, people, np.inf), 0)
            variables.append(len(on_duty) + group.periods)
            parts.append(group.parts)
            slopes.append(np.repeat(slope[:, None], found.slopes.shape[1], axis=1))
        return found._replace(
            variables=np.concatenate(variables),
            parts=np.concatenate(parts),
            slopes=np.concatenate(slopes),
        )


def _groups(candidates: Candidates, constraints: Constraints) -> Iterator[_Group]:
    """Yield groups of periods to change together: first for the short waits, then for longer ones.

    Work that may wait for hours builds up a backlog, which holds up everyone else as well. So the
    groups for a long wait also measure their later effect on the targets with shorter waits.
    """
    model, spans = candidates.model, np.array(constraints.spans)
    stay = max(
        one.arrivals.greatest_service_factor
        * sum(stage.visits * stage.mean for stage in one.stages)
        for one in model.classes
    )
    waits = np.array([waits_that_matter(model, target) for target in constraints.targets])
    # Waits that are short beside an interval all reach as far as the longest of them.
    is_short = waits <= model.step / 2
    waits[is_short] = waits[is_short].max(initial=0)
    waits_by_part = waits[constraints.target_of]
    is_measured = np.zeros((len(candidates.periods), len(spans)), np.bool_)
    for wait in np.unique(waits).tolist():
        before, after = wait + _STAYS_BEFORE * stay, wait + _STAYS_AFTER * stay
        is_near = _is_near(candidates, spans, before, after) & (waits_by_part == wait)
        is_near |= _is_near(candidates, spans, 0, after) & (waits_by_part < wait)
        yield from _groups_for(is_near, is_measured)
        is_measured |= is_near


def _is_near(candidates: Candidates, spans: Floats, before: float, after: float) -> np.ndarray:
    """Return, by period and span, whether the span is within so long before or after it."""
    periods = candidates.periods
    starts = np.array(periods.spans)[:, :1]
    since_reach_began = spans[:, 1] - (starts - before)
    if periods.repeats_after:
        since_reach_began = (since_reach_began - 1e-9) % periods.repeats_after
    reach = before + periods.lengths[:, None] + after
    return np.asarray(
        (since_reach_began > 0) & (since_reach_began < reach + np.diff(spans).T - 1e-6)
    )


def _groups_for(is_near: np.ndarray, is_measured: np.ndarray) -> Iterator[_Group]:
    """Colour blocks of periods greedily, so that no part is near two blocks of one colour.

    Both arrays are by period and part. A part is left out for a block that has a period whose
    effect on it ``is_measured`` already, since that effect would drown the others.
    """
    count = len(is_near)
    block_size = max(ceil(is_near.sum(axis=0).max() / _MOST_GROUPS), 1)
    colours: list[tuple[list[Counts], np.ndarray]] = []  # The blocks, and the parts near them.
    for first in range(0, count, block_size):
        block = np.arange(first, min(first + block_size, count))
        near = is_near[block].any(axis=0)
        colour = next((one for one in colours if not (one[1] & near).any()), None)
        if not colour:
            colour = [], np.zeros_like(near)
            colours.append(colour)
        colour[0].append(block)
        colour[1][near] = True
    for blocks, _ in colours:
        periods, parts, sizes = [], [], []
        for block in blocks:
            rows, columns = np.nonzero(is_near[block] & ~is_measured[block].any(axis=0))
            periods.append(block[rows])
            parts.append(columns)
            sizes.append(np.bincount(columns)[columns])
        yield _Group(*map(np.concatenate, (blocks, periods, parts, sizes)))
