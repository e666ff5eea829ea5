"""Reading an edition's input. Its form tells the stage."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import accumulate, chain, islice

from simulator.course.editions import EDITIONS
from simulator.course.layouts import ARRIVAL, COUNT, Layout
from simulator.course.level_input import LevelInput
from simulator.course.level_reader import read_rows
from simulator.course.stage import CourseStage
from simulator.errors import InputError
from simulator.messages.phrases import counted, either
from simulator.text.fields import names
from simulator.text.records import SAMPLE_ROWS, wrong_width
from simulator.text.rows import CommaReading, LineError, Row, clean_text, read_one_way, rows
from simulator.text.titles import skip_titles


def read_edition(data: bytes, stages: Sequence[CourseStage]) -> tuple[CourseStage, LevelInput]:
    """Read a file as one of the stages, or raise InputError with the line and the remedy."""
    text = clean_text(data)
    try:
        return _read(text, stages)
    except LineError as error:
        fitting = []
        for name, edition in EDITIONS.items():
            with suppress(InputError):
                if name != stages[0].layout.edition and not _read(text, edition.stages)[1].notes:
                    fitting.append(name)
        if fitting:
            raise InputError(f"{error}. The input fits --edition {either(fitting)}") from None
        raise


def _read(text: str, stages: Sequence[CourseStage]) -> tuple[CourseStage, LevelInput]:
    def read(reading: CommaReading) -> tuple[CourseStage, LevelInput]:
        notes: list[str] = []
        remaining = skip_titles(rows(text, reading), stages[0].layout.header, notes)
        if not (sample := list(islice(remaining, SAMPLE_ROWS))):
            raise LineError(1, f"the input is empty of numbers; {_expected(stages)}")
        layout = (stage := _stage_of(sample, stages)).layout
        _refuse_warm_up_labs(sample, layout)
        given, _ = read_rows(chain(sample, remaining), layout, reading, notes)
        if COUNT not in given.header and not given.in_time_order():
            notes.append(
                f"the arrivals are out of order; by its first row the input is {layout.name} "
                f"({layout.describe()})"
            )
        return stage, given

    return read_one_way(text, read)


def _stage_of(sample: list[Row], stages: Sequence[CourseStage]) -> CourseStage:
    if len(stages) == 1:
        return stages[0]
    by_first_row = any(stage.layout.row for stage in stages)
    count = sum(len(fields) for _, fields in sample[: 1 if by_first_row else None])
    for stage in stages:
        if len(stage.layout.header) == count:
            return stage
    where = "in the first row" if by_first_row else "in all"
    raise LineError(sample[0][0], f"found {counted(count, 'field')} {where}; {_expected(stages)}")


def _expected(stages: Sequence[CourseStage]) -> str:
    headers = (stage.layout.header for stage in stages)
    forms = [f"{len(header)} ({names(header)})" for header in headers]
    return f"edition {stages[0].layout.edition} expects {either(forms)}"


def _refuse_warm_up_labs(sample: list[Row], layout: Layout) -> None:
    """Their fields would run on into one another, and give a log that looks right."""
    if not layout.row or len(sample) == 1:
        return
    widths = [len(fields) for _, fields in sample]
    if len(layout.header) not in accumulate(widths) and widths[0] < len(layout.header):
        raise wrong_width(*sample[0], layout.header)
    pairs = [row for row in sample[1:] if len(row[1]) == 2]
    if (
        layout.row == (ARRIVAL,)
        and widths[0] == len(layout.header)
        and 2 * len(pairs) >= len(sample)
    ):
        raise wrong_width(*pairs[0], layout.row)
