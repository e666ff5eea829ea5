"""What a line of someone's log says, in whichever edition's words."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from simulator.course.log import LogWording
from simulator.course.stage import CourseStage
from simulator.grading.catalogue import every_stage

SUMMARY = re.compile(r"\[(\S+) (\S+) (\S+)\]").fullmatch
_TIME = r"(?P<time>[0-9]{1,20}\.[0-9]{3})"
_SAMPLE_LINES = 2000


class ParsedLine(NamedTuple):
    verb: str  # arrives, serve, wait, leaves, done, rest or back
    time: str
    customer: int | None
    counter: int | None
    greedy: bool


@cache
def _patterns(wording: LogWording) -> dict[str, re.Pattern[str]]:
    who = rf"{_TIME} {wording.customer}(?P<customer>-?[0-9]{{1,10}})(?P<greedy>\(greedy\))?"
    counter = f"(?:{wording.server}|self-check )(?P<counter>[0-9]{{1,9}})"
    words = {"serve": wording.serve, "wait": wording.wait, "done": wording.done}
    forms = {verb: f"{who} {form.format(counter)}" for verb, form in words.items()}
    forms |= {verb: f"{who} {verb}" for verb in ("arrives", "leaves")}
    if wording.rests:
        forms |= {v: f"{_TIME} server (?P<counter>[0-9]{{1,9}}) {v}" for v in ("rest", "back")}
    return {verb: re.compile(form) for verb, form in forms.items()}


def read_line(line: str | None, wording: LogWording) -> ParsedLine | None:
    for verb, pattern in _patterns(wording).items():
        if found := pattern.fullmatch(line or ""):
            parts = found.groupdict()
            customer, counter = (
                int(n) if n else None for n in map(parts.get, ("customer", "counter"))
            )
            return ParsedLine(verb, parts["time"], customer, counter, bool(parts.get("greedy")))
    return None


def is_worded(lines: Sequence[str], wording: LogWording) -> bool:
    """Whether this is a whole log, all in that wording."""
    if len(lines) < 2 or not SUMMARY(lines[-1]) or bool(wording.gap) == bool(lines[-2]):
        return False
    events = lines[: -2 if wording.gap else -1]
    return all(read_line(line, wording) for line in events[:_SAMPLE_LINES])


def worded_otherwise(lines: Sequence[str], stage: CourseStage) -> list[CourseStage]:
    """The stages of other editions whose wording a log has, if it has not this stage's."""
    if is_worded(lines, stage.wording):
        return []
    fits = cache(lambda wording: is_worded(lines, wording))
    others = [
        s for s in every_stage() if s.layout.edition != stage.layout.edition and fits(s.wording)
    ]
    return [other for other in others if other.layout.header == stage.layout.header] or others


def arrivals_in(lines: Sequence[str]) -> list[list[str]]:
    """The numbers in each arrival, whatever its words: they show how the input was read."""
    return [
        re.findall(r"[0-9]+\.[0-9]|[0-9]+(?= |\()|greedy", re.sub(r"(\.[0-9])[0-9]*", r"\1", line))
        for line in lines
        if "arriv" in line
    ]
