"""Changing a scenario's values, and writing them back into the text of its file."""
