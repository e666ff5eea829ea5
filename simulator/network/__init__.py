"""The event engine for scenarios: a network of stations with routes, priorities and shifts.

The engine is given customers whose routes are already drawn, as chains of ``visits``. It finds the
outcome of each visit, and when it starts and ends. It draws no random numbers itself.

``engine`` has the event loop and the rule for each event. Its state is in ``lines`` (stations and
their waiting lines), ``staff`` (what each server is doing), ``duty`` (when servers are on duty)
and ``event_calendar``. It reports what happens to an ``observer``, such as the log in ``events``.
``limits`` stops a run that would never end. ``behaviours`` extends the engine with balking,
blocking and the like.

``absence`` finds the stations that are left with nobody when people miss their shifts.

Python runs this code as it stands, and the kernel compiles it. So all of it but ``events`` and
``event_calendar`` keeps to the subset that ``simulator.jit`` describes. The levels use none of it.
"""
