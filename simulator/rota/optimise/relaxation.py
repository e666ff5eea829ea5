"""A first rota for a covering problem, by rounding its linear programme.

The programme is Dantzig's (1954) set covering model of shifts, with Aykin's (1996) variables for
the times of breaks. With whole people it can take a solver minutes, but with fractions it takes
milliseconds. So whole numbers are required only of the total of each pool, which is a
shift type or a listed person. The tours are then
rounded up a few at a time, and the programme is solved again after each round ("diving").

The result is only a start for the local search, which counts its coverage afresh.
"""

from collections.abc import Callable, Iterator
from math import ceil
from warnings import catch_warnings, simplefilter

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, OptimizeResult, milp
from scipy.sparse import coo_array

from simulator.jit.arrays import Counts, Floats
from simulator.rota.shifts.candidates import Assignment, Candidates, Rota
from simulator.rota.shifts.placing import completed
from simulator.rota.shifts.tours import CandidateShift

_NODES = 50  # Of branch and bound. A limit on time would make the answer depend on the machine.
_GAP = 0.002  # Branch and bound ends within this share of the least cost.
_ROUNDS = 6  # About so many rounds of diving place everyone.
_NEARLY_WHOLE = 1e-6
_COST_OF_LACKING = 3.0  # For each person in each period, as a multiple of the dearest tour.


class Relaxation:
    """The linear programme of some candidates.

    Its variables count the people on each tour, in each pool, on each shift and on each
    option for a break, and then those who are lacking in each period. The last let it always have
    an answer.
    """

    def __init__(self, candidates: Candidates) -> None:
        self._candidates = candidates
        pool_count, tours = len(candidates.most_by_pool), candidates.tours
        period_count = len(candidates.periods)
        self._tours = slice(0, len(tours))
        self._pools = slice(len(tours), len(tours) + pool_count)
        shifts = {shift: self._pools.stop + n for n, shift in enumerate(candidates.placements)}

        # Each list has the row, the column and the value of a matrix's entries. A balance is a row
        # that must add up to 0. It makes the count of a pool, or of a shift, equal that of
        # its tours, and the options for a break add up to the count of their shift.
        on_duty: list[tuple[int, int, int]] = []
        balances = [(n, self._pools.start + n, -1) for n in range(pool_count)]
        for number, tour in enumerate(tours):
            balances.append((candidates.pools[number], number, 1))
            balances += [(shifts[shift] - len(tours), number, 1) for shift in tour]
        row, column = pool_count + len(shifts), self._pools.stop + len(shifts)
        self._options: dict[CandidateShift, list[slice]] = {}  # The variables of each break.
        for shift, placement in candidates.placements.items():
            periods = (shift.team * period_count + candidates.periods_of(placement)).tolist()
            on_duty += [(period, shifts[shift], 1) for period in periods]
            balances.append((shifts[shift] - len(tours), shifts[shift], -1))
            self._options[shift] = []
            for options in placement.breaks:
                self._options[shift].append(slice(column, column + len(options)))
                balances.append((row, shifts[shift], -1))
                for option in options:
                    away = periods[option.offset : option.offset + option.length]
                    on_duty += [(period, column, -1) for period in away]
                    balances.append((row, column, 1))
                    column += 1
                row += 1
        cells = len(candidates.teams) * period_count
        on_duty += [(cell, column + cell, 1) for cell in range(cells)]
        self._on_duty = _matrix(on_duty, cells, column + cells)
        self._balances = _matrix(balances, row, column + cells)

        self._costs = np.zeros(column + cells)
        self._costs[self._tours] = candidates.costs / candidates.costs.max()
        self._costs[column:] = _COST_OF_LACKING
        self._most = np.full(column + cells, np.inf)
        self._most[self._pools] = candidates.most_by_pool

    def rounded(self, wanted: Counts, check_in: Callable[[], None]) -> tuple[Rota, float]:
        """Return a rota with about so many on duty by team and period, and a bound on its cost.

        No rota that has so many on duty costs less than the bound. ``check_in`` is called
        often.
        """
        least = np.zeros_like(self._most)
        listed = slice(self._pools.start, self._pools.start + len(self._candidates.members))
        least[listed] = self._most[listed]
        first = self._solve(wanted, least, whole=self._pools)
        if first.x is None:
            return (), 0.0
        values: Floats = first.x
        bound = float((first.mip_dual_bound or 0) * self._candidates.costs.max())
        least[self._pools] = values[self._pools].round()
        at_once = max(ceil(round(_fractions(values[self._tours]).sum()) / _ROUNDS), 1)
        while (fractions := _fractions(values[self._tours])).any():
            check_in()
            least[self._tours] = (values[self._tours] - fractions).round()
            self._round_up(least, fractions, at_once)
            following = self._solve(wanted, least).x
            if following is None:
                break
            values = following
        candidates = self._candidates
        return completed(candidates, self._rota(values), candidates.most_moves), bound

    def _round_up(self, least: Floats, fractions: Floats, count: int) -> None:
        """Require one more person on the tours with the largest fractions, within their limits."""
        pools, most = self._candidates.pools, self._most[self._pools]
        room = most - np.bincount(pools, least[self._tours], len(most))
        for tour in np.argsort(-fractions, kind="stable")[:count]:
            if fractions[tour] and room[pools[tour]] >= 1:
                room[pools[tour]] -= 1
                least[tour] += 1

    def _solve(self, wanted: Counts, least: Floats, whole: slice = slice(0)) -> OptimizeResult:
        """Find the cheapest values of at least ``least``.

        The result's ``x`` is None if it fails.
        """
        integrality = np.zeros(len(least))
        integrality[whole] = 1
        with catch_warnings():
            simplefilter("ignore")  # SciPy warns that it hands `threads` to HiGHS as it is.
            return milp(
                self._costs,
                integrality=integrality,
                bounds=Bounds(least, self._most),
                constraints=[
                    LinearConstraint(self._on_duty, wanted.ravel()),
                    LinearConstraint(self._balances, 0, 0),
                ],
                # With more threads, HiGHS can hang on Windows.
                options={"node_limit": _NODES, "mip_rel_gap": _GAP, "threads": 1},
            )

    def _rota(self, values: Floats) -> Rota:
        """Return the whole people in a solution, with their breaks shared out as it has them."""
        turns = {
            shift: [_in_turn(values[options]) for options in breaks]
            for shift, breaks in self._options.items()
        }
        people = []
        for number, count in enumerate(np.floor(values[self._tours] + _NEARLY_WHOLE)):
            for _ in range(int(count)):
                breaks: list[int] = []
                for shift in self._candidates.tours[number]:
                    breaks += self._in_order(shift, [next(turn) for turn in turns[shift]])
                people.append(Assignment(number, tuple(breaks)))
        return tuple(people)

    def _in_order(self, shift: CandidateShift, choices: list[int]) -> Iterator[int]:
        """Yield the choices for a shift's breaks, each put off until the one before is over."""
        back = 0
        for options, choice in zip(self._candidates.placements[shift].breaks, choices, strict=True):
            while options[choice].offset < back:
                choice += 1
            back = options[choice].offset + options[choice].length
            yield choice


def _matrix(entries: list[tuple[int, int, int]], rows: int, columns: int) -> coo_array:
    row, column, value = np.array(entries, np.int32).T
    return coo_array((value.astype(float), (row, column)), shape=(rows, columns)).tocsc()


def _fractions(values: Floats) -> Floats:
    fractions = values - np.floor(values + _NEARLY_WHOLE)
    return np.where(fractions > _NEARLY_WHOLE, fractions, 0.0)


def _in_turn(amounts: Floats) -> Iterator[int]:
    """Yield an option for each person in turn, so that each gets about its amount of them."""
    totals, person = amounts.cumsum(), 0
    while True:
        yield min(int(totals.searchsorted(person + 0.5)), len(amounts) - 1)
        person += 1
