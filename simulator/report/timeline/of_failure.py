"""The page of a failing case, opened where the program's log first differs."""

from simulator.grading.comparing.explanation import Problem
from simulator.grading.solution import Solution
from simulator.report.timeline import of_level
from simulator.report.timeline.page import MAX_EVENTS, MAX_SERVERS, FirstDifference, player_page
from simulator.report.timeline.recording import record

_LINES_AROUND = MAX_EVENTS // 10  # So many lines of the log are shown on each side.
_LOG_ROUNDING = 0.001  # The log gives its times to three decimals.


def failure_page(solution: Solution, problem: Problem, name: str) -> str:
    """Return a page that plays the correct run. Of a long one, it has the part near the problem."""
    assert problem.index is not None
    solution = problem.solution or solution
    stage, given = solution.stage, solution.given
    start, end = _times_around(solution.log, problem.index)
    floor = of_level.floor_of(stage, given, MAX_SERVERS)
    recording = record(floor, of_level.moves_of(stage, given, start), start, end, MAX_EVENTS)
    explanation = problem.words or problem.headline
    difference = FirstDifference(problem.index + 1, *problem.lines, explanation)
    return player_page(recording, f"{stage.layout.name.capitalize()}: {name}", difference)


def _times_around(log: str, index: int) -> tuple[float, float | None]:
    """Return the start and end of the part of a log around one line. None is the log's own end."""
    times = [float(line.split()[0]) for line in log.splitlines() if line[:1].isdigit()]
    first = min(index, len(times)) - _LINES_AROUND
    last = index + _LINES_AROUND
    start = times[first] if first > 0 else 0.0
    return start, times[last] + _LOG_ROUNDING if last < len(times) else None
