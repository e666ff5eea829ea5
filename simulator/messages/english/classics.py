"""The templates of messages about the four classic studies."""

TEMPLATES: dict[str, str] = {}
