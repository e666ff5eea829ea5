"""The templates of messages that only the app gives."""

TEMPLATES: dict[str, str] = {}
