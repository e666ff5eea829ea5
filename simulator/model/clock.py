"""Converting between a model's times, which are plain numbers, and times as people say them."""

from math import floor

from attrs import Factory, field, frozen

from simulator.text.times import DAY, DAY_KEYS, length_text, local_time_in, time_of_day

_MINUTE = 60
_HOUR = 3600
_SECONDS_IN_UNIT = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1),
    **dict.fromkeys(("min", "mins", "minute", "minutes"), _MINUTE),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), _HOUR),
}
_MOST_HOURS_SHOWN = 48  # A longer time is shown in days.


@frozen
class Clock:
    """What a model's unit of time and its time 0 mean.

    ``unit`` is the unit's name, and ``seconds`` its length, or None if the name is only a label.
    ``opens`` is the time of day at time 0, in seconds after midnight, or None if it is not known.
    If the model ``is_week``, time 0 is the midnight at which Monday begins.
    """

    unit: str = "time units"
    opens: float | None = None
    seconds: int | None = field(
        default=Factory(lambda self: _SECONDS_IN_UNIT.get(self.unit.lower()), takes_self=True)
    )
    is_week: bool = False

    @property
    def day(self) -> float:
        """Return the length of 24 hours in the model's unit, which must be known."""
        assert self.seconds
        return DAY / self.seconds

    def hours(self, time: float) -> float:
        """Return a length of time in hours. If the unit is not known, return it unchanged."""
        return time * self.seconds / _HOUR if self.seconds else time

    def next_at(self, clock_time: float, since: float = 0.0, is_end: bool = False) -> float:
        """Return the first time from ``since`` on at which the clock shows ``clock_time``.

        ``clock_time`` is in seconds after midnight. The end of a period must lie strictly after
        ``since``, so that 08:00 to 08:00 is a whole day.
        """
        assert self.seconds
        after_opening = (clock_time - (self.opens or 0)) % DAY
        day = floor(since * self.seconds / DAY)
        today = (after_opening + DAY * day) / self.seconds
        if today > since or (today == since and not is_end):
            return today
        return (after_opening + DAY * (day + 1)) / self.seconds

    def written(self, time: float, since: float = 0.0, is_end: bool = False) -> str | float:
        """Return an instant as a scenario file would give it.

        That is a clock time if ``next_at`` would read it back the same, and otherwise a length.
        """
        if self.opens is not None and self.seconds:
            text = time_of_day(self.opens + time * self.seconds)
            if self.is_week or self.next_at(local_time_in(text) or 0, since, is_end) == time:
                return text
        return self.written_length(time)

    def written_length(self, time: float) -> str | float:
        """Return a length of time as a scenario file would give it, without rounding it."""
        if self.seconds:
            return length_text(time * self.seconds)
        return int(time) if float(time).is_integer() else time

    def at(self, time: float, with_day: bool = False) -> str:
        """Return an instant for a reader, such as "09:30", or "Tue 09:30" ``with_day``.

        If the opening time is not known, the hours and minutes count from the start.
        """
        if not self.seconds:
            return f"{time:,.6g}" if time < 1e6 else f"{time:,.0f}"
        seconds = round((self.opens or 0) + time * self.seconds)
        if self.opens is None:
            minutes_and_seconds = time_of_day(seconds).partition(":")[2]
            return f"{seconds // _HOUR}:{minutes_and_seconds}"
        if not with_day:
            return time_of_day(seconds)
        day = DAY_KEYS[seconds // DAY % 7].title() if self.is_week else f"day {seconds // DAY + 1}"
        return f"{day} {time_of_day(seconds)}"

    def length(self, time: float) -> str:
        """Return a length of time for a reader, rounded, such as "2 min 32 s"."""
        if not self.seconds:
            return f"{_rounded(time)} {self.unit}"
        seconds = time * self.seconds
        if seconds < 9.95:  # Two digits would round anything longer to 10.
            return f"{seconds:.2g} s"
        if seconds < 59.5:
            return f"{seconds:.0f} s"
        minutes, odd_seconds = divmod(round(seconds), 60)
        if minutes < 60:
            return f"{minutes} min {odd_seconds} s" if odd_seconds else f"{minutes} min"
        hours, odd_minutes = divmod(round(seconds / _MINUTE), 60)
        if hours < _MOST_HOURS_SHOWN:
            return f"{hours} h {odd_minutes} min" if odd_minutes else f"{hours} h"
        return f"{_rounded(seconds / DAY)} days"


def _rounded(value: float) -> str:
    """Return three significant digits, or all the whole digits of a number in the thousands."""
    return f"{value:,.0f}" if 999.5 <= abs(value) < 1e12 else f"{value:.3g}"
