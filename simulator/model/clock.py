"""A scenario's time as people say it: by the clock, and in minutes and seconds."""

from math import floor

from attrs import Factory, field, frozen

from simulator.text.times import DAY, DAY_KEYS, length_text, local_time_in, time_of_day

_UNITS = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1),
    **dict.fromkeys(("min", "mins", "minute", "minutes"), 60),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600),
}


@frozen
class Clock:
    """``opens`` is the time of day at time 0, and ``seconds`` those of one unit, if that is known.

    In a week, time 0 is the start of Monday.
    """

    unit: str = "time units"
    opens: float | None = None
    seconds: int | None = field(
        default=Factory(lambda own: _UNITS.get(own.unit.lower()), takes_self=True)
    )
    is_week: bool = False

    @property
    def day(self) -> float:
        """Its length. The unit must be known."""
        assert self.seconds
        return DAY / self.seconds

    def hours(self, time: float) -> float:
        """Where the unit is not known, the time itself."""
        return time * self.seconds / 3600 if self.seconds else time

    def next_at(self, clock_time: float, since: float = 0.0, is_end: bool = False) -> float:
        """The first such time of day from ``since`` on; for an end, after it."""
        assert self.seconds
        after_opening = (clock_time - (self.opens or 0)) % DAY
        day = floor(since * self.seconds / DAY)
        today, tomorrow = ((after_opening + DAY * d) / self.seconds for d in (day, day + 1))
        return today if today > since or (today == since and not is_end) else tomorrow

    def written(self, time: float, since: float = 0.0, is_end: bool = False) -> str | float:
        """An instant for a file: by the clock, if that reads back the same."""
        if self.opens is not None and self.seconds:
            text = time_of_day(self.opens + time * self.seconds)
            if self.is_week or self.next_at(local_time_in(text) or 0, since, is_end) == time:
                return text
        return self.written_length(time)

    def written_length(self, time: float) -> str | float:
        if self.seconds:
            return length_text(time * self.seconds)
        return int(time) if float(time).is_integer() else time

    def at(self, time: float, with_day: bool = False) -> str:
        """By the clock; without `opens`, in hours and minutes from the start."""
        if not self.seconds:
            return f"{time:,.6g}" if time < 1e6 else f"{time:,.0f}"
        seconds = round((self.opens or 0) + time * self.seconds)
        if self.opens is None:
            return f"{seconds // 3600}{time_of_day(seconds)[2:]}"
        day = DAY_KEYS[seconds // DAY % 7].title() if self.is_week else f"day {seconds // DAY + 1}"
        return f"{day} " * with_day + time_of_day(seconds)

    def length(self, time: float) -> str:
        """Such as `2 min 32 s`."""
        if not self.seconds:
            return f"{_digits(time)} {self.unit}"
        seconds = time * self.seconds
        if seconds < 59.5:
            return f"{seconds:.2g} s" if seconds < 9.95 else f"{seconds:.0f} s"
        for large, small, step, parts in ("min", "s", 1, 60), ("h", "min", 60, 60):
            whole, rest = divmod(round(seconds / step), parts)
            if whole < (60 if step == 1 else 48):
                return f"{whole} {large}" + f" {rest} {small}" * bool(rest)
        return f"{_digits(seconds / DAY)} days"


def _digits(value: float) -> str:
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e12 else f"{value:.3g}"
