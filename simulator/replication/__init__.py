"""One run of a scenario: draw its customers, settle their fates, and tally them.

Drawing and tallying are written once, in the Python that Numba knows. The event engine runs them as
they are and the kernel compiles them, so only the settling exists twice.
"""
