"""How many replications a search spends on an answer that is too close to call."""

FEWEST_REPLICATIONS = 10  # A head count is first tried with at least so many.
GROWTH = 4  # While it is undecided, the number of replications is multiplied by this.
DEFAULT_CAP = 5000  # The most replications, unless the user gives another cap.
DEFAULT_CAP_VISITS = 200_000_000  # A large model gets a lower cap, to stay within so many visits.
