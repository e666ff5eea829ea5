"""Forecasting the arrivals of the weeks to come from a history of them.

``forecast.forecast_log`` is the way in. A forecast has two parts: how many come on each day, and
the shape of that day.

- ``history`` holds the counts by day and interval, and ``calendar`` the holidays.
- ``cleaning`` finds the opening hours, the closures and the outages.
- ``effects`` lists what may move a day's total, and ``totals`` weighs those effects by a Gaussian
  process.
- ``shapes`` spreads a day's total over its intervals.
- ``model`` puts those together, ``accuracy`` tests it on the history's last weeks, and ``drivers``
  says which effects matter.
- ``week`` hands one week of a forecast to `fit`.

A day is known by its ordinal throughout.
"""
