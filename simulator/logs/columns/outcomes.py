"""Telling those who gave up from those who were served."""

import numpy as np

from simulator.errors import InputError
from simulator.jit.arrays import Floats
from simulator.logs.columns.column_types import NO, YES, is_bits, is_missing, word_of
from simulator.logs.columns.headers import rank_as
from simulator.logs.files.table import LogTable
from simulator.logs.options import Options
from simulator.logs.row_outcomes import (
    GAVE_UP,
    SERVED,
    UNCLEAR,
    Fates,
    fate_of_word,
    zeros_are_rounding,
)
from simulator.logs.values.times import Times
from simulator.messages.message import Message, Option
from simulator.text.rows import shown
from simulator.text.times import DAY, HOUR, MINUTE

_NEAR_MIDNIGHT = 2 * HOUR
_LONG_BEFORE_DAYS = 3650


def blank_placeholders(times: dict[str, Times], by_the_clock: bool) -> None:
    """Exports write 0:00:00, or a date in 1970, for what never happened."""
    first, *later = times.values()
    zeros = [(one.seconds == 0) & ~one.days.any(axis=0) for one in later]
    both = np.logical_and.reduce(zeros) & (len(later) > 1) & by_the_clock
    before = first
    for one, zero in zip(later, zeros, strict=True):
        could_be = (before.seconds == 0) | (by_the_clock & (before.seconds > DAY - _NEAR_MIDNIGHT))
        days, since = one.days.max(axis=0), first.days.max(axis=0)
        ancient = (days > 0) & (days < since - _LONG_BEFORE_DAYS)
        one.seconds[(zero & ~could_be) | (both & (first.seconds != 0)) | ancient] = np.nan
        before = one


def fates_of(table: LogTable, options: Options, service: Floats, start: Floats) -> Fates:
    """``start`` is NaN in the rows that show no start of service."""
    began = ~np.isnan(start)
    rounding = zeros_are_rounding(service, 1 if (start[began] % MINUTE).any() else MINUTE)
    none = np.isnan(service) | ((service == 0) & (not rounding))
    fates = np.where(none, np.where(began & np.isnan(service), UNCLEAR, GAVE_UP), SERVED)
    if "outcome" in table:
        said = _said(table, options)
        fates = np.where(
            said == GAVE_UP, GAVE_UP, np.where((said == SERVED) & none, UNCLEAR, fates)
        )
    return fates.astype(np.int8)


def _said(table: LogTable, options: Options) -> Fates:
    """UNCLEAR where the word is not one that we know."""
    column = table.columns["outcome"]
    codes, cells = column.labels()
    words, wanted = list(map(word_of, cells)), set(map(word_of, options.gave_up))
    listed = ", ".join(shown(str(cell)) for cell in cells[:12])
    if absent := wanted - set(words):
        raise InputError(
            Message(
                "logs.no_such_outcome",
                gave_up=Option("--gave-up"),
                header=shown(column.header),
                word=shown(min(absent)),
                words=listed,
            )
        )
    gone = rank_as("gone", column.header) is not None
    is_flag = is_bits(cells) and (gone or rank_as("outcome", column.header) == 1)

    def fate(word: str) -> int | None:
        if wanted:
            return GAVE_UP if word in wanted else fate_of_word(word) or SERVED
        if is_flag and word in YES | NO:
            return GAVE_UP if (word in YES) == gone else SERVED
        return fate_of_word(word)

    fates = list(map(fate, words))
    unknown = [
        shown(str(c))
        for c, one in zip(cells, fates, strict=True)
        if one is None and not is_missing(c)
    ]
    if unknown and GAVE_UP not in fates and "outcome" in options.named:
        raise InputError(
            Message(
                "logs.unclear_outcomes",
                header=shown(column.header),
                words=listed,
                gave_up=Option("--gave-up"),
            )
        )
    if unknown:
        table.notes.append(
            Message(
                "logs.unknown_outcomes",
                header=shown(column.header),
                words=unknown[:8],
                gave_up=Option("--gave-up"),
            )
        )
    return np.array([UNCLEAR if one is None else one for one in fates], np.int8)[codes]
