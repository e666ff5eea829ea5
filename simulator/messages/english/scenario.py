"""The templates of messages about scenario files."""

TEMPLATES: dict[str, str] = {
    # The file as a whole.
    "scenario.empty_file": "the file is empty; `waitline init` writes one to start from",
    "scenario.not_source": "a scenario is a path or a dict, not {value:quoted}",
    "scenario.not_toml": (
        'not valid TOML: {cause}, in {line:quoted}. Write numbers as 0.5 and words as "word"'
    ),
    "scenario.brackets_too_deep": "not valid TOML: the brackets are nested too deeply",
    "scenario.key_too_deep": "line {line}: a key has more parts than the limit of {most}",
    "scenario.unknown_format": (
        "{key} is {value:quoted}, but this Waitline reads formats 1 to {newest}; correct it, or "
        "upgrade Waitline"
    ),
    "scenario.needs_format": "{key} needs format = {version}",
    "scenario.unnamed_beside_named": (
        "[{key}] cannot go with named {named}; move its keys to {home}"
    ),
    # Overriding a key.
    "scenario.bad_setting": "{option} takes KEY=VALUE, such as servers.count=5, not {value:quoted}",
    "scenario.bad_key": "the key {value:quoted} must have 1 to {most} parts",
    "scenario.no_such_entry": "cannot set {key}: {name} has no entry {position}; they count from 1",
    "scenario.set_in_value": "cannot set {key}: {name} is not a table",
    "scenario.set_in_list": (
        "cannot set {key}: {name} is not a table; write {name}[1] for its first entry"
    ),
    # Which keys a table has.
    "scenario.missing_key": "the key {key} is missing",
    "scenario.unknown_key": "unknown key {key:quoted}; {hint}",
    "scenario.needs_key": "{key} needs {needed:or}",
    "scenario.not_both": "give {key} or {other}, not both",
    "scenario.clash": "{key} cannot go with {other}",
    "scenario.setting": "{key} = {value:quoted}",
    "scenario.key_with_value": "{key} = {value}",
    "scenario.bad_name": "a name in {key} must have 1 to {most} characters, not {value:quoted}",
    "scenario.too_many_entries": "{key} has {count:,} entries, over the limit of {most:,}",
    # The type of a value.
    "scenario.not_table": "{key} must be a table of keys, not {value:quoted}",
    "scenario.not_list": "{key} must be a list with something in it, not {value:quoted}",
    "scenario.not_number": (
        "{key} must be a number from {low:g} to {high:g}, not {value:quoted}{advice}"
    ),
    "scenario.without_quotes": "; write it without quotes or a unit",
    "scenario.not_share": (
        '{key} must be a share such as 0.15 or "15%", up to {high:g}, not {value:quoted}'
    ),
    "scenario.share_as_percent": (
        "{key} must be a number from {low:g} to {high:g}, not {value:quoted}; "
        'for a percentage, write "{value:g}%"'
    ),
    "scenario.factor_not_table": (
        "{key} must be a table of keys, not {value:quoted}; for example, "
        '{{every = "4 hours", all = [1, 1.2]}} makes service 20% longer in the second four hours'
    ),
    "scenario.not_text": '{key} must be a short text such as "{example}", not {value:quoted}',
    "scenario.not_flag": "{key} must be true or false, not {value:quoted}",
    "scenario.not_choice": "{key} cannot be {value:quoted}; {hint}",
    "scenario.too_small": "{key} is {value:quoted}, which is too small",
    "scenario.too_large": "{key} is {value:quoted}, which is too large",
    # Times and their units.
    "scenario.not_length": '{key} must be a length such as "90 s" or "5 min", not {value:quoted}',
    "scenario.not_rate": '{key} must be a rate such as "120/hour", not {value:quoted}',
    "scenario.not_clock_time": (
        '{key} must be a clock time such as "9am" or "17:30", not {value:quoted}'
    ),
    "scenario.unclear_colon": (
        '{key} is {value:quoted}, which could be "{first} min {last} s" or "{first} h {last} min"; '
        "write one of those"
    ),
    "scenario.unclear_comma": "{key}: the comma in {value:quoted} could mark thousands or decimals",
    "scenario.plain_beside_units": (
        '{key} is a plain {number:g} beside {other}. Is that "{number:g}{units[0]}" or '
        '"{number:g}{units[1]}"? Write its unit, or give the file a {time_unit}'
    ),
    "scenario.unknown_unit": (
        "{setting} needs a {key} of seconds, minutes, hours or days, not {unit:quoted}"
    ),
    "scenario.length_in_week": (
        "{key} is {value:quoted}, which could count from midnight or from the opening. In a week, "
        'give a clock time such as "9am"'
    ),
    "scenario.needs_opens": '{key} is a clock time, which needs a line such as opens = "08:00"',
    "scenario.unclear_daily_rate": (
        "{key} is by the day, at a desk that is not open all day. Do so many come in 24 hours, or "
        'in its open hours? Give a rate such as "40/hour"'
    ),
    # Distributions.
    "scenario.assumed_distribution": "{key} is {family}",
    "scenario.bare_distribution": (
        "{key} is {value:quoted}: always that, or on average? Write {{value = {typed!s:.40}}} or "
        "{{mean = {typed!s:.40}}}"
    ),
    "scenario.needs_distribution": (
        "{key} needs a distribution, or one of these sets of keys: mean; mean and sd; low and "
        "high; low, mode and high; value"
    ),
    "scenario.range_out_of_order": (
        "expected {low}{mode} <= {high}, with low below high; for one value, use constant"
    ),
    "scenario.then_mode": " <= {key}",
    "scenario.bad_weights": (
        "{key} must have a weight for each of the {count} values, and not all 0"
    ),
    "scenario.mean_of_zero": "{key} must have a mean above 0",
    # The week.
    "scenario.not_hours": '{key} must be hours such as "8am-6pm", or "always", not {value:quoted}',
    "scenario.no_open_day": "{key} has no open day",
    "scenario.hours_overlap": "{key}: the hours of {day} run into those of {following}",
    "scenario.not_weekdays": (
        '{key} must name days, such as "mon", "mon-fri" or "sat,sun", not {value:quoted}'
    ),
    "scenario.closed_days": "{key} names {days}, when {open} has no hours",
    "scenario.day_named_twice": "{key} and {other} both name {day}",
    "scenario.replaced_by_week": "{open} replaces {key}; leave that out",
    "scenario.needs_week": "{key} needs a [week], with its open hours",
    "scenario.no_factor_then": "{key} does not say how long service takes in those hours",
    "scenario.no_demand_on_day": "there are no figures for how many come on that day",
    "scenario.no_demand_outside": "the figures show how many come only within {hours}",
    # Arrivals.
    "scenario.no_source": (
        "{key} needs exactly one of rate, gaps, profile, counts and times; found none"
    ),
    "scenario.several_sources": (
        "{key} needs exactly one of rate, gaps, profile, counts and times; found {found:and}"
    ),
    "scenario.no_rate": "{key} needs a rate above 0",
    "scenario.step_too_early": "{key} must be later than the one before, {start:g}",
    "scenario.profile_too_long": "{key} is longer than a day; put its times in order",
    "scenario.profile_too_short": "{key} ends before the hours of {day} do",
    "scenario.counts": "counts",
    "scenario.factors": "factors",
    "scenario.no_counts": "{key} has no {items} for {days:commas}, when the desk is open",
    "scenario.wrong_number_of_counts": (
        "{key} has {count:,} {items}, but the {hours} of {day} take {wanted:,}, one for every "
        "{every}"
    ),
    "scenario.the_run": "the run",
    "scenario.wrong_number_of_sizes": "{key} has {sizes} sizes for the {count} of {times}",
    "scenario.booking_when_closed": "{key} is outside the hours of every day in {open}",
    "scenario.batch_not_discrete": "{key} counts people, so it must be constant or empirical",
    "scenario.each_size": "each size in {key}",
    # Classes, stations and routes.
    "scenario.no_named_stations": "{key} names a station, but the file has no [stations.NAME]",
    "scenario.unknown_station": "{key}: there is no station {name:quoted}; {hint}",
    "scenario.bad_station_choice": "{key} must list some stations to choose from, each once",
    "scenario.station_not_visited": "{key} is for a station that {name} never comes to",
    "scenario.no_service_for_class": "the key {key} is missing, and {table} brings none of its own",
    "scenario.escalates_down": "{key} must be below their own, {own:g}: lower goes first",
    "scenario.chances_over_one": "the probabilities of {key} add up to {total:.10g}, over 1",
    "scenario.closed_loop": (
        "{keys:commas}: this loop has no way out, so nobody would ever go home. Let the "
        "probabilities of one of its stations add up to less than 1"
    ),
    "scenario.route_too_long": (
        "by the stations' next, a customer who starts at {start} makes {visits:,.0f} visits on "
        "average, over the limit of {most:,}"
    ),
    "scenario.holds_itself": "{key} cannot list its own station",
    "scenario.needs_separate_lines": '{key} needs lines = "separate"',
    # Teams and their shifts.
    "scenario.nobody_serves": "nobody serves {name}: give it {key}, or list it in a team's serves",
    "scenario.no_own_servers": (
        "{key} is for the station's own servers, and it has none. Give {count}, or move the key to "
        "{team}"
    ),
    "scenario.unlimited_team": "{key} must be a number; only a station is unlimited",
    "scenario.station_not_served": "{key} is for a station that the team does not serve",
    "scenario.too_many_servers": "there are {count:,} servers in all, over the limit of {most:,}",
    "scenario.too_many_shifts": "there are {count:,} shifts in all, over the limit of {most:,}",
    "scenario.nobody_on_shifts": "{key} has nobody on any shift",
    "scenario.nobody_on_day": "{key} has nobody on {day}, when the desk is open",
    "scenario.ends_before_start": "{key} must be later than its from, {start:g}",
    "scenario.shift_beyond_period": (
        "{key} repeats every {every:g}, so it must start before that and last no longer"
    ),
    "scenario.shift_outside_day": "{key} lies outside the open hours of {day}",
    "scenario.shift_outside_every_day": "{key} lies outside the open hours of every day",
    "scenario.break_outside_shift": "{key} lies outside its shift, {start} to {end}",
    "scenario.breaks_overlap": "{key} overlap",
    "scenario.breaks_fill_shift": "{key} take up the whole shift",
    "scenario.period_too_short": (
        "{key} is so short that shifts would change more often than the limit of {most:,} times in "
        "a run"
    ),
    # The types of shift.
    "scenario.shift_name_twice": "{shifts} has two called {name:quoted}",
    "scenario.over_a_day": "{key} is {length}, which is over a day",
    "scenario.ambiguous_team": "{key} could be {teams:or}; write one of those",
    "scenario.unknown_team": "{key}: there is no team {name:quoted}; {hint}",
    "scenario.break_past_end": "{key} must end before its shift does, at {end}",
    "scenario.break_overlaps_earlier": "{key} would overlap the break before it",
    "scenario.bad_break_window": (
        "{key} begins on a step of {step} after its shift does, and needs 1 to {most:,} of those "
        "between its from and its to"
    ),
    "scenario.not_clock_hours": '{key} must be hours such as "06:00-22:00", not {value:quoted}',
    "scenario.too_few_start_days": "{key} is {days}, but {on} names only {count:# day}",
    "scenario.no_start_left": (
        "by {keys:and}, no shift of {length} can start and end within the open hours"
    ),
    "scenario.breaks_too_long": "the breaks would take half of the shift, or more",
    # The run.
    "scenario.not_warmup": '{key} must be a length or "auto", not {value:quoted}',
    "scenario.no_steady_state": (
        '{key} cannot be "auto" with {other}: a day that changes has no steady state to wait for. '
        "Give a number, or 0 for a day that starts empty"
    ),
    "scenario.run_too_short": "{key} is too short to tell apart from {other}",
    "scenario.too_many_intervals": (
        "{key} gives {count:,} intervals, over the limit of {most:,} for these classes and "
        "stations; make it {least} or more"
    ),
    # A key that does nothing, and the reasons why it may not.
    "scenario.ineffective": "{key} does nothing: {reason}.",
    "scenario.ineffective_refused": "{key} does nothing: {reason}",
    "scenario.unused_service": "nobody's service time comes from it",
    "scenario.no_line_on_way": "there is no line on their way",
    "scenario.never_lost": "they never give up, balk or find no room",
    "scenario.no_choice_of_lines": 'it is for a choice among lines = "separate"',
    "scenario.no_other_class": "no other class waits for the same servers",
    "scenario.one_priority": "all who come there have the same priority",
    "scenario.no_line": "it has no line",
    "scenario.nobody_from_upstream": "nobody comes to it from another station",
    "scenario.nobody_goes_on": "nobody goes straight on to one of those",
    "scenario.all_have_routes": "all who come there have a route of their own",
    "scenario.all_have_thresholds": "every class has a threshold of its own",
    "scenario.always_open": "the desk is always open",
    "scenario.no_line_to_close": "there is no line to send anybody away from",
    "scenario.nobody_is_missed": "unlimited servers are never short of anyone",
    "scenario.always_absent": "{key} must be below 100%, or nobody would ever come to work",
    "scenario.no_head_count": "there is no head count to pay for",
    "scenario.premium_when_closed": "the desk is never open at those times",
    "scenario.premium_outdone": "another premium is at least as high at all of its open times",
    "scenario.no_shifts": "there are no shifts, and none to choose from",
    "scenario.factor_as_percentage": (
        "{key} multiplies the pay, so write 1.25 for 25% more, not {value:quoted}"
    ),
    "scenario.nobody_works_day": (
        "the rota has nobody on {day}, when the desk is open. Give somebody a shift then, or let "
        "`schedule` do so"
    ),
}
