"""The one page: a tab's session, the row of steps, and the step that is shown."""

from functools import partial
from importlib.resources import files

from nicegui import app, ui

from simulator.app import check, desk, rota, start, take_away, what_if
from simulator.app.screen import Screen, box, outcome, words
from simulator.app.session import Session
from simulator.logs.log import InMemory
from simulator.report.charts.style import BLUE

STEPS = {
    "start": ("Start", start.show),
    "check": ("Your data", check.show),
    "desk": ("The desk", desk.show),
    "what if": ("What if", what_if.show),
    "rota": ("The rota", rota.show),
    "take away": ("Take away", take_away.show),
}
_NARROW = 704  # Pixels, as in the style sheets.
_TO_THE_TOP = "scrollTo(0, 0); document.querySelector('.step').focus({preventScroll: true})"


async def build(first: InMemory | None) -> None:
    style = (
        files("simulator.report.outputs") / "templates/page.css",
        files(__package__) / "app.css",
    )
    ui.add_head_html(f"<style>{''.join(part.read_text('utf-8') for part in style)}</style>")
    ui.add_head_html(f"<script>{(files(__package__) / 'upload.js').read_text('utf-8')}</script>")
    ui.colors(primary=BLUE, negative="#A33F00")
    await ui.context.client.connected(timeout=60)
    session, is_wide = _session(first), await ui.run_javascript("innerWidth", timeout=60) > _NARROW

    async def go(step: str) -> None:
        session.step = step
        update()
        footer.clear()
        with main.clear():
            ui.run_javascript(_TO_THE_TOP)
            job = session.rota_job() if step in ("what if", "take away") else None
            if job and not job.future.done():
                await outcome(job, area := box(), may_stop=True)
                if area.is_deleted:
                    return
            await STEPS[step][1](Screen(session, is_wide, footer, go, update))

    def update() -> None:
        is_ready = bool(session.text) and not session.desk().errors
        can_open = {"start": True, "check": bool(session.log), "desk": bool(session.text)}
        for step, link in links.items():
            link.enabled = can_open.get(step, is_ready)
            link.props["aria-current"] = "step" if step == session.step else "false"

    with box("top", "header"):
        words("Waitline", "div", "brand")
        with box("steps", "nav").props('aria-label="Steps"'):
            links = {step: ui.button(on_click=partial(go, step)) for step in STEPS}
    for number, (step, link) in enumerate(links.items(), 1):
        with link.props("flat no-caps"):
            words(str(number), "span", "number")
            words(STEPS[step][0], "span", "name")
        link.props["aria-label"] = f"Step {number}: {STEPS[step][0]}"
    main, footer = box("step").props("tabindex=-1"), box("next", "footer")
    await go(session.step)


def _session(first: InMemory | None) -> Session:
    """A reload keeps a tab's storage, and a duplicate begins with the same."""
    tab, kept = str(ui.context.client.tab_id), app.storage.tab
    if "session" not in kept:
        kept["session"] = Session(tab)
        if first:
            kept["session"].open_file(first)
    if kept["session"].tab != tab:
        kept["session"] = kept["session"].copy_for(tab)
    session: Session = kept["session"]
    return session
