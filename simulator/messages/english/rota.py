"""The templates of messages about the search for a rota."""

TEMPLATES: dict[str, str] = {}
