"""Reading a level's input, and noticing when it is meant for another level."""

from collections.abc import Iterator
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
from simulator.text.fields import InputField
from simulator.text.records import SAMPLE_ROWS, FieldCursor, is_one_a_row, wrong_width
from simulator.text.rows import CommaReading, LineError, Row, clean_text, read_one_way, rows, shown
from simulator.text.titles import skip_titles

MODULE = "python -m levels.level"


def read_level(data: bytes, layout: Layout, remedy: str = f"run `{MODULE}{{}}`") -> LevelInput:
    """Read a file, or raise InputError with the line, the field and the remedy.

    ``remedy`` says how the command in hand picks another level, which takes the place of {}.
    """
    text = clean_text(data)
    return read_one_way(text, lambda reading: _read_or_redirect(text, layout, reading, remedy))


def _read_or_redirect(text: str, layout: Layout, reading: CommaReading, remedy: str) -> LevelInput:
    notes: list[str] = []
    remaining = skip_titles(rows(text, reading), layout.header, notes)
    sample = list(islice(remaining, SAMPLE_ROWS))
    if not sample:
        found = "has only text, and is empty of numbers" if notes else "is empty"
        raise LineError(1, f"the input {found}; {layout.name} expects: {layout.describe()}")
    try:
        given, in_shape = read_rows(chain(sample, remaining), layout, reading, notes)
    except LineError as error:
        for other, _ in _other_shapes(sample, layout, reading):
            raise _redirect(
                sample, layout, other, remedy, f" Read as {layout.name}, {error}"
            ) from None
        raise
    if not in_shape:
        for other, theirs in _other_shapes(sample, layout, reading):
            if _likelier(theirs, given, sample):
                raise _redirect(sample, layout, other, remedy)
            notes.append(f"read as {layout.name}, though the input also fits {other.name}")
    return given


def read_rows(
    all_rows: Iterator[Row], layout: Layout, reading: CommaReading, notes: list[str]
) -> tuple[LevelInput, bool]:
    """The input, and whether it has the layout's own shape: a header row, a row a customer."""
    first_line, first = next(all_rows)
    cursor = FieldCursor(chain([(first_line, first)], all_rows), reading)
    given = LevelInput({field: cursor.read(field) for field in layout.header}, notes=notes)
    _check_header(given, cursor.line)
    in_shape = len(first) == len(layout.header)
    if not layout.row:
        if (extra := cursor.peek()) is not None:
            last = layout.header[-1].name
            problem = f"found an extra field {shown(extra)} after the {last}, expected no more"
            raise LineError(cursor.line, problem, progress=1)
        return given, in_shape

    count = given.whole(COUNT) if layout.tail else None
    if cursor.at_row_end:
        cursor.rows = skip_titles(cursor.rows, layout.row, notes)
    widths, width = cursor.widths_ahead()[:count], len(layout.row)
    if cursor.at_row_end:
        # Commas that split `0,5 0,6` into a run of whole numbers are not separators.
        one_a_row = is_one_a_row(widths, width) or (reading.commas_separate and in_shape)
    elif len(widths) > 1 and widths.count(width) == len(widths) and not in_shape:
        raise wrong_width(first_line, first, layout.header)
    else:
        one_a_row = False
    try:
        given.columns = cursor.read_columns(layout.row, one_a_row, count)
        if layout.tail:
            _read_tail(cursor, given, layout.tail, one_a_row)
    except LineError as error:
        if layout.tail:
            announced = f"{count} customers, then {layout.tail.name}s"
            error.args = (f"{error} (the header announces {announced})",)
        raise
    given.last_line = cursor.line
    return given, in_shape and (one_a_row or not widths)


def _check_header(given: LevelInput, line: int) -> None:
    if (counters := given.whole(SERVERS) + given.whole(SELF_CHECKS)) > MAX_SERVERS:
        problem = f"servers and self-checks: found {counters} in all, over the limit of "
        raise LineError(line, f"{problem}{MAX_SERVERS:,}", progress=2)
    if given.header.get(REST_CHANCE) and given.header.get(REST_RATE) == 0:
        raise LineError(
            line,
            "rest rate: found 0, so a rest would never end; expected a rate above 0, or a rest "
            "probability of 0",
            progress=2,
        )


def _read_tail(
    cursor: FieldCursor, given: LevelInput, tail: InputField, customers_in_rows: bool
) -> None:
    if (found := len(given.columns[ARRIVAL])) < given.whole(COUNT):
        problem = f"arrival time: found the end of the input, expected customer {found + 1}"
        raise LineError(cursor.line, problem, progress=1)
    widths = cursor.widths_ahead() if cursor.at_row_end else []
    # A row of two among rows of one is a customer whom the header did not count.
    singles, uncounted = widths.count(1), 2 in widths and (1 in widths or ID in given.columns)
    in_rows = customers_in_rows and (2 * singles > len(widths) or uncounted)
    given.columns |= cursor.read_columns((tail,), in_rows)


def _other_shapes(
    sample: list[Row], layout: Layout, reading: CommaReading
) -> Iterator[tuple[Layout, LevelInput]]:
    """The other layouts whose own shape the first rows have."""
    line, header = sample[0]
    for other in LAYOUTS:
        if other == layout or len(other.header) != len(header):
            continue
        head = header
        if other.tail and len(sample) == SAMPLE_ROWS and header[-1].isdecimal():
            head = [*header[:-1], str(min(int(header[-1]), SAMPLE_ROWS // 2))]
        end = SAMPLE_ROWS if head == header else SAMPLE_ROWS // 2 + 1
        try:
            theirs, in_shape = read_rows(iter([(line, head), *sample[1:end]]), other, reading, [])
        except InputError:
            continue
        if in_shape and (not other.row or theirs.columns[ARRIVAL]):
            yield other, theirs


def _likelier(theirs: LevelInput, ours: LevelInput, sample: list[Row]) -> bool:
    """Whether a file that both layouts can read is more likely meant for the other one.

    One long row, or one field a row, says little by its shape. There the order of the arrivals
    decides, as a file misread gives them in no order, or with rests to spare.
    """
    if len(sample) == 1:
        spare_rests = len(ours.columns.get(REST, ())) > ours.whole(COUNT)
        return spare_rests or not ours.in_time_order()
    if all(len(fields) == 1 for _, fields in sample):
        return theirs.in_time_order()
    return True


def _redirect(
    sample: list[Row], layout: Layout, other: Layout, remedy: str, detail: str = ""
) -> LineError:
    remedy = remedy.format(other.choice)
    if other.level == layout.level and layout.self_checks:
        remedy += ", without --self-checks"
    return LineError(
        sample[0][0],
        f"this input has the shape of {other.name} ({other.describe()}), not of {layout.name}; "
        f"{remedy}.{detail}",
        decisive=True,
    )
