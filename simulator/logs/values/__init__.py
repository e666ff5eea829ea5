"""The third stage of reading a log: what type a column is, and what its cells say.

``cells``, ``clock``, ``dates`` and ``names`` read one cell. The others read a whole column, and
settle once for all its cells whatever one cell leaves open: ``numbers`` the decimal mark,
``lengths`` the unit, ``times`` and ``afternoons`` the kind of clock, and ``days`` the day.
"""
