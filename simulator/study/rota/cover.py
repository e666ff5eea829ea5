"""The cheapest rota under linear conditions on how many are on duty."""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from simulator.replication.arrays import Floats
from simulator.study.rota.menu import Menu, Rota

# Limits on nodes rather than on time, so that every machine finds the same rota.
_OPTIONS = {"node_limit": 300, "mip_rel_gap": 0.002}
_PENALTY = 200  # For missing a condition by 1, in the dearest shifts.


def cheapest(
    menu: Menu,
    weights: Floats,
    limits: Floats,
    fewest: Floats | float = 0.0,
    most: Floats | float = np.inf,
) -> Rota | None:
    """With ``weights @ on_duty <= limits`` as far as can be, and ``fewest`` to ``most`` there."""
    shifts, conditions = len(menu.shifts), len(limits)

    def rows(by_shift: Floats) -> Floats:
        return np.hstack([by_shift, np.zeros((len(by_shift), conditions))])

    # The last servers stay for whoever is left, so a rota that ended early would get work for free.
    ends = np.array([shift.end for shift in menu.shifts])
    closers = np.ones(shifts) if menu.team.every else (ends == ends.max()) * 1.0
    constraints = [
        LinearConstraint(np.hstack([weights @ menu.covers, -np.eye(conditions)]), ub=limits),
        LinearConstraint(rows(menu.covers), fewest, np.minimum(most, menu.most)),
        LinearConstraint(rows(closers[None]), lb=1),
    ]
    is_shift = np.arange(shifts + conditions) < shifts
    costs = np.append(menu.costs / menu.costs.max(), np.zeros(conditions))

    def solve(objective: Floats) -> Floats | None:
        options = {"integrality": is_shift, "constraints": constraints, "options": dict(_OPTIONS)}
        found: Floats | None = milp(objective, bounds=Bounds(0, np.inf), **options).x
        return found

    if (best := solve(costs + _PENALTY * ~is_shift)) is None:
        return None
    if (missed := best[shifts:].sum()) > 1e-6:  # Its penalty would widen the gap on the cost.
        constraints.append(LinearConstraint(~is_shift * 1.0, ub=missed * (1 + 1e-6)))
        if (cheaper := solve(costs)) is not None and costs @ cheaper < costs @ best:
            best = cheaper
    return tuple(round(count) for count in best[:shifts])


def covering(menu: Menu, by_interval: Floats) -> Rota:
    """The cheapest with at least so many on duty in each interval, as far as the shifts allow."""
    rota = cheapest(menu, -np.eye(len(menu.stretches)), -menu.by_stretch(by_interval))
    assert rota, "one closer and nobody else is always allowed"
    return rota
