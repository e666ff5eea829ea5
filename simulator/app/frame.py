"""The app's one page: a row of links to the steps, above the step that is being shown."""

from collections.abc import Awaitable, Callable
from functools import partial
from importlib.resources import files
from typing import NamedTuple

from nicegui import app, ui

from simulator.app.screen import Screen, outcome
from simulator.app.session import Session
from simulator.app.steps import desk, rota, start, take_away, what_if, your_data
from simulator.app.widgets import box, words
from simulator.logs.log import InMemory
from simulator.report.charts.style import BLUE


class _Step(NamedTuple):
    title: str
    show: Callable[[Screen], Awaitable[None]]


_STEPS = {
    "start": _Step("Start", start.show),
    "check": _Step("Your data", your_data.show),
    "desk": _Step("The desk", desk.show),
    "what if": _Step("What if", what_if.show),
    "rota": _Step("The rota", rota.show),
    "take away": _Step("Take away", take_away.show),
}
_NARROW = 704  # Up to this width in pixels, the style sheets lay a page out for a phone.
_SECONDS_TO_CONNECT = 60
_COLOUR_OF_MISTAKES = "#A33F00"
_TO_THE_TOP = "scrollTo(0, 0); document.querySelector('.step').focus({preventScroll: true})"


async def build(first: InMemory | None) -> None:
    """Draw the page for a browser that has just connected.

    A new tab begins with the file ``first``.
    """
    _add_styles_and_scripts()
    await ui.context.client.connected(timeout=_SECONDS_TO_CONNECT)
    session = _session(first)
    is_wide = await ui.run_javascript("innerWidth", timeout=_SECONDS_TO_CONNECT) > _NARROW

    async def go(step: str) -> None:
        session.step = step
        update()
        footer.clear()
        with main.clear():
            ui.run_javascript(_TO_THE_TOP)
            # These two steps show the rota if there is one, so they wait for any search to end.
            search = session.rota_job() if step in ("what if", "take away") else None
            if search and not search.future.done():
                area = box()
                await outcome(search, area, may_stop=True)
                if area.is_deleted:
                    return
            await _STEPS[step].show(Screen(session, is_wide, footer, go, update))

    def update() -> None:
        is_ready = bool(session.text) and not session.form().errors
        can_open = {"start": True, "check": bool(session.log), "desk": bool(session.text)}
        for step, link in links.items():
            link.enabled = can_open.get(step, is_ready)
            link.props["aria-current"] = "step" if step == session.step else "false"

    with box("top", "header"):
        words("Waitline", "div", "brand")
        with box("steps", "nav").props('aria-label="Steps"'):
            links = {step: ui.button(on_click=partial(go, step)) for step in _STEPS}
    for number, (step, link) in enumerate(links.items(), 1):
        with link.props("flat no-caps"):
            words(str(number), "span", "number")
            words(_STEPS[step].title, "span", "name")
        link.props["aria-label"] = f"Step {number}: {_STEPS[step].title}"
    main, footer = box("step").props("tabindex=-1"), box("next", "footer")
    await go(session.step)


def _add_styles_and_scripts() -> None:
    report_style = (files("simulator.report.outputs") / "templates/page.css").read_text("utf-8")
    own_style = (files(__package__) / "app.css").read_text("utf-8")
    ui.add_head_html(f"<style>{report_style}{own_style}</style>")
    ui.add_head_html(f"<script>{(files(__package__) / 'upload.js').read_text('utf-8')}</script>")
    ui.colors(primary=BLUE, negative=_COLOUR_OF_MISTAKES)


def _session(first: InMemory | None) -> Session:
    """Return this tab's session. A reload keeps it, and a duplicate of the tab gets a copy."""
    tab, kept = str(ui.context.client.tab_id), app.storage.tab
    if "session" not in kept:
        kept["session"] = Session(tab)
        if first:
            kept["session"].open_file(first)
    if kept["session"].tab != tab:
        kept["session"] = kept["session"].copy_for(tab)
    session: Session = kept["session"]
    return session
