"""Exact steady-state results of queueing theory, as pure functions.

``erlang`` has the Erlang B and C formulas. ``metrics`` gives a scenario's metrics for each queue
that has exact results, and ``priorities`` gives the mean waits of classes with priorities.
"""
