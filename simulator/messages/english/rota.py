"""The templates of messages about the search for a rota."""

TEMPLATES: dict[str, str] = {
    # Questions that cannot be answered.
    "rota.no_shift_types": (
        "the scenario has no shifts to choose from. Add a table such as: [{key}] starts_every = "
        '"30 min", shifts = [{{length = "4 h"}}, {{length = "8 h"}}]'
    ),
    "rota.automatic_warmup": '{key} cannot be "auto" for a rota; give a length, or 0',
    "rota.separate_lines": '{key} = "separate" cannot go with shifts',
    "rota.different_periods": "teams that are staffed together need the same `{key}`",
    "rota.no_shift_fits": "no shift of {key} fits into {time}, the time to cover",
    "rota.no_shift_fits_team": "no shift of {key} for {team} fits into {time}, the time to cover",
    "rota.too_many_starts": (
        "{key} is {step}, which gives {count:,.0f} starts in {time} for each kind of shift, over "
        "the limit of {most:,} in all. Make it longer{remedy}"
    ),
    "rota.or_repeat": ", or let the shifts repeat with {key}",
    "rota.too_many_periods": (
        "with {key} at {step}, the shifts and breaks on offer begin or end at {count:,} different "
        "times a day, over the limit of {most}. Make it longer, and their lengths multiples of it"
    ),
    "rota.shift_too_long": "{key} is {length}, but the desk is open for at most {longest} in a day",
    "rota.no_days": "{kind} fits on no {days} open days at one time of day; change {key}",
    "rota.no_days_together": (
        "{kind} fits on no {days} open days at one time of day, with the days off together. Change "
        '{key}, or give days_off = "any"'
    ),
    "rota.nobody_until_close": (
        "no shift on offer lasts beyond {last}, but the desk is open until {close}. Offer one that "
        "ends then, or change {key}"
    ),
    "rota.no_start": "{key} allows no start that fits the open hours, when {every} is {step}",
    # Progress.
    "rota.with_ample_servers": "With ample servers",
    "rota.looking_for_first": "Looking for a first rota",
    "rota.looking_for_cheaper": "Found a rota of cost {cost:g}, and looking for a cheaper one",
    "rota.checking": "Checking a rota of cost {cost:g} on fresh seeds",
    # Targets that are out of reach.
    "rota.is_missed": "{target} is missed {when}",
    "rota.from_times": "from {times:and}",
    "rota.more_times": "{count:# more time}",
    "rota.missed_with_ample": (
        "The targets are unreachable: {miss} even with {count} on duty{where} whenever a shift is "
        "on offer."
    ),
    "rota.in_each_team": " in each team",
    "rota.no_shift_covers": "No shift covers the time {when}: offer one that does.",
    "rota.too_few_to_close": (
        "The targets are unreachable: the limits of `{key}` leave too few people to have somebody "
        "there at each close."
    ),
    "rota.missed_at_best": (
        "The targets are unreachable with at most {limits:and}: in the nearest rota, {miss}."
    ),
    "rota.type_limit": "{most:,} on {name}",
    "rota.type_limit_after_shrinkage": "{most:,} on {name} ({left:,} after shrinkage)",
    "rota.duty_limit": "{most:,} on duty at once ({key})",
    "rota.too_few_hours": (
        "The people on offer can be on duty for {on_offer:,.0f} hours, but the work takes "
        "{work:,.0f}."
    ),
    "rota.too_little_time": (
        "The people on offer can be on duty for a time of {on_offer:,.4g}, but the work takes "
        "{work:,.4g}."
    ),
    "rota.would_meet": "The targets would be met if the limits allowed {changes:and}.",
    "rota.more_of_type": "{count:# more person|more people} on {name}",
    "rota.more_on_duty": "{most:,} on duty at once ({key})",
    "rota.raise_limits": (
        "It would help to raise `{key}`, or to offer another shift that covers those times."
    ),
    # Changes by hand.
    "rota.outside_hours": "that is outside the open hours, {hours}",
    "rota.nobody_left": "that would leave nobody on the rota",
    "rota.checking_change": "Checking the changed rota",
    "rota.counting_more_people": "Finding how many more people it would take",
    "rota.rules_leave_no_days": (
        "by {keys:and}, that shift cannot be worked on {days} open days. Days are calendar days, "
        "so a start at 01:00 in Monday's night is on a Tuesday"
    ),
}
