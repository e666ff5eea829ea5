"""Deciding what a file is and what each column holds, from its header and its first rows."""

from collections.abc import Callable, Collection, Sequence
from functools import cache
from typing import Any, NamedTuple

from simulator.errors import InputError
from simulator.logs.columns.column_types import filled, is_bits, nature_of, regular_step, word_of
from simulator.logs.columns.headers import folded, rank_as
from simulator.logs.options import ROLES, Options, give_value
from simulator.logs.row_outcomes import fate_of_word
from simulator.logs.values.dates import read_date
from simulator.messages.message import Message, Option
from simulator.messages.phrases import either
from simulator.text.rows import shown
from simulator.text.times import HOUR, length_in, weekday_in

_TIMES = ("number", "clock", "stamp", "empty")
_LENGTHS = ("number", "length", "clock", "empty")
_DAYS_IN_TWO_YEARS = 731
_MOST_DESKS = 12


class Unclear(InputError):
    """This row is not a header that tells us enough. The message says what it lacks."""


class Decision(NamedTuple):
    columns: dict[str, int]  # By role. With a count, the rows are intervals; otherwise visits.
    filters: list[tuple[int, str]]
    desks: list[int]  # Unused columns that may tell several desks apart.
    service: float | None  # Given in place of a column.
    notes: list[str]
    case: int | None  # A column that the steps of one customer may share.


def decide(header: Sequence[Any], rows: Sequence[Sequence[Any]], options: Options) -> Decision:
    sheet = _Sheet([str(cell).strip() for cell in header], rows, options)
    filters = [(sheet.named("where", name), word_of(value)) for name, value in options.where]
    notes = sheet.as_counts() or sheet.as_visits()
    sheet.find_wrap_up()
    sheet.find_days()
    columns = {
        role: sheet.columns[role] for role in (*ROLES, "week", "by") if role in sheet.columns
    }
    desks = [i for i in sheet.free() if sheet.may_be_desks(i) and i not in dict(filters)]
    case = None if "count" in columns else sheet.case()
    return Decision(columns, filters, desks, sheet.service, notes, case)


class _Sheet:
    def __init__(self, names: list[str], rows: Sequence[Sequence[Any]], options: Options) -> None:
        self._names, self._options = names, options
        self._sample = cache(lambda i: [row[i] for row in rows if i < len(row)])
        self._nature = cache(lambda i: nature_of(self._sample(i)))
        chosen = {role: name for role, name in options.named.items() if name and role != "case"}
        self.service = None
        if "service" in chosen and chosen["service"] not in names:
            self.service = length_in(chosen["service"])
            chosen = {r: n for r, n in chosen.items() if r != "service" or self.service is None}
        self.columns = {role: self.named(role, name) for role, name in chosen.items()}
        if len(set(self.columns.values())) < len(self.columns):
            raise Unclear(Message("logs.column_twice"))
        self._given = set(self.columns)

    def named(self, flag: str, name: str) -> int:
        option = Option("--" + flag.replace("_", "-"))
        for form in (lambda text: "".join(text.casefold().split())), folded:
            found = [
                i for i, own in enumerate(self._names) if form(name) and form(own) == form(name)
            ]
            if len(found) > 1:
                raise Unclear(Message("logs.two_columns", option=option, name=shown(name)))
            if found:
                return found[0]
        raise Unclear(Message("logs.no_such_column", option=option, name=shown(name)))

    def free(self, natures: Collection[str] | None = None) -> list[int]:
        unused = [i for i in range(len(self._names)) if i not in self.columns.values()]
        return [i for i in unused if natures is None or self._nature(i) in natures]

    def _suggested(self, words: str, fits: Callable[[int], object]) -> list[int]:
        ranks = {
            i: rank for i in self.free() if (rank := rank_as(words, self._names[i])) is not None
        }
        ranks = {i: rank for i, rank in ranks.items() if fits(i)}
        return [i for i, rank in ranks.items() if rank == min(ranks.values())]

    def _listed(self, found: Sequence[int]) -> str:
        return either([shown(self._names[index]) for index in found[:8]])

    def _guess(
        self, role: str, fits: Callable[[int], object], words: str = "", ask: bool = True
    ) -> bool:
        """Whether the role has a column now. Without ``ask``, a tie leaves it without."""
        if role not in self.columns and role not in self._options.named:
            found = self._suggested(words or role, fits)
            if len(found) > 1 and ask:
                raise Unclear(
                    Message(
                        "logs.ambiguous_role",
                        role=role,
                        columns=self._listed(found),
                        option=Option(f"--{role}"),
                    )
                )
            if len(found) == 1:
                self.columns[role] = found[0]
        return role in self.columns

    def _is_time(self, index: int) -> bool:
        if self._nature(index) != "number":
            return self._nature(index) in _TIMES
        cells, name = filled(self._sample(index)), self._names[index]
        is_date = rank_as("date", name) is not None and all(str(c).isdigit() for c in cells)
        return not is_date and not (rank_as("outcome", name) is not None and is_bits(cells))

    def _is_clock(self, index: int) -> bool:
        return self._nature(index) in ("clock", "stamp")

    def _is_length(self, index: int) -> bool:
        return self._nature(index) in _LENGTHS

    def _is_wait(self, index: int) -> bool:
        """A `Queue time` of 14:05:00 is when they joined it, and `Queue` alone is its name."""
        lengths = sorted(length_in(cell) or 0 for cell in filled(self._sample(index))) or [0]
        is_name = folded(self._names[index]) in ("queue", "queuelength")
        return self._is_length(index) and lengths[len(lengths) // 2] < 6 * HOUR and not is_name

    def _is_outcome(self, index: int) -> bool:
        cells = self._sample(index)
        known = any(fate_of_word(word_of(cell)) is not None for cell in cells)
        return bool(filled(cells)) and (
            is_bits(cells) or (self._nature(index) == "words" and known)
        )

    def as_counts(self) -> list[str]:
        """Empty unless the rows are intervals."""
        of_visits = self._given & (
            {"gaps", "end", "outcome"}
            if "abandoned" in self._given
            else {"gaps", "end", "wait", "outcome"}
        )
        if "count" not in self._given and (of_visits or "count" in self._options.named):
            return []

        def is_label(index: int) -> bool:
            hours = rank_as("interval", self._names[index]) == 0 and self._nature(index) == "number"
            return self._is_clock(index) or hours

        given = [self.columns[role] for role in ("arrival", "start") if role in self.columns]
        kinds = "interval", "arrival", "start", "moment"
        labels = next(filter(None, [given, *(self._suggested(k, is_label) for k in kinds)]), [])
        if "count" not in self._given:
            if not labels and not self._suggested("count", lambda i: True):
                return []
            numbers = [i for i in self.free(["number"]) if i not in labels]
            counts = self._suggested("count", numbers.__contains__)
            regular = any(
                regular_step(self._sample(i)) if self._is_clock(i) else is_label(i)
                for i in labels[:1]
            )
            timed = any(self._suggested(k, self._is_time) for k in ("arrival", "gaps", "start"))
            by_day = counts and not (labels or timed) and self._suggested("date", lambda i: True)
            if not (regular or by_day):
                return []
            name = self._names[labels[0]] if labels else ""
            says_interval = rank_as("interval", name) is not None
            if not counts:
                others = [i for i in numbers if not self._is_spoken_for(i)]
                says_visit = (
                    rank_as("arrival", name) is not None or len(self._sample(labels[0])) < 8
                )
                if not others or (says_visit and not says_interval):
                    return []
                counts = others
            elif len(counts) == 1 and (says_interval or rank_as("arrival", name) is None):
                self.columns["count"] = counts[0]
            if "count" not in self.columns:
                raise Unclear(
                    Message(
                        "logs.maybe_intervals",
                        columns=self._listed(counts),
                        count=Option("--count"),
                        remedy=give_value("--count", "none"),
                    )
                )
        labels = labels or self.free(["clock", "stamp"])
        self.columns.pop("start", None)
        if labels:
            self.columns["arrival"] = labels[0]
        self._guess("service", self._is_length)
        if self._guess("abandoned", lambda i: self._nature(i) in ("number", "empty"), ask=False):
            self._guess("wait", self._is_length, ask=False)
        elif "wait" in self._given:
            raise Unclear(
                Message(
                    "logs.wait_without_abandoned",
                    wait=Option("--wait"),
                    abandoned=Option("--abandoned"),
                )
            )
        return ["each row is an interval, with a count of arrivals"]

    def _is_spoken_for(self, index: int) -> bool:
        roles = "service", "wrap_up", "wait", "date", "week", "person", "desk", "outcome", "gone"
        return any(rank_as(role, self._names[index]) is not None for role in roles)

    def as_visits(self) -> list[str]:
        columns, given, notes = self.columns, self._given, []
        if self.service is not None:
            raise Unclear(Message("logs.service_not_column", service=Option("--service")))
        if "abandoned" in given:
            raise Unclear(
                Message(
                    "logs.abandoned_for_visits",
                    abandoned=Option("--abandoned"),
                    outcome=Option("--outcome"),
                )
            )
        if {"arrival", "gaps"} <= given:
            raise Unclear(
                Message("logs.arrival_and_gaps", arrival=Option("--arrival"), gaps=Option("--gaps"))
            )
        if "gaps" not in given and not self._guess("arrival", self._is_time):
            self._guess("gaps", self._is_length)
        if "gaps" not in columns:
            self._guess("arrival", self._is_clock, "moment")
        self._find_outcome()

        # A guess never overrules what was named, nor stands in for a wait that the log lacks.
        self._guess("start", self._is_time)
        if "service" not in given:
            self._guess("end", self._is_time)
        if not {"start", "end"} <= columns.keys():
            self._guess("service", self._is_length)
        if {"start", "service"} <= columns.keys():
            columns.pop("end", None)
        self._guess("wait", self._is_wait, ask=False)

        if "arrival" not in columns and "gaps" not in columns:
            unasked = "start" in columns and "arrival" not in self._options.named
            others = self.free(["clock", "stamp"]) if unasked else []
            others = [i for i in others if not self._is_spoken_for(i)]
            if "start" not in columns or others:
                raise Unclear(
                    Message(
                        "logs.no_arrival_but_start" if "start" in columns else "logs.no_arrival",
                        arrival=Option("--arrival"),
                        remedy=give_value("--arrival", "none"),
                    )
                )
            notes.append(
                "there is no arrival, so it is the start less the wait"
                if "wait" in columns
                else "there is no arrival, so starts stand for arrivals: the log shows no waits, "
                "and any peak looks flatter than it was"
            )
        ends = "end" in columns and ("start" in columns or "wait" in columns)
        if "service" not in columns and not ends:
            raise Unclear(
                Message(
                    "logs.no_service",
                    start=Option("--start"),
                    end=Option("--end"),
                    service=Option("--service"),
                )
            )
        return ["each row is a visit", *notes]

    def _find_outcome(self) -> None:
        wanted = set(map(word_of, self._options.gave_up))
        if wanted and "outcome" not in self.columns:
            holders = [i for i in self.free() if wanted & set(map(word_of, self._sample(i)))]
            holders = holders or self._suggested("outcome", lambda i: True)
            if len(holders) != 1:
                raise Unclear(
                    Message(
                        "logs.gave_up_needs_column",
                        gave_up=Option("--gave-up"),
                        outcome=Option("--outcome"),
                    )
                )
            self.columns["outcome"] = holders[0]
        if not self._guess("outcome", lambda i: is_bits(self._sample(i)), "gone", ask=False):
            self._guess("outcome", self._is_outcome)

    def find_wrap_up(self) -> None:
        if self.service is None and ("count" not in self.columns or "service" in self.columns):
            self._guess("wrap_up", self._is_length, ask=False)
        elif "wrap_up" in self._given:
            raise Unclear(Message("logs.wrap_up_needs_service", wrap_up=Option("--wrap-up")))

    def find_days(self) -> None:
        if not self._guess("date", lambda index: True) and "date" not in self._options.named:
            # Under a header that we do not know. Missing such a column would merge the days.
            for is_day in self._is_recent_date, self._is_weekday:
                if len(found := list(filter(is_day, self.free(["date", "words"])))) == 1:
                    self.columns["date"] = found[0]
                    break
        if "date" in self.columns and self._nature(self.columns["date"]) in ("words", "number"):
            self._guess("week", lambda index: True, ask=False)

    def _is_recent_date(self, index: int) -> bool:
        """The days of visits lie close together, as dates of birth do not."""
        days = sorted(max(read_date(cell)) for cell in filled(self._sample(index)))
        return days[0] > 0 and days[-1] - days[0] <= _DAYS_IN_TWO_YEARS

    def _is_weekday(self, index: int) -> bool:
        return all(weekday_in(cell) is not None for cell in filled(self._sample(index)))

    def case(self) -> int | None:
        if "case" in self._options.named:
            return self.named("case", name) if (name := self._options.named["case"]) else None
        return next(iter(self._suggested("case", lambda index: True)), None)

    def may_be_desks(self, index: int) -> bool:
        name, values = self._names[index], list(map(word_of, filled(self._sample(index))))
        if len(set(values)) > min(_MOST_DESKS, len(values) / 2):
            return False
        if rank_as("desk", name) is not None:
            return True
        return self._nature(index) == "words" and not self._is_spoken_for(index)
