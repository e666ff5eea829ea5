"""Looking up the course's levels and editions, and naming the flags that choose one."""

from collections.abc import Iterable
from functools import cache
from importlib import import_module

from simulator.course.editions import EDITIONS
from simulator.course.layouts import LAYOUTS
from simulator.course.stage import CourseStage
from simulator.errors import InputError
from simulator.messages.message import Message, Option


def level_stage(level: int, self_checks: bool = False) -> CourseStage:
    """Return the stage of one of the five levels, with or without self-checks."""
    if not any((one.level, one.self_checks) == (level, self_checks) for one in LAYOUTS):
        raise InputError(
            Message("grading.no_self_checks", option=Option("--self-checks"), level=level)
        )
    stage: CourseStage = import_module(f"levels.level{level}").LEVEL.stage(self_checks)
    return stage


@cache
def every_stage() -> tuple[CourseStage, ...]:
    """Return the stages of all the levels, followed by those of all the editions."""
    levels = (level_stage(layout.level, layout.self_checks) for layout in LAYOUTS)
    return (*levels, *(stage for edition in EDITIONS.values() for stage in edition.stages))


def flags_for(stages: Iterable[CourseStage]) -> list[Message]:
    """Return the flags that choose these stages, such as `--level 4`, without repeats."""
    flags = []
    for stage in stages:
        layout = stage.layout
        if layout.edition:
            flag = Message("grading.flag", option=Option("--edition"), value=layout.edition)
        else:
            flag = Message("grading.flag", option=Option("--level"), value=layout.choice)
        if flag not in flags:
            flags.append(flag)
    return flags
