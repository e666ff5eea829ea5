"""Step 2: what was read from a log, and the questions that it leaves."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple, cast

from attrs import evolve
from nicegui import ui

from simulator.app.screen import Screen, box, choice, field, outcome, problem, words
from simulator.app.words import OPTIONS, options_named, plainly
from simulator.errors import InputError
from simulator.logs.columns.preview import Preview, preview
from simulator.logs.fitting.fit import LogFit, fit_log
from simulator.logs.log import InMemory, read_log
from simulator.logs.options import Given, Options, checked
from simulator.report.answers.fit import FitReport
from simulator.text.times import DAY_KEYS, SECONDS_IN, WEEKDAYS
from simulator.workers.runner import Runner

_SHOWN_ROWS, _SHOWN_COLUMNS, _MOST_VALUES = 5, 40, 60
_MOST_NUMBERS = 12  # A column of so few may name desks or priorities.
_DAYS_FOR_A_WEEK = 5
_HINTS = {
    "hours": "Such as 8am-6pm",
    "servers": "To check the fit against",
    "encoding": "Such as cp1252 or big5",
}
_LISTS: dict[str, dict[Any, str]] = {
    "unit": {unit: unit for unit in SECONDS_IN},
    "order": {"day-first": "01/02 is 1 February", "month-first": "01/02 is January 2"},
    "week": {True: "Yes", False: "No, one typical day"},
}


class Reading(NamedTuple):
    preview: Preview
    fit: LogFit | None
    fault: str = ""


def _read(file: InMemory, choices: Mapping[str, Any], runner: Runner) -> Reading:
    given = {key: value for key, value in choices.items() if key not in ("by", "week", "servers")}
    given |= {"weekday": ",".join(given["weekday"])} if "weekday" in given else {}
    seen = Preview([], [], [], {})
    try:
        runner.progress("Reading the file", None)
        seen = preview(
            file.data, checked(cast(Given, {k: v for k, v in given.items() if k != "hours"}))
        )
        options = checked(cast(Given, given), choices.get("by"))
        log = read_log(file, options)
        servers = choices.get("servers")
        servers = int(servers) if servers and servers.strip().isdecimal() else servers
        fit = partial(fit_log, log, file.name, options.hours, servers, runner=runner)
        if "week" not in choices and log.day_count >= _DAYS_FOR_A_WEEK:
            if not log.has_weekdays and _has_weekdays_in_one_order(file, options):
                raise InputError(
                    "the dates could have the day or the month first, which decides their "
                    "weekdays; give --day-first or --month-first"
                )
            with suppress(InputError):  # Without weekdays, it is one typical day.
                return Reading(seen, fit(week=True))
        return Reading(seen, fit(week=choices.get("week", False)))
    except InputError as error:
        return Reading(seen, None, str(error).removeprefix(f"{file.name}: "))


def _has_weekdays_in_one_order(file: InMemory, options: Options) -> bool:
    with suppress(InputError):
        return not options.order and read_log(file, evolve(options, order="day-first")).has_weekdays
    return False


async def show(screen: Screen) -> None:
    session, file = screen.session, screen.session.log
    assert file
    words(file.name, classes="quiet")
    area, choices = box(), dict(session.choices)
    job = session.job("fit", (file, choices), partial(_read, file, choices))
    if not (reading := await outcome(job, area)):
        return
    fit, seen = reading.fit, reading.preview
    if not fit or session.fitted != fit.text:
        session.fitted = session.text = fit.text if fit else ""
    screen.update()

    report = FitReport(fit) if fit else None
    asked = [] if fit else list(dict.fromkeys([*choices, *options_named(reading.fault)]))
    title = "A question about this file" if asked else "This file cannot be read"
    title, lead = (str(report.fit.log.extent), report.summary()) if report else (title, "")
    with area:
        words(title, "h1")
        words(lead)
        if not fit:
            problem(reading.fault)
            _questions(screen, seen, asked)
        _first_rows(seen)
        for note in fit.log.notes[1:] if fit else ():
            words(plainly(str(note)), classes="quiet")
        others = [key for key in OPTIONS if key not in asked]
        with ui.expansion("Not right? Say how to read it").bind_value(session, "shows_choices"):
            _questions(screen, seen, others)
        rest = box()
    if not asked and not fit:
        screen.next_step("Choose another file", partial(screen.go, "start"))
    if report:
        screen.next_step("Next: describe the desk", partial(screen.go, "desk"))
        findings = evolve(report.findings(), answer="", tables=[], notes=[])
        await screen.report(rest, job, findings, lambda: report.charts()[:1])


def _first_rows(seen: Preview) -> None:
    if not seen.header:
        return
    taken = {place: OPTIONS.get(role, "Week") for role, place in seen.columns.items()}
    words("The first rows" + ", and what each column was taken for" * bool(taken), "h2")
    with box("scroll rows").props("tabindex=0"), box(tag="table"):
        roles = [taken.get(place, "not used") for place in range(len(seen.header))]
        for row in [roles] * bool(taken) + [seen.header, *seen.rows[:_SHOWN_ROWS]]:
            with box("roles" if row is roles else "", "tr"):
                for place, cell in enumerate(row[:_SHOWN_COLUMNS]):
                    look = "unused" if taken and place not in taken else ""
                    words(cell[:40], "th" if row is seen.header else "td", look)


def _questions(screen: Screen, seen: Preview, keys: list[str]) -> None:
    choices = screen.session.choices

    async def change(key: str, value: Any) -> None:
        choices[key] = value
        if value in ("", []):
            del choices[key]
        screen.session.text = screen.session.fitted = ""
        await screen.go("check")

    with box("fields"):
        for key in keys:
            if key in _HINTS:
                made = field(OPTIONS[key], choices.get(key, ""), lambda text: None, _HINTS[key])
                made.on("change", lambda event, key=key: change(key, event.args))
            elif (several := _several(key, seen)) is not None:
                if several:
                    choice(OPTIONS[key], several, choices.get(key, []), partial(change, key))
            else:
                columns = {"none": "None"} | {name: name for name in seen.header if name}
                guess = seen.header[seen.columns[key]] if key in seen.columns else ""
                first = f"{guess} (guessed)" if guess and key not in choices else "Choose…"
                listed = {"": first} | _LISTS.get(key, columns)
                choice(OPTIONS[key], listed, choices.get(key, ""), partial(change, key))


def _several(key: str, seen: Preview) -> dict[Any, str] | None:
    """The options of a list from which several may be chosen; None if it is not such a list."""
    if key not in ("sheet", "weekday", "where", "gave_up"):
        return None
    few = {
        name: values
        for name in filter(None, seen.header)
        if len(values := seen.values_of(name)) <= _MOST_VALUES
        and (len(values) <= _MOST_NUMBERS or any(map(str.isalpha, "".join(values))))
    }
    outcomes = [seen.header[seen.columns["outcome"]]] if "outcome" in seen.columns else list(few)
    return {
        "sheet": {name: name for name in seen.sheets[: len(seen.sheets) * (len(seen.sheets) > 1)]},
        "weekday": dict(zip(DAY_KEYS, WEEKDAYS, strict=True)),
        "where": {f"{name}={v}": f"{name} is {v}" for name, values in few.items() for v in values},
        "gave_up": {
            value: value for name in outcomes for value in seen.values_of(name)[:_MOST_VALUES]
        },
    }[key]
