"""What every step is drawn with."""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Sequence
from threading import Lock
from typing import Any, TypeVar

from attrs import frozen
from nicegui import ui

from simulator.app.jobs import Job, Stopped
from simulator.app.session import Session
from simulator.app.words import PLAIN_WORDING, plainly
from simulator.errors import InputError
from simulator.report.charts.style import Chart
from simulator.report.findings import Findings
from simulator.report.outputs.page import part_of_page
from simulator.text.console import printable

T = TypeVar("T")
Action = Callable[[], Awaitable[None] | None]

DRAWING = Lock()  # Matplotlib's settings are global.


@frozen
class Screen:
    """``go`` shows another step, and ``update`` lets the steps' buttons follow the session."""

    session: Session
    is_wide: bool
    footer: ui.element
    go: Callable[[str], Awaitable[None]]
    update: Callable[[], None]

    def next_step(self, words: str, action: Action) -> ui.button:
        with self.footer:
            return button(words, action, is_main=True)

    async def report(
        self,
        area: ui.element,
        inputs: object,
        findings: Findings,
        charts: Callable[[], Sequence[Chart]],
    ) -> None:
        """In place of what the area holds. The charts are drawn again only for other ``inputs``."""

        def draw(_: object) -> str:
            with DRAWING:
                return part_of_page(findings, charts(), self.is_wide, PLAIN_WORDING)

        name = f"picture of {self.session.step}"
        if html := await outcome(self.session.job(name, (inputs, self.is_wide), draw), area):
            with area.clear():
                ui.html(html, sanitize=False).classes("report")  # Jinja has escaped the text.


def box(classes: str = "", tag: str = "div") -> ui.element:
    return ui.element(tag).classes(classes)


def words(text: str, tag: str = "p", classes: str = "") -> ui.label:
    label = ui.label(printable(text)).classes(classes)
    label.tag = tag
    return label


def problem(message: str) -> None:
    words(plainly(message), classes="warning").props("role=alert")


def button(text: str, action: Action | None, is_main: bool = False) -> ui.button:
    look = "unelevated" if is_main else "outline"
    return ui.button(text, on_click=action).props(f"no-caps {look}")


def field(label: str, value: str, change: Callable[[str], Any], hint: str = "") -> ui.input:
    made = ui.input(label, value=value, on_change=lambda event: change(event.value or ""))
    made.without_auto_validation().props["hint"] = hint  # That would wipe what `mark` says.
    return made.props("outlined stack-label debounce=250 hide-bottom-space no-error-icon")


def choice(
    label: str, options: dict[Any, str], value: Any, change: Callable[[Any], Any]
) -> ui.select:
    """With a list for a ``value``, several may be chosen."""
    is_list = isinstance(value, list)
    known = [v for v in value if v in options] if is_list else value if value in options else None
    made = ui.select(options, label=label, value=known, multiple=is_list)
    made.without_auto_validation().on_value_change(lambda event: change(event.value))
    return made.props("outlined stack-label options-dense behavior=menu")


def mark(made: ui.input | ui.select, message: str | None) -> None:
    """A mistake, beside its field."""
    made.error = message and plainly(message)


async def outcome(job: Job[T], area: ui.element, may_stop: bool = False) -> T | None:
    """With progress above what the area holds. None if the work failed, or the area has gone."""
    if not job.future.done():
        with area.classes("waiting"), box("progress").props("role=status") as progress:
            label, bar = words(job.label), ui.linear_progress(show_value=False, size="6px")
            if may_stop:
                button("Stop, and keep the best so far", job.stop)
        progress.move(target_index=0)
        waiting = asyncio.wrap_future(job.future)
        waiting.add_done_callback(lambda done: done.exception())  # It is reported below.
        while not (await asyncio.wait([waiting], timeout=0.2))[0] and not progress.is_deleted:
            label.text = f"{job.label}…"
            bar.value, bar.props["indeterminate"] = job.share, not job.share
        if progress.is_deleted:
            return None
        area.classes(remove="waiting").remove(progress)
    if not (error := job.future.exception()):
        return job.future.result()
    with area.clear():
        if isinstance(error, InputError | Stopped):
            problem(str(error) or "it was stopped before there was anything to show")
        else:
            logging.error("waitline: a fault in Waitline", exc_info=error)
            problem("Waitline has failed here, through no fault of yours. Nothing is lost")
    return None
