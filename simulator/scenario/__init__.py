"""What a scenario is, and reading one."""
