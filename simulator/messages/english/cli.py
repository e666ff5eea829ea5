"""The templates of messages about a command's arguments."""

TEMPLATES: dict[str, str] = {}
