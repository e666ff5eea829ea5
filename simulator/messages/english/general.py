"""The templates of messages that any part of Waitline may give."""

TEMPLATES: dict[str, str] = {
    "general.verbatim": "{text}",
    "general.in_file": "{path}: {problem}",
    "general.not_whole_from": (
        "{name} must be a whole number of {low:,} or more, not {value:quoted}"
    ),
    "general.not_whole_between": (
        "{name} must be a whole number from {low:,} to {high:,}, not {value:quoted}"
    ),
    "general.did_you_mean": "did you mean {name!r}?",
    "general.expected_one_of": "expected one of: {names:commas}",
}
