"""The engine for a real day: routes, priorities, duty times and interruptions.

It shares the events, the heap and the choice of a line with the levels' engine, which imports none
of this.
"""
