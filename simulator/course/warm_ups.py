"""Recognising the inputs of the course's warm-up labs, which Waitline does not cover.

Fields may stand on any rows, so a stage can often read such an input, with every field in the
wrong place, and print a log that looks right. Only the shape of the rows tells the two apart.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from simulator.course.layouts import ARRIVAL, COUNT, ID, Layout
from simulator.messages.message import Message
from simulator.text.records import SAMPLE_ROWS, wrong_width
from simulator.text.rows import Row

_LONGEST_HEADER = 2  # That of a warm-up lab is `k`, `k q` or `k N`.


def warm_up_form(sample: Sequence[Row], layout: Layout) -> Message | None:
    """Return the form of this edition's warm-up lab, if the first rows of a file have it.

    ``layout`` is that of any stage of the edition.
    """
    header, body = _split(sample)
    widths = {len(fields) for _, fields in body}
    if not layout.row and len(header) == 1 and widths == {1}:
        return Message("course.warm_up_arrivals")
    if layout.row == (ARRIVAL,) and header and widths == {2}:
        return Message("course.warm_up_services")
    return None


def counts_its_rows(sample: Sequence[Row]) -> bool:
    """Return whether a file is `k N` and then N rows, as in the warm-ups of 2024 and 2025."""
    header, body = _split(sample)
    if len(header) != _LONGEST_HEADER or not body:
        return False
    if len(sample) == SAMPLE_ROWS:  # The file may go on.
        return int(header[-1]) >= len(body)
    return int(header[-1]) == len(body)


def has_rows_with_ids(sample: Sequence[Row]) -> bool:
    """Return whether a file is `k N` and then N rows that each begin with a customer's id."""
    _, body = _split(sample)
    if not counts_its_rows(sample) or {len(fields) for _, fields in body} not in ({2}, {3}):
        return False
    ids = [fields[0] for _, fields in body]
    return all(map(str.isdecimal, ids)) and len(set(ids)) == len(ids)


def refuse_warm_up_rows(sample: Sequence[Row], layout: Layout) -> None:
    """Raise LineError for a warm-up lab's rows, whose fields this layout would misplace."""
    if not layout.row or len(sample) == 1:
        return
    _refuse_short_header(sample, layout)
    _refuse_pairs_read_as_arrivals(sample, layout)
    _refuse_rows_of_another_width(sample, layout)


def _refuse_short_header(sample: Sequence[Row], layout: Layout) -> None:
    """Refuse a first row that is too short, if the header would then end in the middle of a row."""
    widths = [len(fields) for _, fields in sample]
    header_width = len(layout.header)
    header_ends_with_a_row = header_width in accumulate(widths)
    if widths[0] < header_width and not header_ends_with_a_row:
        raise wrong_width(*sample[0], layout.header)


def _refuse_pairs_read_as_arrivals(sample: Sequence[Row], layout: Layout) -> None:
    """Refuse rows that are mostly pairs, where a customer has nothing but an arrival time."""
    _, first_row = sample[0]
    pairs = [(line, fields) for line, fields in sample[1:] if len(fields) == 2]
    mostly_pairs = 2 * len(pairs) >= len(sample)
    if layout.row == (ARRIVAL,) and len(first_row) == len(layout.header) and mostly_pairs:
        raise wrong_width(*pairs[0], layout.row)


def _refuse_rows_of_another_width(sample: Sequence[Row], layout: Layout) -> None:
    """Refuse a file in a warm-up lab's form, if its rows are not as wide as this layout's."""
    _, body = _split(sample)
    if ID in layout.row or not (has_rows_with_ids(sample) or warm_up_form(sample, layout)):
        return
    if len(body[0][1]) != len(layout.row) and not _are_wrapped_customers(body, layout):
        raise wrong_width(*body[0], layout.row)


def _split(sample: Sequence[Row]) -> tuple[list[str], Sequence[Row]]:
    """Return the fields of a warm-up lab's header, on one row or two, and the rows after it.

    The header is empty if the file does not begin with one or two whole numbers.
    """
    widths = [len(fields) for _, fields in sample]
    is_on_two_rows = widths[:2] == [1, 1] and len(widths) > 2 and widths[2] > 1
    count = 2 if is_on_two_rows else 1
    header = [text for _, fields in sample[:count] for text in fields]
    if len(header) > _LONGEST_HEADER or not all(map(str.isdecimal, header)):
        return [], sample
    return header, sample[count:]


def _are_wrapped_customers(body: Sequence[Row], layout: Layout) -> bool:
    """Return whether the rows may be this layout's own fields, wrapped at another width.

    They may be if the arrivals are then in order. With a count, they hold too many fields.
    """
    if COUNT in layout.header:
        return False
    try:
        times = [float(text.replace(",", ".")) for _, fields in body for text in fields]
    except ValueError:
        return True  # The reader will name the field at fault.
    return all(earlier <= later for earlier, later in pairwise(times[:: len(layout.row)]))
