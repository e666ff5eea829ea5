"""One run of a scenario: draw its customers, settle their fates, and tally them.

All three are written once. The event engine runs them as they stand, and the kernel compiles them.
"""
