"""The templates of the sentences of answers that name a key or an option, and errors about outputs."""

TEMPLATES: dict[str, str] = {}
