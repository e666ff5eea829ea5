"""Step 6: the workbook, the page and the scenario file; and a day to watch."""

from collections.abc import Callable
from functools import partial

from nicegui import ui

from simulator.app.labels import days_of
from simulator.app.screen import DRAWING, Screen, outcome
from simulator.app.widgets import box, button, choice, words
from simulator.app.wording import APP_WORDING
from simulator.model.model import Model
from simulator.model.week import MeasuredDay
from simulator.report.answers.run import RunReport
from simulator.report.answers.schedule import ScheduleReport
from simulator.report.answers.study import StudyReport
from simulator.report.outputs.page import page
from simulator.report.timeline.of_scenario import recording_of
from simulator.report.timeline.page import MAX_EVENTS, MAX_SERVERS, player_page
from simulator.report.timeline.recording import TooManyEvents
from simulator.scenario.write.saving import with_run
from simulator.text.times import WEEKDAYS

_SCENARIO = "scenario.toml"
_LEAST_SHARE_PLAYED = 0.01  # Of a day.


async def show(screen: Screen) -> None:
    """Draw the step, for the rota or, if there is none, for the desk as it is staffed."""
    session = screen.session
    plan, found, area = session.plan(), session.rota(), box()
    answer: StudyReport
    if found and found.result:
        result, answer, name = found.result, ScheduleReport(found), "rota"
    elif ran := await outcome(session.run(plan), area):
        result, answer, name = ran, RunReport(ran), "plan"
    else:
        return
    words(APP_WORDING.render(answer.findings().answer), "h1")
    _downloads(screen, answer, with_run(plan, result.model.seed, result.replications), name)
    await _player(screen, result.model)


def _downloads(screen: Screen, answer: StudyReport, text: str, name: str) -> None:
    """Add a card for each download.

    ``text`` is the scenario, and ``name`` names the other files.
    """
    findings = answer.findings().worded(APP_WORDING)

    def whole_page(_: object) -> str:
        with DRAWING:
            charts = answer.charts()
            return page(
                "Waitline", findings, charts, {_SCENARIO: text}, f"waitline run {_SCENARIO}"
            )

    async def download(file: str, make: Callable[[object], bytes | str]) -> None:
        if content := await outcome(screen.session.job(file, answer, make), waiting):
            ui.download.content(content, file)

    for_names = ", with a column for names" if name == "rota" else ""
    offers = {
        "workbook": (
            f"To hand out and print{for_names}.",
            partial(download, f"{name}.xlsx", lambda _: answer.workbook(APP_WORDING)),
        ),
        "page": (
            "The answer, its charts and its tables, in one file to send on.",
            partial(download, f"{name}.html", whole_page),
        ),
        "scenario": (
            "To open here again. It gives the same figures on the command line.",
            partial(download, _SCENARIO, lambda _: text),
        ),
    }
    with box("thirds"):
        for what, (about, action) in offers.items():
            with box("card"):
                words(f"The {what}", "h2")
                words(about)
                button(f"Download the {what}", action, is_main=what == "workbook")
    waiting = box()


async def _player(screen: Screen, model: Model) -> None:
    async def play(number: int) -> None:
        job = screen.session.job(
            "player", (model, number), lambda _: _played(model, model.days[number])
        )
        if html := await outcome(job, area.clear()):
            with area:
                frame = box("player", "iframe").props(
                    'sandbox=allow-scripts title="A simulated day"'
                )
                frame.props["srcdoc"] = html

    with box("setting"):
        words("Watch a day", "h2")
        if model.week:
            choice("Day", days_of(model), 0, play)
    area = box()
    await play(0)


def _played(model: Model, day: MeasuredDay) -> str:
    """Return the player's page for a day, or for its first part if it has too many events."""
    title = WEEKDAYS[day.weekday] if model.week else "One simulated day"
    share = 1.0
    while True:
        end = day.start + share * day.duration if share < 1 else None
        try:
            recording = recording_of(model, 0, day.start, end, MAX_EVENTS, MAX_SERVERS)
            return player_page(recording, title)
        except TooManyEvents:
            share /= 4
            if share < _LEAST_SHARE_PLAYED:
                raise
