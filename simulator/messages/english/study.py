"""The templates of messages about studies: their targets, their limits and the doubts about their
figures.
"""

TEMPLATES: dict[str, str] = {}
