"""The difference in a metric between two samples that were run on common random numbers.

Both samples met the same customers, so their influence values can be subtracted row by row. The
luck that they share then cancels, which gives a far narrower interval than two separate runs would.
"""

from typing import Literal

import numpy as np
from attrs import frozen

from simulator.jit.arrays import Floats
from simulator.replication.sample import Sample
from simulator.stats.confidence import CONFIDENCE, ROUNDING, WHOLE, t_interval
from simulator.stats.estimates import estimate_metric, none_if_nan


@frozen
class Difference:
    """A metric in B minus the same metric in A, with its 95% confidence interval."""

    mean: float | None
    low: float | None
    high: float | None
    verdict: Literal["higher", "lower", "same", "unclear"]


def paired_difference(
    a: Sample, b: Sample, metric: str, cells: tuple[int, int] = (0, 0)
) -> Difference:
    """Estimate how a metric differs over the whole measured time, between a cell of each sample."""
    # A larger scenario sums its replications into rows sooner, so use the rows that both can form.
    common_starts = np.intersect1d(a.starts, b.starts)

    def by_common_row(sample: Sample, values: Floats) -> Floats:
        return np.add.reduceat(values[:, WHOLE], sample.starts.searchsorted(common_starts))

    in_a = estimate_metric(a, cells[0], metric)
    in_b = estimate_metric(b, cells[1], metric)
    gap = t_interval(
        in_b.value[WHOLE] - in_a.value[WHOLE],
        by_common_row(b, in_b.influence) - by_common_row(a, in_a.influence),
        by_common_row(a, a.rows["days"][:, 0]),
        CONFIDENCE,
    )
    mean, low, high = (none_if_nan(float(one)) for one in (gap.value, gap.low, gap.high))
    if low is None or high is None:
        return Difference(mean, None, None, "unclear")
    if max(-low, high) <= ROUNDING * in_a.value[WHOLE]:
        return Difference(0.0, 0.0, 0.0, "same")
    if low > 0:
        return Difference(mean, low, high, "higher")
    if high < 0:
        return Difference(mean, low, high, "lower")
    return Difference(mean, low, high, "unclear")
