"""The tables that several kinds of answer share.

``selection`` chooses which metrics to show. ``totals`` tabulates the whole measured time,
``intervals`` the course of a day or a week, and ``rota`` a rota's shifts. Those are for reading.
``rows`` gives unrounded figures for CSV files and data frames.
"""
