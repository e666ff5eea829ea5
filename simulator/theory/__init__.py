"""Exact steady-state results, as pure functions."""
