"""The open hours of a week, and how a file gives them."""

from collections.abc import Iterable
from functools import cached_property
from itertools import pairwise

from attrs import frozen

from simulator.errors import InputError
from simulator.messages.phrases import brief
from simulator.scenario.read.table import TomlTable
from simulator.text.times import DAY, DAY_KEYS, hours_in, weekdays_in, weekdays_text


@frozen
class MeasuredDay:
    """A measured stretch of time with figures of its own. Without a week there is just one."""

    start: float
    duration: float
    weekday: int = 0

    @property
    def end(self) -> float:
        return self.start + self.duration

    @property
    def key(self) -> str:
        return DAY_KEYS[self.weekday]


@frozen(slots=False)
class Week:
    days: tuple[MeasuredDay, ...]  # The open ones, from Monday.
    day_length: float
    warmup: float = 0.0  # The least, if it never closes.

    @property
    def length(self) -> float:
        return 7 * self.day_length

    @cached_property
    def is_open_all_day(self) -> bool:
        return all(day.duration >= self.day_length * (1 - 1e-9) for day in self.days)

    @cached_property
    def never_closes(self) -> bool:
        return len(self.days) == 7 and self.is_open_all_day

    @cached_property
    def openings(self) -> list[tuple[MeasuredDay, ...]]:
        """The days from each opening to the next closure. They may run on past Sunday."""
        chains: list[tuple[MeasuredDay, ...]] = []
        for day in self.days:
            if chains and self.touch(chains[-1][-1].end, day.start):
                chains[-1] += (day,)
            else:
                chains.append((day,))
        if len(chains) > 1 and self.touch(chains[-1][-1].end, chains[0][0].start + self.length):
            chains[-1] += tuple(
                MeasuredDay(d.start + self.length, d.duration, d.weekday) for d in chains.pop(0)
            )
        return chains

    def earliest_start(self, day: MeasuredDay) -> float:
        """Of the times that the clock shows, the first from here is nearest to the open hours."""
        return day.start - (self.day_length - day.duration) / 2

    def touch(self, one: float, other: float) -> bool:
        return abs(one - other) < 1e-9 * self.length

    def among_open(self, key: str, weekdays: Iterable[int]) -> list[MeasuredDay]:
        if closed := set(weekdays) - {day.weekday for day in self.days}:
            raise InputError(f"{key} names {weekdays_text(closed)}, when week.open has no hours")
        return [day for day in self.days if day.weekday in weekdays]


def checked_weekdays(key: str, value: object) -> frozenset[int]:
    text = ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
    if not (found := weekdays_in(text)):
        raise InputError(
            f'{key} must name days, such as "mon", "mon-fri" or "sat,sun", not {brief(value)}'
        )
    return found


def keys_by_weekday(table: TomlTable, keys: Iterable[str]) -> dict[int, str]:
    """Of keys that name days. `all` stands for those that no other names."""
    found: dict[int, str] = {}
    for key in keys:
        for day in checked_weekdays(table.name(key), key) if key.lower() != "all" else ():
            if found.setdefault(day, key) != key:
                both = f"{table.name(found[day])} and {table.name(key)}"
                raise InputError(f"{both} both name {DAY_KEYS[day]}")
    rest = {day: key for key in keys if key.lower() == "all" for day in range(7)}
    return dict(sorted((rest | found).items()))


def read_week(table: TomlTable) -> Week:
    given = table.allow(("open",)).get("open")
    seconds = table.quantities.seconds_in_unit(table.name("open"), given)
    listed = TomlTable(
        table.name("open"), {"all": given} if isinstance(given, str) else given, table.quantities
    )
    days = []
    for weekday, key in keys_by_weekday(listed, listed.names(8)).items():
        text = str(listed.get(key)).strip().lower()
        if text == "closed":
            continue
        if not (hours := (0, DAY) if text == "always" else hours_in(text)):
            raise InputError(
                f'{listed.name(key).removesuffix(".all")} must be hours such as "8am-6pm", or '
                f'"always", not {brief(listed.get(key))}'
            )
        days.append(
            MeasuredDay(
                (weekday * DAY + hours[0]) / seconds, (hours[1] - hours[0]) / seconds, weekday
            )
        )
    if not days:
        raise InputError(f"{listed.path} has no open day")
    week = Week(tuple(days), DAY / seconds)
    for day, following in pairwise(
        [*days, MeasuredDay(days[0].start + week.length, 0, days[0].weekday)]
    ):
        if day.end > following.start and not week.touch(day.end, following.start):
            raise InputError(
                f"{listed.path}: the hours of {day.key} run into those of {following.key}"
            )
    return week
