"""Reading an edition's input, and telling from its number of fields which stage it is for."""

from collections.abc import Sequence
from itertools import accumulate, chain, islice

from simulator.course.editions import EDITIONS
from simulator.course.layouts import ARRIVAL, COUNT, Layout
from simulator.course.level_input import LevelInput
from simulator.course.level_reader import read_rows
from simulator.course.stage import CourseStage
from simulator.errors import InputError
from simulator.messages.message import Message, Option
from simulator.text.fields import names
from simulator.text.records import SAMPLE_ROWS, wrong_width
from simulator.text.rows import CommaReading, LineError, Row, clean_text, read_one_way, rows
from simulator.text.titles import skip_titles


def read_edition(data: bytes, stages: Sequence[CourseStage]) -> tuple[CourseStage, LevelInput]:
    """Return the stage that a file is for, among those of one edition, and the input it holds.

    An error gives the line, and names any other edition that can read the file.
    """
    text = clean_text(data)
    try:
        return _read(text, stages)
    except LineError as error:
        fitting = [
            name
            for name, edition in EDITIONS.items()
            if name != stages[0].layout.edition and _reads_cleanly(text, edition.stages)
        ]
        if not fitting:
            raise
        raise InputError(
            Message(
                "course.fits_other_editions",
                problem=error.cause,
                option=Option("--edition"),
                editions=fitting,
            )
        ) from None


def _reads_cleanly(text: str, stages: Sequence[CourseStage]) -> bool:
    """Return whether one of the stages reads the text without an error or a note."""
    try:
        _, given = _read(text, stages)
    except InputError:
        return False
    return not given.notes


def _read(text: str, stages: Sequence[CourseStage]) -> tuple[CourseStage, LevelInput]:
    def read(reading: CommaReading) -> tuple[CourseStage, LevelInput]:
        notes: list[Message] = []
        remaining = skip_titles(rows(text, reading), stages[0].layout.header, notes)
        sample = list(islice(remaining, SAMPLE_ROWS))
        if not sample:
            raise LineError(1, Message("course.edition_input_empty", expected=_expected(stages)))
        stage = _stage_of(sample, stages)
        layout = stage.layout
        _refuse_warm_up_labs(sample, layout)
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


def _refuse_warm_up_labs(sample: list[Row], layout: Layout) -> None:
    """Refuse the inputs of the course's warm-up labs, which have rows of other widths.

    Their fields would run on into one another, and give a log that looks right.
    """
    if not layout.row or len(sample) == 1:
        return
    widths = [len(fields) for _, fields in sample]
    header_width = len(layout.header)
    header_ends_with_a_row = header_width in accumulate(widths)
    if widths[0] < header_width and not header_ends_with_a_row:
        raise wrong_width(*sample[0], layout.header)
    pairs = [(line, fields) for line, fields in sample[1:] if len(fields) == 2]
    mostly_pairs = 2 * len(pairs) >= len(sample)
    if layout.row == (ARRIVAL,) and widths[0] == header_width and mostly_pairs:
        raise wrong_width(*pairs[0], layout.row)
