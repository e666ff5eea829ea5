"""The kernel, which is a batch of replications compiled by ``simulator.jit``.

It compiles the very classes that Python runs, and ``loading`` fetches the result. For speed it has
stand-ins for two of them, its own ``event_calendar`` and ``streams``.

It also has a second way to simulate a single first-come desk. Nothing that happens later can alter
a customer's outcome there, so ``desk`` decides each as they arrive, without any events. ``trees``
has the data structures for that, and ``one_class`` has faster loops for a desk with one class.

Tests hold all of these to the event engine's results, to the last bit.
"""
