"""Step 3: the desk in a short form, or any other scenario as text beside its diagram."""

from functools import partial
from typing import Any

from nicegui import ui

from simulator.app.form import Desk, fits_the_form
from simulator.app.screen import Screen, box, button, choice, field, mark, words
from simulator.app.words import FIELDS, plainly, teams_of
from simulator.report.charts.stations import stations_chart
from simulator.report.findings import Findings
from simulator.scenario.scenario import Scenario
from simulator.text.times import WEEKDAYS

_HINTS = {
    "service": "On average",
    "wrap_up": "If it is not in that time already",
    "patience": "How long they would wait, on average. Empty if nobody gives up",
    "count": "All day, to compare with. The rota comes later",
    "runs": "More give surer figures",
    "within": "Such as 20 s or 5 min",
    "shrinkage": "Paid time lost to leave, sickness and training",
}
_SHIFT_HINTS = {"days": "any", "breaks": "none", "cost": "its hours", "most": "no limit"}


async def show(screen: Screen) -> None:
    await _DeskPage(screen).show()


class _DeskPage:
    def __init__(self, screen: Screen) -> None:
        self._screen, self._session = screen, screen.session
        self._fields: dict[str, ui.input | ui.select] = {}

    async def show(self) -> None:
        session, scenario = self._session, self._session.desk().untouched
        session.as_text |= not scenario or not fits_the_form(scenario)
        words("Check the scenario" if session.as_text else "Describe the desk", "h1")
        with self._screen.footer:
            self._fault = words("", classes="fault").props("role=alert")
        self._next = self._screen.next_step(
            "Next: see how it does", partial(self._screen.go, "what if")
        )
        if session.as_text:
            with box("halves wide-first"):
                editor = ui.textarea(
                    "The scenario", value=session.text, on_change=self._edit
                ).classes("editor")
                editor.props("outlined stack-label debounce=500 spellcheck=false no-error-icon")
                self._fields["text"], self._diagram = editor.without_auto_validation(), box()
        self._form = box()
        await self._draw()

    async def _edit(self, event: Any) -> None:
        """What the text says holds, in place of anything that was typed into the form."""
        self._session.adopt(event.value or "")
        await self._draw()

    async def _draw(self) -> None:
        desk = self._session.desk()
        scenario = desk.untouched
        self._fields = {key: made for key, made in self._fields.items() if key == "text"}
        with self._form.clear():
            if scenario:
                self._sections(desk, scenario)
        self._check(desk)
        if scenario and self._session.as_text:
            await self._screen.report(
                self._diagram,
                self._session.text,
                Findings("", []),
                lambda: [stations_chart(scenario.model)],
            )

    def _change(self, key: str, value: Any) -> None:
        self._session.typed.pop(key, None)  # The latest comes last.
        self._session.typed[key] = value
        self._check(self._session.desk())

    def _check(self, desk: Desk) -> None:
        for key, made in self._fields.items():
            if key == "text":  # There, the file's own keys are the right words.
                made.error = desk.errors.get(key)
            else:
                mark(made, desk.errors.get(key))
        unmarked = [error for key, error in desk.errors.items() if key not in self._fields]
        self._fault.text = (
            plainly(unmarked[0]) if unmarked else "Put right what is marked." * bool(desk.errors)
        )
        self._next.enabled = not desk.errors
        self._screen.update()

    def _field(self, desk: Desk, key: str, label: str = "") -> None:
        if key in desk.shown:
            made = field(
                label or FIELDS[key],
                desk.shown[key],
                partial(self._change, key),
                _HINTS.get(key, ""),
            )
            self._fields[key] = made.props("suffix=%" if key in ("share", "shrinkage") else "")

    def _choice(self, desk: Desk, key: str, options: dict[str, str]) -> None:
        if key in desk.shown:
            self._fields[key] = choice(
                FIELDS[key], options, desk.shown[key], partial(self._change, key)
            )

    def _sections(self, desk: Desk, scenario: Scenario) -> None:
        if "hours.0" in desk.shown and not self._session.as_text:
            with _section("Opening hours", "days"):
                for day, name in enumerate(WEEKDAYS):
                    self._field(desk, f"hours.{day}", name if scenario.model.week else "Open")
        if not self._session.as_text:
            with _section("The work"):
                for key in "rate", "service", "wrap_up", "patience", "count":
                    self._field(desk, key)
        with _section("The target"):
            self._field(desk, "share")
            self._field(desk, "within")
            every = f"In every {scenario.model.clock.length(scenario.model.step)}"
            days = {"each day": "On each day"} if scenario.model.week else {}
            self._choice(desk, "scope", {"each interval": every, **days, "overall": "Overall"})
            self._field(desk, "runs")
        with _section("The shifts on offer" if "rows" in desk.shown else "The rota"):
            named = teams_of(scenario.model)
            self._choice(desk, "staff", {"": "The busiest team", **named, "all": "Every team"})
            self._field(desk, "starts_every")
            self._field(desk, "shrinkage")
            if "rows" in desk.shown:
                self._shifts(desk, desk.shown["rows"])

    def _shifts(self, desk: Desk, rows: list[int]) -> None:
        async def set_rows(new: list[int]) -> None:
            self._session.typed["rows"] = new
            await self._draw()

        for place, number in enumerate(rows, 1):
            with box("shift").props(f'role=group aria-label="Shift {place}"'):
                for name in "name", "length", "days", "breaks", "cost", "most":
                    self._field(desk, key := f"shift.{number}.{name}", FIELDS[name])
                    if key in self._fields:
                        self._fields[key].props["placeholder"] = _SHIFT_HINTS.get(name, "")
                remove = button("Remove", partial(set_rows, [n for n in rows if n != number]))
                remove.enabled = len(rows) > 1
        used = [int(key.split(".")[1]) for key in self._session.typed if key.startswith("shift.")]
        with box("whole-row"):
            button("Add a shift", partial(set_rows, [*rows, max([*rows, *used, 999]) + 1]))


def _section(title: str, classes: str = "") -> ui.element:
    with box("card", "section"):
        words(title, "h2")
        return box(f"fields {classes}")
