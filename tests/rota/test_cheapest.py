"""What the search promises, on seeded random desks, against exhaustive search.

A rota that only just meets its target cannot be confirmed. So the search is held to the cheapest
rota that meets it with ``ROOM`` to spare.
"""

from itertools import product
from unittest import mock

import numpy as np
import pytest
from attrs import evolve

from simulator import load_scenario, run_scenario, schedule
from simulator.rota.confirmation import Confirmer
from simulator.rota.schedule import schedule_on
from simulator.rota.search import RotaSearch
from simulator.workers.runner import Runner
from tests.rota.small_desks import SmallDesk, small_desk

pytestmark = pytest.mark.usefixtures("fewer_days")

ROOM = 0.93


@pytest.mark.parametrize("seed", range(8))
def test_no_rota_that_clearly_meets_the_target_is_cheaper_or_serves_clearly_better(seed):
    desk = small_desk(seed)
    found = schedule(desk.scenario(), desk.target)
    own = desk.on_duty(found.people)
    assert found.verdict == "found"
    assert desk.p_wait(own).max() <= desk.limit
    rivals = {
        counts: cost
        for counts, cost in desk.every_rota(found.cost).items()
        if desk.p_wait(counts).max() <= ROOM * desk.limit
    }
    assert min(rivals.values(), default=found.cost) == found.cost
    assert all(desk.mean_p_wait(counts) >= 0.95 * desk.mean_p_wait(own) for counts in rivals)
    usual = found.erlang_c
    assert (
        usual.cost >= found.cost
        or desk.p_wait(desk.on_duty(usual.people)).max() > ROOM * desk.limit
    )


def random_week(seed):
    """Return a small week with tours and breaks, which is too large to search exhaustively."""
    desk = small_desk(seed)
    counts = [round(60 * rate, 1) for rate in (desk.rates * 3)[:8]]
    pause = {"length": "1h", "from": "2h", "to": "3h"}
    return {
        "week": {"open": {"mon-sun": "9am-5pm"}},
        "arrivals": {"counts": {"every": "1h", "mon-fri": counts, "sat-sun": counts[::-1]}},
        "service": {"mean": f"{desk.mean} min"},
        "servers": {"count": 1, "at_shift_end": "hand over"},
        "schedule": {
            "starts_every": "1h",
            "shifts": [
                {"length": "6h", "days": 5, "breaks": [pause]},
                {"length": "3h", "days": 4, "most": 3},
            ],
        },
        "run": {"interval": "1h"},
    }


def worst_of_a_week(values, people):
    counts, mean = values["arrivals"]["counts"], float(values["service"]["mean"].split()[0])
    worst = 0
    for day in range(7):
        rates = [count / 60 for count in counts["mon-fri" if day < 5 else "sat-sun"]]
        on_duty = [
            sum(
                duty.start <= time < duty.end and not any(a <= time < b for a, b in duty.breaks)
                for person in people
                for duty in person.shifts
            )
            for time in range(1440 * day + 540, 1440 * day + 1020, 60)
        ]
        worst = max(worst, SmallDesk(rates, mean, (), 0).p_wait(on_duty).max())
    return worst


@pytest.mark.parametrize("seed", range(2))
def test_nobody_is_spare_and_looser_rules_cost_no_more(seed):
    values = random_week(seed)
    found = schedule(values, "p_wait<=0.25")
    people = found.people
    assert worst_of_a_week(values, people) <= 0.25
    for place in range(len(people)):
        assert worst_of_a_week(values, people[:place] + people[place + 1 :]) > ROOM * 0.25
    assert found.erlang_c.cost >= found.cost or found.erlang_c.missed
    assert schedule(values, "p_wait<=0.28").cost <= 1.03 * found.cost
    more_on_offer = load_scenario(values, {"schedule.shifts[2].most": 4})
    assert schedule(more_on_offer, "p_wait<=0.25").cost <= 1.03 * found.cost


def test_whenever_it_is_stopped_it_returns_the_cheapest_rota_that_it_has_confirmed():
    model = load_scenario(random_week(0)).model
    real, answers = Confirmer.trial, []
    for allowed in range(1, 4):
        trials = []

        def trial(*arguments, trials=trials, allowed=allowed):
            if len(trials) == allowed:
                raise KeyboardInterrupt
            trials.append(real(*arguments))
            return trials[-1]

        with mock.patch.object(Confirmer, "trial", trial), Runner() as runner:
            found = schedule_on(model, "p_wait<=0.25", runner)
        assert (found.verdict, found.interrupted or allowed > 2) == ("found", True)
        assert found.cost == min(one.cost for one in trials if one.verdict == "meets")
        answers.append(found.cost)
    assert answers[0] > answers[-1]


def test_a_cheaper_erlang_c_rota_that_meets_the_target_is_the_answer():
    """The search's own descent is left out here, so that only its generous first rota competes."""
    desk = SmallDesk((0.5, 0.5, 0.5), 4, ((3, 3, None),), 0.2)
    with mock.patch.multiple(RotaSearch, descend=mock.DEFAULT, remove_people=mock.DEFAULT):
        found = schedule(desk.scenario(), desk.target)
    assert (found.verdict, found.cost, found.erlang_c.cost) == ("found", 12, 12)


@pytest.mark.parametrize("seed", range(4))
def test_too_few_people_give_the_least_shortfall_and_how_many_more_it_takes(seed):
    desk = small_desk(seed)
    (long, *_), (short, cost, _) = desk.kinds
    desk = evolve(desk, limit=0.1, kinds=((long, long, 2), (short, cost, 2)))
    found = schedule(desk.scenario(), desk.target)
    least = min(map(desk.shortfall, desk.every_rota(100)))
    assert found.verdict == "unreachable"
    assert desk.shortfall(desk.on_duty(found.people)) <= 1.05 * least + 0.003
    excess = [max(one.metrics["p_wait"].mean - 0.1, 0) for one in found.result.intervals]
    shown = np.sqrt(np.average(np.square(excess), weights=desk.rates))
    assert found.shortage.shortfall == pytest.approx(shown, rel=0.04)

    def best_with(more_long, more_short):
        kinds = (long, long, 2 + more_long), (short, cost, 2 + more_short)
        return min(
            desk.p_wait(counts).max() for counts in evolve(desk, kinds=kinds).every_rota(100)
        )

    more = [found.shortage.more_people.get(f"k{hours}", 0) for hours in (long, short)]
    fewer = sum(more) - 1
    assert best_with(*more) <= 0.1
    assert all(best_with(some, fewer - some) > ROOM * 0.1 for some in range(fewer + 1))


def test_fewer_hours_than_work_is_said_before_any_search():
    desk = SmallDesk((1, 1, 1), 4, ((3, 3, 2),), 0.2)
    labels = []
    with Runner(progress=lambda label, share: labels.append(label)) as runner:
        found = schedule_on(load_scenario(desk.scenario()).model, desk.target, runner)
    words = "The people on offer can be on duty for 6 hours, but the work takes 12."
    assert next(label for label in labels if "ample" not in label and "ompil" not in label) == words
    assert (found.verdict, found.hours) == ("unreachable", 6)
    assert words in str(found.obstacle)


def test_fewer_hours_than_work_can_still_meet_a_lenient_target():
    values = SmallDesk((1, 1, 1), 4, ((3, 3, 3),), 0).scenario()
    found = schedule(values | {"customers": {"patience": {"mean": 2}}}, "p_abandoned<=45%")
    assert (found.verdict, found.hours) == ("found", 9)


def two_shifts(**tables):
    """Return a scenario whose rota is just a head count for each of two halves of a day."""
    return tables | {
        "time_unit": "minutes",
        "schedule": {"starts_every": 60, "shifts": [{"length": 60}]},
        "run": {"duration": 120, "interval": 60, "replications": 1500},
    }


RISING = {"profile": [{"until": 60, "rate": 0.2}, {"until": 120, "rate": 0.45}]}
DESK = {"service": {"mean": 4}, "servers": {"count": 1}}
BEYOND_THE_CHAIN = {
    "two teams in a row": (
        two_shifts(
            arrivals=RISING,
            stations={
                "a": {"service": {"mean": 2}, "servers": {"count": 1}, "next": {"b": 1}},
                "b": {"service": {"mean": 3}, "servers": {"count": 1, "cost": 2}},
            },
        ),
        {"mean_wait": 2.5},
        {"stations.a.servers": 1, "stations.b.servers": 2},
    ),
    "two priorities": (
        two_shifts(
            classes={
                "a": {"arrivals": RISING, "priority": 1},
                "b": {"arrivals": RISING, "priority": 2},
            },
            **DESK,
        ),
        {"a.mean_wait": 0.5, "b.mean_wait": 3},
        {"servers": 1},
    ),
    "batches who balk and retry": (
        two_shifts(
            arrivals=RISING | {"batch": 2},
            customers={"balk": [0, 0, 0.5], "retry": {"chance": 0.5, "after": {"mean": 5}}},
            **DESK,
        ),
        {"p_lost": 0.03},
        {"servers": 1},
    ),
}


@pytest.mark.parametrize("case", BEYOND_THE_CHAIN)
def test_teams_classes_and_behaviours_against_simulating_every_cheaper_rota(case):
    values, limits, costs = BEYOND_THE_CHAIN[case]
    found = schedule(values, [f"{name}<={limit}" for name, limit in limits.items()], staff="all")
    assert found.verdict == "found"

    def clearly_meets(counts):
        changes = {
            f"{team}.shifts": [
                {"from": 60 * half, "to": 60 * half + 60, "count": counts[2 * number + half]}
                for half in range(2)
            ]
            for number, team in enumerate(costs)
        }
        result = run_scenario(load_scenario(values, changes), engine="kernel")
        for name, limit in limits.items():
            subject, _, metric = name.rpartition(".")
            intervals = (result.classes[subject] if subject else result).intervals
            if max(one.metrics[metric].mean for one in intervals) > 0.9 * limit:
                return False
        return True

    # More servers never hurt here, so it is enough to try the rotas to which nobody can be added.
    prices = [cost for cost in costs.values() for _ in range(2)]
    cheaper = [
        counts
        for counts in product(range(1, 12), repeat=len(prices))
        if found.cost - 1 - min(prices)
        < sum(a * b for a, b in zip(counts, prices, strict=True))
        < found.cost
    ]
    assert cheaper
    assert not any(map(clearly_meets, cheaper))


def test_large_batches_are_not_taken_for_an_unreachable_target():
    """Nobody in a batch of 60 waits only if 60 servers are idle, though the load is under 1."""
    values = two_shifts(
        arrivals={"rate": 0.005, "batch": 60}, service={"mean": 1}, servers={"count": 1}
    )
    found = schedule(values, "p_wait<=20%")
    assert found.verdict == "found"
    assert all(48 <= one.on_duty <= 52 for one in found.result.intervals)


def test_a_limit_that_more_people_would_not_mend_is_not_blamed():
    desk = SmallDesk((0.5, 0.5, 0.5), 4, ((3, 3, 3),), 0.05)
    with mock.patch("simulator.rota.search.RotaSearch.descend"):  # So the wider search fails.
        assert schedule(desk.scenario(), desk.target).verdict == "undecided"
    assert schedule(desk.scenario(), desk.target).shortage.more_people == {"k3": 3}


def test_the_nearest_rota_keeps_somebody_until_the_close_however_long_the_waits():
    desk = SmallDesk((0.05, 1, 0.05), 4, ((1, 1, 3),), 0)
    found = schedule(desk.scenario(), "mean_wait<=1s")
    assert found.verdict == "unreachable"
    assert desk.on_duty(found.people)[-1] >= 1
