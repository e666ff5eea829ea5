"""The warnings that come with a result.

``overload`` finds more work than the servers can do, ``settings`` finds what is probably a slip in
the scenario, and ``reliability`` finds confidence intervals that may be too narrow.
"""
