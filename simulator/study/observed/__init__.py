"""Real logs of visits: reading them as they are, replaying them, and fitting a scenario."""
