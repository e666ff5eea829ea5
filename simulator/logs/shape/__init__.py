"""The second stage of reading a log: finding the table among a sheet's rows.

``header`` finds the delimiter and the header from the types of the cells, without knowing what any
column means. ``grids`` turns a grid of days against times into a row for each interval.
``gathering`` then collects the columns from ``chunks`` of rows, and ``short_rows`` judges rows that
lack a cell.
"""
