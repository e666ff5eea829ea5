"""The templates of messages about reading and writing text files."""

TEMPLATES: dict[str, str] = {}
