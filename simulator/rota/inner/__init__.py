"""The inner loops of the search, in the subset of Python that ``simulator.jit`` compiles.

``birth_death`` solves the Markov chain. ``local_search`` changes a ``workforce``, and is steered by
its ``penalty``. ``running`` runs either loop, as machine code where it can.
"""
