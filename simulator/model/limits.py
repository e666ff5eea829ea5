"""The largest scenario that Waitline accepts. The limits keep time and memory within reason."""

MAX_REPLICATIONS = 100_000
MAX_WAITING = 1_000_000  # Customers who are waiting at one time.
MAX_VISITS_AT_ONCE = 4_000_000  # Visits on the routes of all who are present at one time.
MAX_VISITS = 10**11  # Visits in all the replications together.
MAX_CLASSES = 20
MAX_STATIONS = 100
MAX_TEAMS = 100
MAX_PEOPLE = 10_000  # People who are listed by name.
MAX_SHRINKAGE = 0.99
MAX_SHIFTS = 1000  # Shifts of all teams together on one day, and also breaks in one shift.
MAX_SHIFT_CHANGES = 10**7  # Changes of shift in one replication, where shifts repeat.
MAX_INTERVALS = 1000  # Intervals that have results of their own.
MAX_ROUTE = 1000  # Visits of one customer. With probabilistic routing, this limits their mean.
MAX_BATCH = 100_000  # Customers who arrive together.
MAX_CELLS = 10_000  # Intervals, times the classes, stations and pairs of them that have results.
MAX_NAME = 100  # Characters in the name of a class, a station, a team or a shift.
MAX_AT_ONCE = 100  # Customers whom one server serves at the same time.
MAX_POPULATION = 100_000  # Customers in a finite population.
MAX_RETRIES = 200  # Retries for each first try, on average.
MAX_WARMUP_WEEKS = 52  # Weeks of warm-up at a desk that never closes.
