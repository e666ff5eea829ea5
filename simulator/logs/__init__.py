"""Real logs of visits, and reports of counts by interval: reading, replaying and fitting them.

``log.read_log`` is the way in. It takes a file through ``files`` (sheets and rows of cells),
``columns`` (what each column holds) and ``values`` (times, lengths and dates), and returns either
``Visits`` or ``Tallies``. ``replaying`` sends the recorded visits through other numbers of servers,
and ``fitting`` turns either kind of log into a scenario.
"""
