"""The cheapest rota that a guide expects to keep within some limits.

It solves a linear view of the guide around one rota, and moves there. A rota that misses leaves its
view behind as a cut, after Atlason, Epelman and Henderson (2008).
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from simulator.jit.arrays import Floats
from simulator.rota.candidate_shifts import CandidateShifts, Rota
from simulator.rota.constraints import Constraints
from simulator.rota.cover import Conditions, Cover
from simulator.rota.surrogates import Surrogate

_ROUGH_ROUNDS, _FINE_ROUNDS, _MENDING_ROUNDS = 8, 3, 8
_NEAR = 0.7  # A miss by less than this is near enough for its cut to hold elsewhere.
_HOPES, _SMALL_MENU = (0.3, 0.1), 60
_TANGENTS = (-2.0, -1.0, -0.4, 0.0, 0.4, 0.8, 1.3)  # Changes on the scale.


class Linearisation(NamedTuple):
    """A guide's, of one rota."""

    rota: Rota
    at: Floats  # How many are on duty and how many leave.
    pieces: Floats
    slopes: Floats
    bad: Floats  # For each limit, on its scale.


class Planner:
    def __init__(
        self,
        menu: CandidateShifts,
        limits: Constraints,
        guide: Surrogate,
        tell: Callable[[Rota], None],
    ) -> None:
        self._menu, self._limits, self._guide, self._tell = menu, limits, guide, tell
        self.cover = Cover(menu)
        self._views: dict[Rota, Linearisation] = {}
        self._of_one = np.count_nonzero(limits.means, axis=1) <= 1

    def view(self, rota: Rota) -> Linearisation:
        if rota not in self._views:
            menu, limits = self._menu, self._limits
            self._tell(rota)
            pieces, slopes = self._guide.look(rota)
            at = np.append(menu.on_duty(rota), menu.leaves @ np.array(rota, float))
            bad = limits.scale.of(limits.means @ pieces)
            self._views[rota] = Linearisation(
                rota, at, pieces, self._never_flat(slopes, pieces, at), bad
            )
        return self._views[rota]

    def _never_flat(self, slopes: Floats, pieces: Floats, at: Floats) -> Floats:
        """Where an interval is swamped, one server shows no effect, though several would."""
        menu, limits = self._menu, self._limits
        rows = []
        for target, own in zip(limits.targets, limits.pieces, strict=True):
            serving = [team.key in (t.key for t in target.subject.teams) for team in menu.teams]
            rows.append(
                np.kron(
                    [*serving, *[0] * len(serving)],
                    menu.overlaps
                    if len(own) == len(menu.overlaps)
                    else np.zeros((len(own), len(menu.stretches))),
                )
            )
        near = np.vstack(rows)
        least = 0.2 / np.sqrt(near @ at + 1) * (pieces > 0)
        return np.asarray(slopes - near * np.maximum(least + slopes.sum(axis=1), 0)[:, None])

    def approach(self, rota: Rota, allowed: Floats) -> Rota:
        """In long steps, until the cost settles. ``allowed`` is on the limits' scale."""
        for _ in range(_ROUGH_ROUNDS):
            view = self.view(rota)
            rota = self._step(view, allowed, reach=0.5, is_rough=True)
            settled = abs(self._menu.cost(rota) / self._menu.cost(view.rota) - 1) < 0.03
            if rota in self._views or (settled and (self.view(rota).bad - allowed).max() < _NEAR):
                break
        return rota

    def cheapest(self, rota: Rota, allowed: Floats, rounds: int = _FINE_ROUNDS) -> Rota:
        """Of all that it has seen. If none keeps within the limits, the nearest."""

        def rank(view: Linearisation) -> tuple[float, float]:
            return round(float(np.maximum(view.bad - allowed, 0).sum()), 6), self._menu.cost(
                view.rota
            )

        for number in range(rounds + _MENDING_ROUNDS):
            view = self.view(rota)
            best = min(self._views.values(), key=rank)
            # The last rounds only add, so that they end on a rota that holds.
            is_mending = number >= rounds
            if is_mending and not rank(view)[0]:
                break
            rota = self._step(view, allowed, reach=0.2, keeping=view.rota if is_mending else None)
            no_cheaper = not rank(best)[0] and self._menu.cost(rota) >= rank(best)[1]
            if no_cheaper or (is_mending and rota == view.rota):
                break
        # The slopes are those of adding a server, which overstate the harm of taking one away.
        for hope in _HOPES if rounds > 1 and self._menu.size <= _SMALL_MENU else ():
            best = min(self._views.values(), key=rank)
            if self._menu.cost(rota := self._step(best, allowed + hope, reach=0.2)) < rank(best)[1]:
                self.view(rota)
        return min(self._views.values(), key=rank).rota

    def _step(
        self,
        view: Linearisation,
        allowed: Floats,
        reach: float,
        is_rough: bool = False,
        keeping: Rota | None = None,
    ) -> Rota:
        """The slopes hold only nearby: within ``reach`` of the root of the number on duty."""
        on_duty = view.at[: len(view.at) // 2]
        fewest = on_duty - np.ceil(reach * np.sqrt(on_duty))
        most = on_duty + np.ceil(np.sqrt(on_duty)) + 2
        conditions = self._conditions(view, allowed)
        return self.cover.cheapest(conditions, fewest, most, keeping, is_rough) or view.rota

    def _conditions(self, view: Linearisation, allowed: Floats) -> Conditions:
        """Each piece in a mean has a variable of its own: how bad it is, over how bad it is now."""
        in_means = np.flatnonzero(self._limits.means[~self._of_one].any(axis=0))
        rows = [self._linear(view, allowed, self._of_one & self._limits.means.any(axis=1))]
        for other in self._views.values():
            missed = (other.bad > allowed) & (other.bad < allowed + _NEAR)
            rows.append(self._linear(other, allowed, missed & ~(self._of_one & (other is view))))
        rows = [
            (np.hstack([weights, np.zeros((len(weights), len(in_means)))]), limits)
            for weights, limits in rows
        ]
        rows += self._of_means(view, allowed, in_means) if len(in_means) else ()
        weights, limits = zip(*rows, strict=True)
        return Conditions(vstack(list(map(csr_array, weights))).tocsr(), np.concatenate(limits))

    def _linear(
        self, view: Linearisation, allowed: Floats, chosen: np.ndarray
    ) -> tuple[Floats, Floats]:
        limits = self._limits
        outer = limits.scale.slope(limits.means @ view.pieces)[chosen, None] * limits.means[chosen]
        weights = outer / limits.piece_scale.slope(view.pieces) @ view.slopes
        return weights, weights @ view.at + (allowed - view.bad)[chosen] - 1e-5

    def _of_means(
        self, view: Linearisation, allowed: Floats, pieces: np.ndarray
    ) -> Iterator[tuple[Floats, Floats]]:
        """A piece gets worse ever faster as servers go. Tangents hold its variable above that."""
        limits, slopes = self._limits, view.slopes[pieces]
        bad, size = view.pieces[pieces], 1 / limits.piece_scale.slope(view.pieces)[pieces]
        # On the scale, a change of x makes it worse by size × (exp(curve × x) − 1) / curve.
        curve = np.maximum(1 - 2 * bad * limits.piece_scale.is_share[pieces], 0.2)
        for change in _TANGENTS:
            growth = np.exp(curve * change)
            weights = (curve * growth)[:, None] * slopes
            yield (
                np.hstack([weights, -np.eye(len(pieces))]),
                weights @ view.at - growth * (1 - curve * change),
            )
        chosen = ~self._of_one
        outer = limits.scale.slope(limits.means @ view.pieces)[chosen, None]
        weights = outer * limits.means[chosen][:, pieces] * size / curve
        room = (allowed - view.bad)[chosen] - 1e-5
        yield (
            np.hstack([np.zeros((len(weights), len(view.at))), weights]),
            weights.sum(axis=1) + room,
        )
