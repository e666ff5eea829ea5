"""The discrete-event engine of the levels, the classic studies and ``simulate``.

A ``shop`` is a set of lines and their servers. The ``engine`` sends each ``customer`` through it
and yields ``events``. It leaves a few choices, such as which line to join, to its ``policies``;
``line_choice`` holds the default for that one, and ``queue`` is a line during a run. ``run`` ties
these together and keeps the ``statistics``. ``quick`` builds events cheaply.

Nothing here knows a level or a study by name.
"""
