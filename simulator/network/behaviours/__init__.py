"""The behaviours of customers and servers that go beyond waiting one's turn.

Each file has a part that decides one thing: ``balking``, ``blocking``, ``concurrency`` (serving
several at once), queue ``disciplines``, ``escalation`` and overflow, ``jockeying``, and
``station_choice``. ``engine`` overrides the plain engine's rules to carry those decisions out. It
gets retries, wrap-up times and other late draws from a ``random_source``.

A scenario without behaviours runs the plain engine, so it neither runs nor compiles any of this.
"""
