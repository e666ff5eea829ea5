"""Step 2: what was read from a log, and any questions that it leaves."""

from functools import partial
from typing import Any

from attrs import evolve
from nicegui import ui

from simulator.app.labels import LOG_FIELDS, log_field_of
from simulator.app.log_reading import read_and_fit
from simulator.app.screen import Screen, outcome
from simulator.app.widgets import box, choice, field, problem, words
from simulator.app.wording import APP_WORDING
from simulator.logs.fitting.fit import LogFit
from simulator.logs.preview import Preview
from simulator.messages.message import Message
from simulator.report.answers.fit import FitReport
from simulator.text.times import DAY_KEYS, SECONDS_IN, WEEKDAYS

_SHOWN_ROWS, _SHOWN_COLUMNS, _SHOWN_CHARACTERS = 5, 40, 40
_MOST_VALUES = 60  # In a column whose values are offered as a list.
_MOST_NUMBERS = 12  # A column of so few different numbers may name desks or priorities.

_OTHER_ROLES = {"week": "Week or month", "stay": "Wait and service"}
_HINTS_OF_TYPED_FIELDS = {
    "hours": "Such as 8am-6pm",
    "since": "Such as 2026-03-02",
    "until": "Such as 2026-03-29",
    "servers": "To check the fit against",
    "encoding": "Such as cp1252 or big5",
}
_FIXED_LISTS: dict[str, dict[Any, str]] = {
    "unit": {unit: unit for unit in SECONDS_IN},
    "decimal": {"point": "A point, as in 2.5", "comma": "A comma, as in 2,5"},
    "repeats": {"add": "Add them up", "skip": "Use the first"},
    "order": {"day-first": "01/02 is 1 February", "month-first": "01/02 is January 2"},
    "week": {True: "Yes", False: "No, one typical day"},
}


async def show(screen: Screen) -> None:
    """Draw the step, once the log has been read with the session's choices."""
    session, file = screen.session, screen.session.log
    assert file
    words(file.name, classes="quiet")
    area, choices = box(), dict(session.choices)
    job = session.job("fit", (file, choices), partial(read_and_fit, file, choices))
    reading = await outcome(job, area)
    if not reading:
        return
    fit = reading.fit
    if not fit or session.fitted != fit.text:  # Otherwise any edits to the scenario are kept.
        session.fitted = session.text = fit.text if fit else ""
    screen.update()

    if reading.fault:
        with area:
            _show_fault(screen, reading.preview, reading.fault)
    elif fit:
        report = FitReport(fit)
        with area:
            _show_fit(screen, reading.preview, fit)
            rest = box()
        findings = evolve(report.findings(), answer="", tables=[], notes=[])
        await screen.report(rest, job, findings, lambda: report.charts()[:1])


def _show_fault(screen: Screen, seen: Preview, fault: Message) -> None:
    """Show why the log cannot be read, above the fields already set and those that would help."""
    helpful = filter(None, map(log_field_of, fault.options))
    asked = list(dict.fromkeys([*screen.session.choices, *helpful]))
    words("A question about this file" if asked else "This file cannot be read", "h1")
    problem(fault)
    _questions(screen, seen, asked)
    _first_rows(seen)
    _other_questions(screen, seen, [name for name in LOG_FIELDS if name not in asked])
    if not asked:
        screen.next_step("Choose another file", partial(screen.go, "start"))


def _show_fit(screen: Screen, seen: Preview, fit: LogFit) -> None:
    words(str(fit.log.extent), "h1")
    words(FitReport(fit).summary())
    _first_rows(seen)
    for note in fit.log.notes[1:]:  # The first names the columns, which the table has shown.
        words(APP_WORDING.render(note), classes="quiet")
    _other_questions(screen, seen, list(LOG_FIELDS))
    screen.next_step("Next: describe the desk", partial(screen.go, "desk"))


def _first_rows(seen: Preview) -> None:
    """Show the log's first rows, under what each column was taken for if that is known."""
    if not seen.header:
        return
    roles = {place: (LOG_FIELDS | _OTHER_ROLES)[role] for role, place in seen.columns.items()}

    def add_row(cells: list[str], tag: str, classes: str = "") -> None:
        with box(classes, "tr"):
            for place, cell in enumerate(cells[:_SHOWN_COLUMNS]):
                is_unused = roles and place not in roles
                words(cell[:_SHOWN_CHARACTERS], tag, "unused" if is_unused else "")

    words("The first rows, and what each column was taken for" if roles else "The first rows", "h2")
    with box("scroll rows").props("tabindex=0"), box(tag="table"):
        if roles:
            uses = [roles.get(place, "not used") for place in range(len(seen.header))]
            add_row(uses, "td", "roles")
        add_row(seen.header, "th")
        for row in seen.rows[:_SHOWN_ROWS]:
            add_row(row, "td")


def _other_questions(screen: Screen, seen: Preview, names: list[str]) -> None:
    with ui.expansion("Not right? Say how to read it").bind_value(screen.session, "shows_choices"):
        _questions(screen, seen, names)


def _questions(screen: Screen, seen: Preview, names: list[str]) -> None:
    """Show some of the fields on how to read the log. A change to one reads the log again."""
    choices = screen.session.choices

    async def change(name: str, value: Any) -> None:
        choices[name] = value
        if value in ("", []):
            del choices[name]
        screen.session.text = screen.session.fitted = ""
        await screen.go("check")

    multiple_choices = _multiple_choices(seen)
    with box("fields"):
        for name in names:
            label = LOG_FIELDS[name]
            if hint := _HINTS_OF_TYPED_FIELDS.get(name):
                # Reading is slow, so it waits until the field is left, and not just for a pause.
                made = field(label, choices.get(name, ""), lambda text: None, hint)
                made.on("change", lambda event, name=name: change(name, event.args))
            elif name not in multiple_choices:
                options = _single_choices(name, seen, is_chosen=name in choices)
                choice(label, options, choices.get(name, ""), partial(change, name))
            elif multiple_choices[name]:
                choice(label, multiple_choices[name], choices.get(name, []), partial(change, name))


def _single_choices(name: str, seen: Preview, is_chosen: bool) -> dict[Any, str]:
    """Return the options of a field that takes one value. Most such fields name a column."""
    columns = {"none": "None"} | {header: header for header in seen.header if header}
    guess = seen.header[seen.columns[name]] if name in seen.columns else ""
    unset = f"{guess} (guessed)" if guess and not is_chosen else "Choose…"
    return {"": unset} | _FIXED_LISTS.get(name, columns)


def _multiple_choices(seen: Preview) -> dict[str, dict[Any, str]]:
    """Return the options of each field that takes several values. One with none is not shown."""
    values_by_header = {header: seen.values_of(header) for header in seen.header if header}
    categories = {
        header: values for header, values in values_by_header.items() if _are_categories(values)
    }
    outcomes = list(categories)
    if "outcome" in seen.columns:
        outcomes = [seen.header[seen.columns["outcome"]]]
    return {
        "sheet": {sheet: sheet for sheet in seen.sheets} if len(seen.sheets) > 1 else {},
        "weekday": dict(zip(DAY_KEYS, WEEKDAYS, strict=True)),
        "where": {
            f"{header}={value}": f"{header} is {value}"
            for header, values in categories.items()
            for value in values
        },
        "gave_up": {
            value: value for header in outcomes for value in seen.values_of(header)[:_MOST_VALUES]
        },
    }


def _are_categories(values: list[str]) -> bool:
    """Say whether a column's different values look like names, rather than measurements."""
    has_letters = any(map(str.isalpha, "".join(values)))
    return len(values) <= (_MOST_VALUES if has_letters else _MOST_NUMBERS)
