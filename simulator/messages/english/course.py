"""The templates of messages about the levels' and editions' inputs, and about the shop library."""

TEMPLATES: dict[str, str] = {
    "course.invalid_customer": (
        "{customer}: the number must be 1 or more, the arrival and service finite, and no time "
        "negative"
    ),
    "course.number_in_use": "two customers have the number {number}",
    "course.customers_out_of_order": (
        "customer {number} (at {time}) is given after customer {last_number} (at {last_time}): "
        "customers must come in order of arrival, then of number"
    ),
    "course.duplicate_numbers": "two customers have the same number",
    "course.invalid_rest": "a rest must be finite and 0 or more, not {length!r}",
    "course.rests_ran_out": "the rests ran out: give one for each service, with 0 for no rest",
    "course.servers_of_a_line": "a line's servers",
    "course.capacity_of_a_line": "a line's capacity",
    "course.takes_one_file": "edition {edition} takes one file, not {count} arguments",
    "course.fits_other_editions": "{problem}. The input fits {option} {editions:or}",
    "course.warm_up_lab": (
        "{problem}. The input has the form of a warm-up lab ({form}), which Waitline does not "
        "cover{otherwise}"
    ),
    "course.warm_up_arrivals": "servers, then arrival times",
    "course.warm_up_services": "rows of arrival time and service time",
    "course.warm_up_counted_rows": "servers and N, then N rows, as in 2024 and 2025",
    "course.if_no_warm_up": ". Only if it is from another year, give {option} {editions:or}",
    "course.edition_input_empty": "the input is empty of numbers; {expected}",
    "course.arrivals_out_of_order": (
        "the arrivals are out of order; by its first row the input is {stage} ({layout})"
    ),
    "course.no_stage_by_first_row": "found {count:# field} in the first row; {expected}",
    "course.no_stage_by_all_fields": "found {count:# field} in all; {expected}",
    "course.header": "{count} ({names:commas})",
    "course.edition_expects": "edition {edition} expects {forms:or}",
    "course.expected_java_int": "a whole number within the limits {low} to {high}",
    "course.expected_positive": "a finite number above 0",
    "course.expected_probability": "a probability from 0 to 1",
    "course.expected_counters": "a whole number from 0 to the limit of {limit:,}",
    "course.expected_capacity": "a whole number of waiting places, 0 or more",
    "course.expected_count": "a whole number from 0 to the limit of {limit}",
    "course.expected_rest_rate": "a finite number, 0 or more",
    "course.expected_truth": "true or false",
    "course.too_few_services": (
        "line {line}: {name}: found {count} in all, but the run needs more; add one for each "
        "service"
    ),
    "course.too_few_rests": (
        "line {line}: {name}: found {count} in all, but the run needs more; add one for each "
        "service by a server, with 0 for no rest"
    ),
    "course.run_instead": "run `{command}`",
    "course.input_only_text": (
        "the input has only text, and is empty of numbers; {level} expects: {layout}"
    ),
    "course.input_empty": "the input is empty; {level} expects: {layout}",
    "course.fault_as_read": " Read as {level}, {problem}",
    "course.also_fits": "read as {level}, though the input also fits {other}",
    "course.header_announces": "{problem} (the header announces {count:# customer}, then {tail}s)",
    "course.extra_field": "found an extra field {found} after the {last}, expected no more",
    "course.too_many_counters": (
        "servers and self-checks: found {count} in all, over the limit of {limit:,}"
    ),
    "course.endless_rest": (
        "rest rate: found 0, so a rest would never end; expected a rate above 0, or a rest "
        "probability of 0"
    ),
    "course.customer_missing": (
        "arrival time: found the end of the input, expected customer {number}"
    ),
    "course.without_option": "{advice}, without {option}",
    "course.other_level": (
        "this input has the shape of {other} ({layout}), not of {level}; {advice}.{detail}"
    ),
    "course.time_past_limit": (
        "the run reaches a time beyond the limit of 1e15; use a larger unit of time, so that "
        "times are smaller and rates larger"
    ),
}
