"""Reading what a line of someone's log says, and telling which edition's words a log uses."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from simulator.course.log import LogWording
from simulator.course.stage import CourseStage
from simulator.grading.catalogue import every_stage

# Matches the last line of a log: the mean wait, the number served and the number who left.
SUMMARY = re.compile(r"\[(\S+) (\S+) (\S+)\]").fullmatch
_TIME = r"(?P<time>[0-9]{1,20}\.[0-9]{3})"
_SAMPLE_LINES = 2000


class ParsedLine(NamedTuple):
    """What one line of a log says. ``counter`` is the number of a server or a self-check."""

    verb: str  # arrives, serve, wait, leaves, done, rest or back
    time: str
    customer: int | None
    counter: int | None
    greedy: bool


@cache
def _patterns(wording: LogWording) -> dict[str, re.Pattern[str]]:
    """Return, for each verb, the pattern of its line in this wording."""
    who = rf"{_TIME} {wording.customer}(?P<customer>-?[0-9]{{1,10}})(?P<greedy>\(greedy\))?"
    number = "(?P<counter>[0-9]{1,9})"
    counter = f"(?:{wording.server}|self-check ){number}"
    patterns = {
        "serve": f"{who} {wording.serve.format(counter)}",
        "wait": f"{who} {wording.wait.format(counter)}",
        "done": f"{who} {wording.done.format(counter)}",
        "arrives": f"{who} arrives",
        "leaves": f"{who} leaves",
    }
    if wording.rests:
        patterns["rest"] = f"{_TIME} server {number} rest"
        patterns["back"] = f"{_TIME} server {number} back"
    return {verb: re.compile(pattern) for verb, pattern in patterns.items()}


def read_line(line: str | None, wording: LogWording) -> ParsedLine | None:
    """Return what a line says, or None if it is not an event in this wording."""
    for verb, pattern in _patterns(wording).items():
        if found := pattern.fullmatch(line or ""):
            parts = found.groupdict()
            customer = int(parts["customer"]) if "customer" in parts else None
            counter = int(parts["counter"]) if "counter" in parts else None
            return ParsedLine(verb, parts["time"], customer, counter, bool(parts.get("greedy")))
    return None


def is_worded(lines: Sequence[str], wording: LogWording) -> bool:
    """Return whether the lines are a whole log in this wording, judging by a sample of them."""
    if len(lines) < 2 or not SUMMARY(lines[-1]):
        return False
    has_gap = not lines[-2]
    if has_gap != bool(wording.gap):
        return False
    events = lines[:-2] if has_gap else lines[:-1]
    return all(read_line(line, wording) for line in events[:_SAMPLE_LINES])


def worded_otherwise(lines: Sequence[str], stage: CourseStage) -> list[CourseStage]:
    """Return the stages of other editions whose wording a log has, if it lacks this stage's.

    If any of them has the same header as this stage, only those are returned.
    """
    if is_worded(lines, stage.wording):
        return []
    fits = cache(lambda wording: is_worded(lines, wording))
    others = [
        other
        for other in every_stage()
        if other.layout.edition != stage.layout.edition and fits(other.wording)
    ]
    return [other for other in others if other.layout.header == stage.layout.header] or others


def arrivals_in(lines: Sequence[str]) -> list[list[str]]:
    """Return the time, the customer and any greedy mark of each arrival, in any wording.

    These show how a program read its input. Times are cut to one decimal, to ignore rounding.
    """
    arrivals = []
    for line in lines:
        if "arriv" in line:
            shortened = re.sub(r"(\.[0-9])[0-9]*", r"\1", line)
            arrivals.append(re.findall(r"[0-9]+\.[0-9]|[0-9]+(?= |\()|greedy", shortened))
    return arrivals
