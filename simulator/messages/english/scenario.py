"""The templates of messages about scenario files."""

TEMPLATES: dict[str, str] = {
    "scenario.missing_key": "the key {key} is missing",
}
