"""Hypothesis strategies for valid level inputs, rich in ties, full lines, rests and halves."""

from itertools import accumulate

from hypothesis import strategies as st

from simulator.course.layouts import Layout
from simulator.course.random import INT_MAX, INT_MIN

MAX_CUSTOMERS = 14

# Times are whole numbers of ten-thousandths, so that inputs are short and shrink well.
_PER_UNIT = 10_000

# Each input keeps to one grid, or ties would be rare: whole units, quarters, sixteenths (halves
# that a double holds exactly), tenths (sums that miss a tie by one bit), and decimal halves.
_GRIDS = st.sampled_from([10_000, 2_500, 625, 1_000, 1_005])


def _time(ticks: int) -> str:
    return repr(ticks / _PER_UNIT)


@st.composite
def level_inputs(draw: st.DrawFn, layout: Layout, unsorted: bool = False) -> str:
    """The text of a clean file. It has at least one server and one customer."""
    counters = [draw(st.integers(1, 3))]
    if layout.self_checks:
        counters.append(draw(st.integers(0, 3)))
    capacity = draw(st.sampled_from([1, 2, 0, 3]))
    if layout.level == 5:
        return draw(_drawn_input(layout, [*counters, capacity]))

    grid = draw(_GRIDS)
    gap = st.sampled_from([0, 1, 2, 4])
    service = st.sampled_from([1, 2, 3, 4, 8, 0])
    rest = st.sampled_from([0, 1, 2, 5])
    visits = draw(
        st.lists(st.tuples(gap, service, st.booleans(), rest), min_size=1, max_size=MAX_CUSTOMERS)
    )
    arrivals = accumulate(visit[0] for visit in visits)
    rows = [
        [_time(arrival * grid), _time(length * grid), str(greedy).lower()][: len(layout.row)]
        for arrival, (_, length, greedy, _) in zip(arrivals, visits, strict=True)
    ]
    if unsorted:
        rows = list(draw(st.permutations(rows)))
    if layout.tail:
        rows += [[_time(visit[3] * grid)] for visit in visits]
    header = [str(number) for number in (*counters, capacity, len(visits))][: len(layout.header)]
    return "".join(" ".join(row) + "\n" for row in [header, *rows])


@st.composite
def _drawn_input(draw: st.DrawFn, layout: Layout, shop: list[int]) -> str:
    count = draw(st.integers(1, 3 * MAX_CUSTOMERS))
    seed = draw(st.integers(0, 20) | st.integers(INT_MIN, INT_MAX) | st.just(INT_MAX - 1))
    rates = [draw(st.sampled_from([1.0, 4.0, 0.5, 20.0, 0.1])) for _ in range(3)]
    chances = [draw(st.sampled_from([0.0, 1.0, 0.5, 0.2])) for _ in range(2)]
    head = [seed, *shop, count] if layout.self_checks else [*shop, count, seed]
    return " ".join(map(str, [*head, *rates, *chances])) + "\n"
