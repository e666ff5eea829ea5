"""Step 4: the plan under another head count, demand or service time, beside itself as it was."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from nicegui import ui

from simulator.app.jobs import Job
from simulator.app.labels import days_of, teams_of
from simulator.app.screen import Screen, outcome
from simulator.app.widgets import box, button, choice, words
from simulator.model.arrivals import Bookings
from simulator.model.teams import Team
from simulator.report.answers.comparison import ComparisonReport
from simulator.report.charts.day import time_chart
from simulator.scenario.read.loading import ScenarioFile
from simulator.scenario.write.changes import changed, demand_can_change
from simulator.study.comparison import ComparisonResult, paired
from simulator.study.result import RunResult, run_on
from simulator.study.staffing.teams import bottleneck
from simulator.study.targets.parsing import parse_targets
from simulator.workers.runner import Runner


class _Sliders(NamedTuple):
    """The changes that the sliders stand at: two percentages, and a number of people."""

    demand: int
    service: int
    people: int


async def show(screen: Screen) -> None:
    """Draw the step. Each move of a slider simulates the changed plan on the same customers."""
    await _WhatIfPage(screen).show()


class _WhatIfPage:
    def __init__(self, screen: Screen) -> None:
        session = screen.session
        self._screen = screen
        self._target = session.question().target
        self._plan = session.plan()
        if session.changes.get("plan") != self._plan.text:  # The controls were set for another.
            busiest = bottleneck(self._plan.model)
            session.changes = {"plan": self._plan.text, "team": busiest and busiest.key, "day": 0}
        self._changes = session.changes
        teams = {team.key: team for team in self._plan.model.teams}
        self._team = teams.get(self._changes["team"])
        self._is_drawing = False
        self._is_stale = False  # A control has changed since the drawing began.

    async def show(self) -> None:
        with box("beside"):
            with box("card controls"):
                words("What if…", "h2")
                self._add_controls()
            self._area = box()
        self._onward = "Back to the rota" if self._screen.session.rota() else "Next: find the rota"
        self._next = self._screen.next_step(self._onward, partial(self._screen.go, "rota"))
        await self._draw()

    def _add_controls(self) -> None:
        model, teams = self._plan.model, teams_of(self._plan.model)
        if len(teams) > 1:
            choice("Team", teams, self._changes["team"], self._choose_team)
        if self._team:
            self._add_people_slider(self._team)
        if demand_can_change(self._plan.scenario):
            is_booked = any(isinstance(one.arrivals.source, Bookings) for one in model.classes)
            label = "Unbooked demand" if is_booked else "Demand"
            self._add_slider("demand", label, range(-50, 101, 5), _as_percentage)
        self._add_slider("service", "Service time", range(-50, 51, 5), _as_percentage)
        if model.week:
            choice("Day shown", days_of(model), self._changes["day"], partial(self._change, "day"))
        self._keep = button("Make this the plan", self._make_it_the_plan)

    def _add_people_slider(self, team: Team) -> None:
        if team.has_shifts:
            self._add_slider("people", "Extra people, all day", range(11), str)
            return
        # It reaches from about half of the team to half as many again, and never down to nobody.
        count = team.people
        changes = range(-min(count - 1, count // 2 + 1), count // 2 + 5)
        self._add_slider("people", "People on duty", changes, lambda more: f"{count + more:,}")

    def _add_slider(
        self, name: str, label: str, values: range, text_of: Callable[[int], str]
    ) -> None:
        value = self._changes.setdefault(name, 0)
        with box("setting"):
            words(label, "span")
            figure = words(text_of(value), "strong")
        slider = ui.slider(min=values[0], max=values[-1], step=values.step, value=value)
        slider.props["aria-label"] = label
        slider.on_value_change(lambda event: figure.set_text(text_of(event.value)))
        slider.on_value_change(lambda event: self._change(name, event.value))

    async def _choose_team(self, key: str) -> None:
        self._changes |= {"team": key, "people": 0}
        await self._screen.go("what if")

    async def _change(self, name: str, value: Any) -> None:
        self._changes[name] = value
        self._is_stale = True
        if not self._is_drawing:
            await self._draw()

    async def _draw(self) -> None:
        """Draw the comparison.

        While a slider is dragged, each drawing ends before the next begins.
        """
        self._is_drawing = self._is_stale = True
        baseline_job = self._screen.session.run(self._plan)
        baseline = await outcome(baseline_job, self._area)
        while baseline and self._is_stale and not self._area.is_deleted:
            self._is_stale = False
            sliders = self._sliders()
            self._keep.enabled = any(sliders)
            self._next.text = (
                f"{self._onward}, without these changes" if any(sliders) else self._onward
            )
            inputs = baseline_job, self._changes["team"], sliders
            job = self._screen.session.job(
                "what if", inputs, partial(self._compare, baseline, sliders)
            )
            if comparison := await outcome(job, self._area):
                await self._report(job, comparison, is_changed=any(sliders))
        self._is_drawing = False

    async def _report(
        self, job: Job[ComparisonResult], comparison: ComparisonResult, is_changed: bool
    ) -> None:
        model, targets = parse_targets(self._target, comparison.b.model, "overall")
        results = {"": comparison.b}
        if is_changed:
            results = {"this plan": comparison.b, "the plan before": comparison.a}
        day = model.days[self._changes["day"]] if model.week else None
        chart = time_chart(results, targets, day)
        findings = ComparisonReport(comparison).findings_of_change(targets)
        await self._screen.report(self._area, (job, day, self._target), findings, lambda: [chart])

    def _sliders(self) -> _Sliders:
        return _Sliders(*(self._changes.get(name, 0) for name in _Sliders._fields))

    def _changed_plan(self, sliders: _Sliders) -> ScenarioFile:
        demand, service = 1 + sliders.demand / 100, 1 + sliders.service / 100
        return changed(self._plan, demand, service, self._team, sliders.people)

    def _compare(self, baseline: RunResult, sliders: _Sliders, runner: Runner) -> ComparisonResult:
        now = run_on(self._changed_plan(sliders).model, runner) if any(sliders) else baseline
        return paired(baseline, now, ("before", "now"))

    async def _make_it_the_plan(self) -> None:
        self._screen.session.adopt(self._changed_plan(self._sliders()).text)
        await self._screen.go("what if")


def _as_percentage(change: int) -> str:
    return f"{change:+}%".replace("-", "−") if change else "as it is"
