"""Scenarios, their replications, and the answers drawn from them."""
