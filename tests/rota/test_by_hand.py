"""A rota that is changed by hand, and the file that is written for it."""

import pytest

from simulator import InputError, run_scenario
from simulator.report.answers.schedule import ScheduleReport
from simulator.rota.by_hand import checked_again, with_hours
from simulator.rota.people import Duty, Person
from simulator.rota.schedule import schedule_on
from simulator.scenario.read.loading import scenario_in
from simulator.scenario.write.saving import with_run, with_shifts
from simulator.workers.runner import Runner

NIGHTS = scenario_in("""
week.open = "always"
arrivals.rate = "3/hour"
service.mean = "10 min"
servers.count = 1
run.interval = "4 h"
schedule = {starts_every = "8 h", shifts = [{length = "16 h"}]}
""")


def test_breaks_move_with_their_shift_while_they_fit():
    scenario = NIGHTS.model
    person = Person("servers", "day", (Duty(480, 960, ((600, 615), (840, 870)), 0),))
    night = with_hours(person, scenario, scenario.days[1], (22 * 3600, 27 * 3600))
    assert night.shifts == (*person.shifts, Duty(2760, 3060, ((2880, 2895),), 1))
    assert with_hours(night, scenario, scenario.days[0], None).shifts == night.shifts[1:]


def test_the_misses_are_named_and_the_file_gives_the_same_figures(fewer_days):
    with Runner() as runner:
        found = schedule_on(NIGHTS.model, "p_wait<=20%", runner)
        scenario, (first, *others) = found.result.model, found.people
        (duty,) = first.shifts
        off = with_hours(first, scenario, scenario.days[duty.weekday], None)
        again = checked_again(found, [off, *others], runner)
        with pytest.raises(InputError, match="nobody"):
            checked_again(found, [off], runner)
    assert again.hours == found.hours - 16
    assert (
        f"It misses from {scenario.clock.at(duty.start, True)} to"
        in ScheduleReport(again).message()
    )
    for result in found.result, again.result:
        file = scenario_in(with_shifts(NIGHTS, result.model, ["servers"]))
        text = with_run(file, result.model.seed, result.replications)
        rerun = run_scenario(scenario_in(text).scenario)
        assert rerun.metrics["mean_wait"].mean == pytest.approx(
            result.metrics["mean_wait"].mean, rel=1e-9
        )
