"""Strategies that the property tests share."""

from hypothesis import strategies as st

from simulator import Customer, Line, Shop
from simulator.grading.strategies import level_inputs
from simulator.text.layouts import LAYOUTS

halves = st.integers(0, 8).map(lambda n: n / 2)
seeds = st.integers(0, 2**32)

shops = st.lists(st.builds(Line, st.integers(1, 3), st.none() | st.integers(0, 3)), max_size=4).map(
    Shop
)


@st.composite
def crowds(draw):
    """Customers in time order, some of them impatient."""
    visits = st.tuples(st.sampled_from([0, 0, 0.5, 1]), halves, st.booleans(), st.none() | halves)
    now, customers = 0.0, []
    for number, (gap, service, greedy, patience) in enumerate(
        draw(st.lists(visits, min_size=10, max_size=40)), 1
    ):
        now += gap
        patience = float("inf") if patience is None else patience
        customers.append(Customer(number, now, service, greedy, patience))
    return customers


@st.composite
def level_cases(draw, unsorted=False):
    """The level, the input and whether it has self-checks."""
    layout = draw(st.sampled_from(LAYOUTS))
    return layout.level, draw(level_inputs(layout, unsorted)), layout.self_checks
