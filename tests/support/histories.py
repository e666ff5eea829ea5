"""Made-up histories of arrivals, whose true means are known."""

from datetime import timedelta

import numpy as np
from attrs import Factory, frozen

WEEKDAY_FACTORS = (1.3, 1.1, 1.0, 1.0, 0.9, 0.5, 0.4)


@frozen
class Desk:
    """A desk with half-hour slots. ``factors`` multiply single dates, and 0 leaves a date out."""

    per_day: float = 400
    slots: int = 16
    opens: int = 9
    open_days: int = 7
    growth: float = 0.0  # In 30 days.
    noise: float = 0.0  # The standard deviation of the logarithm of a day's factor.
    factors: dict = Factory(dict)

    def mean(self, first, day):
        """Return the true mean of a day's arrivals, in a history that begins on ``first``."""
        if day.weekday() >= self.open_days:
            return 0.0
        level = self.per_day * (1 + self.growth) ** ((day - first).days / 30)
        return level * WEEKDAY_FACTORS[day.weekday()] * self.factors.get(day, 1)

    @property
    def shape(self):
        hump = 1 + 2 * np.sin(np.pi * (np.arange(self.slots) + 0.5) / self.slots)
        return hump / hump.sum()

    def rows(self, first, days, seed=1):
        """Return a date, a time and a count for each half-hour."""
        random = np.random.default_rng(seed)
        times = [f"{self.opens + slot // 2:02}:{slot % 2 * 30:02}" for slot in range(self.slots)]
        rows = []
        for day in (first + timedelta(offset) for offset in range(days)):
            if mean := self.mean(first, day):
                factor = random.lognormal(-(self.noise**2) / 2, self.noise)
                counts = random.poisson(mean * factor * self.shape).tolist()
                rows += [(day, time, count) for time, count in zip(times, counts, strict=True)]
        return rows

    def write(self, path, first, days, seed=1):
        return write_rows(path, self.rows(first, days, seed))


def write_rows(path, rows, header="Date,Interval,Offered"):
    path.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n")
    return path
