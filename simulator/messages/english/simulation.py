"""The templates of messages about running replications."""

TEMPLATES: dict[str, str] = {}
