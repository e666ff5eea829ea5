"""Running replications of a model: drawing customers, simulating their visits, and tallying them.

A replication is one independent repetition of the scenario, with random numbers of its own. It has
three stages. ``draw`` gives each customer an arrival time and a whole route. The engine from
``simulator.network``, which ``engine_setup`` builds, finds what becomes of each visit. ``tally``
adds the visits up. ``batch`` is the loop that joins the three.

All of that is written once, and can run in two ways. The *event engine* is Python running it as it
stands, and the ``kernel`` is the same code compiled. ``engines`` runs a batch in either way.

Callers begin at ``sample``, for figures, or at ``records``, for every visit or event. ``refusals``
explains why a run is too large, or cannot finish.
"""
