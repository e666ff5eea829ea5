"""The templates of messages about forecasts."""

TEMPLATES: dict[str, str] = {
    # Errors.
    "forecast.needs_dates": (
        "a forecast needs the date and the time of day of each row, or a date with each day's "
        "total; {date} names the column of dates"
    ),
    "forecast.needs_order": (
        "a forecast needs to know the dates, which can be read with the day first or the month "
        "first; {remedy}"
    ),
    "forecast.too_short": "a forecast needs two weeks of history, and this has {days:# day}",
    "forecast.unknown_country": (
        "{option} takes the two letters of a country, such as US or GB, or of a part of one, such "
        "as GB-SCT, not {code:quoted}"
    ),
    "forecast.unknown_part": (
        "{option} knows no part {code:quoted}; the parts of that country are {parts:commas}"
    ),
    "forecast.bad_range": (
        "{option} takes a date, or a range of up to ten years from an earlier date to a later, "
        "such as 2026-12-24..2026-12-26, not {text:quoted}"
    ),
    "forecast.bad_change": (
        "{option} takes a date and a change with its sign, such as 2026-03-02=+20% or "
        "2026-03-02=-50%; the change here is {text:quoted}"
    ),
    "forecast.stray_date": (
        "the history stops on {last}, and has next to nothing until {stray}. Correct that date if "
        "it is mistyped, or give {until} {last}"
    ),
    "forecast.all_ignored": "{option} leaves no day of the history to learn from",
    "forecast.too_far": "{date} is more than two years after the history, which ends on {last}",
    "forecast.too_early": (
        "a forecast from {date} needs two weeks of history before it, but the history runs from "
        "{first} to {last}"
    ),
    "forecast.closed_all_week": (
        "the desk is closed for the whole week of {date}, so there is nothing to plan"
    ),
    # What drives a forecast.
    "forecast.drivers": "{clauses:semicolons}.",
    "forecast.busier": "{share:.0%} busier",
    "forecast.quieter": "{share:.0%} quieter",
    "forecast.weekday": "{day}s are {how} than the average day",
    "forecast.growing": "demand is growing {share:percent} a month",
    "forecast.falling": "demand is falling {share:percent} a month",
    "forecast.steady": "demand shows no clear trend",
    "forecast.step": "days have been {how} since {date}",
    "forecast.month_start": "the first working days of a month are {how}",
    "forecast.month_end": "the last working days of a month are {how}",
    "forecast.season": "this time of year is {how} than the year's average",
    "forecast.after_break": "the day after a closure or a holiday",
    "forecast.holiday": "{name} ({date}) should be {how}",
    # How well it has done.
    "forecast.accuracy": (
        "Tried on the history's last {days:# open day}, the forecast was out by {ours:percent} a "
        "day, where the mean of the four weeks before was out by {mean:percent}{by_interval}. Its "
        "range held {coverage:percent} of those days."
    ),
    "forecast.by_interval": " (by interval, {ours:percent} against {mean:percent})",
    "forecast.untested": "The history is too short to try the forecast on its own last weeks.",
    # Remarks and notes.
    "forecast.is_closed": "closed",
    "forecast.is_adjusted": "adjusted by {change:+.0%}",
    "forecast.within_history": (
        "The history runs to {last}, but only the days before {date} were used."
    ),
    "forecast.closed_as_before": (
        "{name} ({date}) is forecast as closed, because it was closed the last time."
    ),
    "forecast.week_of": "{extent}. Its arrivals are a forecast for the week of {date}",
    "forecast.services_from": (
        "All but the arrivals is fitted to the history's last weeks: {extent}."
    ),
    "forecast.day_factor": (
        "A day may well be {spread:percent} busier or quieter than its forecast, so the scenario "
        "has a {key} of that size."
    ),
    # Warnings.
    "forecast.unseen_holiday": (
        "{date} is {name}, which the history does not show, so it is forecast as open, and its "
        "figure is a guess. If you will be closed, give {closed} {date}."
    ),
    "forecast.more_unseen": "The same holds for {count:# later holiday}.",
    "forecast.no_calendar": (
        "Public holidays are forecast as ordinary days. To allow for them, give {holidays} with "
        "your country, such as US or GB."
    ),
    "forecast.outside_both": (
        "{option} {date} changes nothing, as that date is neither in the history nor in the "
        "forecast."
    ),
    "forecast.not_an_open_day": (
        "{option} {date} changes nothing, as that date is no open day of the forecast."
    ),
    "forecast.outside_history": (
        "{option} {date} changes nothing, as that date is not in the history that was used."
    ),
    "forecast.short_history": (
        "The history has only {weeks:# week}, too few to show a trend or the turn of a month."
    ),
    "forecast.far_ahead": (
        "The forecast reaches {weeks:# week} past the history, which is further than it was tried. "
        "Make it again nearer the time."
    ),
    "forecast.worse_than_mean": (
        "On the history's last weeks the simple mean did better than this forecast. Look for "
        "something that has changed."
    ),
    "forecast.hours_given_up": (
        "Of late nobody has come in some of the hours of {days:and}, such as {start} to {end}, so "
        "the forecast takes those hours to be closed. If rows are missing instead, give {ignore} "
        "with their dates."
    ),
    "forecast.last_days_unusual": (
        "The last days, from {date}, were far from what was expected, and were set aside. If that "
        "change will last, this forecast is wrong: allow for it with {adjust}."
    ),
    "forecast.last_was_closed": (
        "The last {day}, {date}, has no arrivals, but the coming ones are forecast as open. If "
        "they will be closed too, give {closed} with their dates."
    ),
    "forecast.range_failed": (
        "On the history's last weeks the range held only {coverage:percent} of days, so the days "
        "to come may well lie outside it too."
    ),
    "forecast.without_service": (
        "read the arrivals alone, as no service times could be read; a forecast needs none"
    ),
}
