"""Replaying a log: its own customers, with their own service times, at a desk of another size."""
