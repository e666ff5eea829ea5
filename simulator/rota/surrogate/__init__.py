"""Surrogate models: quick estimates of the service that a coverage gives, which lead the search.

``constraints`` states the targets as limits on figures. ``chain`` estimates those figures for a
single queue, and ``short_runs`` for anything else. ``linearisation`` measures how they respond to
one more or fewer on duty, and ``approximation`` keeps that up to date as the search moves.
``calibration`` corrects the surrogate by what simulation finds.
"""
