"""Generated desks of the kinds that planners bring, each with its target."""

from math import exp
from random import Random

from simulator.text.times import DAY_KEYS

# The open days, and the first and the last hour.
KINDS = {
    "office": (5, 8, 18),
    "six days": (6, 8, 20),
    "seven days": (7, 7, 22),
    "always": (7, 0, 24),
}
SIZES = {"small": 3, "large": 40}  # In erlangs at the peak.


def desk(kind, erlangs):
    """Return a scenario's values and its target. Only the counts depend on the size."""
    random = Random(kind)
    days, first, last = KINDS[kind]
    minutes = random.choice([4, 5, 6])
    morning, afternoon = random.uniform(9.5, 11), random.uniform(14, 16.5)

    def demand(hour):
        peaks = exp(-(((hour - morning) / 2) ** 2)) + 0.75 * exp(-(((hour - afternoon) / 3) ** 2))
        return (0.2 + 0.8 * min(peaks, 1)) * erlangs * 30 / minutes

    counts = {"every": "30 min"}
    for number, day in enumerate(DAY_KEYS[:days]):
        level = random.uniform(0.85, 1) if number < 5 else random.uniform(0.4, 0.65)
        counts[day] = [round(level * demand(half / 2), 2) for half in range(2 * first, 2 * last)]
    pause = {"length": "30 min", "from": "3h", "to": "5h"}
    shifts = [{"name": "full", "length": "8h", "days": 5, "breaks": [pause]}]
    if kind == "always":
        shifts.append({"name": "long", "length": "12h", "days": 3})
    else:
        shifts.append({"name": "part", "length": "4h", "days": 4, "most": 2 + erlangs // 2})
    hours = {f"mon-{DAY_KEYS[days - 1]}": f"{first:02}:00-{last:02}:00"}
    values = {
        "week": {"open": "always" if kind == "always" else hours},
        "arrivals": {"counts": counts},
        "service": {"mean": f"{minutes} min", "sd": f"{0.8 * minutes:g} min"},
        "servers": {"count": 1},
        "schedule": {"starts_every": "1h" if kind == "always" else "30 min", "shifts": shifts},
        "run": {"interval": "30 min"},
    }
    if kind in ("office", "seven days"):
        values["customers"] = {"patience": {"mean": "6 min"}}
    return values, "80/20"
