"""The screen that a step draws on, and waiting there for slow work."""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Sequence
from threading import Lock
from typing import TypeVar

from attrs import frozen
from nicegui import ui

from simulator.app.jobs import Job, Stopped
from simulator.app.session import Session
from simulator.app.widgets import Action, box, button, problem, words
from simulator.app.wording import APP_WORDING
from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.report.charts.style import Chart
from simulator.report.findings import Findings
from simulator.report.outputs.page import part_of_page

T = TypeVar("T")

DRAWING = Lock()  # Matplotlib's settings are global, so only one thread may draw at a time.
_SECONDS_BETWEEN_UPDATES = 0.2


@frozen
class Screen:
    """What a step is given to draw itself with."""

    session: Session
    is_wide: bool  # As on a desktop, rather than a phone.
    footer: ui.element
    go: Callable[[str], Awaitable[None]]  # It shows the step of that name.
    update: Callable[[], None]  # It enables the links to those steps that the session now allows.

    def next_step(self, text: str, action: Action) -> ui.button:
        """Add the main button, which leads on, to the footer."""
        with self.footer:
            return button(text, action, is_main=True)

    async def report(
        self,
        area: ui.element,
        inputs: object,
        findings: Findings,
        charts: Callable[[], Sequence[Chart]],
    ) -> None:
        """Replace what an area holds by some findings and charts.

        Drawing is slow, so the last picture is used again if ``inputs`` have not changed.
        """

        def draw(_: object) -> str:
            with DRAWING:
                return part_of_page(findings, charts(), self.is_wide, APP_WORDING)

        job = self.session.job(f"picture of {self.session.step}", (inputs, self.is_wide), draw)
        if html := await outcome(job, area):
            with area.clear():
                ui.html(html, sanitize=False).classes("report")  # Jinja has escaped the text.


async def outcome(job: Job[T], area: ui.element, may_stop: bool = False) -> T | None:
    """Wait for a job's result, with its progress above what an area holds.

    It is None if the user has moved on, or if the job failed. The area then says why.
    """
    if not job.future.done() and not await _show_progress(job, area, may_stop):
        return None
    error = job.future.exception()
    if not error:
        return job.future.result()
    with area.clear():
        if isinstance(error, InputError):
            problem(error.cause)
        elif isinstance(error, Stopped):
            problem(Message("app.stopped"))
        else:
            logging.error("waitline: a fault in Waitline", exc_info=error)
            problem(Message("app.own_fault"))
    return None


async def _show_progress(job: Job[T], area: ui.element, may_stop: bool) -> bool:
    """Show a job's progress until it ends, and say whether the area is still on the page."""
    with area.classes("waiting"), box("progress").props("role=status") as progress:
        label = words(job.label)
        bar = ui.linear_progress(show_value=False, size="6px")
        if may_stop:
            button("Stop, and keep the best so far", job.stop)
    progress.move(target_index=0)
    waiting = asyncio.wrap_future(job.future)
    # The caller reports any error. Unless it is read here too, asyncio logs it as unnoticed.
    waiting.add_done_callback(lambda done: done.exception())
    while True:
        finished, _ = await asyncio.wait([waiting], timeout=_SECONDS_BETWEEN_UPDATES)
        if progress.is_deleted:
            return False
        if finished:
            area.classes(remove="waiting").remove(progress)
            return True
        label.text = f"{job.label}…"
        bar.value = job.share
        bar.props["indeterminate"] = not job.share
