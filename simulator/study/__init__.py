"""Questions about a scenario, and their answers."""
