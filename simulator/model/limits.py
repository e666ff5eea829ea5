"""The most that a scenario may ask for."""

MAX_REPLICATIONS = 100_000
MAX_WAITING = 1_000_000
MAX_VISITS_AT_ONCE = 4_000_000  # On the routes of all who are there.
MAX_VISITS = 10**11
MAX_CLASSES = 20
MAX_STATIONS = 100
MAX_TEAMS = 100
MAX_SHIFTS = 1000  # In all, and so are the breaks of one shift.
MAX_SHIFT_CHANGES = 10**7  # In a replication, where shifts repeat.
MAX_INTERVALS = 1000
MAX_ROUTE = 1000  # Visits of one customer; with `next`, on average.
MAX_BATCH = 100_000
MAX_CELLS = 10_000  # Intervals, times the classes, stations and pairs of them that have results.
MAX_NAME = 100
MAX_AT_ONCE = 100
MAX_POPULATION = 100_000
MAX_RETRIES = 200  # For each first try, on average.
