"""The templates of messages that only the app gives, and its own wording of some others."""

TEMPLATES: dict[str, str] = {
    # Mistakes in a field.
    "app.unclear_comma": "that comma could mark thousands or decimals; leave it out",
    "app.give_percentage": "give a percentage from {low:g} to {high:g}",
    "app.share_for_percentage": "give it as a percentage, such as {percentage:g}",
    "app.give_time": "give a number of {unit}",
    "app.give_length": "give a length above 0, such as 4 min",
    "app.add_unit": "add its unit, as in {number} s, {number} min or {number} h",
    "app.give_rate": "give a number above 0, such as 120",
    "app.give_cost": "give a number above 0",
    "app.give_whole_number": "give a whole number from 1 to {most:,}",
    "app.give_hours": "give hours such as 8am-6pm or 08:00-18:00",
    # Other problems.
    "app.order_decides_weekdays": (
        "the dates could have the day or the month first, which decides their weekdays; choose the "
        "{order}"
    ),
    "app.stopped": "it was stopped before there was anything to show",
    "app.own_fault": "Waitline has failed here, through no fault of yours. Nothing is lost",
    "app.port_unusable": "cannot use port {port}: {cause}; give another {option}",
}

# In the app, these take the place of templates that speak of the command line or of a file's text.
REWORDED: dict[str, str] = {
    "general.in_file": "{problem}",
    "logs.give_value": "set {option} to {value}",
    "logs.option_value": "set {option} to {value}",
    "logs.option_with": "{option}: {value}",
    "logs.choose_order": "choose the {day_first}",
    "reading.with_headers": "{problem}",
    "reading.unknown_outcomes": (
        "went by the times where {header} is {words:commas}; {gave_up} counts a word as giving up"
    ),
    "reading.one_queue": (
        "all rows are taken as one queue, though {header} has {values:commas}. To split them, give "
        "{where}, or {by}{likewise}"
    ),
    "logs.days_differ": (
        "Days differ by more than chance, from {low:.2f} to {high:.2f} times the average, so the "
        "scenario lets days differ.{weekdays}"
    ),
    "logs.days_differ_within_weekday": (
        "Days differ by more than chance, from {low:.2f} to {high:.2f} times the average of their "
        "weekday, so the scenario lets days differ."
    ),
    "logs.recent_weeks_busier": (
        "The last {weeks:# week} were {share:percent} busier than the mean that is used here, so a "
        "rota for next week would have too few staff. Use a file of the last weeks alone, or raise "
        "the demand."
    ),
    "logs.recent_weeks_quieter": (
        "The last {weeks:# week} were {share:percent} quieter than the mean that is used here, so "
        "a rota for next week may have too many staff. Use a file of the last weeks alone, or "
        "lower the demand."
    ),
    "logs.separate_day_factors": (
        "Each class draws its own busy days, so days busy for all are too rare."
    ),
    "simulation.too_many_waiting": (
        "overloaded: more people would wait at once than the limit of {limit:,}. Raise {count} or "
        "shorten {duration}"
    ),
    "study.target": "the target",
    "study.replications": "{count:,} simulated runs",
    "report.assumed": "",
    "report.left_out_of_intervals": "The next steps leave that out.",
}

# What the app calls some keys that have no field of their own.
KEYS_IN_WORDS = {
    "run.duration": "the length of the run",
    "schedule.shifts": "the shifts on offer",
    "week.open": "the week",
    "most": "“Most people”",
}
