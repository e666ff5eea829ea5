"""The templates of messages about a scenario's [plan] and its [[people]]."""

TEMPLATES: dict[str, str] = {
    # The [plan] table.
    "plan.not_date": "{key} must be a date such as 2026-03-02, not {value:quoted}",
    "plan.not_monday": "{key}, {date}, is not a Monday, so the week starts on Monday {monday}",
    # Who people are.
    "plan.single_brackets": "{key} is a list, so begin each person with [[people]], not [people]",
    "plan.name_twice": "{key}: {other} is called {name:quoted} too; give each their own name",
    "plan.needs_team": "the key {key} is missing; it is {teams:or}",
    "plan.in_unlimited_team": '{key} cannot join a team whose {count} is "unlimited"',
    "plan.kind_needs_schedule": "{key} names a type of shift, so it needs a [{schedule}] with that",
    "plan.unknown_kind": "{key}: there is no type of shift {name:quoted}; {hint}",
    "plan.ambiguous_kind": "{key} could be {kinds:or}; give those types a name each",
    "plan.kind_of_other_team": "{key} is {name:quoted}, but {teams} leaves out their team, {team}",
    # Their hours.
    "plan.not_hours": (
        '{key} must be hours such as "09:00-17:00" or "9am-5pm", or a list of such hours, not '
        "{value:quoted}"
    ),
    "plan.days_need_week": (
        '{key} is by weekday, which needs a [week]. For a single day, give hours such as "9am-5pm"'
    ),
    "plan.shifts_overlap": (
        "{key}: {name} has a shift that starts at {start}, while another lasts until {end}"
    ),
    "plan.break_outside_shifts": "{key}, {value:quoted}, is not within a shift of {name}{day}",
    "plan.on_day": " on {day}",
    "plan.all_outside_hours": "{key}: nobody in {team} has a shift within the opening hours",
    "plan.replaced_by_works": "the shifts of the listed people take its place",
    "plan.unused_staffing": "{key} is not used, since the listed people have shifts of their own.",
    "plan.short_rest": "There are under {hours} hours of rest before {shifts:and}.",
    "plan.outside_hours": "The desk is closed for some or all of {shifts:and}.",
    "plan.not_available": "The hours in {key} do not allow {shifts:and}.",
    "plan.shift_of": "{name}'s shift of {hours}",
    "plan.more_shifts": "{count:# more shift}",
    "plan.no_rota_to_save": "there is no rota to save",
    "plan.cannot_list_shift": (
        "cannot save the shift of {name} at {start}, since it would be read as another day's"
    ),
    "plan.beyond_period": (
        "{key} repeats with {every}, so each shift must start before that time and last no longer"
    ),
}
