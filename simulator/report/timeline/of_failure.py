"""The page of a failing case, opened where the program's log first differs."""

from simulator.grading.comparing.explanation import Problem
from simulator.grading.solution import Solution
from simulator.report.timeline import of_level
from simulator.report.timeline.page import MAX_EVENTS, MAX_SERVERS, Difference, player_page
from simulator.report.timeline.recording import record

_LINES_AROUND = MAX_EVENTS // 10


def failure_page(solution: Solution, problem: Problem, name: str) -> str:
    """Of a long log, it holds the part around the difference."""
    assert problem.index is not None
    stage, given = solution.stage, solution.given
    times = [float(line.split()[0]) for line in solution.log.splitlines() if line[:1].isdigit()]
    first, last = min(problem.index, len(times)) - _LINES_AROUND, problem.index + _LINES_AROUND
    start, end = (
        times[first] if first > 0 else 0.0,
        times[last] + 0.001 if last < len(times) else None,
    )
    floor = of_level.floor_of(stage, given, MAX_SERVERS)
    recording = record(floor, of_level.moves_of(stage, given, start), start, end, MAX_EVENTS)
    difference = Difference(problem.index + 1, *problem.lines, problem.words or problem.headline)
    return player_page(recording, f"{stage.layout.name.capitalize()}: {name}", difference)
