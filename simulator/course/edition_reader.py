"""Reading an edition's input, and telling from its number of fields which stage it is for."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import accumulate, chain, islice

from simulator.course.editions import EDITIONS
from simulator.course.layouts import ARRIVAL, COUNT, ID, Layout
from simulator.course.level_input import LevelInput
from simulator.course.level_reader import read_rows
from simulator.course.stage import CourseStage
from simulator.course.warm_ups import (
    counts_its_rows,
    has_rows_with_ids,
    refuse_warm_up_rows,
    warm_up_form,
)
from simulator.errors import InputError
from simulator.messages.message import Message, Option
from simulator.text.fields import names
from simulator.text.records import SAMPLE_ROWS
from simulator.text.rows import CommaReading, LineError, Row, clean_text, read_one_way, rows
from simulator.text.titles import skip_titles


def read_edition(data: bytes, stages: Sequence[CourseStage]) -> tuple[CourseStage, LevelInput]:
    """Return the stage that a file is for, among those of one edition, and the input it holds.

    An error gives the line. It says if the file is a warm-up lab's, and names any other edition
    that the file was evidently written for.
    """
    text = clean_text(data)
    try:
        return _read(text, stages)
    except LineError as error:
        if advice := _advice(text, stages[0].layout, error.cause):
            raise InputError(advice) from None
        raise


def _advice(text: str, layout: Layout, problem: Message | str) -> Message | None:
    """Return the problem together with what the file may be instead, if that can be told."""
    samples = _samples(text, layout)
    is_counted = counts_its_rows if ID in layout.row else has_rows_with_ids
    if any(map(is_counted, samples)):
        # Another edition would take N for a capacity, or an id for a time.
        counted_rows = Message("course.warm_up_counted_rows")
        return Message("course.warm_up_lab", problem=problem, form=counted_rows, otherwise=None)
    fitting = [
        name
        for name, edition in EDITIONS.items()
        if name != layout.edition and _is_written_for(text, edition.stages)
    ]
    option = Option("--edition")
    for sample in samples:
        if form := warm_up_form(sample, layout):
            otherwise = None
            if fitting:
                otherwise = Message("course.if_no_warm_up", option=option, editions=fitting)
            return Message("course.warm_up_lab", problem=problem, form=form, otherwise=otherwise)
    if fitting:
        return Message(
            "course.fits_other_editions", problem=problem, option=option, editions=fitting
        )
    return None


def _samples(text: str, layout: Layout) -> list[list[Row]]:
    """Return the first rows below any title, once for each way to read the text's commas."""
    samples = []

    def collect(reading: CommaReading) -> None:
        remaining = skip_titles(rows(text, reading), layout.header, [])
        if sample := list(islice(remaining, SAMPLE_ROWS)):
            samples.append(sample)

    with suppress(InputError):
        read_one_way(text, collect)
    return samples


def _is_written_for(text: str, stages: Sequence[CourseStage]) -> bool:
    """Return whether one of the stages reads the text in its own shape, and can run it."""
    try:
        stage, given = _read(text, stages)
        if given.may_fail_midway():
            stage.summary(given)
    except InputError:
        return False
    samples = _samples(text, stage.layout)
    return not given.notes and any(_has_shape(one, stage.layout, given) for one in samples)


def _has_shape(sample: list[Row], layout: Layout, given: LevelInput) -> bool:
    """Return whether each customer has a row of their own, or else the whole input is one row."""
    if not layout.row or len(sample) == 1:
        return True
    widths = [len(fields) for _, fields in sample]
    header_rows = sum(end <= len(layout.header) for end in accumulate(widths))
    customer_widths = widths[header_rows:][: len(given.columns[ARRIVAL])]
    return all(width == len(layout.row) for width in customer_widths)


def _read(text: str, stages: Sequence[CourseStage]) -> tuple[CourseStage, LevelInput]:
    def read(reading: CommaReading) -> tuple[CourseStage, LevelInput]:
        notes: list[Message] = []
        remaining = skip_titles(rows(text, reading), stages[0].layout.header, notes)
        sample = list(islice(remaining, SAMPLE_ROWS))
        if not sample:
            raise LineError(1, Message("course.edition_input_empty", expected=_expected(stages)))
        stage = _stage_of(sample, stages)
        layout = stage.layout
        refuse_warm_up_rows(sample, layout)
        given, _ = read_rows(chain(sample, remaining), layout, reading, notes)
        # Without a count of customers, a list of service times would pass for more arrivals.
        if COUNT not in given.header and not given.in_time_order():
            notes.append(
                Message("course.arrivals_out_of_order", stage=layout.name, layout=layout.describe())
            )
        return stage, given

    return read_one_way(text, read)


def _stage_of(sample: list[Row], stages: Sequence[CourseStage]) -> CourseStage:
    """Return the stage whose header has as many fields as the file's."""
    if len(stages) == 1:
        return stages[0]
    # Where no stage has rows of customers, the whole file is the header.
    by_first_row = any(stage.layout.row for stage in stages)
    header_rows = sample[:1] if by_first_row else sample
    count = sum(len(fields) for _, fields in header_rows)
    for stage in stages:
        if len(stage.layout.header) == count:
            return stage
    first_line, _ = sample[0]
    problem = Message(
        "course.no_stage_by_first_row" if by_first_row else "course.no_stage_by_all_fields",
        count=count,
        expected=_expected(stages),
    )
    raise LineError(first_line, problem)


def _expected(stages: Sequence[CourseStage]) -> Message:
    """Return the clause that lists the header of each stage."""
    headers = [stage.layout.header for stage in stages]
    forms = [Message("course.header", count=len(header), names=names(header)) for header in headers]
    return Message("course.edition_expects", edition=stages[0].layout.edition, forms=forms)
