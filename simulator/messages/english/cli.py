"""The templates of messages about a command's arguments."""

TEMPLATES: dict[str, str] = {
    # The planner's commands.
    "cli.bad_shrinkage": "{option} takes a share such as 30%, not {text:quoted}",
    "cli.bad_vary": (
        "{option} takes a range of whole numbers, as in servers.count=3..6, or a list, as in "
        "arrivals.scale=1,1.1; not {text:quoted}"
    ),
    "cli.key_given_twice": "a key may be given only once, in {vary} or in {set}",
    "cli.reading_log": "Reading the log",
    "cli.writing_records": "Writing the records",
    "cli.bom_without_csv": "{bom} marks a CSV file, so it needs {csv} or {records}",
    "cli.beyond_ascii": "{path} has letters beyond ASCII; for Excel to show them, add {bom}",
    "cli.add_output": "Add {option} FILE to write the scenario.",
    "cli.wrote": "Wrote {path}.",
    # The timeline.
    "cli.timeline_of_what": "give a level before the file, or {option}, or a .toml scenario",
    "cli.only_for_scenarios": "{options:and} are for a scenario, not a level",
    "cli.unknown_timeline_kind": "the output's name must end in .html, .svg or .png, not {name!r}",
    "cli.ends_before_start": "{end} must be later than {start}",
    "cli.needs_time_unit": "{setting} needs a scenario with a {key}",
    "cli.timeline_of_other_level": "run `waitline timeline {choice}` with the same file",
    "cli.forecasting": "Forecasting",
    "cli.needs_option": "{option} does nothing without {other}",
}
