"""Four classic studies, each of which describes a shop to the levels' engine and reads its events.

``bank`` (with ``bank_policies``) compares one line with many. ``mmc`` compares a simulation with
the formulas. ``tellers`` sets waits against idle time. ``checkout`` runs a supermarket in ticks.
They all check their numbers with ``parameters``, and draw at random with ``seeds``.
"""
