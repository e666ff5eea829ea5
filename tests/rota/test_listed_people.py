"""Rotas for listed people: what is never broken, and small cases against exhaustive search."""

from itertools import combinations_with_replacement, pairwise, product
from random import Random

import numpy as np
import pytest

from simulator import InputError, load_scenario, schedule
from simulator.rota import confirmation
from simulator.rota.schedule import VISITS_TO_CONFIRM
from simulator.text.times import DAY_KEYS
from tests.rota.small_desks import SmallDesk

HOURS = 6


@pytest.fixture(autouse=True)
def short_trials(monkeypatch):
    monkeypatch.setattr(confirmation, "VISITS_TO_CONFIRM", VISITS_TO_CONFIRM // 32)


def span(start, end):
    return f"{start % 24:02}:00-{end % 24:02}:00"


def small_team(seed, limit):
    """Return a desk, its scenario, and each person's length, possible starts and present start."""
    random = Random(seed)
    rates = tuple(round(random.uniform(0.03, 0.25), 3) for _ in range(HOURS))
    desk = SmallDesk(rates, 5, ((3, 3, None),), limit)
    team = [(HOURS, [0], 0)]
    people = [{"name": "P0", "works": span(8, 8 + HOURS), "fixed": True}]
    for number in range(1, 5):
        length = random.randint(2, 3)
        first = random.randint(0, 1)
        starts = list(range(first, HOURS - length + 1 - random.randint(0, 1)))
        now = random.choice(starts)
        team.append((length, starts, now))
        people.append(
            {
                "name": f"P{number}",
                "available": span(8 + first, 8 + starts[-1] + length),
                "works": span(8 + now, 8 + now + length),
            }
        )
    return (
        desk,
        desk.scenario() | {"people": people, "servers": {"at_shift_end": "hand over"}},
        team,
    )


def every_rota(team, hired=0):
    """Yield the head counts and the number of moves of each rota with so many hired."""
    newcomers = list(combinations_with_replacement(range(HOURS - 2), hired))
    for starts, others in product(product(*(starts for _, starts, _ in team)), newcomers):
        on_duty = np.zeros(HOURS, int)
        for (length, _, _), start in zip(team, starts, strict=True):
            on_duty[start : start + length] += 1
        for start in others:
            on_duty[start : start + 3] += 1
        yield tuple(on_duty), sum(one[2] != start for one, start in zip(team, starts, strict=True))


@pytest.mark.parametrize(("seed", "most_changes"), [(0, None), (1, 1), (2, 2), (3, 0)])
def test_without_hiring_the_shortfall_is_the_least_possible(seed, most_changes):
    desk, values, team = small_team(seed, limit=0.05)
    found = schedule(
        load_scenario(values), desk.target, no_hiring=True, most_changes=most_changes, workers=1
    )
    limit = len(team) if most_changes is None else most_changes
    least = min(map(desk.shortfall, {one for one, moves in every_rota(team) if moves <= limit}))
    assert found.verdict == "unreachable"
    assert [person.name for person in found.people] == [f"P{n}" for n in range(5)]
    assert len(found.moves) <= limit
    assert desk.shortfall(desk.on_duty(found.people)) <= 1.03 * least
    assert found.message.startswith("With the same 5 people, the ")
    assert found.present.customers == found.result.customers


@pytest.mark.parametrize("seed", range(4))
def test_it_hires_and_then_moves_as_few_as_exhaustive_search(seed):
    desk, values, team = small_team(seed, limit=0.25)
    found = schedule(load_scenario(values), desk.target, workers=1)
    assert found.verdict == "found"
    assert desk.p_wait(desk.on_duty(found.people)).max() <= desk.limit
    # A rota with next to nothing to spare cannot be confirmed, so it is not asked for.
    for hired in range(6):
        rotas = set(every_rota(team, hired))
        worst = {one: desk.p_wait(one).max() for one in {one for one, _ in rotas}}
        if moves := [moves for one, moves in rotas if worst[one] <= 0.88 * desk.limit]:
            break
    assert (len(found.people) - len(team), len(found.moves)) <= (hired, min(moves))


def week(people, hours="08:00-20:00", **more):
    values = {
        "time_unit": "hours",
        "week": {"open": hours if hours == "always" else {"mon-sat": hours}},
        "arrivals": {"rate": "3/hour"},
        "service": {"mean": "5 min"},
        "run": {"interval": "2 h"},
        "people": people,
    }
    return load_scenario(values | more)


def random_people(random, first, last):
    """Yield people as a file has them, each with their available hours by weekday."""
    yield {"name": "Keeper", "works": {"mon-sat": span(last - 8, last)}, "fixed": True}, None
    for number in range(4):
        length = random.choice([4, 6])
        starts = {day: random.randint(first, last - length) for day in random.sample(range(6), 3)}
        free = {}
        for day in random.sample(range(6), random.randint(2, 5)):
            start = random.randint(first, last - length)
            free[day] = start, min(start + length + random.randint(0, 4), last)
        yield (
            {
                "name": f"P{number}",
                "works": {DAY_KEYS[day]: span(at, at + length) for day, at in starts.items()},
                "available": {DAY_KEYS[day]: span(*hours) for day, hours in free.items()},
                "spare": number == 0,
            },
            free,
        )


@pytest.mark.parametrize(("seed", "no_hiring"), [(0, True), (1, False), (2, True)])
def test_availability_contracts_and_fixed_weeks_are_kept(seed, no_hiring):
    people, hours = zip(*random_people(Random(seed), 8, 20), strict=True)
    scenario = week(list(people))
    found = schedule(scenario, "p_wait<=0.4 overall", no_hiring=no_hiring, workers=1)
    assert len(found.people) == len(people) or not no_hiring
    for listed, free, person in zip(scenario.people, hours, found.people, strict=False):
        assert (person.name, person.spare) == (listed.name, listed.spare)
        worked = [(duty.start, duty.end) for duty in person.shifts]
        if listed.fixed:
            assert worked == [(shift.start, shift.end) for shift in listed.works]
            continue
        assert len(worked) == min(len(listed.works), len(free))
        for start, end in worked:
            day, time = divmod(start, 24)
            assert end - start == listed.works[0].end - listed.works[0].start
            assert free[day][0] <= time <= free[day][1] - (end - start)
        assert all(later[0] - earlier[1] >= 11 for earlier, later in pairwise(worked))


FULL = {"starts_every": "1 h", "shifts": [{"name": "full", "length": "12 h", "days": 6, "most": 2}]}


def test_leave_shortens_a_week_and_most_counts_the_listed():
    people = [{"name": "Ana", "kind": "full", "available": {"mon,tue,thu": "08:00-20:00"}}]
    found = schedule(week(people, schedule=FULL, servers={"count": 1}), "p_wait<=0.1", workers=1)
    assert [len(person.shifts) for person in found.people] == [3, 6]
    assert found.verdict == "unreachable"
    assert found.shortage.more_people == {"full": 1}


def test_a_rota_that_meets_the_target_is_left_alone_but_must_cover_shrinkage():
    people = [{"name": name, "works": {"mon-sat": "07:45-20:15"}} for name in ("Ana", "Bo")]
    found = schedule(week(people), "p_wait<=0.2", no_hiring=True, workers=1)
    assert (found.verdict, found.moves, found.hours) == ("found", (), 150)
    short = schedule(week(people), "p_wait<=0.2", no_hiring=True, shrinkage=0.3, workers=1)
    assert short.verdict == "unreachable"
    assert "shrinkage" in short.message


def test_a_present_rota_that_leaves_early_is_said_to_be_flattered():
    people = [{"name": name, "works": {"mon-sat": "08:00-19:00"}} for name in ("Ana", "Bo")]
    found = schedule(week(people), "p_wait<=0.4", no_hiring=True, workers=1)
    assert [move.proposed[0].end for move in found.moves] == [20]
    assert "nobody until the close at Mon 20:00" in found.message
    stuck = schedule(week(people), "p_wait<=0.4", no_hiring=True, most_changes=0, workers=1)
    assert (stuck.verdict, stuck.people) == ("unreachable", ())
    assert "at each close" in stuck.message


@pytest.mark.parametrize(
    ("person", "options", "says"),
    [
        ({"available": {"mon-sat": "08:00-12:00"}}, {}, "Ana.*no shift of 12 h.*Mon, Tue"),
        ({"works": {"mon": "08:00-12:00"}}, {"most_changes": 0}, "Ana must move"),
        ({"works": {"mon": "08:00-12:00"}}, {"most_changes": -1}, "whole number"),
        ({}, {"most_changes": 1}, "needs a present rota"),
        (
            {"works": {"mon": "08:00-20:00"}, "fixed": True, "available": {"tue": "08:00-20:00"}},
            {},
            "Ana.*fixed",
        ),
    ],
)
def test_contradictions_are_named(person, options, says):
    servers = {} if "works" in person else {"servers": {"count": 1}}
    scenario = week([{"name": "Ana", "kind": "full", **person}], schedule=FULL, **servers)
    with pytest.raises(InputError, match=says):
        schedule(scenario, "80/20", **options)
