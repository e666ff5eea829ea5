"""The fourth stage of reading a log: choosing what each column means.

``choosing`` is the way in. A ``profile`` holds a column's values in a sample of the rows, and
``relations`` tests how such values go together. A ``choice`` records each role with its evidence.
``calendar`` finds the days and hours, and then either ``reports`` chooses for a report of counts,
or ``visit_times``, ``visit_lengths`` and ``outcomes`` do for a log of visits. ``events`` makes a
log of visits from one that has a row for each start and each completion.
"""
