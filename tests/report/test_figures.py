"""Figures as a reader sees them."""

from simulator.report.words.figures import metric_cell
from simulator.scenario.read.loading import scenario_in

NO_UNIT = "arrivals.rate = 1\nservice.mean = 1\nservers.count = 2\nrun.duration = 10"


def test_a_figure_that_rounds_to_a_thousand_has_no_exponent():
    model = scenario_in(NO_UNIT).model
    assert metric_cell("queue_length", 999.7, model) == "1,000"
    assert model.clock.length(999.7).startswith("1,000")
