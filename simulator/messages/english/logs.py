"""The templates of messages about reading, replaying and fitting real logs."""

TEMPLATES: dict[str, str] = {}
