"""Step 3: the desk in a short form, or any other scenario as text beside its diagram."""

from functools import partial
from typing import Any

from nicegui import ui

from simulator.app.form.filling import FilledForm, fits_the_form
from simulator.app.labels import DESK_FIELDS, SHIFT_FIELDS, teams_of
from simulator.app.screen import Screen
from simulator.app.widgets import box, button, choice, field, mark, words
from simulator.app.wording import APP_WORDING
from simulator.model.model import Model
from simulator.report.charts.stations import stations_chart
from simulator.report.findings import Findings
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
_MEANING_IF_EMPTY = {"days": "any", "breaks": "none", "cost": "its hours", "most": "no limit"}
_FIRST_ADDED_ROW = 1000  # Lower numbers belong to the shifts of the scenario file.


async def show(screen: Screen) -> None:
    """Draw the step. Each change to a field is checked at once."""
    await _DeskPage(screen).show()


class _DeskPage:
    def __init__(self, screen: Screen) -> None:
        self._screen = screen
        self._session = screen.session
        self._fields: dict[str, ui.input | ui.select] = {}
        self._editor: ui.textarea | None = None

    async def show(self) -> None:
        session = self._session
        scenario = session.form().untouched
        if not scenario or not fits_the_form(scenario):
            session.as_text = True
        words("Check the scenario" if session.as_text else "Describe the desk", "h1")
        with self._screen.footer:
            self._fault = words("", classes="fault").props("role=alert")
        go_on = partial(self._screen.go, "what if")
        self._next = self._screen.next_step("Next: see how it does", go_on)
        if session.as_text:
            with box("halves wide-first"):
                editor = ui.textarea("The scenario", value=session.text, on_change=self._edit_text)
                editor.props("outlined stack-label debounce=500 spellcheck=false no-error-icon")
                self._editor = editor.classes("editor").without_auto_validation()
                self._diagram = box()
        self._form_area = box()
        await self._draw()

    async def _edit_text(self, event: Any) -> None:
        """Take the text as the scenario, in place of anything that was typed into the form."""
        self._session.adopt(event.value or "")
        await self._draw()

    async def _draw(self) -> None:
        form = self._session.form()
        scenario = form.untouched
        self._fields = {}
        with self._form_area.clear():
            if scenario:
                self._add_sections(form, scenario.model)
        self._show_mistakes(form)
        if scenario and self._editor:
            await self._screen.report(
                self._diagram,
                self._session.text,
                Findings(""),
                lambda: [stations_chart(scenario.model)],
            )

    def _change(self, name: str, value: Any) -> None:
        self._session.typed.pop(name, None)  # So that the latest comes last.
        self._session.typed[name] = value
        self._show_mistakes(self._session.form())

    def _show_mistakes(self, form: FilledForm) -> None:
        """Put each mistake beside its field, or in the footer if it has none on the page."""
        unplaced = dict(form.errors)
        for name, made in self._fields.items():
            mark(made, unplaced.pop(name, None))
        if self._editor:
            # Beside the file's text, the file's own keys are the right words.
            in_text = unplaced.pop("text", None)
            self._editor.error = str(in_text) if in_text else None
        if unplaced:
            self._fault.text = APP_WORDING.render(next(iter(unplaced.values())))
        else:
            self._fault.text = "Put right what is marked." if form.errors else ""
        self._next.enabled = not form.errors
        self._screen.update()

    def _add_sections(self, form: FilledForm, model: Model) -> None:
        if "hours.0" in form.shown and not self._editor:
            with _section("Opening hours", "days"):
                for day, weekday in enumerate(WEEKDAYS):
                    self._add_field(form, f"hours.{day}", weekday if model.week else "Open")
        if not self._editor:
            with _section("The work"):
                for name in "rate", "service", "wrap_up", "patience", "count":
                    self._add_field(form, name)
        with _section("The target"):
            self._add_field(form, "share")
            self._add_field(form, "within")
            self._add_choice(form, "scope", _scopes(model))
            self._add_field(form, "runs")
        with _section("The shifts on offer" if "rows" in form.shown else "The rota"):
            teams = {"": "The busiest team", **teams_of(model), "all": "Every team"}
            self._add_choice(form, "staff", teams)
            self._add_field(form, "starts_every")
            self._add_field(form, "shrinkage")
            if "rows" in form.shown:
                self._add_shifts(form, form.shown["rows"])

    def _add_shifts(self, form: FilledForm, rows: list[int]) -> None:
        async def set_rows(new: list[int]) -> None:
            self._session.typed["rows"] = new
            await self._draw()

        for position, row in enumerate(rows, 1):
            with box("shift").props(f'role=group aria-label="Shift {position}"'):
                for name, label in SHIFT_FIELDS.items():
                    if made := self._add_field(form, f"shift.{row}.{name}", label):
                        made.props["placeholder"] = _MEANING_IF_EMPTY.get(name, "")
                remove = button("Remove", partial(set_rows, [one for one in rows if one != row]))
                remove.enabled = len(rows) > 1
        # A new row must not take over what was typed into one that has been removed.
        used = [
            int(name.split(".")[1]) for name in self._session.typed if name.startswith("shift.")
        ]
        new_row = max(_FIRST_ADDED_ROW, max([*rows, *used]) + 1)
        with box("whole-row"):
            button("Add a shift", partial(set_rows, [*rows, new_row]))

    def _add_field(self, form: FilledForm, name: str, label: str = "") -> ui.input | None:
        """Add a field for text, if this scenario's form has it."""
        if name not in form.shown:
            return None
        on_change = partial(self._change, name)
        made = field(label or DESK_FIELDS[name], form.shown[name], on_change, _HINTS.get(name, ""))
        if name in ("share", "shrinkage"):
            made.props("suffix=%")
        self._fields[name] = made
        return made

    def _add_choice(self, form: FilledForm, name: str, options: dict[str, str]) -> None:
        if name in form.shown:
            on_change = partial(self._change, name)
            self._fields[name] = choice(DESK_FIELDS[name], options, form.shown[name], on_change)


def _scopes(model: Model) -> dict[str, str]:
    scopes = {"each interval": f"In every {model.clock.length(model.step)}"}
    if model.week:
        scopes["each day"] = "On each day"
    return scopes | {"overall": "Overall"}


def _section(title: str, classes: str = "") -> ui.element:
    """Add a card with a title, and return the container for its fields."""
    with box("card", "section"):
        words(title, "h2")
        return box(f"fields {classes}")
