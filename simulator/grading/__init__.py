"""Comparing logs, explaining a difference, and finding an input that shows one."""
