"""The cheapest rota under linear conditions, as a mixed-integer programme."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import LinearConstraint
from scipy.sparse import csr_array, eye_array, hstack, lil_array

from simulator.errors import InputError
from simulator.jit.arrays import Floats
from simulator.rota.candidate_shifts import CandidateShifts, Rota
from simulator.rota.programme import Programme


class Conditions(NamedTuple):
    """``weights`` times the variables is at most ``limits``, as far as can be.

    The variables are how many are on duty and how many leave, by team and stretch; then any others,
    which are not negative.
    """

    weights: csr_array
    limits: Floats


class Cover:
    def __init__(self, menu: CandidateShifts) -> None:
        self._menu, rows = menu, list[tuple[Mapping[int, float], float]]()
        for _, hires in menu.closers():
            rows.append((dict.fromkeys(hires, -1.0), -1.0))
        for kind, most in menu.most_by_kind.items():
            rows.append(({n: 1.0 for n, hire in enumerate(menu.hires) if hire.kind == kind}, most))
        self._rules = _matrix([row for row, _ in rows], menu.size)
        self._limits = np.array([limit for _, limit in rows])
        self._breaks = _matrix(list(menu.breaks.rules()), menu.size)

    def cheapest(
        self,
        conditions: Conditions,
        fewest: Floats | float = 0.0,
        most: Floats | float = np.inf,
        keeping: Rota | None = None,
        is_rough: bool = False,
    ) -> Rota | None:
        """With ``fewest`` to ``most`` on duty, and at least the people of ``keeping``."""
        menu, (weights, limits) = self._menu, conditions
        size, duties, rows = menu.size, menu.covers.shape[0], len(limits)
        slacks, others = self._breaks.shape[0], weights.shape[1] - 2 * duties
        together = hstack([eye_array(len(menu.stretches))] * len(menu.teams))
        # The variables: the rota, those on duty, the slack in each rule of the breaks, the others,
        # and how far each condition is missed.
        total = size + duties + slacks + others + rows
        leaving = weights[:, duties : 2 * duties] @ menu.leaves
        parts = [
            (
                [
                    leaving,
                    weights[:, :duties],
                    csr_array((rows, slacks)),
                    weights[:, 2 * duties :],
                    -eye_array(rows),
                ],
                -np.inf,
                limits,
            ),
            ([_changes(hstack([menu.covers, -eye_array(duties)]))], 0, 0),
            (
                [_changes(hstack([self._breaks, csr_array((slacks, duties)), eye_array(slacks)]))],
                0,
                0,
            ),
            ([self._rules], -np.inf, self._limits),
            ([csr_array((len(menu.stretches), size)), together], -np.inf, menu.most),
        ]
        constraints = []
        for blocks, least, greatest in parts:
            matrix = hstack(blocks).tocsr()
            matrix.resize((matrix.shape[0], total))
            constraints += [LinearConstraint(matrix, least, greatest)] * bool(matrix.shape[0])
        low, high = np.zeros(total), np.full(total, np.inf)
        low[:size], low[size : size + duties], high[size : size + duties] = (
            keeping or 0,
            np.maximum(fewest, 0),
            most,
        )
        costs, place = (
            np.append(menu.costs / menu.costs.max(), np.zeros(total - size)),
            np.arange(total),
        )
        kinds = place < size + duties, place < len(menu.hires), place >= total - rows
        best = Programme(costs, constraints, low, high, *kinds).solve(is_rough)
        return None if best is None else tuple(round(count) for count in best[:size])

    def covering(self, wanted: Floats, is_rough: bool = False) -> Rota:
        """The cheapest with so many on duty by team and stretch, as far as the shifts allow."""
        menu = self._menu
        possible = np.minimum(wanted, menu.most) * ((menu.covers > 0).sum(axis=1) > 0)
        weights = hstack([-eye_array(len(wanted)), csr_array((len(wanted), len(wanted)))]).tocsr()
        if not (rota := self.cheapest(Conditions(weights, -possible), is_rough=is_rough)):
            raise InputError("with `most` so low, some day has nobody until its close; raise it")
        return rota


def _matrix(rows: Sequence[Mapping[int, float]], columns: int) -> csr_array:
    matrix = lil_array((len(rows), columns))
    for number, row in enumerate(rows):
        matrix[number, list(row)] = list(row.values())
    return matrix.tocsr()


def _changes(equations: csr_array) -> csr_array:
    """Each less the one before. They say the same, with far fewer terms."""
    count = equations.shape[0]
    return (eye_array(count) - eye_array(count, k=-1)) @ equations.tocsr() if count else equations
