"""Step 5: the search for a rota, and changes to it by hand."""

from collections.abc import Awaitable, Callable
from functools import partial

from attrs import evolve
from nicegui import ui

from simulator.app.form.fields import FieldReader
from simulator.app.labels import days_of
from simulator.app.screen import Screen, outcome
from simulator.app.widgets import box, button, choice, field, mark, words
from simulator.app.wording import APP_WORDING
from simulator.errors import InputError
from simulator.model.model import Model
from simulator.report.answers.schedule import ScheduleReport
from simulator.report.tables.rota import duties_by_day, other_day_of, role_of
from simulator.rota.by_hand import checked_again, with_hours
from simulator.rota.people import Duty, Person
from simulator.rota.result import ScheduleResult
from simulator.rota.schedule import schedule_on


async def show(screen: Screen) -> None:
    """Draw the step. It starts the search, unless the session has one for the desk as it is."""
    session, question = screen.session, screen.session.question()
    file, target, shrinkage, staff = question

    async def search_again() -> None:
        del session.jobs["rota"]
        await screen.go("rota")

    earlier = session.jobs.get("rota")
    search = session.job(
        "rota", question, lambda runner: schedule_on(file.model, target, runner, shrinkage, staff)
    )
    if search is not earlier:
        session.people = []  # Any changes by hand were to another rota.
    heading = words("Looking for the cheapest rota that meets the target", "h1")
    area = box()
    found = await outcome(search, area, may_stop=True)
    if area.is_deleted:
        return
    if not found or found.interrupted:
        with screen.footer:
            button("Search again", search_again)
    if not found or not found.result:
        heading.text = "There is no rota yet"
        if found:
            heading.text = APP_WORDING.render(ScheduleReport(found).findings().answer)
        screen.next_step("Change the desk", partial(screen.go, "desk"))
        return
    screen.next_step("Next: take it away", partial(screen.go, "take away"))

    async def draw() -> None:
        job, people = search, list(session.people)
        if people:
            job = session.job("by hand", (search, people), partial(checked_again, found, people))
        if shown := await outcome(job, area):
            report = ScheduleReport(shown)
            findings = report.findings()
            heading.text = APP_WORDING.render(findings.answer)
            await screen.report(area, job, evolve(findings, answer=""), report.charts_of_time)

    if file.model.clock.seconds:
        _Editor(screen, found, found.result.model, draw).panel.move(target_index=1)
    await draw()


class _Editor:
    """A panel for changing one person's hours on one day.

    ``redraw`` is called after each change.
    """

    def __init__(
        self,
        screen: Screen,
        found: ScheduleResult,
        model: Model,
        redraw: Callable[[], Awaitable[None]],
    ) -> None:
        self._session = screen.session
        self._found = found
        self._model = model
        self._redraw = redraw
        has_changes = bool(self._session.people)
        self.panel = ui.expansion("Change a shift by hand", value=has_changes)
        with self.panel, box("fields by-hand"):
            self._who = choice("Person", self._names(), 0, self._show_hours)
            self._day = choice("Day", days_of(model), 0, self._show_hours)
            self._day.visible = bool(model.week)
            self._hours = field("Hours", "", lambda text: None, "9am-1pm, or off")
            self._hours.props(remove="debounce").on("keydown.enter", self._apply)
            button("Try it", self._apply)
            self._undo = button("Undo all", partial(self._set_people, []))
        self._undo.enabled = has_changes
        self._show_hours()

    def _people(self) -> list[Person]:
        return list(self._session.people or self._found.people)

    def _hours_text(self, duty: Duty | None) -> str:
        clock = self._model.clock
        return f"{clock.at(duty.start)}-{clock.at(duty.end)}" if duty else "off"

    def _names(self) -> dict[int, str]:
        """Return a label for each person who is not spare, by their place in the list."""
        names = {}
        for place, person in enumerate(self._people()):
            if not person.spare:
                hours = self._hours_text(person.shifts[0] if person.shifts else None)
                names[place] = f"{place + 1}. {role_of(person, self._found)}, {hours}"
        return names

    def _show_hours(self, _: object = None) -> None:
        duty = duties_by_day(self._people()[self._who.value], self._model)[self._day.value]
        self._hours.value = self._hours_text(duty)
        self._hours.error = None
        other_day = other_day_of(duty, self._model) if duty else ""
        self._hours.label = f"Hours, on {other_day}" if other_day else "Hours"

    async def _apply(self) -> None:
        people, place = self._people(), self._who.value
        day = self._model.days[self._day.value]
        text = (self._hours.value or "").strip()
        try:
            hours = FieldReader(self._model.clock).hours(text, may_close=True)
            people[place] = with_hours(people[place], self._model, day, hours)
        except InputError as error:
            mark(self._hours, error.cause)
        else:
            await self._set_people(people)

    async def _set_people(self, people: list[Person]) -> None:
        """Put these in place of the rota's people. An empty list brings back the search's own."""
        self._session.people = people
        self._undo.enabled = bool(people)
        self._who.set_options(self._names())
        self._show_hours()
        await self._redraw()
