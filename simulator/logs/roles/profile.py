"""A column's values in a sample of the rows, from which its role is judged.

The sample is the whole of a small table, and otherwise a few blocks of rows from all through it.
Every column has the same rows, so their values can be compared row by row.
"""

from functools import cached_property
from typing import Any

import numpy as np

from simulator.jit.arrays import Floats
from simulator.logs.column import Column
from simulator.logs.headers import rank_as, says_length, says_share, suggests, unit_in
from simulator.logs.table import LogTable
from simulator.logs.values.cells import are_flags, filled, word_of
from simulator.logs.values.days import date_in
from simulator.logs.values.lengths import lengths_in
from simulator.logs.values.numbers import COUNT_ROLES, decimal_mark_of, numbers_in
from simulator.logs.values.times import (
    Times,
    clock_digits,
    epoch_of,
    moments_in,
    scaled,
    seconds_of_digits,
)
from simulator.logs.values.types import type_of
from simulator.text.times import DAY, HOUR, MINUTE, SECONDS_IN

_WHOLE_TABLE = 2000  # Rows. A larger table is sampled.
_BLOCKS = 5
_BLOCK_ROWS = 300

ENOUGH_ROWS = 8  # Fewer values than this are no evidence of a pattern.
_MOSTLY = 0.8
_IN_ORDER = 0.75  # Of the steps between values in no order, only half go one way.


def sample_of(table: LogTable) -> list[range]:
    """Return the ranges of the rows that make up a table's sample."""
    count = len(table.lines)
    if count <= _WHOLE_TABLE:
        return [range(count)]
    starts = np.linspace(0, count - _BLOCK_ROWS, _BLOCKS).astype(int).tolist()
    return [range(start, start + _BLOCK_ROWS) for start in starts]


class ColumnProfile:
    """A column, with its type and its sampled values. A value that cannot be read is NaN."""

    def __init__(self, column: Column, table: LogTable) -> None:
        self.column = column
        self.header = column.header
        self.cells = column.cells_in(sample_of(table))
        self.type = type_of(self.cells)
        if self.type == "empty" and len(self.cells) < len(table.lines):
            self.type = type_of(column.sample())
        self.is_beside_clock = False  # Whether another column of times is surely hhmm.
        self._table = table
        self._sample = column.with_cells(self.cells)

    def rank(self, role: str) -> int | None:
        """Return how well the header fits a role, where 0 is best, or None if it does not."""
        return rank_as(role, self.header)

    def suggests(self, *roles: str) -> bool:
        """Return whether the header suggests any of these roles."""
        return suggests(self.header, *roles)

    @cached_property
    def values(self) -> list[Any]:
        """Return the different values among the cells, in order of appearance."""
        return list({word_of(cell): cell for cell in filled(self.cells)}.values())

    @cached_property
    def codes(self) -> Any:
        """Return a number for each row, which is the same where the cells are."""
        return self._sample.labels()[0]

    @cached_property
    def is_flag(self) -> bool:
        """Return whether the values are yes and no, or 1 and 0."""
        return bool(self.values) and are_flags(self.values)

    @cached_property
    def numbers(self) -> Floats:
        """Return the plain numbers."""
        if self.type != "number":
            return np.full(len(self.cells), np.nan)
        mark = decimal_mark_of(self._sample, self._table, is_count=self.suggests(*COUNT_ROLES))
        mark = mark or ("," if "." in str(self.values) else ".")
        return _finite(numbers_in(self._sample, mark))

    @cached_property
    def known(self) -> Floats:
        """Return the plain numbers, without the rows that have none."""
        return self.numbers[~np.isnan(self.numbers)]

    @cached_property
    def is_whole(self) -> bool:
        """Return whether the values are whole numbers."""
        return len(self.known) > 0 and not (self.known % 1).any()

    @cached_property
    def is_share(self) -> bool:
        """Return whether the values are percentages, or fractions of 1."""
        if self.type == "percentage" or (self.type == "number" and says_share(self.header)):
            return True
        are_fractions = len(self.known) > 0 and not self.is_whole and self.known.max() <= 1
        return are_fractions and not says_length(self.column.title)

    @cached_property
    def is_serial(self) -> bool:
        """Return whether the values number the rows, as whole numbers that rise in every row do."""
        if not self.is_whole or len(self.known) < ENOUGH_ROWS:
            return False
        steps = np.diff(self.known)
        return bool((steps > 0).all() or (steps == 1).mean() >= _MOSTLY)

    @property
    def unit(self) -> str | None:
        """Return the unit that the header states."""
        return unit_in(self.column.title)

    @property
    def says_length(self) -> bool:
        """Return whether the cells, or a word in the header, show the values to be lengths."""
        if self.type == "number":
            return says_length(self.column.title)
        return self.may_be_length and self.type != "empty"

    @cached_property
    def lengths(self) -> Floats:
        """Return the values as lengths in seconds.

        Plain numbers without a unit count as seconds.
        """
        if self.type in ("clock", "length"):
            return _finite(lengths_in(self._sample))
        return self.numbers * SECONDS_IN[self.unit or "seconds"]

    @cached_property
    def typical(self) -> float:
        """Return the median of the lengths that are above 0, or 0 if there is none."""
        positive = self.lengths[self.lengths > 0]
        return float(np.median(positive)) if len(positive) else 0.0

    @property
    def may_be_length(self) -> bool:
        """Return whether the values could be lengths of time."""
        return self.type in ("number", "length", "clock", "empty") and not self.is_instant

    @cached_property
    def times(self) -> Times | None:
        """Return the values as times of day, or None if they cannot be such."""
        if self.type in ("clock", "stamp"):
            times = moments_in(self._sample)
            return times._replace(seconds=_finite(times.seconds))
        if self.type != "number" or self.unit not in (None, "hours"):
            return None
        if digits := clock_digits(self.numbers, self.cells, is_expected=self.is_beside_clock):
            return Times.undated(seconds_of_digits(self.numbers, digits))
        found = epoch_of(self.known, None)
        return scaled(self.numbers, found[0], found[1]) if found else None

    @cached_property
    def is_instant(self) -> bool:
        """Return whether the values are surely moments, rather than lengths.

        A clock such as 4:30 may be either. Moments mostly go in order from row to row.
        """
        if self.type == "stamp":
            return True
        if self.times is None:
            return False
        if self.is_serial and np.median(np.diff(self.known)) == 1:  # These only number the rows.
            return False
        seconds = self.times.seconds[self.times.seconds > 0]
        if self.type == "clock" and len(seconds):
            if np.median(seconds) < HOUR:
                return False
            lengths = self.lengths[self.lengths > 0]
            if 2 * len(lengths) < len(seconds) or np.median(lengths) >= 5 * HOUR:
                return True
            if 2 <= len(seconds) < ENOUGH_ROWS and seconds.min() >= 6 * HOUR:
                return bool((np.diff(seconds) >= 0).mean() >= 0.6)
        return is_in_order(seconds) and len(seconds) >= ENOUGH_ROWS

    @cached_property
    def interval_starts(self) -> Floats | None:
        """Return the values as the times of day at which intervals begin, if they can be such."""
        if self.type in ("clock", "stamp", "length"):
            seconds = _finite(moments_in(self._sample, are_intervals=True).seconds)
            return seconds if np.isfinite(seconds).mean() > 0.5 else None
        if not len(self.known):
            return None
        if self.known.max() <= 24 and not (self.known * 4 % 1).any():
            return self.numbers * HOUR
        if digits := clock_digits(self.numbers, self.cells, is_expected=True):
            return seconds_of_digits(self.numbers, digits)
        return None if self.times is None else self.times.seconds

    @cached_property
    def has_equal_steps(self) -> bool:
        """Return whether the times lie one and the same step apart, as those of intervals do."""
        if self.interval_starts is None:
            return False
        seconds = self.interval_starts[~np.isnan(self.interval_starts)]
        steps = np.abs(np.diff(seconds))
        steps = steps[steps > 0]
        if not len(steps) or steps.min() < MINUTE or (steps % steps.min()).any():
            return False
        step = steps.min()
        if (steps == step).mean() >= (_MOSTLY if step < 5 * MINUTE else 0.4):
            return True
        # The rows may be in no order. Then the times of day are few, and each comes many times.
        distinct = np.unique(seconds % DAY)
        is_dense = len(distinct) > 2 and (np.diff(distinct) == step).mean() >= _MOSTLY
        return bool(step >= 15 * MINUTE and is_dense and self.type != "number")

    @cached_property
    def days(self) -> Any:
        """Return each row's date as an ordinal, or 0. A date that is in doubt has the day first."""
        return self._sample.mapped(lambda cell: date_in(cell)[0] or date_in(cell)[1], np.int32)

    @cached_property
    def has_dates(self) -> bool:
        """Return whether the values are dates, which may be written as 20240301."""
        if self.type == "number":
            return self.is_whole and bool(
                self.known.min() > 1e7 and all(map(any, map(date_in, self.values)))
            )
        return self.type == "date"


def is_in_order(values: Floats) -> bool:
    """Return whether values mostly rise from one to the next, or mostly fall."""
    steps = np.diff(values)
    steps = steps[steps != 0]
    return len(steps) > 0 and max((steps > 0).mean(), (steps < 0).mean()) >= _IN_ORDER


def _finite(values: Floats) -> Floats:
    return np.where(np.isfinite(values), values, np.nan)
