"""Step 5: the search for a rota, and changes to it by hand."""

from collections.abc import Awaitable, Callable
from functools import partial

from attrs import evolve
from nicegui import ui

from simulator.app.fields import Reader
from simulator.app.screen import Screen, box, button, choice, field, mark, outcome, words
from simulator.app.words import days_of, plainly
from simulator.errors import InputError
from simulator.model.model import Model
from simulator.report.answers.schedule import ScheduleReport
from simulator.report.tables.rota import duties_by_day, role_of
from simulator.rota.by_hand import checked_again, with_hours
from simulator.rota.people import Duty, Person
from simulator.rota.schedule import ScheduleResult, schedule_on


async def show(screen: Screen) -> None:
    session, question = screen.session, screen.session.question()
    file, target, shrinkage, staff = question
    model = file.model

    async def search_again() -> None:
        del session.jobs["rota"]
        await screen.go("rota")

    before = session.jobs.get("rota")
    search = session.job(
        "rota",
        question,
        lambda runner: schedule_on(model, target, runner, shrinkage, staff),
    )
    session.people = session.people if search is before else []
    heading, area = words("Looking for the cheapest rota that meets the target", "h1"), box()
    found = await outcome(search, area, may_stop=True)
    if area.is_deleted:
        return
    if not found or found.interrupted:
        with screen.footer:
            button("Search again", search_again)
    if not found or not found.result:
        heading.text = plainly(ScheduleReport(found).message()) if found else "There is no rota yet"
        screen.next_step("Change the desk", partial(screen.go, "desk"))
        return
    screen.next_step("Next: take it away", partial(screen.go, "take away"))

    async def draw() -> None:
        people = list(session.people)
        job = (
            session.job("by hand", (search, people), partial(checked_again, found, people))
            if people
            else search
        )
        if shown := await outcome(job, area):
            findings = ScheduleReport(shown).findings()
            heading.text = plainly(str(findings.answer))
            rest = evolve(findings, answer="")
            await screen.report(area, job, rest, lambda: ScheduleReport(shown).charts()[:-1])

    if model.clock.seconds:
        _Editor(screen, found, found.result.model, draw).panel.move(target_index=1)
    await draw()


class _Editor:
    """Of one person's hours on one day."""

    def __init__(
        self,
        screen: Screen,
        found: ScheduleResult,
        model: Model,
        redraw: Callable[[], Awaitable[None]],
    ) -> None:
        self._session, self._found, self._model, self._redraw = (
            screen.session,
            found,
            model,
            redraw,
        )
        with (
            ui.expansion("Change a shift by hand", value=bool(self._session.people)) as self.panel,
            box("fields by-hand"),
        ):
            self._who = choice("Person", self._names(), 0, self._show_hours)
            self._day = choice("Day", days_of(model), 0, self._show_hours)
            self._day.visible = bool(model.week)
            self._hours = field("Hours", "", lambda text: None, "9am-1pm, or off")
            self._hours.props(remove="debounce").on("keydown.enter", self._apply)
            button("Try it", self._apply)
            self._undo = button("Undo all", partial(self._set, []))
        self._undo.enabled = bool(self._session.people)
        self._show_hours()

    def _people(self) -> list[Person]:
        return list(self._session.people or self._found.people)

    def _text(self, duty: Duty | None) -> str:
        return "-".join(map(self._model.clock.at, (duty.start, duty.end))) if duty else "off"

    def _names(self) -> dict[int, str]:
        def about(one: Person) -> str:
            return f"{role_of(one, self._found)}, {self._text(next(iter(one.shifts), None))}"

        return {
            n: f"{n + 1}. {about(one)}" for n, one in enumerate(self._people()) if not one.spare
        }

    def _show_hours(self, _: object = None) -> None:
        duty = duties_by_day(self._people()[self._who.value], self._model)[self._day.value]
        self._hours.value, self._hours.error = self._text(duty), None

    async def _apply(self) -> None:
        people, day = self._people(), self._model.days[self._day.value]
        try:
            hours = Reader(self._model.clock).hours(
                (self._hours.value or "").strip(), may_close=True
            )
            people[self._who.value] = with_hours(people[self._who.value], self._model, day, hours)
        except InputError as error:
            mark(self._hours, str(error))
        else:
            await self._set(people)

    async def _set(self, people: list[Person]) -> None:
        self._session.people, self._undo.enabled = people, bool(people)
        self._who.set_options(self._names())
        self._show_hours()
        await self._redraw()
