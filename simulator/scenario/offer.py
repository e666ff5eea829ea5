"""The shifts that `schedule` may choose from, and how a file gives them."""

from attrs import frozen

from simulator.core.errors import InputError
from simulator.core.shop import MAX_SERVERS
from simulator.scenario.keys import Table
from simulator.scenario.limits import MAX_SHIFTS
from simulator.scenario.quantities import SMALLEST


@frozen
class Pattern:
    """A kind of shift. ``pause`` is its break, counted from its start."""

    length: float
    cost: float
    pause: tuple[float, float] | None = None


@frozen
class Offer:
    starts_every: float
    patterns: tuple[Pattern, ...]
    most: int | None = None


def read_offer(table: Table) -> Offer:
    table.allow(("starts_every", "shifts", "most"))
    return Offer(
        table.length("starts_every", low=SMALLEST),
        tuple(map(_pattern, table.rows("shifts", MAX_SHIFTS))),
        table.whole("most", 1, MAX_SERVERS) if "most" in table else None,
    )


def _pattern(table: Table) -> Pattern:
    length = table.allow(("length", "cost", "break")).length("length", low=SMALLEST)
    cost = (
        table.number("cost", low=SMALLEST)
        if "cost" in table
        else table.quantities.clock.hours(length)
    )
    if "break" not in table:
        return Pattern(length, cost)
    pause = table.table("break").allow(("after", "length"))
    start = pause.length("after", low=SMALLEST)
    end = start + pause.length("length", low=SMALLEST)
    if end >= length:
        raise InputError(f"{pause.path} must end before its shift does, at {length:g}")
    return Pattern(length, cost, (start, end))
