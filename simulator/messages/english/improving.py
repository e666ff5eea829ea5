"""The templates of messages about a rota for people who are listed by name."""

TEMPLATES: dict[str, str] = {
    # Questions that cannot be answered.
    "improving.problems": "{problems:semicolons}",
    "improving.no_week": "no week of {kind} fits the hours of {name} ({key}): {reason}",
    "improving.no_room": "no shift of {length} that is on offer lies within them{days}",
    "improving.on_days": " on {days:and}",
    "improving.no_common_start": (
        "a week has one start time on all its days, and no time suits enough of them"
    ),
    "improving.too_little_rest": "every week that would fit has under 11 hours' rest between days",
    "improving.fixed_but_away": "{name} ({key}) is fixed on a shift outside their available hours",
    "improving.no_contract": "{name} has no contract; give {keys:or}",
    "improving.over_most": "{count} people are listed on {name}, but {key} is {most}",
    "improving.needs_people": "{option} needs people, from [[{key}]] or from {rota}",
    "improving.needs_present": "{option} needs a present rota, from `{key}` or from {rota}",
    "improving.bad_changes": "{option} must be a whole number from 0 up, not {value:quoted}",
    "improving.must_move": (
        "{option} is {most}, but {names:and} must move, as their present weeks do not fit their "
        "contracts or their available hours"
    ),
    "improving.nobody_works": "none of the listed people can work this week, and nobody is hired",
    # Progress.
    "improving.checking_present": "Simulating the present rota",
    # The answer.
    "improving.only_the_listed": "the {count:# listed person|listed people}",
    "improving.too_few_to_close": (
        "The targets are unreachable: the listed people cannot have somebody there at each close, "
        "within the limits on their hours and on changes."
    ),
    "improving.missed": "That does not meet the targets: {miss}.",
    "improving.hiring_would_meet": "Hiring {changes:and} would meet them.",
    "improving.shrinkage_uncovered": (
        "The targets are met only if everyone who is not spare comes to work, as too few are "
        "spare to cover the shrinkage."
    ),
    "improving.would_cover": "Covering it would take {changes:and}.",
    "improving.shrinkage_ignored": (
        "These figures hold only if everyone who is not spare comes to work, as too few are spare "
        "to cover the shrinkage."
    ),
    "improving.unstaffed_closes": (
        "The present rota has nobody until the close at {closes:and}. Its figures assume that the "
        "last people stay on, so they flatter it."
    ),
    "improving.no_shifts": (
        "There is no shift for {names:and}, for want of a contract, of an open day on which they "
        "are available, or of a team that is being staffed."
    ),
}
