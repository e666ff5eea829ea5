"""The templates of messages about studies: their metrics, targets, warnings and formulas."""

TEMPLATES: dict[str, str] = {
    # What each metric measures.
    "study.mean_wait": "mean wait",
    "study.p95_wait": "95th percentile of waits",
    "study.time_in_system": "mean time in the system",
    "study.p_wait": "share who have to queue",
    "study.p_left": "share turned away",
    "study.p_abandoned": "share who give up",
    "study.service_level": "share served",
    "study.utilisation": "share of time serving",
    "study.queue_length": "mean number waiting",
    "study.max_wait": "longest wait of a day",
    "study.overtime": "overtime of a day",
    "study.p_retry": "share of arrivals who are trying again",
    "study.p_lost": "share of people who are never served",
    "study.held": "share of time held without serving",
    # Phrases that other messages include.
    "study.target": "{text}",
    "study.quoted": "{text:quoted}",
    "study.and_also": "and {item}",
    "study.or_else": "or {item}",
    "study.replications": "{count:,} replications",
    "study.at_stations": " at {names:and}",
    "study.at_station": " at {name}",
    "study.in_team": " in {name}",
    "study.at_the_desk": "",
    "study.first_count": "{count:# server}{where}",
    "study.later_count": "{count:,}{where}",
    "study.head_counts": "{parts:and}",
    "study.warning_of": "{name}: {warning}",
    # Progress.
    "study.choosing_warmup": "Choosing the warm-up",
    "study.simulating": "Simulating {name}",
    "study.sweeping": "Mix {number} of {count}",
    "study.trying_counts": "{servers}, {replications}",
    # Warnings of overload.
    "study.overloaded": (
        "Overloaded{where}: the customers bring work for {work:.4g} servers, against {servers:.4g} "
        "on duty. {consequence}"
    ),
    "study.waits_grow": "The line has no steady state: waits grow with {key}.",
    "study.waits_grow_while_open": (
        "The line has no steady state: waits grow for as long as it is open."
    ),
    "study.excess_is_lost": (
        "Those who cannot be served leave or give up, and are not in the waits."
    ),
    "study.work_left_over": "It cannot all be done before the run ends.",
    "study.overloaded_at_peak": (
        "Overloaded at the peak{where}: from {span} there is work for {work:.4g} servers, against "
        "{servers:.4g} on duty, so waits then are longer than the whole run's figures."
    ),
    "study.overloaded_by_absence": (
        "Overloaded on some days{where}: the customers bring work for {work:.4g} servers, and "
        "{key} leaves too few for that on {percent:.3g}% of days."
    ),
    # Warnings about settings.
    "study.profile_repeats": (
        "{key} ends at {profile_end} and the run at {run_end}, so the profile repeats."
    ),
    "study.late_bookings": (
        "{key} has {count:# booking} before opening or from the run's end on ({end}), and they "
        "never come."
    ),
    "study.late_shift": (
        "A shift of {key} starts at {start}, after the run has ended. A clock time before "
        "`{opens}` means the next day."
    ),
    "study.early_last_shift": (
        "The last shift{where} ends at {shift_end}, but the run goes on until {run_end}. Its "
        "servers are taken to stay for whoever comes."
    ),
    "study.settles_too_slowly": (
        "This desk takes over {weeks} weeks to settle, which is the longest warm-up, so the true "
        "waits may be longer."
    ),
    "study.unvisited": "Nobody comes to {name}: no route, start or next leads there.",
    "study.times_too_small": (
        "The times of {key} (mean {mean:g}) are too small to add to a clock that runs to {end:g}, "
        "in steps of {tick:.2g}. They are rounded or lost, so the figures may be wrong. Shorten "
        "{duration}, and add replications."
    ),
    "study.truncated_normal": (
        "{key} is normal, and its negative draws are drawn again, which moves its mean from "
        "{centre:g} to {mean:.4g}. A gamma or lognormal keeps the mean."
    ),
    "study.not_settled": (
        "The number in the shop had not settled by half of {key}, so the warm-up may be too short. "
        "Lengthen {key}."
    ),
    # Warnings about confidence intervals.
    "study.one_replication": "One replication gives no interval. Raise {key}.",
    "study.nobody_served": "Nobody was served in the measured time, so there are no waits.",
    "study.skewed_waits": (
        "The waits are skewed: a few bad days make much of the mean, so its interval may be too "
        "narrow.{advice}"
    ),
    "study.never_seen": (
        "The {metric} was 0 among {customers:,.0f} customers. That shows that it is rare, not that "
        "it is impossible."
    ),
    "study.rarely_seen": (
        "The {metric} rests on rare events, seen in {seen} of {replications}, so its interval may "
        "be too narrow.{advice}"
    ),
    "study.heavy_tailed": (
        "{key} is heavy-tailed, with an sd {variation:.2g} times its mean. Rare long services make "
        "much of the wait, so the true waits may lie above their intervals.{advice}"
    ),
    "study.raise_replications": " Raise {key}.",
    "study.raise_until_settled": " Raise {key} until the figures settle.",
    # Comparisons and sweeps.
    "study.different_units": (
        "{key} is {unit_of_a!r} in {a} and {unit_of_b!r} in {b}; put both in one unit"
    ),
    "study.taken_from_first": "{key} differs, so {b} uses that of {a}, {value}.",
    "study.different_times": "{key} differs, so the two measure different times.",
    "study.different_hours": "{key} differs, so the two measure different hours.",
    "study.sweep_size": "a sweep needs a key to vary, and makes at most {most} mixes",
    "study.no_mix_finished": "no mix has a result. With {settings:commas}, {problem}",
    "study.mix_interrupted": "the sweep was interrupted first",
    "study.mix_not_run": "the sweep ended when its workers failed",
    "study.mix_out_of_memory": "the simulation ran out of memory",
    "study.mix_unexpected_error": "the simulation met an unexpected {kind}: {text}",
    "study.sweep_needs_list": "{key} needs a list of values to take, not {value:quoted}",
    # The names of formulas.
    "study.infinite_servers": "M/G/∞",
    "study.mmc": "M/M/c",
    "study.mmck": "M/M/c/K",
    "study.erlang_a": "Erlang A",
    "study.erlang_b": "Erlang B",
    "study.birth_and_death": "birth and death",
    "study.machine_repair": "machine repair",
    "study.pollaczek_khinchine": "Pollaczek-Khinchine",
    "study.cobham": "Cobham",
    "study.preemptive_resume": "pre-emptive resume",
    "study.jackson": "Jackson",
    # Why no formula applies.
    "study.unsolved_behaviours": "it uses {keys:and}",
    "study.behaviours_beyond_one_desk": "it uses {keys:and} beyond one class at one desk",
    "study.not_poisson": "arrivals are not Poisson at one rate",
    "study.service_varies": "service times change with the time of arrival",
    "study.batches": "people come in batches",
    "study.rests": "servers rest",
    "study.absence": "servers may be absent",
    "study.shifts": "servers work in shifts",
    "study.shared_teams": "a team serves several stations, or a station has several teams",
    "study.lost_on_the_way": "customers can be lost on their way",
    "study.priorities_by_route": "priorities differ by route",
    "study.instant_service": "service takes no time",
    "study.network_not_exponential": "service times are not one exponential at each station",
    "study.separate_lines": "the lines are separate",
    "study.classes_with_losses": "the classes differ, and some can be lost",
    "study.not_one_exponential": "service times are not one exponential",
    "study.not_exponential": "service times are not exponential",
    "study.patience_not_exponential": "patience is not exponential",
    "study.population_unsolved": "a finite population needs exponential times, and nobody lost",
    "study.wrap_up_unsolved": "wrap-up has a formula only for one server, with nobody lost",
    "study.line_too_long": "the line can pass {most:,} people",
    "study.no_steady_state": "the servers are overloaded, so there is no steady state",
    # Reading a target.
    "study.no_target": (
        'give at least one target, such as "80/20" or "mean_wait<=1min", with {option} or in {key}'
    ),
    "study.not_a_target": (
        'a target looks like "service_level>=0.8" or "80/20", not {text:quoted}. In a shell it '
        "needs the quotes"
    ),
    "study.two_thresholds": "{targets:spaces} have different times, but a scenario has one {key}",
    "study.threshold_for_nobody": (
        "the time in the target {text:quoted} applies to nobody, because of {keys:and}; name a "
        "class in the target, or write it as service_level>=..."
    ),
    "study.target_needs_days": "the target {text:quoted} needs a [{key}], or a run of one day",
    "study.target_needs_unit": "the target {text:quoted} needs a scenario with a {key}",
    "study.time_in_target": "the time in the target {text:quoted}",
    "study.unclear_unit": (
        'the target {text:quoted} could mean "{amount} s" or "{amount} min"; write its unit, or '
        "give the file a {key}"
    ),
    "study.no_such_metric": "there is no metric {metric:quoted}; {hint}",
    "study.metric_needs_behaviour": (
        "{metric} is measured only where a key such as {keys:or} is used"
    ),
    "study.not_a_team_metric": (
        "a team has a utilisation, but no {metric}; name a station or a class"
    ),
    "study.not_a_share": "{metric} is not a share, so its target cannot be a percentage",
    "study.not_a_time": "{metric} is not a time, so its target cannot be {amount:quoted}",
    "study.target_out_of_range": (
        "the target {target} is unreachable or means nothing: {metric} is {range}"
    ),
    "study.range_of_share": "a share from 0 to 1 (write 80% or 0.8)",
    "study.range_of_amount": "finite and never negative",
    "study.no_such_subject": "there is no class, station or team {name:quoted}; {hint}",
    "study.ambiguous_subject": "{name:quoted} names more than one thing; write {choices:spaces}",
    "study.nothing_is_named": "this scenario names none",
    # Asking for head counts.
    "study.unlimited_servers": "the servers are unlimited, so there is no head count to choose",
    "study.no_such_team": "there is no station or team {name:quoted} to staff; {hint}",
    "study.ambiguous_team": "{name:quoted} could be staffed by several; name {keys:or}",
    "study.bad_shrinkage": "shrinkage must be a share from 0 to 99%, not {value:quoted}",
    "study.max_replications": "max replications",
    "study.asks_for_fewer": (
        "{target} asks for fewer servers, as the least cost does already. Give only targets that "
        "more servers help"
    ),
    # Why targets are unreachable.
    "study.allows_no_exception": (
        "The targets are unreachable: {target} allows no exception, but random arrivals now and "
        "then swamp any number of servers. Allow a small margin."
    ),
    "study.targets_conflict": (
        "The targets are unreachable: {targets:spaces} is missed with {servers}, the fewest that "
        "the other targets allow, and more would only move away from it."
    ),
    "study.missed_at_the_limit": (
        "The targets are unreachable: {targets:spaces} is missed even with {servers}, the most "
        "that a scenario may have."
    ),
    "study.more_change_nothing": (
        "The targets are unreachable: {targets:spaces} is missed even with {servers}, and more "
        "change nothing."
    ),
    "study.held_up_elsewhere": (
        "People are held up at {station}, where the mean wait is {wait}: it needs servers too."
    ),
}
