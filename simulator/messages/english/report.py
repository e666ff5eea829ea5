"""The templates of an answer's sentences that name a key or an option, and of timeline errors."""

TEMPLATES: dict[str, str] = {
    # Any answer.
    "report.sentences": "{sentences:spaces}",
    "report.method": "{method}{assumed}",
    "report.assumed": " Taken from their keys: {notes:and}.",
    "report.not_monotone": (
        "With {keys:and}, one more server can make something worse. So this was simulated as it "
        "stands, but something cheaper might hold too."
    ),
    "report.no_formula": "No exact formula applies: {reason}. Use `waitline run`.",
    # Staffing.
    "report.count_undecided": (
        "It is undecided whether {servers} can keep {goal}: after {replications} that is still too "
        "close to call.{enough}"
    ),
    "report.these_can": " {count} servers can.",
    "report.cheaper_undecided": (
        "The cheaper {servers} is still too close to call after {replications}."
    ),
    "report.ample_undecided": "It is undecided whether even {servers} keep {goal}.",
    "report.ample_misses": "The targets are unreachable: not even {servers} keep {goal}.",
    "report.shrinkage_is_even": (
        "Shrinkage is assumed to be planned and spread evenly; {key} simulates the unplanned kind."
    ),
    "report.count_replaces_shifts": (
        "A count is on duty all day, in place of the shifts; `schedule` chooses shifts."
    ),
    # Comparisons and sweeps.
    "report.no_verdict": (
        "There is no verdict, as {key} is {in_a} against {in_b}. The same desk gives other figures "
        "over another time. Use {option} {key}=… for both."
    ),
    "report.setting": "{key} = {value}",
    "report.sweep_range": (
        "The {metric} goes from {low} ({low_at:commas}) to {high} ({high_at:commas})."
    ),
    "report.sweep_one_value": "The {metric} is {value} ({at:commas}), and no other mix gives one.",
    "report.sweep_no_value": "No mix gives an estimate of the {metric}.",
    "report.sweep_all_overloaded": (
        "Every mix is so overloaded that it passed the limit on people waiting."
    ),
    "report.sweep_incomplete": "{range} That leaves out {missing} of the {count} mixes.",
    "report.mix_missing": "There is no result for {settings:commas}: {problem}.",
    "report.mixes_missing": (
        "There is no result for {settings:commas}: {problem}. The like holds for {count} more, "
        "each marked “{status}”."
    ),
    "report.mixes_without_estimate": (
        "There is no estimate of the {metric} for {count:# mix|mixes}, such as {settings:commas}."
    ),
    "report.warning_at": "{settings:commas}: {warning}",
    "report.and_the_like": "{first} The like holds for {count} more.",
    # Timelines.
    "report.too_many_servers": "a timeline has room for at most {most:,} servers",
    "report.too_many_events": (
        "this timeline has room for {most:,} events, which the run passes at about {reached}; "
        "choose a part of it with {start} and {end}"
    ),
    "report.starts_after_run": (
        "{option} must be before the end of the run, which is at {end:g}{by_clock}"
    ),
    "report.or_by_clock": ", or {time}",
    "report.starts_after_week": "{option} must be before the week's last close, {close}",
    "report.closed_then": "the desk is closed then; it next opens at {opens}",
    "report.spans_closure": (
        "the desk closes at {closes} and starts afresh, so end {option} before {opens}, and show "
        "that day on its own"
    ),
    # Logs.
    "report.note": "Note: {note}",
    "report.note_as_sentence": "Note: {note}.",
    "report.want_of_data": (
        "For want of data, the scenario's mean wait with {servers:# server} could lie anywhere "
        "from {low} to {high}. {left_out} A misread column or a wrong assumption could put it "
        "further out."
    ),
    "report.left_out_of_intervals": "The intervals of `run` and `staff` leave that out.",
    "report.few_days": "With {days:# day}, the log cannot show how days differ.",
}
