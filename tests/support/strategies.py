"""Strategies that the property tests share."""

from hypothesis import strategies as st

from simulator import Customer, Line, Shop, load_scenario
from simulator.course.layouts import LAYOUTS
from tests.support.level_inputs import level_inputs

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


# Whole and half units make ties between arrivals, completions, rests and deadlines.
distributions = st.one_of(
    st.fixed_dictionaries({"distribution": st.just("constant"), "value": halves}),
    st.fixed_dictionaries(
        {"distribution": st.just("empirical"), "values": st.lists(halves, min_size=2, max_size=4)}
    ),
    st.sampled_from(
        [
            {"distribution": "exponential", "mean": 2},
            {"distribution": "uniform", "low": 0, "high": 3},
            {"distribution": "triangular", "low": 0.5, "mode": 1, "high": 4},
            {"distribution": "gamma", "mean": 1, "sd": 2},
            {"distribution": "lognormal", "mean": 3, "sd": 2},
        ]
    ),
)

arrivals = st.sampled_from(
    [
        {"gaps": {"distribution": "empirical", "values": [0, 0.5, 1]}},
        {"gaps": {"distribution": "constant", "value": 0.5}},
        {"gaps": {"distribution": "constant", "value": 0.1}},
        {"rate": 2.5},
        {"rate": 0.02},
        {"profile": [{"until": 5, "rate": 0}, {"until": 9, "rate": 6}, {"until": 14, "rate": 1}]},
    ]
)

scenarios = st.fixed_dictionaries(
    {
        "arrivals": arrivals,
        "service": distributions,
        "servers": st.fixed_dictionaries(
            {"count": st.integers(1, 9), "lines": st.sampled_from(["shared", "separate"])},
            optional={"capacity": st.integers(0, 4)},
        ),
        "customers": st.fixed_dictionaries(
            {"greedy": st.sampled_from([1, 0, 0.5])}, optional={"patience": distributions}
        ),
        "run": st.fixed_dictionaries(
            {
                "duration": st.just(40),
                "warmup": st.sampled_from([0, 7]),
                "replications": st.just(2),
                "seed": seeds,
                "within": halves,
            }
        ),
    },
    optional={
        "rests": st.fixed_dictionaries(
            {"probability": st.sampled_from([0.3, 1]), "length": distributions}
        )
    },
).map(load_scenario)
