"""The English of what is said when a log is replayed through a plan."""

TEMPLATES = {
    # Refusals.
    "replay.servers_or_plan": "give either {servers} or {plan}",
    "replay.needs_other": "{option} goes only with {other}",
    "replay.needs_unit": (
        'the plan needs a {key} such as "minutes", so that the times of the log can be put in it'
    ),
    "replay.needs_opening": (
        'the plan does not say at what time of day it opens; set {key} to a time such as "09:00"'
    ),
    "replay.over_a_day": (
        "the plan's {key} is more than a day; a log is replayed through one day, or a {week}"
    ),
    "replay.needs_clock": "the log has no times of day, so it cannot be matched to a plan's hours",
    "replay.not_whole_counts": (
        "some counts are not whole numbers, so they are averages or a forecast; "
        "a replay needs what really came"
    ),
    "replay.needs_weekdays": (
        "the plan is for a week, so the log needs dates or the names of weekdays; "
        "name their column with {date}"
    ),
    "replay.nobody_in_hours": (
        "nobody in the log came while the plan is open: the plan's hours are {planned:and}, "
        "and the log's arrivals lie within {logged}"
    ),
    "replay.nobody_at_all": "the log has no arrivals to replay",
    "replay.several_classes": (
        "the plan has the classes {names:and}, but a log is replayed as one class; "
        "use a plan of one class, and choose its rows with {where}"
    ),
    "replay.too_long": (
        "the arrivals of {days:# day} are too many to replay; choose fewer with {since} and {until}"
    ),
    # Progress.
    "replay.as_expected": "Simulating the plan",
    "replay.with_arrivals": "Replaying the arrivals",
    "replay.with_handle_times": "Replaying the handle times",
    # Notes.
    "replay.fewer_replications": (
        "To save time, the plan's {asked:,} replications were cut to {count:,}. "
        "Fewer days, chosen with {since} and {until}, get more."
    ),
    "replay.no_retries": "{key} is not applied, as the log already has those who tried again.",
    "replay.no_handle_times": "The log has no handle times, so the plan's are used.",
    "replay.some_handle_times": (
        "The log has no handle time for {count:# arrival}, so those of others stand in."
    ),
    "replay.wrap_up_of_log": "The log's wrap-up takes the place of the plan's.",
    # Warnings.
    "replay.no_threshold": (
        "The plan has no {key}, so the target is that 80% are served at once. "
        "Give another with {target}, such as 80/20."
    ),
    "replay.several_stations": (
        "The plan's customers may visit several stations, and the log has one handle time for "
        "each customer, so the plan's service times are used."
    ),
    "replay.wrap_up_added": (
        "The plan's wrap-up is added to the log's handle times. If those include it already, it "
        "counts twice: take it out of the plan, or name the log's own with {option}."
    ),
    "replay.outside_hours": (
        "The figures leave out {count:# arrival} outside the plan's hours, when it serves nobody."
    ),
    "replay.on_closed_days": (
        "The figures leave out {count:# arrival} on days when the plan is closed: {days:and}."
    ),
    "replay.begins_late": (
        "The log's first visit is at {time}, long after the plan opens. If the log begins partway "
        "through that day, its figures look too good: leave it out with {option}."
    ),
    "replay.ends_early": (
        "The log's last visit is at {time}, long before the plan closes. If the log ends partway "
        "through that day, its figures look too good: leave it out with {option}."
    ),
    "replay.more_days": "{count:,} more",
    "replay.hours_without_rows": (
        "On {count:# day}, the log has no row for some of the plan's hours. "
        "Nobody is taken to have come then."
    ),
}
