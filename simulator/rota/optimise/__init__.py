"""Choosing people's tours and breaks, without simulating.

``optimiser`` finds rotas that meet the targets by the surrogate, and ``cover`` finds those that
have given head counts. Each states a ``problem`` for the local search, which ``solver`` runs.
Rounding the linear ``relaxation`` gives that search a good start.
"""
