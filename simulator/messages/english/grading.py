"""The templates of messages about checking students' programs."""

TEMPLATES: dict[str, str] = {
    "grading.no_self_checks": "{option} is for levels 4 and 5, not level {level}",
    "grading.flag": "{option} {value}",
    "grading.path_missing": "{path} does not exist",
    "grading.not_a_case": "{path} is not a folder or an .in file",
    "grading.expected_wording": "the expected log is in another edition's wording; give {flags:or}",
    "grading.program_wording": "the program's log is in another edition's wording; give {flags:or}",
    "grading.reads_other_input": (
        "the program does not read the input of {stage}, but does that of {other} ({layout}); "
        "{remedy}"
    ),
    "grading.order_of_arrivals": "the order of customers who arrive at the same time",
    "grading.choice_of_self_check": "the choice among self-checks that finish at the same time",
    "grading.order_of_summing": "the rounding of a mean wait that lies on a half",
    "grading.only_a_choice": (
        "The logs part over {point}, which the course may leave unspecified. Given the program's "
        "choice, its whole log follows the rules."
    ),
    "grading.fault_after_choice": (
        "The logs part at line {line}, but only over {point}, which the course may leave "
        "unspecified. The expected lines below are what the rules give after the program's choice."
    ),
    "grading.mean_on_a_half": (
        "The exact mean wait is {mean:.4f}, on a half. The last bit of the sum decides which way "
        "it rounds, and that depends on the order of summing, so correct programs print either "
        "neighbour. Waitline adds each wait, start - arrival, as its service begins."
    ),
    "grading.program_unsplittable": "{option} cannot be split into words: {reason}",
    "grading.program_empty": "{option} is empty; give a command such as 'java Main3'",
    "grading.program_cannot_start": (
        "the program cannot start from its folder: {command} says {complaint!r}"
    ),
    "grading.cannot_run": "cannot run {name!r}: {reason}",
    "grading.hides_users_code": (
        "{option} would run Waitline's own `{package}` in place of yours, as {package}/ has no "
        "__init__.py. Add an empty one, or install Waitline apart with pipx"
    ),
    "grading.runs_waitline": "{option} runs Waitline's own code, so it tests nothing else",
    "grading.give_level": "give {option} {choice}",
    "grading.log_too_large": "its log is over the limit of {megabytes} MB",
    "grading.no_cases": "no cases found: there is no .in file under {paths:commas}",
    "grading.level_unknown": "cannot tell the level of {path}: give {options:or}",
    "grading.edition_with_level": (
        "{edition} takes no level and no {self_checks}: the input tells the stage"
    ),
    "grading.no_input_finished": (
        "the program finished no input in {seconds:g} s; raise {budget} above {timeout}"
    ),
    "grading.inputs_not_run": "Time ran out, with {count} of the {planned} planned inputs not run.",
    "grading.give_more_time": "give {option} {seconds} or more",
    "grading.to_run_them": "To run them too, {advice}.",
    "grading.hunt_unfinished": (
        "the hunt is unfinished, so finding no fault in {tried:# input} (seed {seed}) is no pass; "
        "{advice}"
    ),
    "grading.other_roundings": (
        "Not counted: on {count:# input} the mean wait lies on a half, and the program prints its "
        "other neighbour. That depends on the order of summing, and either is right."
    ),
    "grading.hunt_allows_unspecified": "With {option}, this does not count in the exit status.",
    "grading.hunt_counts_unspecified": "To leave this out of the exit status, give {option}.",
    "grading.stages_not_read": (
        "The program does not read stage {stages:or}. If it should, {option} shows why not."
    ),
    "grading.no_rows_to_shuffle": (
        "{option} does not apply to {stage}, whose arrivals are drawn from a seed"
    ),
    "grading.cases_kept": (
        "left {count:# case} alone, as the files there differ from the generated ones: "
        "{paths:commas}. Delete a case's two files to have it written again"
    ),
    "grading.further_set": (
        "{folder} already holds another set for {stage}, so the names of this one have `{mark}`"
    ),
    "grading.level_needed": "give {options:or}",
    "grading.stage_without_edition": "{stage} goes with {edition}",
    "grading.drivers_without_stage": (
        "{option} names what {{stage}} stands for, so {program} must have {{stage}} in it, as in "
        '"java Main{{stage}}"'
    ),
    "grading.no_such_stage": (
        "{option}: {stage:quoted} is not a level or a stage, which run from 1 to 5"
    ),
    "grading.not_a_pair": "{option} takes pairs such as {example}, not {text:quoted}",
    "grading.named_twice": "{option} names {name:quoted} twice",
    "grading.error_with_advice": "{error}; {advice}",
    "grading.wrong_driver": (
        "`{command}` is not the driver of {stage}, but `{other}` is; give {option} {pairs}"
    ),
    "grading.give_flags": "give {flags:or}",
    "grading.give_driver_for_each": (
        "name each stage's own driver, with {{stage}} and, if need be, {option}"
    ),
    "grading.nothing_unspecified": (
        "{option} would do nothing, as the rules of {stage} settle every event"
    ),
    "grading.mistyped_stage": (
        "{option} has {text}; write {{stage}}, which stands for the level too"
    ),
    "grading.drivers_unused": (
        "{option} would do nothing, as the cases are only for stage {stages:and}"
    ),
}
