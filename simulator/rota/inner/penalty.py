"""The penalty of a staffing: how far the linearisation puts it from meeting the constraints.

It is kept up to date as each variable goes up or down by one person.
"""

from math import exp

from attrs import define

from simulator.jit.subset import compiled_separately

# What the search is after.
MEET = 0  # Meeting every constraint, at the least cost.
SERVE = 1  # The best service that meets every constraint, at a given cost.
COME_CLOSE = 2  # The least shortfall, where the constraints cannot all be met.

# A violation is counted in people. However slight it is, it takes a whole person to mend.
_LEAST_VIOLATION = 0.5
# A mean that is within its limit still counts a little, so that the search can tell which periods
# it depends on most.
_WEIGHT_WITHIN_LIMIT = 0.2
_LARGEST_SCORE = 30.0  # It keeps the exponential from overflowing.


@define(eq=False, kw_only=True)
class Penalty:
    """The scores of the parts, the violations of the constraints, and their weighted sum."""

    aim: int
    margin_of_scale: float
    # By variable. Its effects are the entries from its ``first_effect`` to the next variable's.
    levels: list[int]
    centres: list[int]
    widths: list[int]
    first_effect: list[int]
    # By effect.
    parts: list[int]
    slopes: list[float]  # And by segment.
    segments: int
    # By part.
    scores: list[float]
    constraint_of: list[int]
    shares: list[float]
    figures: list[float]  # Kept up to date only where they are needed.
    # By constraint.
    is_mean: list[int]  # Whether it has several parts.
    is_share: list[int]  # Whether its score is a log-odds.
    floors: list[float]  # What is added to a figure to keep its score finite.
    allowed: list[float]  # A figure for a mean, and otherwise a score.
    limits: list[float]  # Figures.
    people_per_unit: list[float]  # About how many people mend an excess of 1 over ``allowed``.
    importance: list[float]  # In the service or the shortfall. It is 0 for a rule of the rota.
    weights: list[float]  # They grow while a constraint stays violated.
    values: list[float]  # The present figure or score.
    penalties: list[float]
    total: float = 0.0
    violated: int = 0  # The number of constraints.
    work: int = 0  # The number of effects that were looked at, which measures computing time.

    @compiled_separately
    def add_up(self) -> None:
        """Work out everything from the scores, which also clears any rounding error."""
        for constraint in range(len(self.values)):
            self.values[constraint] = 0.0
        for part in range(len(self.scores)):
            constraint = self.constraint_of[part]
            if self.is_mean[constraint]:
                self.figures[part] = self._figure(constraint, self.scores[part])
                self.values[constraint] += self.shares[part] * self.figures[part]
            else:
                self.values[constraint] = self.scores[part]
        self.total = 0.0
        self.violated = 0
        for constraint in range(len(self.values)):
            self.penalties[constraint] = self._penalty(constraint, self.values[constraint])
            self.total += self.penalties[constraint]
            self.violated += self.values[constraint] > self.allowed[constraint]

    @compiled_separately
    def change(self, variable: int, by: int) -> None:
        """Raise a variable by one person if ``by`` is 1, or lower it if that is -1."""
        segment = self._segment(variable, self.levels[variable] + min(by, 0))
        self.levels[variable] += by
        first, end = self.first_effect[variable], self.first_effect[variable + 1]
        self.work += 1 + end - first
        for effect in range(first, end):
            part = self.parts[effect]
            constraint = self.constraint_of[part]
            self.scores[part] += by * self.slopes[effect * self.segments + segment]
            value = self.scores[part]
            if self.is_mean[constraint]:
                figure = self._figure(constraint, value)
                value = self.values[constraint] + self.shares[part] * (figure - self.figures[part])
                self.figures[part] = figure
            allowed = self.allowed[constraint]
            self.violated += int(value > allowed) - int(self.values[constraint] > allowed)
            self.values[constraint] = value
            penalty = self._penalty(constraint, value)
            self.total += penalty - self.penalties[constraint]
            self.penalties[constraint] = penalty

    def gain(self, variable: int, by: int) -> float:
        """Return about how far the penalty would fall if ``change`` were called so."""
        segment = self._segment(variable, self.levels[variable] + min(by, 0))
        first, end = self.first_effect[variable], self.first_effect[variable + 1]
        self.work += 1 + (end - first) // 2
        gain = 0.0
        for effect in range(first, end):
            part = self.parts[effect]
            constraint = self.constraint_of[part]
            slope = by * self.slopes[effect * self.segments + segment]
            if self.penalties[constraint] > 0 or slope > 0:
                value = self.scores[part] + slope
                if self.is_mean[constraint]:
                    change = self._figure(constraint, value) - self.figures[part]
                    value = self.values[constraint] + self.shares[part] * change
                gain += self.penalties[constraint] - self._penalty(constraint, value)
        return gain

    def raise_weights(self) -> None:
        """Give each violated constraint more weight, so that the search turns to it."""
        self.work += len(self.values) // 8
        for constraint in range(len(self.values)):
            if self.values[constraint] > self.allowed[constraint]:
                self.weights[constraint] += 1
                penalty = self._penalty(constraint, self.values[constraint])
                self.total += penalty - self.penalties[constraint]
                self.penalties[constraint] = penalty

    def fade_weights(self, factor: float) -> None:
        """Let the weights forget part of what was violated long ago."""
        for constraint in range(len(self.weights)):
            self.weights[constraint] = 1 + factor * (self.weights[constraint] - 1)
        self.add_up()

    def _segment(self, variable: int, level: int) -> int:
        """Return the segment of a variable's range that lies between ``level`` and one more."""
        distance, width = level - self.centres[variable], self.widths[variable]
        steps = distance if width == 1 else distance // width  # Dividing is slow.
        return min(max(steps + self.segments // 2, 0), self.segments - 1)

    def _figure(self, constraint: int, score: float) -> float:
        """Return the figure that has a given score."""
        odds = exp(min(score, _LARGEST_SCORE))
        if self.is_share[constraint]:
            return ((1 + self.margin_of_scale) * odds - self.floors[constraint]) / (1 + odds)
        return odds - self.floors[constraint]

    def _penalty(self, constraint: int, value: float) -> float:
        excess = (value - self.allowed[constraint]) * self.people_per_unit[constraint]
        is_mean = self.is_mean[constraint]
        violation = 0.0
        if excess > 0:
            violation = excess if is_mean else excess + _LEAST_VIOLATION
        if self.aim == MEET:
            if is_mean:
                violation += _WEIGHT_WITHIN_LIMIT * value * self.people_per_unit[constraint]
            return self.weights[constraint] * violation
        importance = self.importance[constraint]
        if not importance:
            return self.weights[constraint] * violation
        figure = value if is_mean else self._figure(constraint, value)
        if self.aim == SERVE:
            return self.weights[constraint] * violation + importance * (
                figure + self.floors[constraint]
            )
        shortfall = max(figure - self.limits[constraint], 0.0)
        return importance * shortfall * shortfall
