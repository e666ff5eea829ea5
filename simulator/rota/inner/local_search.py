"""The moves of the local search, which adds, removes and swaps whole people and moves their breaks.

To meet the constraints cheaply it uses constraint weighting, as in the row-weighting search for set
covering of Gao, Yao, Weise and Li (2015). The rota is always kept cheaper than the best one known,
so it usually violates something. Each step swaps the least useful person for the most useful tour,
and then gives more weight to whatever is still violated, which drives it out of a local optimum.

For the best service or the least shortfall, it instead removes a few people at random, hires the
most useful tours in their place, and keeps the change unless it is worse ("ruin and recreate").

A listed person is paid in any case, so their tours are free, or nearly so. Removing and hiring them
again is how they are moved. One who is of no use may be left off, for the caller to put back.
"""

from attrs import define

from simulator.jit.subset import compiled_separately
from simulator.rota.inner.penalty import COME_CLOSE, MEET
from simulator.rota.inner.workforce import Workforce

NONE = -1
_STEPS_BETWEEN_BREAK_MOVES = 4
_NEARLY_MET = 2  # With no more constraints than this violated, breaks are moved at every step.
_STEPS_AFTER_SUCCESS = 30
_STEPS_BETWEEN_FADES = 200
_FADE = 0.95  # The share of its added weight that a constraint then keeps.
_NOISE = 0.12  # Gains and losses are changed at random by up to this share, to vary the search.
_NEVER = 2**60
_UNLIMITED = 1e300
_PEOPLE_WHOSE_BREAKS_MOVE = 40  # In one step.
_WORSENING = 0.02  # A shortfall may rise at random by up to this share, to leave a local optimum.
_MOST_RUINED = 3
# Park and Miller's random numbers, which come out the same in Python and compiled.
_MULTIPLIER, _MODULUS = 48271, 2**31 - 1

# The places in ``LocalSearch.outcome``.
BEST_SIZE, LAST_SIZE, WORK_DONE = range(3)


@define(eq=False, kw_only=True)
class LocalSearch:
    """One stretch of search from a given rota. It copies the best that it finds to ``best_…``."""

    workforce: Workforce
    budget: float  # The most that a rota may cost.
    low_enough: float  # The search ends at the first success that costs no more than this.
    saving: float  # The least by which the next rota must be cheaper.
    seed: int
    preferences: list[float]  # By pool: a factor on how useful its people seem.
    best_tours: list[int]
    best_options: list[int]
    outcome: list[int]
    # By team: running sums of each period's gain, over two rounds of the periods.
    gains_before: list[float]
    shift_gains: list[float]
    best_penalty: float = 0.0
    just_hired: int = NONE  # A tour, which is not removed again at once.
    just_removed: int = NONE  # A tour, which is not hired again at once.

    def advance(self, work: int) -> bool:
        """Search until so much work is done, or it has gone a few steps past its last success."""
        workforce, penalty = self.workforce, self.workforce.penalty
        penalty.add_up()
        for person in range(workforce.size):
            workforce.count(person, 1)
        penalty.add_up()
        if penalty.aim == MEET:
            self._seek_cheaper(work)
        else:
            self._ruin_and_recreate(work)
        self.outcome[LAST_SIZE] = workforce.size
        self.outcome[WORK_DONE] = penalty.work
        return True

    def _seek_cheaper(self, work: int) -> None:
        workforce, penalty = self.workforce, self.workforce.penalty
        # However little work is allowed, a rota that is short of people is first filled.
        while penalty.violated and self._hire(self.budget - workforce.cost):
            pass
        step, last_step, work = 0, _NEVER, work + penalty.work
        while penalty.work < work and step < last_step:
            step += 1
            penalty.work += 1
            while workforce.cost > self.budget and self._remove_least_useful(workforce.size, True):
                pass
            if step % _STEPS_BETWEEN_BREAK_MOVES == 0 or penalty.violated <= _NEARLY_MET:
                self._move_breaks()
            if not penalty.violated:
                self._keep()
                self.budget = workforce.cost - self.saving
                last_step = (
                    step + _STEPS_AFTER_SUCCESS if workforce.cost > self.low_enough else step
                )
            elif not self._hire(self.budget - workforce.cost):
                self._swap_one()
                penalty.raise_weights()
            if step % _STEPS_BETWEEN_FADES == 0:
                penalty.fade_weights(_FADE)

    def _swap_one(self) -> None:
        """Replace one person by the most useful tour, and remove others if that one costs more."""
        workforce = self.workforce
        self._remove_least_useful(workforce.size, False)
        if self._hire(_UNLIMITED):
            while workforce.cost > self.budget:
                if not self._remove_least_useful(workforce.size - 1, True):
                    break

    def _ruin_and_recreate(self, work: int) -> None:
        workforce, penalty = self.workforce, self.workforce.penalty
        while self._hire(self.budget - workforce.cost):
            pass
        self._move_breaks()
        self._keep()
        while penalty.work < work and workforce.size:
            before, size = penalty.total, workforce.size
            ruined = min(1 + self._random_below(_MOST_RUINED), size)
            for _ in range(ruined):
                workforce.remove(self._random_below(workforce.size))
            self.just_removed = workforce.tours[workforce.size] if self._random() < 0.5 else NONE
            # The people who were removed wait at the far end of the list.
            places = len(workforce.tours)
            for number in range(ruined):
                workforce.swap(workforce.size + number, places - 1 - number)
            while self._hire(self.budget - workforce.cost):
                pass
            worsening = _WORSENING * self._random() if penalty.aim == COME_CLOSE else 0.0
            if penalty.total > before * (1 + worsening):
                while workforce.size > size - ruined:
                    workforce.remove(workforce.size - 1)
                for number in range(ruined):
                    workforce.swap(workforce.size, places - 1 - number)
                    workforce.count(workforce.size, 1)
                    workforce.size += 1
            elif penalty.total != before:
                self._move_breaks()
                if penalty.total < self.best_penalty * (1 - 1e-9):
                    self._keep()

    @compiled_separately
    def _keep(self) -> None:
        workforce = self.workforce
        for person in range(workforce.size):
            self.best_tours[person] = workforce.tours[person]
        for place in range(workforce.size * workforce.row_length):
            self.best_options[place] = workforce.options[place]
        self.outcome[BEST_SIZE] = workforce.size
        self.best_penalty = workforce.penalty.total

    @compiled_separately
    def _remove_least_useful(self, among: int, must_save: bool) -> bool:
        """Remove the one, among so many of the first people, who is least missed for their cost.

        Return False if all of them are fixed or, where it ``must_save`` money, free.
        """
        workforce, table = self.workforce, self.workforce.table
        if among == 0:
            return False
        self._find_period_gains(-1)
        chosen, least = NONE, _UNLIMITED
        for person in range(among):
            tour, place = workforce.tours[person], person * workforce.row_length
            if table.is_fixed[tour] == 1 or (must_save and table.prices[tour] == 0):
                continue
            if chosen == NONE:
                chosen = person
            loss = 0.0
            for index in range(table.first_shift[tour], table.first_shift[tour + 1]):
                shift = table.shifts[index]
                loss -= self._gain_of(shift, 0, table.lengths[shift])
                for _ in range(table.first_break[shift], table.first_break[shift + 1]):
                    loss += self._gain_in_break(shift, workforce.options[place])
                    place += 1
            loss *= self._worth(tour) * (1 + _NOISE * self._random())
            if loss < least and tour != self.just_hired:
                chosen, least = person, loss
        workforce.penalty.work += 3 * among
        if chosen == NONE:
            return False
        self.just_removed = workforce.tours[chosen]
        # Whoever was hired last stays last.
        workforce.swap(chosen, among - 1)
        workforce.remove(among - 1)
        return True

    @compiled_separately
    def _hire(self, affordable: float) -> bool:
        """Hire the tour that gains most for its cost. Return False if none gains anything."""
        workforce, table = self.workforce, self.workforce.table
        if workforce.size + _MOST_RUINED >= len(workforce.tours):
            return False
        chosen, best, has_gains = NONE, 0.0, False
        for tour in range(len(table.costs)):
            is_open = (
                workforce.vacancies[table.pools[tour]] > 0 and table.prices[tour] <= affordable
            )
            if is_open and table.moves[tour] <= workforce.moves_left and tour != self.just_removed:
                if not has_gains:
                    self._find_shift_gains()
                    has_gains = True
                gain = 0.0
                for index in range(table.first_shift[tour], table.first_shift[tour + 1]):
                    gain += self.shift_gains[table.shifts[index]]
                gain *= self._worth(tour)
                if gain > best * (1 - _NOISE):
                    gain *= 1 - _NOISE * self._random()
                    if gain > best:
                        chosen, best = tour, gain
        workforce.penalty.work += table.work_to_hire
        if chosen == NONE or best < 1e-15:
            return False
        person = workforce.size
        workforce.tours[person] = chosen
        self.just_hired = chosen
        place = person * workforce.row_length
        for index in range(table.first_shift[chosen], table.first_shift[chosen + 1]):
            shift, back = table.shifts[index], 0
            for pause in range(table.first_break[shift], table.first_break[shift + 1]):
                option = self._quietest_option(shift, pause, back)
                back = table.offsets[option] + table.break_lengths[option]
                workforce.options[place] = option
                place += 1
        workforce.count(person, 1)
        workforce.size += 1
        return True

    @compiled_separately
    def _find_period_gains(self, by: int) -> None:
        """Find what one more person, or one fewer, would gain in each period by itself."""
        table, penalty = self.workforce.table, self.workforce.penalty
        count = table.period_count
        for team in range(len(self.workforce.joining) // count):
            first = team * (2 * count + 1)
            for period in range(count):
                gain = penalty.gain(team * count + period, by)
                self.gains_before[first + period + 1] = self.gains_before[first + period] + gain
            for period in range(count):
                again = self.gains_before[first + count] + self.gains_before[first + period + 1]
                self.gains_before[first + count + period + 1] = again

    @compiled_separately
    def _find_shift_gains(self) -> None:
        """Find what one more person on each shift would gain, with their breaks at quiet times."""
        table = self.workforce.table
        self._find_period_gains(1)
        for shift in range(len(table.lengths)):
            gain = self._gain_of(shift, 0, table.lengths[shift])
            for pause in range(table.first_break[shift], table.first_break[shift + 1]):
                least = _UNLIMITED
                for option in range(table.first_option[pause], table.first_option[pause + 1]):
                    least = min(least, self._gain_in_break(shift, option))
                gain -= least
            self.shift_gains[shift] = gain
        self.workforce.penalty.work += (len(table.lengths) + len(table.offsets)) // 3

    def _worth(self, tour: int) -> float:
        """Return the factor that turns a tour's gain into its gain for its cost."""
        table = self.workforce.table
        return self.preferences[table.pools[tour]] / table.costs[tour]

    def _gain_of(self, shift: int, offset: int, length: int) -> float:
        table = self.workforce.table
        first = (
            table.teams[shift] * (2 * table.period_count + 1) + table.first_periods[shift] + offset
        )
        return self.gains_before[first + length] - self.gains_before[first]

    def _gain_in_break(self, shift: int, option: int) -> float:
        table = self.workforce.table
        return self._gain_of(shift, table.offsets[option], table.break_lengths[option])

    def _quietest_option(self, shift: int, pause: int, earliest: int) -> int:
        """Return the option for a break that gives up least. Ties are settled at random."""
        table = self.workforce.table
        first = table.first_option[pause]
        count = table.first_option[pause + 1] - first
        chosen, least, turn = NONE, _UNLIMITED, self._random_below(count)
        for number in range(count):
            option = first + (turn + number) % count
            gain = self._gain_in_break(shift, option)
            if table.offsets[option] >= earliest and gain < least - 1e-12:
                chosen, least = option, gain
        return chosen

    @compiled_separately
    def _move_breaks(self) -> None:
        """Move each break that is taken when it hurts to the best other time, if that is better."""
        workforce, table = self.workforce, self.workforce.table
        if not len(table.offsets) or not workforce.size:
            return
        self._find_period_gains(1)
        turn = self._random_below(workforce.size)
        for number in range(min(workforce.size, _PEOPLE_WHOSE_BREAKS_MOVE)):
            person = (turn + number) % workforce.size
            tour, place = workforce.tours[person], person * workforce.row_length
            for index in range(table.first_shift[tour], table.first_shift[tour + 1]):
                shift = table.shifts[index]
                for pause in range(table.first_break[shift], table.first_break[shift + 1]):
                    if self._gain_in_break(shift, workforce.options[place]) > 1e-12:
                        self._move_break(shift, pause, place)
                    place += 1
            workforce.penalty.work += 2

    @compiled_separately
    def _move_break(self, shift: int, pause: int, place: int) -> None:
        workforce, table, penalty = self.workforce, self.workforce.table, self.workforce.penalty
        earliest, latest_end = 0, table.lengths[shift]
        if pause > table.first_break[shift]:
            before = workforce.options[place - 1]
            earliest = table.offsets[before] + table.break_lengths[before]
        if pause + 1 < table.first_break[shift + 1]:
            latest_end = table.offsets[workforce.options[place + 1]]
        present = chosen = workforce.options[place]
        least = penalty.total
        present_gain = self._gain_in_break(shift, present)
        workforce.count_break(shift, present, -1)
        for option in range(table.first_option[pause], table.first_option[pause + 1]):
            start = table.offsets[option]
            fits = earliest <= start and start + table.break_lengths[option] <= latest_end
            if fits and self._gain_in_break(shift, option) < present_gain:
                workforce.count_break(shift, option, 1)
                if penalty.total < least - 1e-12:
                    chosen, least = option, penalty.total
                workforce.count_break(shift, option, -1)
        workforce.count_break(shift, chosen, 1)
        workforce.options[place] = chosen

    def _random(self) -> float:
        self.seed = self.seed * _MULTIPLIER % _MODULUS
        return self.seed / _MODULUS

    def _random_below(self, count: int) -> int:
        return int(self._random() * count)
