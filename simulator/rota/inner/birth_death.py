"""Solving a birth-and-death process whose rates change from one step of time to the next.

The state is the number of customers who are waiting or being served. Within a step, its
probabilities follow the Kolmogorov forward equations. Those are stiff, so they are solved by
Alexander's (1977) two-stage implicit Runge-Kutta method, whose stages are tridiagonal systems.
This module keeps to the subset of Python that ``simulator.jit`` compiles.
"""

from math import sqrt

from attrs import define

_GAMMA = 1 - sqrt(0.5)  # The method's one coefficient.
_NEGLIGIBLE = 1e-40  # It is added to each probability, as far smaller numbers are slow to work on.


@define(eq=False, kw_only=True)
class BirthDeath:
    """One queue over a series of steps. ``advance`` fills ``means`` for all of them."""

    abandonment_rate: float  # Of one customer in line.
    room: int  # The number of waiting places.
    # By step.
    lengths: list[float]
    arrival_rates: list[float]
    service_rates: list[float]  # Of one server.
    servers: list[int]
    servers_before: list[int]  # Or -1 where the queue starts empty.
    leaving: list[int]  # Those who go off duty as it begins, and finish their customers elsewhere.
    means: list[float]  # By step and state: the share of the step that is spent in that state.
    # By state.
    chances: list[float]
    stage: list[float]
    lower: list[float]  # These three hold the factors of the step's tridiagonal matrix.
    upper: list[float]
    inverse_pivots: list[float]

    def advance(self, steps: int) -> bool:
        """Solve so many steps from the first, and return True."""
        for step in range(steps):
            if self.servers_before[step] < 0:
                self._start_empty()
            elif self.leaving[step]:
                self._remove_customers_of_leavers(self.servers_before[step], self.leaving[step])
            self._solve_step(step)
        return True

    def _start_empty(self) -> None:
        for state in range(len(self.chances)):
            self.chances[state] = 0.0
        self.chances[0] = 1.0

    def _remove_customers_of_leavers(self, servers: int, leaving: int) -> None:
        """Move each state down by the mean number of leavers who are busy in it."""
        chances = self.chances
        for state in range(1, len(chances)):
            target = max(state - leaving * min(state / servers, 1.0), 0.0)
            below = int(target)
            chance = chances[state]
            chances[state] = 0.0
            chances[below] += chance * (1 - (target - below))
            if target > below:
                chances[below + 1] += chance * (target - below)

    def _solve_step(self, step: int) -> None:
        chances, stage, means = self.chances, self.stage, self.means
        # A larger queue moves through more states in a step, and needs it cut finer.
        parts = min(5 + int(sqrt(self.servers[step]) / 2), 10)
        self._factorise(step, _GAMMA * self.lengths[step] / parts)
        first = step * len(chances)
        for state in range(len(chances)):
            means[first + state] = 0.0
        for _ in range(parts):
            for state in range(len(chances)):
                stage[state] = chances[state]
            self._solve(stage)
            for state in range(len(chances)):
                chances[state] += (1 / _GAMMA - 1) * (stage[state] - chances[state])
            self._solve(chances)
            for state in range(len(chances)):
                means[first + state] += (
                    (1 - _GAMMA) * stage[state] + _GAMMA * chances[state]
                ) / parts

    def _factorise(self, step: int, time: float) -> None:
        """Prepare Thomas's algorithm for the identity less ``time`` times the generator."""
        servers = self.servers[step]
        full = min(len(self.chances) - 1, servers + self.room)
        births_below, pivot = 0.0, 1.0
        for state in range(len(self.chances)):
            births = time * self.arrival_rates[step] if state < full else 0.0
            served = self.service_rates[step] * min(state, servers)
            deaths = time * (served + self.abandonment_rate * max(state - servers, 0))
            self.lower[state] = births_below / pivot
            self.upper[state] = deaths
            pivot = 1 + births + deaths - self.lower[state] * deaths
            self.inverse_pivots[state] = 1 / pivot
            births_below = births

    def _solve(self, values: list[float]) -> None:
        """Replace the right-hand side of the factorised system by its solution."""
        carried = 0.0
        for state in range(len(values)):
            carried = values[state] + _NEGLIGIBLE + self.lower[state] * carried
            values[state] = carried
        carried = 0.0
        for state in range(len(values) - 1, -1, -1):
            solved = (values[state] + carried) * self.inverse_pivots[state]
            values[state] = solved
            carried = self.upper[state] * solved
