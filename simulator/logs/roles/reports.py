"""Deciding whether the rows are intervals, and which columns count the customers in them.

The strongest evidence is a sum: those offered are those answered and those abandoned. A header is
the next. A column with neither is taken for the count only if it is the one column that could be,
and varies as counts do.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from simulator.logs.headers import is_identifier
from simulator.logs.options import give_value
from simulator.logs.roles.calendar import find_date, find_day_numbers, find_interval
from simulator.logs.roles.choice import HEADER, NAMED, Evidence, RoleChoice
from simulator.logs.roles.profile import ENOUGH_ROWS, ColumnProfile
from simulator.logs.roles.relations import (
    ColumnSum,
    dispersion,
    growth_with,
    is_within,
    persistence,
    sums_among,
)
from simulator.logs.table import Unclear
from simulator.logs.values.numbers import COUNT_ROLES
from simulator.messages.message import Message, Option
from simulator.text.times import MINUTE

_FEWEST_TO_JUDGE = 16  # Rows, for a column to be taken as counts by how it varies.
_CHANCE_DISPERSION = (0.4, 4.0)
_MOST_ABANDONED = 0.35  # Of those offered. A larger part of a sum is more likely another queue.
_MOST_QUEUES = 50
_PERSISTENT = 0.4  # The correlation between neighbouring counts that a daily peak gives.
_LARGEST_COUNT = 1e6  # Larger numbers are telephone numbers and the like.

_STEPS = Evidence(Message("reading.by_steps"))
_SUM = Evidence(Message("reading.by_sum_of_counts"))
_ONLY_COUNT = Evidence(Message("reading.by_variation"), sure=False)
_BELOW_OFFERED = Evidence(Message("reading.by_offered"), sure=False)
_ABOVE_ANSWERED = Evidence(Message("reading.by_answered"), sure=False)


def choose_report(choice: RoleChoice) -> bool:
    """Choose the interval, the day and the counts, and return True, if the rows are intervals."""
    given = choice.given
    is_told = bool(given & {"count", "answered"})
    has_count = bool(choice.suggested("count", bool) or choice.suggested("answered", bool))
    of_visits = {"gaps", "end", "outcome"}
    if "abandoned" not in given and not has_count:
        of_visits.add("wait")
    if not is_told and (given & of_visits or "count" in choice.options.named):
        return False
    named = next((choice[role] for role in ("arrival", "start") if role in given), None)
    label = named or find_interval(choice)
    if is_told:
        label = label or next(iter(choice.free(["clock", "stamp"])), None)
    elif not _may_be_report(choice, label):
        return False

    before = dict(choice.chosen)
    if label:
        choice.chosen.pop("start", None)
        is_named = label.suggests("interval", "arrival", "start", "moment")
        choice.take("arrival", label, NAMED if named else HEADER if is_named else _STEPS)
    find_date(choice)
    if label and label.interval_starts is not None:
        find_day_numbers(choice, label.interval_starts)
    choice.is_report = _choose_counts(choice, label, is_told)
    if not choice.is_report:
        choice.chosen = before
    return choice.is_report


def _may_be_report(choice: RoleChoice, label: ColumnProfile | None) -> bool:
    """Return whether the times are those of intervals, or there are only days."""
    if label:
        return label.has_equal_steps or (label.type == "number" and label.rank("interval") == 0)
    times = [one for one in choice.free() if one.type == "stamp" or one.is_instant]
    for words in ("arrival", "gaps", "start", "moment"):
        times += choice.suggested(words, lambda one: one.type in ("clock", "number"))
    days = [one for one in choice.profiles if one.has_dates or one.suggests("date")]
    return not times and (bool(days) or "date" in choice)


def groups_of(choice: RoleChoice) -> Any:
    """Return a number for each sampled row, which is the same for the rows of one queue."""
    names = [p for p in choice.profiles if p.type == "words" or p.suggests("desk")]
    codes = [
        p.codes
        for p in names
        if p is not choice.chosen.get("date") and len(p.values) <= _MOST_QUEUES
    ]
    if not codes:
        return np.zeros(len(choice.profiles[0].cells), np.int64)
    return np.unique(np.stack(codes), axis=1, return_inverse=True)[1].ravel()


def _choose_counts(choice: RoleChoice, label: ColumnProfile | None, is_told: bool) -> bool:
    """Choose the counts, or ask. Return False if the rows look more like visits."""
    groups = groups_of(choice)
    numbers = [one for one in choice.free(["number"]) if not one.is_share]
    counted = [choice[role] for role in COUNT_ROLES if role in choice]
    sums = _sums_of_counts(counted + numbers, groups)
    if choice.is_open("count"):
        _count_by_sum_or_header(
            choice, sums, numbers, may_be_visits=not is_told and _says_visit(label)
        )
    for one in sums:
        if one.whole is choice.chosen.get("count") and _is_of_outcomes(one):
            _take_parts(choice, one)
            break
    choice.by_header("answered", numbers.__contains__, ask=False)
    choice.by_header("abandoned", partial(_may_be_abandoned, choice), ask=False)
    if "count" not in choice and "answered" in choice:
        _count_from_answered(choice, groups)
    if "count" not in choice and "answered" in choice:
        choice.rename("answered", "count")
        choice.table.counts_answered = True
    elif "count" in choice and choice["count"].suggests("answered") and "answered" not in choice:
        choice.table.counts_answered = True
    if "count" not in choice and not _count_by_variation(choice, label, groups):
        return False
    _look_for_parts(choice, groups)
    return True


def _count_by_sum_or_header(
    choice: RoleChoice, sums: list[ColumnSum], numbers: list[ColumnProfile], may_be_visits: bool
) -> None:
    """Take the whole of a sum of outcomes for the count, or else the column that a header names."""
    named = choice.suggested("count", numbers.__contains__)
    known = {*named, *choice.chosen.values()}
    with_known = [one for one in sums if {one.whole, one.parts[0]} & known]
    if not named and not with_known and len({one.whole for one in sums}) == 1:
        with_known = sums
    for found in with_known[:1]:
        if found.whole in numbers and (found.whole in named or not named or _is_of_outcomes(found)):
            choice.take("count", found.whole, _SUM)
            return
    if named and may_be_visits and not _varies_as_counts(named[0], groups_of(choice)):
        raise _intervals_or_visits(choice, named)
    actual = [one for one in named if "forecast" not in one.header.lower()]
    if len(actual) == 1 and len(named) > 1:
        raise choice.question("count", sorted(named, key=lambda one: one not in actual))
    choice.by_header("count", numbers.__contains__)


def _may_be_abandoned(choice: RoleChoice, profile: ColumnProfile) -> bool:
    """Return whether a column could count those who gave up, who are no more than those offered."""
    if profile.type != "number" or profile.is_share:
        return profile.type == "empty"
    if "count" not in choice or choice["count"].suggests("answered"):
        return True
    return bool(np.nansum(profile.numbers) <= np.nansum(choice["count"].numbers))


def _look_for_parts(choice: RoleChoice, groups: Any) -> None:
    """Look among the unexplained columns for those answered, and for those who gave up."""
    count = choice["count"].numbers
    shares = {
        one: float(np.nansum(one.numbers) / np.nansum(count))
        for one in choice.unexplained(["number"])
        if one.is_whole
        and not one.says_length
        and is_within(one.numbers, count + 2)
        and np.nansum(count)
    }
    most = [one for one, share in shares.items() if 1 - _MOST_ABANDONED <= share < 1]
    most = [one for one in most if growth_with(one.numbers, count, groups) == "total"]
    if len(most) == 1 and choice.is_open("answered") and not choice.table.counts_answered:
        choice.take("answered", most[0], _BELOW_OFFERED)
    few = [one for one, share in shares.items() if 0 < share <= _MOST_ABANDONED]
    few = [one for one in few if dispersion(one.numbers, groups) >= _CHANCE_DISPERSION[0]]
    few.sort(key=lambda one: one.known.min())
    if few and choice.is_open("abandoned"):
        if choice.table.counts_answered:  # Then the arrivals themselves depend on it.
            raise choice.question("abandoned", few, may_be_none=True)
        choice.maybe_abandoned = few
        naming = choice.table.naming("--abandoned", few[0].column)
        choice.notes.append(
            Message("reading.maybe_abandoned", header=few[0].column.name, remedy=naming)
        )


def _sums_of_counts(profiles: Sequence[ColumnProfile], groups: Any) -> list[ColumnSum]:
    """Return the sums that are of customers, and not of the parts of a handle time."""
    whole = [p for p in profiles if p.is_whole and not p.is_serial and not _is_surely_length(p)]

    def is_of_counts(found: ColumnSum) -> bool:
        columns = found.whole, *found.parts
        if any(one.suggests(*COUNT_ROLES) for one in columns):
            return True
        if any(one.says_length or one.suggests("service", "wrap_up", "hold") for one in columns):
            return False
        # Few give up, and at quiet times nobody does. A wrap-up is never so small.
        rest = np.nan_to_num(found.parts[-1].numbers)
        low, high = _CHANCE_DISPERSION
        return bool(rest.min() <= 2 and low <= dispersion(rest, groups) <= high * 2)

    return list(filter(is_of_counts, sums_among(whole, are_counts=True)))


def _is_surely_length(profile: ColumnProfile) -> bool:
    return bool(profile.unit) and not profile.suggests(*COUNT_ROLES)


def _is_of_outcomes(found: ColumnSum) -> bool:
    """Return whether a sum's parts are the answered and the abandoned, rather than two queues."""
    if found.parts[0].suggests("answered") or any(p.suggests("abandoned") for p in found.parts):
        return True
    share = float(np.nansum(found.parts[1].numbers) / np.nansum(found.whole.numbers))
    is_spoken_for = any(part.suggests("count", "other", "desk") for part in found.parts)
    return len(found.parts) == 2 and share <= _MOST_ABANDONED and not is_spoken_for


def _take_parts(choice: RoleChoice, found: ColumnSum) -> None:
    """Take the parts of a sum for the answered and the abandoned."""
    parts = sorted(
        found.parts, key=lambda one: (not one.suggests("answered"), one.suggests("abandoned"))
    )
    abandoned = parts[-1] if len(parts) == 2 or parts[-1].suggests("abandoned") else None
    evidence = _SUM
    if not any(part.suggests("answered", "abandoned") for part in parts):
        if found.whole.suggests("count"):
            # We know the language, and yet not these words, so they may well name two queues.
            choice.has_sum_of_counts = True
            choice.set_aside(parts[0])
            return
        evidence = _SUM._replace(sure=False)
    choice.confirm("count", _SUM)
    choice.has_sum_of_counts = True
    for role, part in ("answered", parts[0]), ("abandoned", abandoned):
        if part and choice.is_open(role) and part in choice.free():
            choice.take(role, part, evidence)
    choice.set_aside(*parts)


def _count_from_answered(choice: RoleChoice, groups: Any) -> None:
    """Look for those offered beside those answered: a count that is always a little larger."""
    answered = choice["answered"].numbers
    larger = [
        one
        for one in choice.unexplained(["number"])
        if one.is_whole
        and is_within(answered, one.numbers)
        and is_within(one.numbers, 2 * answered + 5)
        if growth_with(one.numbers, answered, groups) == "total"
    ]
    if choice.is_open("count") and len(larger) == 1:
        choice.take("count", larger[0], _ABOVE_ANSWERED)
    elif choice.is_open("count") and larger:
        raise choice.question("count", larger)


def _says_visit(label: ColumnProfile | None) -> bool:
    """Return whether the header of the times says that they are arrivals."""
    return bool(label and label.suggests("arrival") and not label.suggests("interval"))


def _varies_as_counts(profile: ColumnProfile, groups: Any) -> bool:
    """Return whether whole numbers vary as chance arrivals do, or rise and fall through the day."""
    if not profile.is_whole or len(profile.known) < _FEWEST_TO_JUDGE:
        return False
    low, high = _CHANCE_DISPERSION
    in_queues = profile.numbers[np.argsort(groups, kind="stable")]
    spread = dispersion(profile.numbers, groups)
    return low <= spread <= high or (spread > high and persistence(in_queues) >= _PERSISTENT)


def _count_by_variation(choice: RoleChoice, label: ColumnProfile | None, groups: Any) -> bool:
    """Take the one column that could be the count, or ask. Return False if the rows are visits."""
    candidates = [one for one in choice.unexplained(["number"]) if _may_count(one)]
    if choice.suggested("count", lambda one: one.type == "formula"):
        raise choice.question("count", [])
    # A few visits may come equal steps apart by chance, but hardly on the quarter-hour each time.
    is_few = len(choice.profiles[0].cells) < ENOUGH_ROWS and not _are_quarter_hours(label)
    says_interval = label is None or label.suggests("interval")
    candidates = [one for one in candidates if says_interval or not one.says_length]
    if not candidates or (not says_interval and (is_few or _says_visit(label))):
        return False

    def doubt(profile: ColumnProfile) -> tuple[bool, bool, bool, float]:
        has_no_peaks = persistence(profile.numbers) < _PERSISTENT / 2
        return (
            profile.says_length,
            not _varies_as_counts(profile, groups),
            has_no_peaks,
            -profile.typical,
        )

    candidates.sort(key=doubt)
    varied = [one for one in candidates if len(one.values) > 1 and not one.says_length]
    if len(varied) == 1 and _varies_as_counts(varied[0], groups) and "abandoned" not in choice:
        choice.take("count", varied[0], _ONLY_COUNT)
        return True
    raise _intervals_or_visits(choice, candidates)


def _are_quarter_hours(label: ColumnProfile | None) -> bool:
    if label is None or label.interval_starts is None:
        return False
    steps = np.diff(label.interval_starts)
    return len(steps) >= 2 and len(set(steps.tolist())) == 1 and steps[0] % (15 * MINUTE) == 0


def _may_count(profile: ColumnProfile) -> bool:
    is_label = (
        profile.is_serial or is_identifier(profile.header) or profile.typical > _LARGEST_COUNT
    )
    return not is_label and not profile.unit


def _intervals_or_visits(choice: RoleChoice, candidates: Sequence[ColumnProfile]) -> Unclear:
    return Unclear(
        Message(
            "reading.maybe_intervals",
            columns=[one.column.name for one in candidates[:8]],
            likely=choice.table.naming("--count", candidates[0].column),
            answered=Option("--answered"),
            remedy=give_value("--count", "none"),
        )
    )
