"""Choosing the roles of a table's columns, from first to last."""

from attrs import evolve

from simulator.logs.checks.copies import refuse_copied_visits
from simulator.logs.checks.periods import refuse_long_periods
from simulator.logs.checks.steps import refuse_steps
from simulator.logs.options import Options
from simulator.logs.roles.calendar import find_date, find_day_numbers, join_date_parts
from simulator.logs.roles.choice import RoleChoice, option_for
from simulator.logs.roles.events import visits_of_events
from simulator.logs.roles.outcomes import choose_outcome
from simulator.logs.roles.profile import ColumnProfile
from simulator.logs.roles.report_lengths import choose_report_lengths
from simulator.logs.roles.reports import choose_report
from simulator.logs.roles.visit_lengths import choose_visit_lengths, service_question
from simulator.logs.roles.visit_times import choose_visit_times, require_arrival
from simulator.logs.table import LogTable, Unclear, shows_service
from simulator.logs.values.numbers import shown_decimal_mark
from simulator.logs.values.times import TIME_ROLES
from simulator.messages.message import Message, Option

_MOST_DESKS = 12
_MOST_HEADERS = 30


def with_roles(table: LogTable, options: Options) -> LogTable:
    """Return the table with its roles chosen, and a first note that gives them.

    An event log gives another table, with a row for each visit. Raise Unclear, with one question,
    if the evidence does not settle the roles.
    """
    choice = None
    joined = None
    try:
        choice = RoleChoice(table, options)
        table.decimal_mark = options.decimal_mark or _decimal_mark(choice)
        table.has_given_mark = bool(options.decimal_mark)
        if name := options.named.get("case"):
            choice.named("case", name)  # This refuses a name that no column has.
        join_date_parts(choice)
        refuse_long_periods(choice, are_counts=False)
        if choose_report(choice):
            if options.gave_up or "outcome" in choice.given:
                option = Option("--gave-up" if options.gave_up else "--outcome")
                raise Unclear(Message("reading.only_for_visits", option=option))
            refuse_long_periods(choice, are_counts=True)
            choose_report_lengths(choice)
        else:
            joined = _choose_visits(choice)
    except Unclear as problem:
        raise Unclear(_with_context(problem.cause, table, choice)) from None
    if joined:
        # The joined table has its columns in other places, and times of its own.
        named = {role: name for role, name in options.named.items() if role not in TIME_ROLES}
        for role, name in named.items():
            column = name and choice.named(role, name).column
            named[role] = (column.header or column.name) if column else None
        return with_roles(joined, evolve(options, named=named | {"count": None}))
    table.columns = choice.columns()
    table.is_sure = choice.is_sure
    table.desks = [one.column for one in choice.free() if _may_be_desks(one, table)]
    kind = Message("reading.rows_are_intervals" if choice.is_report else "reading.rows_are_visits")
    roles = Message("reading.roles", kind=kind, groups=choice.summary())
    if table.is_grid:
        roles = Message("reading.is_grid")
    unused = [Message("reading.left_unused", why=why) for why in _formulas(choice)]
    table.notes = [roles, *choice.notes, *unused, *table.notes]
    return table


def _decimal_mark(choice: RoleChoice) -> str | None:
    """Return the decimal mark that the columns of numbers show, if they agree."""
    numbers = [
        one.column.with_cells(one.cells)
        for one in choice.profiles
        if one.type in ("number", "percentage")
    ]
    marks = set(map(shown_decimal_mark, numbers)) - {None}
    return marks.pop() if len(marks) == 1 else None


def _choose_visits(choice: RoleChoice) -> LogTable | None:
    """Choose the roles of a log of visits. For an event log, return the table of its visits."""
    for role in ("abandoned", "answered"):
        if role in choice.given:
            raise Unclear(
                Message(
                    "reading.only_for_counts",
                    option=Option(f"--{role}"),
                    outcome=Option("--outcome"),
                )
            )
    choose_visit_times(choice)
    choose_visit_lengths(choice)
    if not shows_service(choice) and (joined := visits_of_events(choice)):
        return joined
    require_arrival(choice)
    find_date(choice)
    first = choice.chosen.get("arrival") or choice.chosen.get("start")
    if first and first.times:
        find_day_numbers(choice, first.times.seconds)
    refuse_steps(choice)
    if choice.table.service is not None and shows_service(choice):
        raise Unclear(Message("reading.service_not_column", service=Option("--service")))
    may_lack_service = choice.table.service is not None or not choice.options.needs_service
    if not shows_service(choice) and not may_lack_service:
        raise service_question(choice)
    if not shows_service(choice):
        for role in choice.given & {"wrap_up", "hold"}:
            raise Unclear(Message("reading.needs_service", option=option_for(role)))
        choice.chosen.pop("wrap_up", None)
    refuse_copied_visits(choice)
    choose_outcome(choice)
    return None


def _may_be_desks(profile: ColumnProfile, table: LogTable) -> bool:
    """Return whether an unused column has a few names, each in several rows."""
    if profile.column in table.filtered or len(profile.values) > min(
        _MOST_DESKS, len(profile.cells) / 2
    ):
        return False
    is_other = profile.suggests(
        "service", "wait", "date", "week", "month", "person", "outcome", "gone"
    )
    return profile.suggests("desk") or (profile.type == "words" and not is_other)


def _formulas(choice: RoleChoice | None) -> list[Message]:
    """Return a message on the unused columns of formulas, which have no values to be known by."""
    names = [one.column.name for one in choice.free(["formula"])] if choice else []
    return [Message("reading.uncalculated_columns", headers=names)] if names else []


def _with_context(problem: Message, table: LogTable, choice: RoleChoice | None) -> Message:
    """Return a question together with the headers, or with the news that there are none."""
    problems = Message("reading.problems", problems=[problem, *_formulas(choice)])
    if table.is_grid:
        return problems
    if not any(column.header for column in table.all_columns):
        return Message("reading.without_headers", problem=problems, count=len(table.all_columns))
    headers = [column.name for column in table.all_columns if column.header][:_MOST_HEADERS]
    return Message("reading.with_headers", problem=problems, headers=headers)
