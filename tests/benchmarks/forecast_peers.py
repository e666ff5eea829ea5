"""The forecast's errors on a real history, beside those of statsforecast's MSTL and AutoETS.

Run it as `python -m tests.benchmarks.forecast_peers FILE COUNTRY FIRST ORIGINS DAYS_APART MINUTES`,
with statsforecast installed. FILE has the columns Start and Offered. Each method forecasts four
weeks from each origin, and its errors are printed as multiples of those of the four-week mean.
"""

import sys

import numpy as np
import pandas as pd
from statsforecast.models import MSTL, AutoETS

from simulator import forecast


def main(file, country, first, origins, apart, minutes):
    rows = pd.read_csv(file, parse_dates=["Start"])
    counts = rows.groupby(rows.Start.dt.floor(f"{minutes}min")).Offered.sum()
    table = by_day_and_time(counts)
    weekdays = sorted(set(table.index.dayofweek))
    days = pd.date_range(table.index[0], table.index[-1])
    table = table.reindex(days[days.dayofweek.isin(weekdays)])
    week = len(weekdays)
    errors = {}
    for origin in pd.date_range(first, periods=int(origins), freq=f"{apart}D"):
        past, real = table[table.index < origin], table[table.index >= origin][: 4 * week]
        # The libraries need a value for every interval, so a gap takes that of a week before.
        filled = past.groupby(past.index.dayofweek).transform(lambda same: same.ffill().bfill())
        ours = forecast(
            counts[counts.index < origin].reset_index(), from_=origin.date(), holidays=country
        )
        intervals = pd.Series({one.start: one.arrivals for one in ours.intervals})
        guesses = peers(filled.fillna(0).to_numpy(), week)
        guesses["Waitline"] = by_day_and_time(intervals).reindex_like(real).fillna(0).to_numpy()
        for name, guess in guesses.items():
            misses = np.nan_to_num(guess[: len(real)] - real.to_numpy())
            both = np.array([np.abs(misses.sum(axis=1)).sum(), np.abs(misses).sum()])
            errors[name] = errors.get(name, 0) + both
    for name, error in errors.items():
        by_day, by_interval = error / errors["four-week mean"]
        print(f"{name}: {by_day:.2f} by day, {by_interval:.2f} by interval")


def by_day_and_time(counts):
    return counts.groupby([counts.index.normalize(), counts.index.time]).sum().unstack()


def peers(past, week):
    """Return each other method's next four weeks, by day and interval."""
    slots, ahead = past.shape[1], 4 * week
    mean = np.tile(past[-ahead:].reshape(4, week, slots).mean(axis=0), (4, 1))
    recent = np.tile(past[-2 * ahead :].reshape(8, week, slots).mean(axis=0), (4, 1))
    shapes = recent / recent.sum(axis=1, keepdims=True)
    totals = past.sum(axis=1)
    seasons = [week, 52 * week] if len(totals) > 2 * 52 * week else [week]
    by_interval = MSTL([slots, week * slots]).forecast(past[-26 * week :].ravel(), ahead * slots)
    return {
        "four-week mean": mean,
        "MSTL on intervals": by_interval["mean"].reshape(ahead, slots),
        "MSTL on days": MSTL(seasons).forecast(totals, ahead)["mean"][:, None] * shapes,
        "AutoETS on days": AutoETS(week).forecast(totals, ahead)["mean"][:, None] * shapes,
    }


if __name__ == "__main__":
    main(*sys.argv[1:])
