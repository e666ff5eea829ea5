"""Step 4: the plan under another head count, demand or service time, beside itself as it was."""

from collections.abc import Callable
from functools import partial
from typing import Any

from nicegui import ui

from simulator.app.screen import Screen, box, button, choice, outcome, words
from simulator.app.words import days_of, teams_of
from simulator.model.arrivals import Bookings
from simulator.report.answers.comparison import ComparisonReport
from simulator.report.charts.day import time_chart
from simulator.scenario.read.loading import ScenarioFile
from simulator.scenario.write.changes import changed, demand_can_change
from simulator.study.comparison import ComparisonResult, paired
from simulator.study.result import RunResult, run_on
from simulator.study.staffing.teams import bottleneck
from simulator.study.targets.parsing import parse_targets
from simulator.workers.runner import Runner


async def show(screen: Screen) -> None:
    await _WhatIfPage(screen).show()


class _WhatIfPage:
    def __init__(self, screen: Screen) -> None:
        session = screen.session
        self._screen, self._target, self._before = screen, session.question().target, session.plan()
        if session.changes.get("of") != self._before.text:
            busiest = bottleneck(self._before.model)
            session.changes = {"of": self._before.text, "team": busiest and busiest.key, "day": 0}
        self._changes = session.changes
        self._team = next(
            (t for t in self._before.model.teams if t.key == self._changes["team"]), None
        )
        self._is_drawing = self._is_stale = False

    async def show(self) -> None:
        with box("beside"):
            with box("card controls"):
                words("What if…", "h2")
                self._controls()
            self._area = box()
        self._onward = "Back to the rota" if self._screen.session.rota() else "Next: find the rota"
        self._next = self._screen.next_step(self._onward, partial(self._screen.go, "rota"))
        await self._draw()

    def _controls(self) -> None:
        model, team = self._before.model, self._team
        if len(named := teams_of(model)) > 1:
            choice("Team", named, self._changes["team"], self._choose_team)
        if team and team.has_shifts:
            self._slider("people", "Extra people, all day", 0, 10, 1, lambda n: f"{n}")
        elif team:
            now = team.people
            self._slider(
                "people",
                "People on duty",
                -min(now - 1, now // 2 + 1),
                now // 2 + 4,
                1,
                lambda n: f"{now + n:,}",
            )
        if demand_can_change(self._before.scenario):
            is_booked = any(isinstance(k.arrivals.source, Bookings) for k in model.classes)
            self._slider(
                "demand", "Unbooked demand" if is_booked else "Demand", -50, 100, 5, _percent
            )
        self._slider("service", "Service time", -50, 50, 5, _percent)
        if model.week:
            choice("Day shown", days_of(model), self._changes["day"], partial(self._change, "day"))
        self._keep = button("Make this the plan", self._make_it_the_plan)

    def _slider(
        self, key: str, label: str, low: int, high: int, step: int, shown: Callable[[int], str]
    ) -> None:
        value = self._changes.setdefault(key, 0)
        with box("setting"):
            words(label, "span")
            figure = words(shown(value), "strong")
        slider = ui.slider(min=low, max=high, step=step, value=value)
        slider.props["aria-label"] = label
        slider.on_value_change(lambda event: figure.set_text(shown(event.value)))
        slider.on_value_change(lambda event: self._change(key, event.value))

    async def _choose_team(self, key: str) -> None:
        self._changes |= {"team": key, "people": 0}
        await self._screen.go("what if")

    async def _change(self, key: str, value: Any) -> None:
        """While a slider is dragged, each drawing is finished before the latest value is taken."""
        self._changes[key], self._is_stale = value, True
        if not self._is_drawing:
            await self._draw()

    def _amounts(self) -> tuple[int, ...]:
        return tuple(self._changes.get(key, 0) for key in ("demand", "service", "people"))

    def _now(self, demand: int, service: int, people: int) -> ScenarioFile:
        return changed(self._before, 1 + demand / 100, 1 + service / 100, self._team, people)

    def _compare(
        self, before: RunResult, amounts: tuple[int, ...], runner: Runner
    ) -> ComparisonResult:
        now = run_on(self._now(*amounts).model, runner) if any(amounts) else before
        return paired(before, now, ("before", "now"))

    async def _draw(self) -> None:
        self._is_drawing = self._is_stale = True
        before = self._screen.session.run(self._before)
        baseline = await outcome(before, self._area)
        while baseline and self._is_stale and not self._area.is_deleted:
            self._is_stale, amounts = False, self._amounts()
            self._keep.enabled = any(amounts)
            self._next.text = self._onward + ", without these changes" * any(amounts)
            inputs = before, self._changes["team"], amounts
            job = self._screen.session.job(
                "what if", inputs, partial(self._compare, baseline, amounts)
            )
            if found := await outcome(job, self._area):
                model, targets = parse_targets(self._target, found.b.model, "overall")
                results = (
                    {"this plan": found.b, "the plan before": found.a}
                    if any(amounts)
                    else {"": found.b}
                )
                only = model.days[self._changes["day"]] if model.week else None
                chart = time_chart(results, targets, only)
                findings = ComparisonReport(found).findings_of_change(targets)
                await self._screen.report(
                    self._area, (job, only, self._target), findings, partial(list, [chart])
                )
        self._is_drawing = False

    async def _make_it_the_plan(self) -> None:
        self._screen.session.adopt(self._now(*self._amounts()).text)
        await self._screen.go("what if")


def _percent(change: int) -> str:
    return f"{change:+}%".replace("-", "−") if change else "as it is"
