"""The templates of messages about checking students' programs."""

TEMPLATES: dict[str, str] = {}
