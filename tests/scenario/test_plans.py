"""A scenario's [plan] and [[people]]: reading them, the warnings, and saving a whole plan."""

import pytest
import tomlkit
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator import InputError, load_scenario, run_scenario
from simulator.model.teams import Shift, merged
from simulator.rota.people import Duty, Person
from simulator.rota.result import ScheduleResult
from simulator.rota.saving import plan_text
from simulator.scenario.read.loading import scenario_in
from simulator.study.result import run_on
from simulator.study.targets.of_plan import with_options
from simulator.study.warnings.people import people_warnings
from simulator.workers.runner import Runner
from tests.support.helpers import TESTDATA

DESK = {
    "time_unit": "minutes",
    "week": {"open": {"mon-tue": "08:00-16:00"}},
    "arrivals": {"rate": "2/hour"},
    "service": {"mean": 2},
    "run": {"replications": 3},
}
ANA = {"name": "Ana", "works": "8am-4pm"}


def test_the_stored_plan_opens_whole():
    path = TESTDATA / "scenarios/format-4-plan.toml"
    scenario = load_scenario(path)
    assert (str(scenario.plan.week_of), scenario.plan.shrinkage) == ("2026-03-02", 0.2)
    model = scenario.model
    assert [model.teams[0].duty(day.start, day.end) for day in model.days] == [13 * 60, 8 * 60]
    assert [one.met for one in run_scenario(path, engine="events").targets] == [True]


@pytest.mark.parametrize(
    ("person", "code"),
    [
        ({"name": "ana"}, "plan.name_twice"),
        ({"kind": "full"}, "plan.kind_needs_schedule"),
        ({"team": "x"}, "scenario.unknown_team"),
        ({"fixed": True}, "scenario.needs_key"),
        ({"works": {"sun": "22:00-09:00", "mon": "8am-4pm"}}, "plan.shifts_overlap"),
        ({"works": "8am-1pm", "breaks": "2pm-3pm"}, "plan.break_outside_shifts"),
    ],
)
def test_a_person_who_would_be_misread_is_refused(person, code):
    with pytest.raises(InputError) as refusal:
        load_scenario(DESK | {"people": [ANA, {"name": "Ben"} | person]})
    assert refusal.value.cause.code == code


def test_a_day_with_nobody_is_not_simulated():
    scenario = load_scenario(DESK | {"people": [{"name": "Ben", "works": {"tue": "8am-4pm"}}]})
    with pytest.raises(InputError, match="nobody on Monday"):
        run_scenario(scenario, engine="events")


@pytest.mark.parametrize(
    ("person", "codes"),
    [
        ({"works": {"mon": ["8am-9am", "3pm-4pm"]}}, []),
        ({"works": {"mon": "1pm-9pm", "tue": "8am-4pm"}}, ["outside_hours"]),
        ({"works": {"mon": "2pm-10pm", "tue": "8am-4pm"}}, ["short_rest", "outside_hours"]),
        ({"works": "8am-4pm", "available": {"mon": "8am-4pm"}}, ["not_available"]),
    ],
)
def test_a_typed_rota_is_warned_of(person, codes):
    model = load_scenario(DESK | {"people": [ANA, {"name": "Ben"} | person]}).model
    assert [one.code.removeprefix("plan.") for one in people_warnings(model)] == codes


@settings(max_examples=25, deadline=None)
@given(
    opens=st.integers(0, 23),
    days=st.sampled_from(["mon-tue", "sun-mon", None]),
    shrinkage=st.sampled_from([0.0, 0.3]),
    hired=st.lists(st.tuples(st.integers(0, 2), st.booleans()), max_size=3),
)
def test_a_saved_rota_simulates_to_the_same_figures(opens, days, shrinkage, hired):
    values = DESK | {"servers": {"count": 1}, "run": {"replications": 2}}
    values["schedule"] = {"starts_every": 60, "shifts": [{"length": "4h"}]}
    values["week"] = {"open": {days: f"{opens}:00-{(opens + 6) % 24}:00"}}
    if not days:
        del values["week"]
        values |= {"opens": f"{opens}:00", "run": {"duration": "6h", "replications": 2}}
    file = scenario_in(f"# Keep me.\n{tomlkit.dumps(values)}")
    model = with_options(file.model, "50/600", shrinkage, "all")
    people, shifts = [], []
    for hour, is_spare in [(2, False), *hired]:
        works = [
            Shift(0.0, 240.0, 1, ((120.0, 150.0),), weekday=day.weekday if days else None).moved(
                day.start + 60 * hour
            )
            for day in model.days
        ]
        duties = tuple(Duty(one.start, one.end, one.breaks, one.weekday) for one in works)
        people.append(Person("servers", "4 h", duties, is_spare))
        if not is_spare:
            shifts += works
    team = evolve(model.teams[0], shifts=tuple(merged(shifts, model.week)))
    with Runner("events", 1) as runner:
        result = run_on(model.with_teams([team]), runner)
        rota = ScheduleResult("found", result=result, people=tuple(people), teams=(team,))
        saved = scenario_in(plan_text(file, rota))
        assert run_on(saved.model, runner).metrics == result.metrics
    assert "# Keep me." in saved.text
    assert saved.model.plan == model.plan
    assert [one.spare for one in saved.model.people] == [one.spare for one in people]
    assert saved.model.teams[0].shifts == team.shifts
