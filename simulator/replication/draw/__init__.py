"""Drawing a replication's customers, before the engine sees them.

Each purpose, such as one class's service times at one station, has its own stream of random
numbers. Every visit takes its draws whatever becomes of it. So two plans with the same seed meet
the same customers, which is the method of common random numbers.

``streams`` gives the random numbers, and ``sampling`` turns them into a distribution's values.
``arrivals`` draws when people come, ``customers`` draws their routes, and ``behaviours`` adds what
balking, retries and the like need. ``absence`` draws who misses a shift. ``setup`` builds all of
these for a run.
"""
