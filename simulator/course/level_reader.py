"""Reading a level's input, and noticing when it is meant for another level.

Fields may stand on any rows, as they may for Java's Scanner, so one level can often read another's
file and print a wrong log. To catch that, this looks at the file's shape. A file has a layout's
shape if its first row is that header and each later row is one customer.
"""

from collections.abc import Callable, Iterator
from itertools import chain, islice

from simulator.core.shop import MAX_SERVERS
from simulator.course.layouts import (
    ARRIVAL,
    COUNT,
    ID,
    LAYOUTS,
    REST,
    REST_CHANCE,
    REST_RATE,
    SELF_CHECKS,
    SERVERS,
    Layout,
)
from simulator.course.level_input import LevelInput
from simulator.errors import InputError
from simulator.messages.message import Message, Option
from simulator.text.fields import InputField
from simulator.text.records import SAMPLE_ROWS, FieldCursor, is_one_a_row, wrong_width
from simulator.text.rows import (
    FOUND_OUT_OF_RANGE,
    FOUND_WRONG_COUNT,
    CommaReading,
    LineError,
    Row,
    clean_text,
    read_one_way,
    rows,
    shown,
)
from simulator.text.titles import skip_titles

MODULE = "python -m levels.level"

# Tells the user how to pick another level, given its arguments, such as `4 --self-checks`.
Remedy = Callable[[str], Message]


def run_instead(command: str) -> Remedy:
    """Return the remedy of running ``command`` followed by the other level's number."""
    return lambda choice: Message("course.run_instead", command=command + choice)


_RUN_THE_MODULE = run_instead(MODULE)


def read_level(data: bytes, layout: Layout, remedy: Remedy = _RUN_THE_MODULE) -> LevelInput:
    """Return the input in a file, or raise InputError with the line and the field at fault."""
    text = clean_text(data)
    return read_one_way(text, lambda reading: _read_or_redirect(text, layout, reading, remedy))


def _read_or_redirect(
    text: str, layout: Layout, reading: CommaReading, remedy: Remedy
) -> LevelInput:
    """Read the text under one reading of its commas, unless it is meant for another level."""
    notes: list[Message] = []
    remaining = skip_titles(rows(text, reading), layout.header, notes)
    sample = list(islice(remaining, SAMPLE_ROWS))
    if not sample:
        problem = Message(
            "course.input_only_text" if notes else "course.input_empty",
            level=layout.name,
            layout=layout.describe(),
        )
        raise LineError(1, problem)
    try:
        given, in_shape = read_rows(chain(sample, remaining), layout, reading, notes)
    except LineError as error:
        match = next(_other_shapes(sample, layout, reading), None)
        if match is None:
            raise
        other, _ = match
        detail = Message("course.fault_as_read", level=layout.name, problem=error.cause)
        raise _redirect(sample, layout, other, remedy, detail) from None
    if not in_shape:
        for other, as_other in _other_shapes(sample, layout, reading):
            if _other_is_likelier(as_other, given, sample):
                raise _redirect(sample, layout, other, remedy)
            notes.append(Message("course.also_fits", level=layout.name, other=other.name))
    return given


def read_rows(
    all_rows: Iterator[Row], layout: Layout, reading: CommaReading, notes: list[Message]
) -> tuple[LevelInput, bool]:
    """Return the input that the rows hold, and whether they have this layout's own shape."""
    first_line, first_row = next(all_rows)
    cursor = FieldCursor(chain([(first_line, first_row)], all_rows), reading)
    given = LevelInput({field: cursor.read(field) for field in layout.header}, notes=notes)
    _check_header(given, cursor.line)
    header_is_a_row = len(first_row) == len(layout.header)
    if not layout.row:
        _refuse_extra_field(cursor, layout)
        return given, header_is_a_row

    count = given.whole(COUNT) if layout.tail else None
    if cursor.at_row_end:
        cursor.rows = skip_titles(cursor.rows, layout.row, notes)
    widths = cursor.widths_ahead()[:count]
    width = len(layout.row)
    if cursor.at_row_end:
        # Commas that split `0,5 0,6` into a run of whole numbers are not separators.
        one_a_row = is_one_a_row(widths, width) or (reading.commas_separate and header_is_a_row)
    elif len(widths) > 1 and widths.count(width) == len(widths) and not header_is_a_row:
        # The customers stand one a row, so it is the header that has the wrong width.
        raise wrong_width(first_line, first_row, layout.header)
    else:
        one_a_row = False
    try:
        given.columns = cursor.read_columns(layout.row, one_a_row, count)
        if layout.tail:
            _read_tail(cursor, given, layout.tail, one_a_row)
    except LineError as error:
        if not layout.tail:
            raise
        # The real mistake is often a wrong count in the header.
        problem = Message(
            "course.header_announces", problem=error.problem, count=count, tail=layout.tail.name
        )
        raise LineError(error.line, problem, error.progress, error.decisive) from None
    given.last_line = cursor.line
    return given, header_is_a_row and (one_a_row or not widths)


def _refuse_extra_field(cursor: FieldCursor, layout: Layout) -> None:
    """Raise LineError if anything follows a header that should be the whole input."""
    extra = cursor.peek()
    if extra is not None:
        problem = Message("course.extra_field", found=shown(extra), last=layout.header[-1].name)
        raise LineError(cursor.line, problem, FOUND_WRONG_COUNT)


def _check_header(given: LevelInput, line: int) -> None:
    """Refuse values that are each allowed, but not together."""
    counters = given.whole(SERVERS) + given.whole(SELF_CHECKS)
    if counters > MAX_SERVERS:
        problem = Message("course.too_many_counters", count=counters, limit=MAX_SERVERS)
        raise LineError(line, problem, FOUND_OUT_OF_RANGE)
    if given.header.get(REST_CHANCE) and given.header.get(REST_RATE) == 0:
        raise LineError(line, Message("course.endless_rest"), FOUND_OUT_OF_RANGE)


def _read_tail(
    cursor: FieldCursor, given: LevelInput, tail: InputField, customers_in_rows: bool
) -> None:
    """Check that every customer was found, and add the list that follows them to ``given``."""
    found = len(given.columns[ARRIVAL])
    if found < given.whole(COUNT):
        problem = Message("course.customer_missing", number=found + 1)
        raise LineError(cursor.line, problem, FOUND_WRONG_COUNT)
    widths = cursor.widths_ahead() if cursor.at_row_end else []
    mostly_single = 2 * widths.count(1) > len(widths)
    # A row of two among rows of one is a customer whom the header did not count.
    has_uncounted_customer = 2 in widths and (1 in widths or ID in given.columns)
    one_a_row = customers_in_rows and (mostly_single or has_uncounted_customer)
    given.columns |= cursor.read_columns((tail,), one_a_row)


def _other_shapes(
    sample: list[Row], layout: Layout, reading: CommaReading
) -> Iterator[tuple[Layout, LevelInput]]:
    """Yield each other layout whose shape the first rows have, with what it reads in them."""
    _, header = sample[0]
    for other in LAYOUTS:
        if other == layout or len(other.header) != len(header):
            continue
        trial_rows = _cut_to_sample(sample) if other.tail else sample
        try:
            as_other, in_shape = read_rows(iter(trial_rows), other, reading, [])
        except InputError:
            continue
        if in_shape and (not other.row or as_other.columns[ARRIVAL]):
            yield other, as_other


def _cut_to_sample(sample: list[Row]) -> list[Row]:
    """Return the first rows of a long file, with the header's count of customers cut to match."""
    line, header = sample[0]
    if len(sample) < SAMPLE_ROWS or not header[-1].isdecimal():
        return sample
    most_customers = SAMPLE_ROWS // 2
    cut_header = [*header[:-1], str(min(int(header[-1]), most_customers))]
    if cut_header == header:
        return sample
    return [(line, cut_header), *sample[1 : most_customers + 1]]


def _other_is_likelier(as_other: LevelInput, as_asked: LevelInput, sample: list[Row]) -> bool:
    """Return whether a file that two layouts can read is more likely meant for the other one.

    One long row, or one field a row, says little by its shape. There the order of the arrivals
    decides, as a file misread gives them in no order, or with rests to spare.
    """
    if len(sample) == 1:
        spare_rests = len(as_asked.columns.get(REST, ())) > as_asked.whole(COUNT)
        return spare_rests or not as_asked.in_time_order()
    if all(len(fields) == 1 for _, fields in sample):
        return as_other.in_time_order()
    return True


def _redirect(
    sample: list[Row], layout: Layout, other: Layout, remedy: Remedy, detail: Message | None = None
) -> LineError:
    """Return the error for a file that has another level's shape, with the way to run it."""
    advice = remedy(other.choice)
    if other.level == layout.level and layout.self_checks:
        advice = Message("course.without_option", advice=advice, option=Option("--self-checks"))
    problem = Message(
        "course.other_level",
        other=other.name,
        layout=other.describe(),
        level=layout.name,
        advice=advice,
        detail=detail,
    )
    first_line, _ = sample[0]
    return LineError(first_line, problem, decisive=True)
