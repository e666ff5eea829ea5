"""The templates of messages about the levels' and editions' inputs, and about the shop library."""

TEMPLATES: dict[str, str] = {}
