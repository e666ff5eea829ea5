"""Step 1: a file, pasted cells, an example, or three numbers."""

import json
from functools import partial

from nicegui import ui

from simulator.app.form.filling import filled
from simulator.app.labels import DESK_FIELDS
from simulator.app.screen import Screen, outcome
from simulator.app.widgets import box, button, field, mark, problem, words
from simulator.app.wording import APP_WORDING
from simulator.core.shop import MAX_SERVERS
from simulator.logs.log import InMemory
from simulator.report.answers.staffing import StaffingReport
from simulator.rota.erlang import erlang_count
from simulator.scenario.read.loading import EXAMPLES, example
from simulator.study.limits import DEFAULT_CAP
from simulator.study.staffing.search import staff_on
from simulator.study.targets.parsing import parse_targets
from simulator.text.decoding import MAX_BYTES, too_large

# The quick answer simulates about this many visits at most for a head count that is hard to judge.
_QUICK_VISITS = 3_000_000
_FEWEST_DAYS = 30
_ONE_DESK = """\
opens = "9am"

[arrivals]
rate = "100/hour"

[service]
mean = "3 min"

[servers]
count = 10

[run]
duration = "8 h"
within = "20 s"
"""


async def show(screen: Screen) -> None:
    """Draw the step. Its quick answer comes last, so that the rest does not wait for it."""
    words("How many people does your desk need, and when?", "h1")
    words("Everything stays on this computer. Nothing is sent anywhere.", classes="lead")
    with box("halves"):
        with box("card"):
            _from_a_file(screen)
        with box("card") as card:
            words("Or start from three numbers", "h2")
    words("Or look at an example", "h2")
    with box("buttons"):
        examples = {f"{name}.toml": about for name, about in EXAMPLES.items()}
        for name, about in {"calls.csv": "A phone system's report", **examples}.items():
            button(about, partial(_open, screen, name))
    with card:
        await _from_three_numbers(screen)


async def _open(screen: Screen, name: str) -> None:
    screen.session.open_file(InMemory(name, example(name)))
    await screen.go(screen.session.step)


def _from_a_file(screen: Screen) -> None:
    """Add the places to drop a file or paste cells. The browser uploads them, with upload.js."""

    async def arrived(fault: str) -> None:
        with faults.clear():
            if fault:
                problem(fault)
            else:
                await screen.go(screen.session.step)

    def sending(name: str, file: str) -> str:
        """Return a handler in JavaScript, given the expressions for a file's name and content."""
        limit = f"{MAX_BYTES}, {json.dumps(str(too_large('that file', MAX_BYTES)))}"
        return f"async e => emit(await sendFile('{screen.session.token}', {name}, {file}, {limit}))"

    words("Start from your own figures", "h2")
    with box("drop", "label"):
        words("Drop a report here, or choose a file", "strong")
        words(
            "Counts by interval, or a row for each visit, in CSV, Excel or OpenDocument. "
            "Or a scenario that you saved.",
            "span",
            "quiet",
        )
        chooser = box(tag="input").props('type=file aria-label="Choose a file"')
    chooser.on(
        "change",
        lambda e: arrived(e.args),
        js_handler=sending("e.target.files[0].name", "e.target.files[0]"),
    )
    cells = box("paste", "textarea").props('rows=2 aria-label="Paste cells" spellcheck=false')
    cells.props["placeholder"] = "Or paste cells from a spreadsheet here, with their headers"
    pasted = sending("'the pasted cells'", "new Blob([e.clipboardData.getData('text')])")
    cells.on("paste.prevent", lambda e: arrived(e.args), js_handler=pasted)
    faults = box()


async def _from_three_numbers(screen: Screen) -> None:
    """Add the quick answer: the head count for a rate, a service time and a target."""
    session = screen.session
    numbers = session.numbers = {"scope": "overall"} | session.numbers

    async def change(key: str, text: str) -> None:
        numbers[key] = text
        await answer()

    async def answer() -> None:
        form = filled(_ONE_DESK, numbers)
        for key, made in fields.items():
            mark(made, form.errors.get(key))
        area.clear()
        question = form.question
        if not question:
            return
        model, targets = parse_targets(question.target, question.file.model, "overall")
        usual = erlang_count(model, targets, 0, model.end, MAX_SERVERS)
        with area, box("counts"):
            ours = _count("…", "Simulated, 9am to 5pm")
            _count(f"{usual:,}+" if usual == MAX_SERVERS else f"{usual:,}", "Erlang C")
        with area:
            rest = box()
        most_days = min(
            max(int(_QUICK_VISITS / (model.expected_visits + 100)), _FEWEST_DAYS), DEFAULT_CAP
        )
        search = partial(staff_on, model, question.target, cap=most_days)
        job = session.job("three numbers", question, search)
        found = await outcome(job, rest)
        if not rest.is_deleted:
            ours.text = f"{found.fewest:,}" if found and found.fewest else "?"
        if found:
            with rest:
                words(APP_WORDING.render(StaffingReport(found).findings().answer)).props(
                    "role=status"
                )
                button("Describe this desk", partial(go_on, found.fewest or 1), is_main=True)

    async def go_on(count: int) -> None:
        session.open_scenario(_ONE_DESK, {**numbers, "count": str(count), "runs": "500"})
        await screen.go("desk")

    shown = filled(_ONE_DESK, numbers).shown
    with box("fields pairs"):
        fields = {
            key: field(DESK_FIELDS[key], shown[key], partial(change, key))
            for key in ("rate", "service", "share", "within")
        }
    fields["share"].props("suffix=%")
    area = box()
    await answer()


def _count(figure: str, source: str) -> ui.label:
    """Add a large figure above the name of its source, and return the figure's label."""
    with box():
        made = words(figure, "div", "figure")
        words(source, "div", "quiet")
    return made
