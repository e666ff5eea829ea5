"""Telling a real fault from a difference on a point that the course leaves unspecified.

A log is permissible if the whole of it is what the rules give under some choice on each such point.
``choices`` has the points that concern events. One more concerns the last line: a mean wait that
lies on a half may round either way, as the order of summing decides its last bit.
"""

from collections.abc import Sequence
from contextlib import suppress

from attrs import evolve, frozen

from simulator.core.events import Serve
from simulator.errors import InputError
from simulator.grading.comparing.choices import choosing_as, open_choice
from simulator.grading.comparing.differences import first_difference, is_rounding, line_or_none
from simulator.grading.solution import Solution

# A sum of times that are all multiples of this is exact, in whatever order they are added.
_EXACT_FRACTION = 2**-20
_SUMMING_ERROR = 1e-6  # In thousandths. A mean this close to a half may round either way.


@frozen
class NearestSolution:
    """The permissible log that agrees longest with a given log.

    ``departs`` is the index of the first line that no choice explains, or None if there is none.
    """

    solution: Solution
    lines: list[str]
    departs: int | None


def nearest_solution(lines: Sequence[str], solution: Solution) -> NearestSolution:
    """Return the solution that makes this log's choices on every unspecified point."""
    stage, given = solution.stage, solution.given
    right = solution.log.splitlines()
    departs = first_difference(right, lines)
    if departs is not None and departs < len(right) - 1 and open_choice(stage, given):
        with suppress(InputError):  # Another order may need more service times than are listed.
            solution = Solution.of_input(choosing_as(lines, stage, given), given)
            right = solution.log.splitlines()
            departs = first_difference(right, lines)
    if departs == len(right) - 1 and _mean_rounds_other_way(lines, right, solution):
        right[-1] = lines[departs]
        solution = evolve(solution, log="\n".join(right) + "\n")
        departs = first_difference(right, lines)
    return NearestSolution(solution, right, departs)


def distance_from_a_half(mean: float) -> float:
    """Return how many thousandths a mean is from a point such as 0.1235, where rounding turns."""
    return abs(mean * 1000 % 1 - 0.5)


def _mean_rounds_other_way(lines: Sequence[str], right: list[str], solution: Solution) -> bool:
    """Return whether another order of summing could give the statistics that ``lines`` has."""
    said = line_or_none(lines, len(right) - 1)
    if not is_rounding(right[-1], said):
        return False
    run = solution.stage.start(solution.given)
    times = []
    for event in run:
        if isinstance(event, Serve) and event.time > event.customer.arrival:
            times += [event.time, event.customer.arrival]
    mean = run.statistics().mean_wait
    is_on_a_half = distance_from_a_half(mean) <= _SUMMING_ERROR
    is_inexact = any(time % _EXACT_FRACTION for time in times)
    return is_on_a_half and is_inexact and is_rounding(right[-1], said, mean)
