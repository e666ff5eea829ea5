"""The templates of messages about finding a log's table, its columns' roles and its values."""

TEMPLATES: dict[str, str] = {
    # Parts of other messages.
    "reading.problems": "{problems:semicolons}",
    "reading.at_lines": "{what}: {place}",
    "reading.line": "line {parts:semicolons}",
    "reading.lines": "lines {parts:semicolons}{more}",
    "reading.lines_of_sheet": "{lines:commas}{sheet}",
    "reading.of_sheet": " of sheet {name}",
    "reading.more_lines": " and {count:,} more",
    "reading.with_headers": "{problem}. The headers are: {headers:commas}",
    "reading.without_headers": (
        "{problem}. The file has no header row, so name its columns by number, from 1 to {count}"
    ),
    # Sheets.
    "reading.no_sheets": "the workbook has no sheets",
    "reading.empty_sheet": "it is empty",
    "reading.hidden_sheet": "it is hidden; name it with {sheet} to have it read",
    "reading.unsure_sheet": (
        "its columns are less clear than another sheet's; name it with {sheet} to have it read"
    ),
    "reading.which_sheet": (
        "cannot tell which of the sheets {names:and} holds the data; it is probably {likely}"
    ),
    "reading.in_sheet": "sheet {name!r}: {problem}",
    "reading.named_problem": "{name!r}: {problem}",
    "reading.skipped_sheets": "skipped sheet {problems:semicolons}",
    "reading.more_sheets": "and {count} more",
    "reading.repeated_sheet": (
        "sheet {name!r} repeats the figures of {other!r}, which would count twice; choose with "
        "{choice}"
    ),
    "reading.sheets_differ": (
        "sheet {name!r} has other columns or units ({own:commas}) than an earlier one "
        "({earlier:commas}); choose one, as with {likely}"
    ),
    "reading.uncalculated_cell": (
        "{place}: a formula has no stored value; open the workbook in a spreadsheet program and "
        "save it, which calculates them"
    ),
    "reading.uncalculated_columns": (
        "the formulas under {headers:commas} have no stored values; open the workbook in a "
        "spreadsheet program and save it, which calculates them"
    ),
    "reading.or_choose_sheet": "or name the sheets to read with {sheet}",
    "reading.left_unused": "not used: {why}",
    # The shape of the table.
    "reading.is_grid": (
        "the counts are a grid of days against times (sure: a series of labels heads its rows or "
        "its columns, with only counts between)"
    ),
    "reading.no_header": (
        "found no header row, so the first row is data, and the columns go by number"
    ),
    "reading.not_a_day": "the counts are a grid, but {header} is not a day like the other headers",
    "reading.not_a_time": (
        "the counts are a grid, but {header} is not a time like the other headers"
    ),
    "reading.no_rows": "there is no row below the header",
    "reading.no_row_matches": "no row matches {where}; the values there are {values:commas}",
    "reading.long_row": (
        "line {line}: found {cells} cells under {headers} headers, so they may have shifted; put "
        "quotes around any cell that holds {delimiter!r}"
    ),
    "reading.short_rows": (
        "{count:,} rows have fewer cells than the header, so their cells may have shifted; the "
        "first are on lines {lines:commas}"
    ),
    # Rows that are skipped.
    "reading.skipped": "skipped {rows:# row} {why}",
    "reading.above_header": "above the header",
    "reading.repeating_header": "repeating the header",
    "reading.of_totals": "of totals",
    "reading.below_table": "below the table",
    "reading.with_cell_missing": "with a cell missing",
    "reading.with_error": "with a spreadsheet's error",
    "reading.without_time": "with a blank or NA time",
    "reading.without_time_or_count": "with a blank time, or NA for a time or count",
    "reading.without_date": "with a blank or NA date",
    "reading.ending_early": "whose service ends before it begins",
    "reading.outside_hours": "outside {hours}",
    "reading.marked_closed": "marked as closed",
    "reading.for_same_interval": "for the same interval as an earlier one",
    "reading.repeating_earlier_row": "with the same interval and count as an earlier one",
    "reading.total_of_others": "whose {header} is {value}, as they are the total of the others",
    # The roles, and the evidence for them.
    "reading.roles": "{kind}; {groups:semicolons}",
    "reading.rows_are_visits": "each row is a visit",
    "reading.rows_are_intervals": "each row is an interval, with a count of arrivals",
    "reading.use": "{role} = {column}",
    "reading.sure": "{uses:commas} (sure: {why})",
    "reading.likely": "{uses:commas} (likely: {why})",
    "reading.by_option": "you said so",
    "reading.by_header": "the header says so, and the values fit",
    "reading.by_header_and_order": "by their headers and their order",
    "reading.by_order": "by the order of the times",
    "reading.by_only_time": "the only time of day",
    "reading.by_steps": "its times are equal steps apart",
    "reading.by_dates": "it holds the days",
    "reading.by_parts": "a year, a month and a day",
    "reading.by_restarts": "it changes where the times start again",
    "reading.by_sum_of_counts": "offered = answered + abandoned",
    "reading.by_variation": "the only column that varies as counts do",
    "reading.by_answered": "it is always a little above those answered",
    "reading.by_sum_of_lengths": "it is the sum of its parts",
    "reading.by_steady_mean": "the only length that is as steady as a mean service",
    "reading.by_span": "end - start = a column of lengths",
    "reading.by_rest_of_stay": "wait + service = the whole stay",
    "reading.by_independence": "the only length that varies as services do",
    "reading.by_persistence": "it is often 0, and rises and falls as waits do",
    "reading.by_outcome_words": "by its words",
    "reading.by_no_service": "it separates the rows with no service",
    "reading.by_short_service": "it separates the rows with hardly any service",
    "reading.arrival_from_wait": "there is no arrival, so it is the start less the wait",
    "reading.starts_are_arrivals": (
        "there is no arrival, so starts stand for arrivals: the log shows no waits, and any peak "
        "looks flatter than it was"
    ),
    "reading.not_used": (
        "did not use {columns:or}; if one is a length of time that belongs to the service, name it "
        "with {service}"
    ),
    "reading.joined_events": (
        "this is an event log, so the rows of each {case} are joined into one visit, with the "
        "{time} at which {event} gives {uses:commas}"
    ),
    # Questions about the roles.
    "reading.column_twice": "one column is named for two purposes",
    "reading.two_columns": (
        "{option}: two columns are called {name}; give the number of one, {numbers:or}"
    ),
    "reading.no_such_column": "{option}: there is no column {name}",
    "reading.which_column": (
        "cannot tell which column is the {role}; name it with {option}{otherwise}"
    ),
    "reading.which_of": (
        "the {role} could be {columns:or}; choose one, probably with {likely}{otherwise}"
    ),
    "reading.if_none_is": ", or {remedy} if there is none",
    "reading.maybe_intervals": (
        "the rows may be intervals, with a count in {columns:or}. Choose one, probably with "
        "{likely}, or with {answered} if it leaves out those who gave up; or {remedy} if each row "
        "is a visit"
    ),
    "reading.days_or_desks": (
        "the times come again for each value of {header}, which may tell days apart, or desks. For "
        "days, give {if_days}; to add them up as one day, {if_desks}"
    ),
    "reading.no_service": (
        "cannot tell the service times; name {start} and {end}, or {service}. If the log has none, "
        "give a usual length, such as {service} 4min"
    ),
    "reading.no_service_only_count": (
        "there is no service time: {header} grows with the count, so it counts customers. Give a "
        "usual length, such as {service} 4min, or {remedy} to assume one"
    ),
    "reading.service_is_a_count": (
        "{header} grows with the count and stays below it, so it counts customers; give {service} "
        "another column, or a length such as 4min"
    ),
    "reading.span_exceeds_service": (
        "{service} is less than the time from {start} to {end}. If the rest is the wait, as it "
        "probably is, give {if_wait}; if it is work too, {if_work}"
    ),
    "reading.gave_up_or_served": (
        "cannot tell whether those whose {header} is {word} were served, as that word and their "
        "service times do not settle it. If they gave up, give {column} {if_gave_up}; if not, "
        "{if_served}"
    ),
    "reading.rows_are_steps": (
        "each {case} has several rows, one for each {step} ({steps:commas}), so they are steps and "
        "not people. Take one step, as with {one_step}; or {remedy} if the same servers do them all"
    ),
    "reading.events_of_steps": (
        "this is an event log, with a row for the start and the completion of each step in {step} "
        "({steps:commas}). Take one step, as with {one_step}"
    ),
    "reading.long_periods": (
        "{header} goes by the {period}, so the counts are totals for whole {period}s, which cannot "
        "show a day's peaks. Export a report by the hour or the half-hour{hint}"
    ),
    "reading.if_single_days": (
        "; or, if each row is a single day after all, say which with {weekday}"
    ),
    "reading.wait_without_abandoned": "with counts, {wait} is used only beside {abandoned}",
    "reading.service_not_column": (
        "{service} takes a length only where the file shows no service times"
    ),
    "reading.only_for_counts": "{option} is for counts by interval; for visits, give {outcome}",
    "reading.arrival_and_gaps": "give {arrival} or {gaps}, not both",
    "reading.needs_service": "{option} needs a column of service times beside it",
    "reading.gave_up_needs_column": "{gave_up} needs its column; name it with {outcome}",
    "reading.no_such_outcome": "{gave_up}: {header} has no {word}, only {words:commas}",
    "reading.unclear_outcomes": (
        "cannot tell who gave up from {header}, which has {words:commas}; say which with {gave_up}"
    ),
    "reading.unknown_outcomes": (
        "went by the times where {header} is {words:commas}; {gave_up} VALUE counts a word as "
        "giving up"
    ),
    # Cells that cannot be read.
    "reading.bad_cell": "{place}: {header}: found {cell}, expected {expected}",
    "reading.expected_number": "a number from 0 to 1e12, written like the others",
    "reading.expected_whole_count": (
        "a whole number like the others; the spreadsheet may have taken a mark of thousands for a "
        "decimal one"
    ),
    "reading.expected_length": "a length such as 2:05 (m:ss) or 2.5 min",
    "reading.expected_time": "a time such as 16:28:33, 4:28 PM or 2024-03-01 16:28",
    "reading.expected_interval": "the time of day at which the interval begins",
    "reading.expected_equal_intervals": "the start of one of equal intervals",
    "reading.expected_date": "a date such as 2024-03-01 or 01/03/2024",
    "reading.expected_date_too": "a date, as in other rows",
    "reading.expected_given_order": "a {order} date",
    "reading.expected_same_order": "a {order} date like those above it",
    "reading.colon_or_unit": "a colon if these are times of day, or {unit} if not",
    # Numbers and lengths.
    "reading.decimals_or_thousands": (
        "the mark in {cell}, under {header}, could be for decimals or thousands. For thousands, "
        "give {if_thousands}; for decimals, {if_decimals}"
    ),
    "reading.tiny_lengths": (
        "the lengths in {header} are all below {limit}; give their {unit} (days, for Excel's)"
    ),
    "reading.plain_numbers": "read {what:and} as plain numbers of {name}; {unit} changes that",
    "reading.the_times": "the times",
    "reading.hours_and_minutes": (
        "read {header} as hours and minutes; if they were typed as m:ss, the spreadsheet changed "
        "them, and they need entering as 0:m:ss"
    ),
    "reading.added_hold": (
        "added {header} to each service, as the server stays on the call; {remedy} leaves it out"
    ),
    "reading.added_wrap_up": "added {header} to each service, as wrap-up; {remedy} leaves it out",
    "reading.includes_wrap_up": "took the handle time to include {header}, the wrap-up",
    "reading.divided_totals": (
        "took {headers:and} for a total, as it grows with the count, and divided it by the number "
        "served"
    ),
    "reading.unlikely_service": (
        "as seconds, {header} makes a service last {seconds}. As {unit} it would be {in_unit}: "
        "{if_not}, or {if_so} if it is so"
    ),
    # Times and days.
    "reading.read_times_as": "read the times as {kind}",
    "reading.as_hours": "hours of the day",
    "reading.as_hours_at_random": (
        "hours of the day, with each arrival put at random within its hour"
    ),
    "reading.as_digits": "times of day without colons ({form})",
    "reading.as_excel_serials": "Excel serial numbers",
    "reading.as_excel_times": "Excel times, which are fractions of a day",
    "reading.as_unix_times": "Unix times, with days in UTC",
    "reading.in_the_afternoon": (
        "took the times of {rows:# row} to be in the afternoon, as they come after 12:00"
    ),
    "reading.maybe_twelve_hours": (
        "every hour from 1 to 12 has arrivals, and no other has; if the file has lost its am and "
        "pm, export it again with a 24-hour clock"
    ),
    "reading.after_midnight": "took {rows:# row} to be after midnight",
    "reading.times_start_again": (
        "the times start again at {rows:# row}; if days begin there, add a column of dates"
    ),
    "reading.file_is_a_day": "found no dates, so the whole file is one day",
    "reading.sheets_are_days": "found no dates, so each sheet is one day",
    "reading.dates_filled_down": "took each blank date to be that of the row above",
    "reading.dates_in_digits": "read dates such as {example} as {form}",
    "reading.labels_are_days": "the dates are not calendar dates, so each label is one day",
    "reading.labels_within_weeks": (
        "the dates are not calendar dates, so each label of each week or month is one day"
    ),
    "reading.labels_come_round": (
        "the dates are not calendar dates, so a label that comes round again is another day"
    ),
    "reading.order_matters": (
        "the dates can be read with the day first or the month first, and that changes the result; "
        "{remedy}"
    ),
    "reading.weekday_needs_dates": (
        "{weekday} needs dates or the names of weekdays; name them with {date}"
    ),
    "reading.range_needs_dates": (
        "{option} needs dates with their years, and none were found; name their column with {date}"
    ),
    "reading.no_row_in_range": (
        "no row is left by {options:and}: the dates go from {first} to {last}"
    ),
    "reading.no_row_on_weekday": "no row is on that {weekday}",
    "reading.gaps_with_clock": "gaps cannot go with times of day; {no_start} {no_end}",
    "reading.maybe_gaps": (
        "the numbers in {header} go up and down, as gaps between arrivals do; name the column with "
        "{gaps} if they are, or with {arrival} if not"
    ),
    "reading.hours_need_clock": "{hours} needs times of day, and this log has plain numbers",
    # Visits.
    "reading.gave_up": "took {rows:# row} to be of people who gave up",
    "reading.arrivals_only": "counted {rows:# row} without a service time as arrivals only",
    "reading.negative_waits": (
        "counted a wait of 0 in {rows:# row} whose service begins before the arrival"
    ),
    "reading.long_stays": "kept {rows:# row} with a wait or service of over 12 hours",
    "reading.no_waits": "left {rows:# row} without a wait out of the observed waits",
    "reading.outliers": (
        "{share:.0%} of the mean {what} comes from {rows:# row}; look for a mistyped {value}"
    ),
    "reading.nobody_served": "there is no row of a visit that was served",
    "reading.counted_arrivals": (
        "the log shows no service times, so its arrivals are counted by the half-hour"
    ),
    "reading.counting_needs_clock": (
        "the log shows no service times, and no times of day at which to count its arrivals; name "
        "a column with {service}"
    ),
    "reading.one_queue": (
        "all rows are taken as one queue, though {header} has {values:commas}. To split them, give "
        "{where}, or to `fit` {by}{likewise}"
    ),
    "reading.likewise": "; likewise for {headers:or}",
    # Counts.
    "reading.intervals_last": "each interval lasts {minutes:# minute} from its time",
    "reading.intervals_end": (
        "each interval lasts {minutes:g} minutes up to its time, as the header says that it is the "
        "end"
    ),
    "reading.daily_counts": (
        "the counts are for whole days, which hide every peak. To spread them evenly all the same, "
        "give the {hours} that the desk was open"
    ),
    "reading.one_time_of_day": (
        "one time of day does not show how long an interval is; give {hours}"
    ),
    "reading.no_arrivals": "there is no interval with an arrival",
    "reading.no_mean": "found no mean service in {rows:# row}",
    "reading.blank_counts": "took a blank count to mean that nobody came, in {rows:# row}",
    "reading.closed_days": "took {days:# day} on which nobody came to be closed",
    "reading.answered_and_abandoned": (
        "the arrivals are those answered and those abandoned together"
    ),
    "reading.only_answered": (
        "the count is of those answered, so it leaves out anyone who gave up; name a column of "
        "them with {abandoned}"
    ),
    "reading.running_totals": (
        "the counts in {header} rise all through every day, so they are running totals; export the "
        "count of each interval by itself"
    ),
    "reading.added_repeats": "added {rows:# row} to an earlier one of the same interval{why}",
    "reading.told_apart_by": ", as they differ in {headers:and}",
    "reading.unexplained_repeats": (
        "the interval of {rows:# row} is that of an earlier row, and no column says why ({place}). "
        "If they are other days, name the column of days with {date}. If they are other queues, "
        "give {if_queues}; if they are copies, {if_copies}"
    ),
    "reading.not_queues": (
        "the values of {header} ({values:commas}) do not look like separate queues, so adding "
        "their rows would count some customers twice. Take one, probably with {likely}; or give "
        "{if_queues} if they are queues"
    ),
    "reading.short_services": (
        "as seconds, a service lasts only {seconds}; if the numbers are minutes, {remedy}"
    ),
    "reading.no_service_but": (
        "{problem}. If the log has none, give a usual length, such as {service} 4min"
    ),
    "reading.by_offered": "it is always a little below those offered",
    "reading.the_header": "the header",
    "reading.maybe_abandoned": (
        "did not use {header}; if it counts those who gave up, give {remedy}"
    ),
    "reading.is_it": (
        "the {role} is probably {columns:or}, but nothing confirms it; if so, give "
        "{likely}{otherwise}"
    ),
    "reading.or_gaps": ", or with {gaps} if it has the time since the arrival before",
    "reading.only_for_visits": "{option} is for a log of visits, and these rows are intervals",
    "reading.repeated_visits": (
        "{share:.0%} of the rows are exact copies of others. If they are, as they probably are, "
        "give {if_copies}; if they are other customers, {if_not}"
    ),
    "reading.copying_earlier_row": "copying an earlier one",
    "reading.hours_as_minutes": (
        "read {header} as minutes and seconds, as its header says, though the spreadsheet has them "
        "as hours and minutes"
    ),
    "reading.wait_unit": (
        "as seconds, {header} makes a usual wait last only {seconds:.2g} s, and the service times "
        "depend on it; {if_not}, or {if_so} if it is so"
    ),
}
