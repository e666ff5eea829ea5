"""The templates of messages about a rota that is read from a spreadsheet."""

TEMPLATES: dict[str, str] = {
    # Pieces of other messages.
    "importing.cell": "cell {letters}{line}{sheet}",
    "importing.of_sheet": " of the sheet {name:quoted}",
    "importing.on_day": "{name} on {day}",
    "importing.more": "{count} more",
    # The options, and the scenario.
    "importing.needs_rota": "{option} goes with {rota}",
    "importing.how_many_rotas": "{option} may be given once, or once for each scenario",
    "importing.not_path": "{option} must be the path of a spreadsheet, not {value:quoted}",
    "importing.bad_code": (
        "{option} takes a code and its hours, such as Early=7am-3pm, or Training=off; not "
        "{text:quoted}"
    ),
    "importing.unused_code": "{option} defines {text:quoted}, but no cell of the rota holds that",
    "importing.needs_clock": (
        "{option} has times of day, so the scenario needs a [week] or the key {opens}"
    ),
    "importing.needs_week": "the rota has several days, so the scenario needs a [{key}]",
    # The layout.
    "importing.too_long": "a rota can have at most {most:,} rows",
    "importing.no_grid": (
        "no rota was found. It needs a header with a column for each day, such as Name, Mon, Tue, "
        "and below that a row for each person"
    ),
    "importing.no_such_sheet": "{option}: there is no sheet called {name:quoted}",
    "importing.several_sheets": "the sheets {names:and} each have a rota; choose one with {option}",
    "importing.several_weeks": (
        "the rota has more than one week. Keep only one or, if its days have dates, set {key} to "
        "the Monday of one"
    ),
    "importing.not_day": (
        "{cell}, {text:quoted}, stands among the days but is not one day. Head each column with a "
        "weekday or a date"
    ),
    "importing.no_year": (
        "the dates from {cell} on have no year, so their weekdays are not known. Add the year or "
        "the weekdays, or set {key}"
    ),
    "importing.unclear_dates": (
        "the dates from {cell} on are out of order, disagree with their weekdays, or can be read "
        "in two ways. Write them as in 2026-03-02, or give only weekdays"
    ),
    "importing.no_name": "{cell} has no name, but its row has shifts",
    "importing.name_twice": (
        "{name:quoted} is in {cells:and}. Give each person one row and a name of their own, with a "
        "split shift in one cell, as in '8-12, 1-4'"
    ),
    "importing.unknown_team": "{cell}, {text:quoted}, is not a team; it must be {teams:or}",
    "importing.needs_team": (
        "the person in {cell} has no team. In a column headed Team, give {teams:or}"
    ),
    "importing.nobody_works": "nobody on the rota has a shift",
    # Cells.
    "importing.unclear": (
        "{cell}, {text:quoted}, is neither a shift nor a day off. Type its hours, add a legend "
        'such as "{text} = 7am-3pm" to the sheet, or give {option} "{text}=7am-3pm". For time '
        'away from the desk, give "{text}=off" or "{text}=leave"'
    ),
    "importing.defined_twice": (
        "{text:quoted} has different meanings in {cells:and}. Keep one, or define it with {option}"
    ),
    "importing.not_times": "{cell} and the next have {texts:and}, which are not a start and an end",
    "importing.lone_time": "{cell} has the time {text}, but a shift needs a start and an end",
    "importing.stray_shift": (
        "{cell}, {text:quoted}, is under no day. In a CSV file, put a split shift in quotes"
    ),
    "importing.out_of_order": "the shifts in {cell}, {text:quoted}, overlap or are out of order",
    "importing.two_readings": (
        "{cell}, {text:quoted}, could be {readings:or}, and the opening hours do not settle "
        "which. Add am and pm{advice}"
    ),
    "importing.or_define": ', or define it as in {option} "{text}={hours}"',
    "importing.made_date": (
        "{cell} holds a date, which is what a spreadsheet makes of {texts:or}. Type the shift "
        "again with am and pm, as in 9am-5pm"
    ),
    "importing.bad_break": (
        "the break in {cell} must have a start and an end that lie within the shift"
    ),
    "importing.bad_break_row": (
        "the row of {cell} must have a number, a day, a shift, and the start and end of each break"
    ),
    # What was assumed.
    "importing.read_date": (
        "the spreadsheet has made a date of {cell}. It is read as {hours}, as are any like it, "
        "since no other reading fits the opening hours."
    ),
    "importing.nearest": (
        "no reading of {cell}, {text:quoted}, lies within the opening hours. It is read as "
        "{hours}, as are any like it."
    ),
    "importing.no_breaks": (
        "the rota of {count:# person|people} shows no breaks, so none are assumed. If people do "
        "take breaks, its service is worse than is shown. A cell can give one, as in "
        "'9-5 (12:30-1)'."
    ),
    "importing.some_breaks": "the rota shows no breaks for {names:and}, so none are assumed.",
    "importing.stale_breaks": (
        "the sheet 'Breaks' has another shift than the rota for {shifts:and}, so those breaks are "
        "left out. To keep them, change the shift there too."
    ),
    "importing.without_days": (
        "the rows named {names:and} are skipped, as they have nothing under any day. To count "
        "somebody who has no shifts, write 'off'."
    ),
    "importing.missing_days": "the rota has no column for {days:or}, so nobody works then.",
    "importing.unknown_kinds": "[{key}] has no type of shift {kinds:or}, so that is ignored.",
    "importing.not_in_rota": "the rota does not have {names:or}, so they are left out.",
    "importing.team_kept": "nobody on the rota works in {team}, so its staffing is as it was.",
    "importing.other_week": (
        "the rota is dated the week of {monday}, but is used for that of {key}, {stated}."
    ),
    "importing.people_read": (
        "{count:# row was|rows were} read as staff: {names:commas}. Delete any that is nobody, as "
        "hidden and struck-through rows count too."
    ),
}
