"""`schedule`: the cheapest rota that meets every target."""
