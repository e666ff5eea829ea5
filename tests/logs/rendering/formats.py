"""The ways to write numbers, dates, times of day and lengths. A file keeps to one of each."""

from attrs import frozen

DATES = (
    "{d.year}-{d.month:02}-{d.day:02}",
    "{d.day:02}/{d.month:02}/{d.year}",
    "{d.month}/{d.day}/{d.year}",
    "{d.day:02}.{d.month:02}.{d.year}",
    "{d.day:02}-{d:%b}-{d:%y}",
    "{d:%B} {d.day}, {d.year}",
    "{d.day} {d:%b} {d.year}",
)
CLOCKS = ("24-hour", "24-hour", "24-hour", "24-hour", "am/pm", "am/pm", "12-hour", "hhmm")
LENGTHS = ("seconds", "seconds", "minutes", "m:ss", "h:mm:ss", "0d")


@frozen
class Formats:
    """How one file writes its cells."""

    decimal_mark: str
    thousands_mark: str
    dates: str
    clock: str
    lengths: str

    def number(self, value, decimals=0):
        """Return the text of a number."""
        marks = {ord(","): self.thousands_mark, ord("."): self.decimal_mark}
        return f"{value:,.{decimals}f}".translate(marks)

    def date(self, day):
        """Return the text of a date."""
        return self.dates.format(d=day)

    def time(self, time, with_seconds=False):
        """Return the text of a time of day, given in seconds from midnight."""
        hour, rest = divmod(time, 3600)
        minute, second = divmod(rest, 60)
        if self.clock == "hours":
            return str(hour)
        if self.clock == "hhmm":
            return f"{hour:02}{minute:02}"
        tail = f"{minute:02}:{second:02}" if with_seconds else f"{minute:02}"
        if self.clock == "24-hour":
            return f"{hour:02}:{tail}"
        text = f"{(hour - 1) % 12 + 1}:{tail}"
        if self.clock == "12-hour":
            return text
        return f"{text} AM" if hour < 12 else f"{text} PM"

    def length(self, seconds):
        """Return the text of a length of time."""
        if self.lengths == "seconds":
            return self.number(seconds)
        if self.lengths == "minutes":
            return self.number(seconds / 60, 2)
        minutes, second = divmod(round(seconds), 60)
        hours, minute = divmod(minutes, 60)
        if self.lengths == "m:ss":
            return f"{minutes}:{second:02}"
        if self.lengths == "h:mm:ss":
            return f"{hours}:{minute:02}:{second:02}"
        return f"{hours // 24}d {hours % 24:02}:{minute:02}:{second:02}"


def draw_formats(random):
    """Return a random set of formats."""
    marks = random.choice(((".", ""), (".", ""), (".", ","), (",", ""), (",", "."), (",", " ")))
    return Formats(*marks, random.choice(DATES), random.choice(CLOCKS), random.choice(LENGTHS))
