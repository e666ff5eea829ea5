"""The people on a rota as the local search changes it, and the tours that they could work."""

from attrs import define

from simulator.jit.subset import compiled_separately
from simulator.rota.inner.penalty import Penalty


@define(eq=False, kw_only=True)
class TourTable:
    """The candidate tours as flat lists.

    A tour has shifts, a shift has breaks, and a break has options. Each of those is listed from
    its owner's ``first_…`` to that of the next owner.
    """

    period_count: int
    has_previous: list[int]  # By team and period: whether it follows another without a closure.
    work_to_hire: int  # What it takes to look through the tours once.
    # By tour.
    costs: list[float]
    prices: list[float]  # The part of the cost that could be avoided, which the budget limits.
    pools: list[int]  # Who may work it: one listed person, or anyone hired on one shift type.
    moves: list[int]  # It is 1 if the tour changes a listed person's present week.
    is_fixed: list[int]  # Whether it is the only tour of a listed person.
    first_shift: list[int]
    shifts: list[int]  # Of all the tours in turn.
    # By shift.
    teams: list[int]
    first_periods: list[int]
    lengths: list[int]  # In periods, like all the lengths here.
    first_break: list[int]
    # By break.
    first_option: list[int]
    # By option.
    offsets: list[int]  # From the start of the shift.
    break_lengths: list[int]


@define(eq=False, kw_only=True)
class Workforce:
    """People in numbered places. The first ``size`` places are in use.

    Each has a tour, and a row of ``options`` with the one that they take for each of their breaks.
    """

    table: TourTable
    penalty: Penalty
    tours: list[int]
    options: list[int]
    row_length: int
    vacancies: list[int]  # By pool: how many more may be put on the rota.
    moves_left: int
    joining: list[int]  # By team and period: how many come on duty as it begins.
    leaving: list[int]
    size: int
    cost: float = 0.0

    @compiled_separately
    def count(self, person: int, by: int) -> None:
        """Count a person as on duty if ``by`` is 1, or take them off again if it is -1."""
        table, tour = self.table, self.tours[person]
        self.cost += by * table.prices[tour]
        self.vacancies[table.pools[tour]] -= by
        self.moves_left -= by * table.moves[tour]
        place = person * self.row_length
        for index in range(table.first_shift[tour], table.first_shift[tour + 1]):
            shift = table.shifts[index]
            back = 0
            for _ in range(table.first_break[shift], table.first_break[shift + 1]):
                option = self.options[place]
                self._count_spell(shift, back, table.offsets[option], by)
                back = table.offsets[option] + table.break_lengths[option]
                place += 1
            self._count_spell(shift, back, table.lengths[shift], by)

    @compiled_separately
    def count_break(self, shift: int, option: int, by: int) -> None:
        """Send somebody on a break if ``by`` is 1, or let them work through it if that is -1."""
        start = self.table.offsets[option]
        end = start + self.table.break_lengths[option]
        for offset in range(start, end):
            self.penalty.change(self.variable(shift, offset), -by)
        self._count_change(shift, start, 0, by)
        self._count_change(shift, end, by, 0)

    def remove(self, person: int) -> None:
        """Take a person off the rota. They move to the first place that is then not in use."""
        self.count(person, -1)
        self.size -= 1
        self.swap(person, self.size)

    def swap(self, one: int, other: int) -> None:
        """Let two people change places in the list."""
        self.tours[one], self.tours[other] = self.tours[other], self.tours[one]
        options = self.options
        for column in range(self.row_length):
            a, b = one * self.row_length + column, other * self.row_length + column
            options[a], options[b] = options[b], options[a]

    def variable(self, shift: int, offset: int) -> int:
        """Return the variable of those on duty, so many periods into a shift."""
        table = self.table
        period = table.first_periods[shift] + offset
        if period >= table.period_count:
            period -= table.period_count
        return table.teams[shift] * table.period_count + period

    def _count_spell(self, shift: int, start: int, end: int, by: int) -> None:
        for offset in range(start, end):
            self.penalty.change(self.variable(shift, offset), by)
        self._count_change(shift, start, by, 0)
        self._count_change(shift, end, 0, by)

    @compiled_separately
    def _count_change(self, shift: int, offset: int, joining: int, leaving: int) -> None:
        """Count people coming and going as a period begins, and so the reliefs among them."""
        variable = self.variable(shift, offset)
        if self.table.has_previous[variable]:
            before = min(self.joining[variable], self.leaving[variable])
            self.joining[variable] += joining
            self.leaving[variable] += leaving
            after = min(self.joining[variable], self.leaving[variable])
            if after != before:
                self.penalty.change(len(self.joining) + variable, after - before)
