"""Strategies that the property tests share."""

from hypothesis import assume
from hypothesis import strategies as st

from simulator import Customer, InputError, Line, Shop, load_scenario
from simulator.course.layouts import LAYOUTS
from tests.support.level_inputs import level_inputs

halves = st.integers(0, 8).map(lambda n: n / 2)
seeds = st.integers(0, 2**32)

# Whether an example runs on the bounds-checked kernel. The others run on the optimised kernel that
# users get, whose compiler makes assumptions that the checked one does not.
checks_bounds = st.sampled_from([True, True, False])

shops = st.lists(st.builds(Line, st.integers(1, 3), st.none() | st.integers(0, 3)), max_size=4).map(
    Shop
)


@st.composite
def crowds(draw):
    """Draw customers in order of arrival, some of them impatient."""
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
    """Draw a level, an input for it, and whether it has self-checks."""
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
            {"distribution": "normal", "mean": 1, "sd": 1},
            {"distribution": "weibull", "mean": 1, "sd": 0.7},
            {"distribution": "erlang", "mean": 1, "phases": 3},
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

desk_values = st.fixed_dictionaries(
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
)
scenarios = desk_values.map(load_scenario)


def _shifts(draw, every):
    shifts = []
    for _ in range(draw(st.integers(1, 3))):
        start, length = draw(st.integers(0, 11 if every else 30)), draw(st.integers(3, 12))
        pause = start + draw(st.integers(0, length - 2))
        breaks = [{"from": pause, "to": pause + 2}] if draw(st.booleans()) else []
        count = draw(st.integers(1, 2))
        shifts.append({"from": start, "to": start + length, "count": count, "breaks": breaks})
    return shifts


def _team(draw, with_absence):
    absence = draw(st.sampled_from([0, 0.3, 0.7])) if with_absence else 0
    return _staffing(draw) | ({"absence": absence} if absence else {})


def _staffing(draw):
    if draw(st.booleans()):
        return {"count": draw(st.integers(1, 3))}
    every = draw(st.sampled_from([0, 12, 12.5]))
    team = {"shifts": _shifts(draw, every), "every": every}
    team["at_shift_end"] = draw(st.sampled_from(["finish", "hand over"]))
    return {key: value for key, value in team.items() if value}


def _station(draw, names, kind, with_absence):
    station = {"service": draw(distributions), "servers": {}}
    station["next"] = {to: 0.3 for to in names if draw(st.booleans())}
    if kind == "unlimited":
        return station | {"servers": {"count": "unlimited"}}
    if kind == "separate":
        station["servers"] = {"count": draw(st.integers(1, 3)), "lines": "separate"}
    else:
        station["servers"] = (_team(draw, with_absence) if kind == "own" else {}) | {
            "preempt": draw(st.booleans())
        }
    if draw(st.booleans()):
        station["servers"]["capacity"] = draw(st.integers(0, 3))
    if draw(st.booleans()):
        station["rests"] = {"probability": 0.4, "length": draw(distributions)}
    return station


_CLASS_ARRIVALS = st.sampled_from(
    [
        {"gaps": {"distribution": "empirical", "values": [0, 1, 2]}},
        {"gaps": {"distribution": "constant", "value": 2}, "batch": 2},
        {"times": [0, 3, 3, 12, 20.5, 29, 30], "batch": [2, 1, 3, 0, 4, 3, 1], "no_show": 0.2},
        {"rate": 0.6, "service_factor": {"every": 16, "all": [0.7, 2]}},
        {"rate": 0.4, "batch": {"distribution": "empirical", "values": [0, 1, 3]}},
        {
            "profile": [{"until": 4, "rate": 2}, {"until": 9, "rate": 0}],
            "day_factor": {"distribution": "empirical", "values": [0, 1, 1, 2]},
        },
    ]
)


@st.composite
def network_values(draw, with_absence=False):
    """Draw the values of a network with any features but behaviours, and with times that tie."""
    kinds = st.sampled_from(["own", "own", "team", "separate", "unlimited"])
    kind_of = dict(zip("xyz", draw(st.lists(kinds, min_size=1, max_size=3)), strict=False))
    names = st.sampled_from(list(kind_of))
    open_to_teams = [name for name, kind in kind_of.items() if kind in ("own", "team")]
    teams = {}
    fewest_teams = 1 if "team" in kind_of.values() else 0
    team_count = draw(st.integers(fewest_teams, 2)) if open_to_teams else 0
    for team in "pq"[:team_count]:
        skips_last = team == "q" and len(open_to_teams) > 1
        serves = open_to_teams[:-1] if skips_last else list(open_to_teams)
        teams[team] = _team(draw, with_absence) | {
            "serves": serves,
            "speed": draw(st.sampled_from([1, 2, 0.7])),
        }
    classes = {}
    for name in "abc"[: draw(st.integers(1, 3))]:
        own = {"patience": distributions, "service": distributions, "greedy": st.just(0.5)}
        way = {"route": draw(st.lists(names, min_size=1, max_size=3))}
        classes[name] = draw(st.fixed_dictionaries({"arrivals": _CLASS_ARRIVALS}, optional=own))
        classes[name] |= way if draw(st.booleans()) else {"start": draw(names)}
        classes[name]["priority"] = draw(st.integers(1, 3))
        classes[name] |= draw(st.fixed_dictionaries({}, optional={"within": halves}))
    run = {"duration": 26, "warmup": draw(st.sampled_from([0, 4])), "interval": 7}
    run |= {"seed": draw(seeds), "within": draw(halves), "replications": 2}
    run["closing"] = draw(st.sampled_from(["serve all", "send away"]))
    stations = {name: _station(draw, kind_of, kind, with_absence) for name, kind in kind_of.items()}
    return {"classes": classes, "stations": stations, "teams": teams, "run": run}


def networks(with_absence=False):
    """Return a strategy for the scenarios that `network_values` describes."""
    return network_values(with_absence).map(load_scenario)


@st.composite
def behaviour_values(draw, with_absence=False):
    """Draw the values of a network with behaviours. A key that makes it invalid is left out."""
    values = draw(network_values(with_absence))
    names = st.sampled_from(list(values["stations"]))
    sometimes = st.sampled_from([False, False, True])
    choices = st.lists(names, min_size=1, max_size=3, unique=True)
    of_class = {
        "balk": st.sampled_from([0.3, [0, 0.5, 1]]),
        "retry": st.fixed_dictionaries({"chance": st.just(0.6), "after": distributions}),
        "escalate": st.fixed_dictionaries({"after": halves, "priority": st.just(0)}),
        "route": st.lists(choices, min_size=1, max_size=3),
        "arrivals": st.just({"population": 3, "gaps": {"values": [0.5, 1, 3]}}),
    }
    of_team = {"wrap_up": distributions, "at_once": st.just(2)}
    of_station = of_team | {
        "order": st.sampled_from(["last come", "random", "shortest job"]),
        "jockey": st.just(True),
        "when_full": st.just("wait"),
        "held_through": choices,
    }
    tables = [(one, of_class) for one in values["classes"].values()]
    tables += [(one["servers"], of_station) for one in values["stations"].values()]
    tables += [(one, of_team | {"after": halves}) for one in values["teams"].values()]
    for table, keys in tables:
        for key, strategy in keys.items():
            before = dict(table)
            if key in ("jockey", "when_full") or draw(sometimes):
                table[key] = draw(strategy)
                try:
                    load_scenario(values)
                except InputError:
                    table.clear()
                    table.update(before)
    assume(load_scenario(values).model.behaviours)
    return values
