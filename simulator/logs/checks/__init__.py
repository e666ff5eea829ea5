"""The fifth stage of reading a log: testing the result before it is used.

Rows must be what they were taken for: not the ``steps`` of one customer, not ``copies`` of a
visit or ``repeats`` of one interval, and not totals of longer ``periods``. ``plausibility`` weighs
the service times against the arrivals. ``remarks`` names what stops nothing but deserves a look.
"""
