"""What-if changes to a scenario's file. The expected values are derived from the rules."""

import pytest

from simulator.scenario.read.loading import example, scenario_in
from simulator.scenario.write.changes import changed, demand_can_change

CLINIC = scenario_in(example("clinic.toml").decode())


def test_demand_and_every_service_time_are_multiplied():
    before, after = CLINIC.model, changed(CLINIC, 1.5, 1.2, None, 0).model
    people = [[one.expected_people(kind) for kind in one.classes] for one in (before, after)]
    assert [b / a for a, b in zip(*people, strict=True)] == pytest.approx([1.5, 1.5, 1])
    for (_, old), (_, new) in zip(before.stages, after.stages, strict=True):
        assert (new.mean, new.service.sd) == pytest.approx((1.2 * old.mean, 1.2 * old.service.sd))


@pytest.mark.parametrize("key", ["stations.doctor.servers", "teams.nurses"])
def test_more_people_are_on_duty_all_day(key):
    (team,) = (team for team in CLINIC.model.teams if team.key == key)
    (more,) = (team for team in changed(CLINIC, 1, 1, team, 2).model.teams if team.key == key)
    gains = [more.duty(*span) - team.duty(*span) for span in CLINIC.model.spans]
    assert gains == pytest.approx([120] * 9)


def test_an_old_file_without_units():
    text = "format = 1\nservice.mean = 2\nservers.count = 3\nrun.duration = 9\narrivals."
    after = changed(scenario_in(text + "rate = 1"), 2, 0.5, None, 0).model
    assert (after.expected_visits, after.stages[0][1].mean) == (18, 1)
    assert not demand_can_change(scenario_in(text + "gaps.value = 1").scenario)


def test_nobody_is_expected_where_the_count_is_0():
    counts = [0.1 * n * (n % 2) for n in range(48)]
    text = "week.open = 'always'\nservice.mean = '1 min'\nservers.count = 1\narrivals.counts = "
    scenario = scenario_in(f"{text}{{every = '30 min', all = {counts}}}").scenario
    expected = [
        scenario.model.classes[0].arrivals.expected_in(*span) for span in scenario.model.spans
    ]
    assert expected[::2] == [0] * 168
