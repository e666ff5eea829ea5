"""Every level and edition, and the flags that choose one."""

from collections.abc import Iterable
from functools import cache
from importlib import import_module

from simulator.course.editions import EDITIONS
from simulator.course.layouts import LAYOUTS
from simulator.course.stage import CourseStage
from simulator.errors import InputError
from simulator.messages.phrases import either


def level_stage(level: int, self_checks: bool = False) -> CourseStage:
    if not any((one.level, one.self_checks) == (level, self_checks) for one in LAYOUTS):
        raise InputError(f"--self-checks is for levels 4 and 5, not level {level}")
    stage: CourseStage = import_module(f"levels.level{level}").LEVEL.stage(self_checks)
    return stage


@cache
def every_stage() -> tuple[CourseStage, ...]:
    levels = (level_stage(layout.level, layout.self_checks) for layout in LAYOUTS)
    return (*levels, *(stage for edition in EDITIONS.values() for stage in edition.stages))


def flags_for(stages: Iterable[CourseStage]) -> str:
    layouts = (stage.layout for stage in stages)
    flags = (
        f"--edition {one.edition}" if one.edition else f"--level {one.choice}" for one in layouts
    )
    return either(list(dict.fromkeys(flags)))
