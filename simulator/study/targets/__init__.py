"""Service targets, such as "80% within 20 seconds", and whether a simulation meets them.

``target`` defines one, and ``parsing`` reads one from text. There are two ways to judge it.
``verdicts`` asks whether a confidence interval clears it, which is what a search needs.
``standing`` asks whether the estimates themselves miss it, which is what an answer shows.
"""
