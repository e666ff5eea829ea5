"""What became of a row's customer: served, gave up, or unclear."""

import re

import numpy as np
from numpy.typing import NDArray

from simulator.errors import InputError
from simulator.jit.arrays import Floats
from simulator.logs.column import Column
from simulator.logs.headers import rank_as, suggests
from simulator.logs.options import Options
from simulator.logs.table import LogTable
from simulator.logs.values.cells import NO, YES, are_flags, is_missing, word_of
from simulator.logs.values.times import Times
from simulator.messages.message import Message, Option
from simulator.text.rows import shown
from simulator.text.times import DAY, HOUR, MINUTE

# An unclear visit was demand, but the log does not say how long it took.
SERVED, GAVE_UP, UNCLEAR = range(3)

RowOutcomes = NDArray[np.int8]

_NEAR_MIDNIGHT = 2 * HOUR
_LONG_BEFORE_DAYS = 3650
_MOST_LISTED = 12

_GAVE_UP = re.compile(
    r"abb?an[d.]|^aban$|\bhang|\bhung|lwbs|left (without|before|unserved|queue)|^left$|reneg|"
    r"gave ?up|dropped|missed|^un(answered|served)|^no(t)?[ _-]?(answer|served|seen)|"
    r"walk(ed)?.?(out|away)|^busy$|voice ?mail|congestion|^lost|balk|batal|aufgelegt|放棄"
).search
_SERVED = re.compile(
    r"served|answer|agent|complete|handled|done|resolved|seen|^ok$|success|connected|finished|"
    r"admitted|discharged|selesai|dilayani"
).search
# What turns a word into its opposite, directly before it.
_NEGATION = re.compile(
    r"(\b(un|dis|in|non)-?|\b(not?|non|never|nicht|tidak|belum|sin)[ _-]*)$"
).search


def outcome_of_word(word: str) -> int | None:
    """Return what an outcome says, or None if it is unknown or the opposite of a known word."""
    for outcome, search in (GAVE_UP, _GAVE_UP), (SERVED, _SERVED):
        if found := search(word):
            return None if _NEGATION(word[: found.start()]) else outcome
    return None


def is_opposite_of_served(word: str) -> bool:
    """Return whether a word is one such as `disconnected` or `unsuccessful`."""
    found = _SERVED(word)
    return bool(found and _NEGATION(word[: found.start()]))


def blank_placeholders(times: dict[str, Times], by_the_clock: bool) -> None:
    """Blank the 0:00:00, or the date in 1970, that exports write for what never happened."""
    first, *later = times.values()
    zeros = [(one.seconds == 0) & ~one.days.any(axis=0) for one in later]
    all_are_zero = np.logical_and.reduce(zeros) & (len(later) > 1) & by_the_clock
    before = first
    for one, zero in zip(later, zeros, strict=True):
        could_be = (before.seconds == 0) | (by_the_clock & (before.seconds > DAY - _NEAR_MIDNIGHT))
        days = one.days.max(axis=0)
        is_ancient = (days > 0) & (days < first.days.max(axis=0) - _LONG_BEFORE_DAYS)
        one.seconds[(zero & ~could_be) | (all_are_zero & (first.seconds != 0)) | is_ancient] = (
            np.nan
        )
        before = one


def outcomes_of(table: LogTable, options: Options, service: Floats, start: Floats) -> RowOutcomes:
    """Return each row's outcome. ``start`` is NaN in the rows that show no start of service."""
    began = ~np.isnan(start)
    coarsest = 1 if (start[began] % MINUTE).any() else MINUTE
    has_none = np.isnan(service)
    if not _zeros_are_rounding(service, coarsest):
        has_none |= service == 0
    outcomes = np.where(has_none, np.where(began & np.isnan(service), UNCLEAR, GAVE_UP), SERVED)
    if "outcome" in table:
        said = _said(table, options)
        outcomes = np.where((said == SERVED) & has_none, UNCLEAR, outcomes)
        outcomes = np.where(said == GAVE_UP, GAVE_UP, outcomes)
    return outcomes.astype(np.int8)


def _zeros_are_rounding(services: Floats, coarsest: float) -> bool:
    """Return whether services of 0 are only short ones, in a log that is kept to the minute.

    There are then fewer of them than of services of one minute.
    """
    positive = services[services > 0]
    if not len(positive):
        return True
    step = positive.min()
    spare = 3 if step <= 1 else 0
    return bool(
        step <= coarsest and (services == 0).sum() <= 1.5 * (positive == step).sum() + spare
    )


def outcomes_of_words(column: Column, cells: list[object], gave_up: set[str]) -> list[int | None]:
    """Return what each of a column's different cells says. ``gave_up`` has words that mean so."""
    means_gone = suggests(column.header, "gone")
    is_flag = are_flags(cells) and (means_gone or rank_as("outcome", column.header) == 1)

    def outcome(word: str) -> int | None:
        if gave_up:
            return GAVE_UP if word in gave_up or outcome_of_word(word) == GAVE_UP else SERVED
        if is_flag and word in YES | NO:
            return GAVE_UP if (word in YES) == means_gone else SERVED
        return outcome_of_word(word)

    return [outcome(word_of(cell)) for cell in cells]


def _said(table: LogTable, options: Options) -> RowOutcomes:
    """Return what the outcome's column says of each row, which is UNCLEAR for an unknown word."""
    column = table.columns["outcome"]
    codes, cells = column.labels()
    wanted = set(map(word_of, options.gave_up or table.gave_up))
    listed = [shown(str(cell)) for cell in cells[:_MOST_LISTED]]
    option = Option("--gave-up")
    if absent := wanted - set(map(word_of, cells)):
        word = shown(min(absent))
        raise InputError(
            Message(
                "reading.no_such_outcome",
                gave_up=option,
                header=column.name,
                word=word,
                words=listed,
            )
        )
    outcomes = outcomes_of_words(column, cells, wanted)
    pairs = zip(cells, outcomes, strict=True)
    unknown = [
        shown(str(cell)) for cell, outcome in pairs if outcome is None and not is_missing(cell)
    ]
    if unknown and GAVE_UP not in outcomes and "outcome" in options.named:
        raise InputError(
            Message("reading.unclear_outcomes", header=column.name, words=listed, gave_up=option)
        )
    if unknown:
        table.notes.append(
            Message(
                "reading.unknown_outcomes", header=column.name, words=unknown[:8], gave_up=option
            )
        )
    return np.array([UNCLEAR if one is None else one for one in outcomes], np.int8)[codes]
