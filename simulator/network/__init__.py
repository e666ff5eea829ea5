"""The engine for a real day: routes, priorities, duty times and interruptions.

It is written once. Python runs it as it stands, and the kernel compiles it, so it keeps to the
Python that docs/maintaining/architecture.md describes. The levels import none of it.
"""
