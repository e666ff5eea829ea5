"""How many replications a search spends on an answer that is too close to call."""

FEWEST_REPLICATIONS = 10
GROWTH = 4
DEFAULT_CAP = 5000
DEFAULT_CAP_CUSTOMERS = 200_000_000
