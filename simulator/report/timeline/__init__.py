"""One run, event by event: as a picture, or as a page that plays it.

``of_level`` and ``of_scenario`` turn either engine's events into a ``recording``, which has one
form for both. ``page`` packs that into a web page with the scripts in ``player``, and
``of_failure`` does so for a program that failed a check. ``history`` turns a recording into spans
of time, which ``picture`` draws.
"""
