"""Deciding what each column of a log holds, from its header and its values."""
