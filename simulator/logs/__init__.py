"""Real logs: reading them, then replaying and fitting."""
