"""The templates of messages about reading, replaying and fitting real logs."""

TEMPLATES: dict[str, str] = {
    # Parts of other messages: how to give an option.
    "logs.give_value": "give {option} {value}",
    "logs.option_value": "{option} {value}",
    "logs.option_with": "{option} {value}",
    "logs.choose_order": "give {day_first} or {month_first}",
    # The options themselves.
    "logs.unknown_option": "there is no option {name:quoted}",
    "logs.bad_choice": "{name} must be one of {choices:commas}, not {value:quoted}",
    "logs.bad_where": "{where} takes COLUMN=VALUE, such as Branch=North",
    "logs.bad_weekday": "{weekday} takes {names:commas}, a list or a range, not {value:quoted}",
    "logs.bad_date": "{option} takes a date such as 2026-03-02, not {value:quoted}",
    "logs.ambiguous_date": (
        "{option} {value:quoted} can be read in two ways; write it as {dates:or}"
    ),
    "logs.dates_reversed": "{since} is later than {until}, so no date lies between them",
    "logs.bad_hours": "{hours} looks like 08:00-18:00 or 8am-6pm, not {value:quoted}",
    "logs.not_source": "a log is a path or a DataFrame, not {value:quoted}",
    "logs.bad_lines": 'lines must be "shared" or "separate", not {value!r}',
    # Files and sheets.
    "logs.empty_file": "the file is empty",
    "logs.too_many_rows": "the file has more rows than the limit of {most:,}",
    "logs.bad_encoding": "it cannot be read as {encoding} {value:quoted}",
    "logs.guessed_encoding": "read the text as {name}; {encoding} changes that",
    "logs.huge_cell": "line {line}: a cell is huge",
    "logs.open_quote": (
        "line {line}: a quote is not closed, or a cell is huge; look for a quotation mark out of "
        "place"
    ),
    "logs.bad_csv": "line {line}: {cause}; look for a quotation mark out of place",
    "logs.sheet_of_text": "{sheet} is for a workbook, and this is a text file",
    "logs.no_such_sheet": "{sheet}: there is no sheet {name:quoted}, only {names:commas}",
    "logs.password": "the workbook has a password; save it without one, or as CSV",
    "logs.unreadable_workbook": (
        "this is not a readable .xlsx, .xls or .ods workbook ({cause}); save it as .xlsx again, or "
        "as CSV"
    ),
    "logs.is_pdf": (
        "this is a PDF, which cannot be read as a table; export the report again as CSV or .xlsx"
    ),
    "logs.is_image": (
        "this is an image ({format}), which cannot be read as a table; export the figures that it "
        "shows as CSV or .xlsx"
    ),
    "logs.is_word_document": (
        "this is a Word document; copy its table into a spreadsheet, and save that as CSV or .xlsx"
    ),
    "logs.is_text_document": (
        "this is a word processor's document ({format}); copy its table into a spreadsheet, and "
        "save that as CSV or .xlsx"
    ),
    "logs.is_presentation": (
        "this is a presentation, such as PowerPoint makes; copy its table into a spreadsheet, and "
        "save that as CSV or .xlsx"
    ),
    "logs.is_numbers": (
        "this is a file of Apple's Numbers, Pages or Keynote; export its table from Numbers as CSV "
        "or .xlsx"
    ),
    "logs.is_old_excel": (
        "this is a very old workbook, of Excel 2, 3 or 4; open it in a spreadsheet, and save it as "
        "CSV or .xlsx"
    ),
    "logs.is_lotus": (
        "this is a very old workbook, in the format of Lotus 1-2-3; open it in LibreOffice, and "
        "save it as CSV or .xlsx"
    ),
    "logs.is_archive": (
        "this is a compressed file ({format}); unpack it, and give the CSV file or the workbook "
        "that is inside"
    ),
    "logs.is_parquet": "this is a Parquet file; export its table as CSV",
    "logs.is_sqlite": "this is an SQLite database; export the table that you need as CSV",
    "logs.is_json": "this is JSON; export the data as CSV, with a row for each visit or interval",
    "logs.is_web_page": (
        "this is a web page (HTML), whatever its name says; open it in a spreadsheet, and save it "
        "as CSV or .xlsx"
    ),
    "logs.is_excel_xml": (
        "this is an XML Spreadsheet 2003, whatever its name says; open it in a spreadsheet, and "
        "save it as CSV or .xlsx"
    ),
    "logs.is_xml": "this is XML, whatever its name says; export the data as CSV or .xlsx",
    "logs.workbook_too_large": (
        "the workbook unpacks to {size:,} MB, over the limit of {most} MB; save it as CSV"
    ),
    "logs.stray_cells": (
        "sheet {name!r} has values out to column {column} and row {row:,}, over the limit of "
        "{most:,} cells; clear the stray ones, or save it as CSV"
    ),
    # Replaying.
    "logs.no_visits_to_replay": (
        "the file has counts for intervals, and so no visits to replay. `waitline fit` makes a "
        "scenario of them, and {plan} sends them through one; "
        "if each row is a visit after all, {remedy}"
    ),
    "logs.line_carries_over": "the desk is at work through midnight, so its line carries over",
    "logs.replayed_shared": "{extent}, replayed with one line.",
    "logs.replayed_separate": "{extent}, replayed with separate lines.",
    # When the log was being kept.
    "logs.one_arrival_time": (
        "a rate needs arrivals at two different times, or the {hours} recorded"
    ),
    "logs.closed_every_day": (
        "Nobody came from {start} to {end} on any day, so it is taken as closed."
    ),
    "logs.unrecorded_stretches": (
        "Took {count:# empty stretch|empty stretches} that other days have busy to be closed or "
        "unrecorded. If the desk was open, give {hours}."
    ),
    "logs.missing_intervals": (
        "Some days lack intervals that others have. Took {empty:,} to have had no arrivals, and "
        "{unrecorded:,} to be unrecorded. With {hours}, all count as 0."
    ),
    "logs.never_counted": (
        "No day has a count from {times:commas}, so nobody comes then in the scenario."
    ),
    # Fitting the arrivals.
    "logs.week_needs_dates": (
        "{week} needs times of day, and dates or the names of weekdays. Name them with {date}, and "
        "if dates could be read either way {order}"
    ),
    "logs.days_too_long": "{week} needs days of at most 24 hours; give {hours}",
    "logs.weekdays_absent": (
        "The file has no arrivals on {days:commas}, so the desk is closed then."
    ),
    "logs.too_many_classes": "{by} gives {count:,} classes, over the limit of {most}",
    "logs.days_differ": (
        "Days differ by more than chance, from {low:.2f} to {high:.2f} times the average, so the "
        "scenario has a {key}.{weekdays}"
    ),
    "logs.days_differ_within_weekday": (
        "Days differ by more than chance, from {low:.2f} to {high:.2f} times the average of their "
        "weekday, so the scenario has a {key}."
    ),
    "logs.weekdays_differ": (
        " The weekdays differ: {day}s have {factor:.2f} times the average. Give {week} to fit each "
        "on its own, or {one_day} for one."
    ),
    "logs.separate_day_factors": (
        "Each class draws its own {key}, so days busy for all are too rare."
    ),
    "logs.service_varies": (
        "Service times{of_class} depend on when people arrive, by more than chance: their mean "
        "goes from {low} to {high}. The scenario keeps that as its {key}."
    ),
    "logs.service_of_class": " of {name}",
    "logs.smoothed": (
        "The counts are smoothed, so that a rota does not chase noise: each weekday keeps its "
        "total, and as much of its own shape as chance does not explain."
    ),
    "logs.bunched": (
        "The gaps between arrivals vary {variation:.2f} times as much as random ones, so the "
        "scenario may understate waits."
    ),
    "logs.too_even": (
        "The gaps between arrivals vary {variation:.2f} times as much as random ones, so the "
        "scenario may overstate waits."
    ),
    # Fitting the service, the patience and the head count.
    "logs.assumed_service": (
        "The file shows no service times. The scenario assumes an exponential service of "
        "{minutes:g} minutes, and every answer rests on that: edit it, or give {service} with a "
        "column or a length such as '4 min'."
    ),
    "logs.assumed_exponential": (
        "Counts show only a mean service time, so service is assumed to be exponential."
    ),
    "logs.assumed_erlang_c": (
        "Counts show only a mean service time, so service is assumed to be exponential, and nobody "
        "to give up."
    ),
    "logs.rough_patience": (
        "Patience is rough: the mean wait over the share who gave up. Chance alone leaves it "
        "{doubt:.0%} in doubt, and it is out by more if that wait is of answered calls only, or "
        "many hang up at once."
    ),
    "logs.counts_lack_waits": (
        "{gave_up:,.0f} gave up, but the file shows no mean wait, so the scenario has no patience "
        "and serves them all. Name such a column with {wait}."
    ),
    "logs.visits_lack_waits": (
        "The log does not show how long those who gave up had waited, so the scenario has no "
        "patience, and serves them all. Name such a column with {wait}."
    ),
    "logs.servers_given": "As given",
    "logs.servers_seen": "The most who were served at once on a usual day",
    "logs.servers_for_peak": (
        "Not from the log: enough to be at most {utilisation:.0%} busy at the peak"
    ),
    # Checking the fit.
    "logs.arrivals_disagree": (
        "The scenario's arrivals disagree with the log's from {times:commas}."
    ),
    "logs.abandonment_disagrees": (
        "With {servers:# server}, {model:percent} give up in the scenario, but {log:percent} did "
        "in the log. If another number were on duty, give {option}, or put the real shifts in the "
        "scenario."
    ),
    "logs.recorded_waits_longer": (
        "With {servers:# server}, the scenario's mean wait is {model}, but the log records {log}. "
        "If fewer were on duty, give {option}, or put the real shifts and breaks in the scenario. "
        "The scenario understates waits until it has what held people up."
    ),
    "logs.recorded_waits_shorter": (
        "With {servers:# server}, the scenario's mean wait is {model}, but the log records {log}. "
        "If more were on duty, give {option}, or put the real shifts in the scenario. The scenario "
        "overstates waits until it has what kept them short."
    ),
    "logs.waits_understated": (
        "With {servers:# server}, the scenario's mean wait is {model}, but a replay of the log "
        "gives {log}. The scenario understates waits, or the desk works in a way that it lacks."
    ),
    "logs.waits_overstated": (
        "With {servers:# server}, the scenario's mean wait is {model}, but a replay of the log "
        "gives {log}. The scenario overstates waits, or the desk works in a way that it lacks."
    ),
    "logs.service_disagrees": "The scenario's mean service is {model}, and the log's {log}.",
    # The last weeks against the mean.
    "logs.recent_weeks_busier": (
        "The last {weeks:# week} were {share:percent} busier than the mean that this scenario has, "
        "so a plan for next week would have too few staff. {option} {monday} fits a forecast of "
        "that week instead."
    ),
    "logs.recent_weeks_quieter": (
        "The last {weeks:# week} were {share:percent} quieter than the mean that this scenario "
        "has, so a plan for next week may have too many staff. {option} {monday} fits a forecast "
        "of that week instead."
    ),
}
