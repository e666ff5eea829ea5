"""How the values of columns go together, row by row. These are the evidence for their roles."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any, Literal, NamedTuple

import numpy as np

from simulator.jit.arrays import Floats
from simulator.logs.roles.profile import ENOUGH_ROWS, ColumnProfile
from simulator.logs.values.times import between
from simulator.text.times import DAY, HOUR, SECONDS_IN

NEARLY_ALL = 0.95  # A relation must hold in this share of the rows. Real files have faulty ones.
_FEWEST_FOR_A_SUM = 4
_MOST_COLUMNS_IN_SUMS = 24
_CLEARLY = 4  # Standard errors.


class ColumnSum(NamedTuple):
    """A column that is the sum of others. The largest of its ``parts`` comes first."""

    whole: ColumnProfile
    parts: tuple[ColumnProfile, ...]


def agree(one: Floats, other: Floats, tolerance: float) -> bool:
    """Return whether two series are equal, within a tolerance, in nearly all rows that tell."""
    telling = (one > 0) & ~np.isnan(other)
    if telling.sum() < _FEWEST_FOR_A_SUM:
        return False
    return bool((np.abs(one - other)[telling] <= tolerance).mean() >= NEARLY_ALL)


def rounding_of(profile: ColumnProfile) -> float:
    """Return the step, in seconds, to which a column's lengths seem to be rounded."""
    lengths = profile.lengths[profile.lengths > 0]
    unit = SECONDS_IN[profile.unit or "seconds"] if profile.type == "number" else 1.0
    for step in (unit, unit / 10, unit / 100):
        if np.allclose(lengths / step, (lengths / step).round(), atol=1e-3, rtol=0):
            return step
    return unit / 1000


def sums_among(profiles: Sequence[ColumnProfile], are_counts: bool) -> Iterator[ColumnSum]:
    """Yield each column that is the sum of two or three others. Counts must add up exactly."""
    values = {
        one: np.nan_to_num(one.numbers if are_counts else one.lengths)
        for one in profiles[:_MOST_COLUMNS_IN_SUMS]
    }
    totals = {one: float(own.sum()) for one, own in values.items() if own.any()}
    by_size = sorted(totals, key=totals.__getitem__, reverse=True)
    for place, whole in enumerate(by_size):
        for count in (2, 3):
            found = False
            for parts in combinations(by_size[place + 1 :], count):
                if abs(sum(totals[part] for part in parts) / totals[whole] - 1) > 0.1:
                    continue
                slack = 0 if are_counts else sum(map(rounding_of, (whole, *parts))) / 2 + 1e-6
                own = [values[part] for part in parts]
                is_needed = not agree(values[whole], np.sum(own[:-1], axis=0), slack)
                if is_needed and agree(values[whole], np.sum(own, axis=0), slack):
                    found = True
                    yield ColumnSum(whole, parts)
            if found:
                break


def growth_with(values: Floats, counts: Floats, groups: Any) -> Literal["total", "mean"] | None:
    """Return whether a measure grows with the count, as a total does, or None if that is in doubt.

    It is the slope of one's logarithm on the other's: 1 for a total, and 0 for a mean. Only the
    changes between neighbouring rows of one group are used, since a mean too may be higher at busy
    times of day, or in a busy queue.
    """
    rows = np.flatnonzero((values > 0) & (counts > 0))
    rows = rows[np.argsort(groups[rows], kind="stable")]
    are_neighbours = np.diff(groups[rows]) == 0
    change = np.diff(np.log(values[rows]))[are_neighbours]
    change_in_count = np.diff(np.log(counts[rows]))[are_neighbours]
    spread = float(change_in_count @ change_in_count)
    if len(change) < _FEWEST_FOR_A_SUM or not spread:
        return None
    slope = float(change @ change_in_count) / spread
    error = float(np.std(change - slope * change_in_count)) / np.sqrt(spread)
    if len(change) < ENOUGH_ROWS - 1:
        error *= 3  # So few changes say little of their own spread.
    if slope > 0.6 and slope > _CLEARLY * error:
        return "total"
    return "mean" if slope < 0.4 and 1 - slope > _CLEARLY * error else None


def is_within(part: Floats, whole: Floats) -> bool:
    """Return whether one series is at most another, in nearly all rows that have both."""
    both = ~np.isnan(part) & ~np.isnan(whole)
    return bool(both.any() and (part[both] <= whole[both]).mean() >= NEARLY_ALL)


def dispersion(counts: Floats, groups: Any) -> float:
    """Return how much counts vary between neighbouring rows. Chance arrivals give about 1."""
    rows = np.flatnonzero(~np.isnan(counts))
    ordered = counts[rows[np.argsort(groups[rows], kind="stable")]]
    if len(ordered) < 2 or not ordered.any():
        return 0.0
    return float(np.mean(np.diff(ordered) ** 2) / 2 / ordered.mean())


def persistence(values: Floats) -> float:
    """Return the correlation of the ranks of neighbouring values. Waits have it, services not."""
    known = values[~np.isnan(values)]
    if len(known) < ENOUGH_ROWS or not np.ptp(known):
        return 0.0
    _, which, counts = np.unique(known, return_inverse=True, return_counts=True)
    ranks = (np.cumsum(counts) - counts / 2)[which]
    ranks -= ranks.mean()
    return float(ranks[:-1] @ ranks[1:] / (ranks @ ranks))


def span(earlier: ColumnProfile, later: ColumnProfile) -> Floats:
    """Return the seconds from one column of times to another, or NaN where either has none."""
    if earlier.times is None or later.times is None:
        # Plain numbers can be compared only with each other.
        return np.where(later.lengths > 0, later.lengths - earlier.lengths, np.nan)
    order = int((later.times.days[0] == 0).sum() > (later.times.days[1] == 0).sum())
    gap = between(earlier.times, later.times, order, by_the_clock=True)
    is_undated = ~later.times.days.any(axis=0)
    may_pass_noon = (later.times.seconds >= HOUR) & (earlier.times.seconds < 13 * HOUR)
    gap[may_pass_noon & (gap > -12 * HOUR) & (gap < -6 * HOUR)] += DAY / 2  # On a 12-hour clock.
    never_happened = (is_undated & (later.times.seconds == 0)) | (gap < -3650 * DAY)
    return np.where(never_happened, np.nan, gap)


def share_in_order(earlier: ColumnProfile, later: ColumnProfile) -> float | None:
    """Return the share of rows in which one time is not before another, or None if none tells."""
    gaps = span(earlier, later)
    gaps = gaps[~np.isnan(gaps)]
    return float((gaps >= 0).mean()) if len(gaps) else None


def precedes(earlier: ColumnProfile, later: ColumnProfile) -> bool:
    """Return whether one time comes before another in nearly all rows."""
    gaps = span(earlier, later)
    gaps = gaps[~np.isnan(gaps)]
    return bool(len(gaps) >= 2 and (gaps >= 0).mean() >= NEARLY_ALL and (gaps > 0).any())


def unit_that_fits(profile: ColumnProfile, seconds: Floats) -> str | None:
    """Return the unit in which a column's lengths equal these seconds, if there is one."""
    clock_step = 60 if not (seconds[seconds > 0] % 60).any() else 1
    if profile.type != "number" or profile.unit:
        is_equal = agree(seconds, profile.lengths, rounding_of(profile) + clock_step)
        return (profile.unit or "seconds") if is_equal else None
    typical = float(np.median(seconds[seconds > 0])) if (seconds > 0).any() else 0.0
    for unit in ("seconds", "minutes", "hours", "milliseconds"):
        scale = SECONDS_IN[unit]
        is_near = typical / 2 <= profile.typical * scale <= 2 * typical
        if is_near and agree(
            seconds, profile.numbers * scale, rounding_of(profile) * scale + clock_step
        ):
            return unit
    return None
