"""The desk's form: what its fields show at first, and what a scenario becomes as they change.

A field that has not been typed into leaves the scenario as it is.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

from simulator.app.fields import Reader
from simulator.app.words import teams_of
from simulator.core.shop import MAX_SERVERS
from simulator.errors import InputError
from simulator.model.distributions import Distribution
from simulator.model.limits import MAX_REPLICATIONS
from simulator.scenario.read.loading import ScenarioFile, scenario_in
from simulator.scenario.read.quantities import Quantities
from simulator.scenario.scenario import Scenario
from simulator.scenario.write import changes, opening_hours
from simulator.scenario.write.saving import Values, plain, with_values
from simulator.scenario.write.shift_types import usual_shift_types, with_breaks

T = TypeVar("T")

NOT_IN_THE_FILE = ("share", "scope", "shrinkage", "staff")


class Question(NamedTuple):
    """The arguments of `schedule`."""

    file: ScenarioFile
    target: str
    shrinkage: float
    staff: str | None


class Desk(NamedTuple):
    """``shown`` has each field of this scenario. With ``errors``, there is no ``question``."""

    shown: dict[str, Any]
    errors: dict[str, str]
    untouched: Scenario | None = None  # Before anything was typed.
    question: Question | None = None


def fits_the_form(scenario: Scenario) -> bool:
    is_plain = {"arrivals", "service", "servers"} <= scenario.values.keys()
    return is_plain and bool(scenario.model.clock.seconds) and len(scenario.model.teams) == 1


def filled(text: str, typed: Mapping[str, Any]) -> Desk:
    try:
        scenario, _ = original = scenario_in(text)
    except InputError as error:
        return Desk({}, {"text": str(error)})
    form = _Form(scenario, typed)
    if fits_the_form(scenario):
        form.hours()
        form.work()
    asked = form.target()
    if scenario.model.clock.seconds and (fits_the_form(scenario) or not scenario.model.shift_types):
        form.shifts()
    if not form.errors:
        with form.blaming(
            next((key for key in reversed(list(typed)) if key in form.shown), "text")
        ):
            file = scenario_in(with_values(original, form.values))
            return Desk(form.shown, {}, scenario, Question(file, *asked))
    return Desk(form.shown, form.errors, scenario)


class _Form:
    def __init__(self, scenario: Scenario, typed: Mapping[str, Any]) -> None:
        self._scenario, self._clock, self._typed = scenario, scenario.model.clock, typed
        self._read = Reader(scenario.model.clock)
        self.values: Values = plain(scenario.values)
        self.shown: dict[str, Any] = {}
        self.errors: dict[str, str] = {}

    @contextmanager
    def blaming(self, key: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.errors[key] = str(error)

    def _field(self, key: str, first: str, read: Callable[[str], T]) -> T | None:
        """Its value, or None if that is wrong."""
        self.shown[key] = self._typed.get(key, first)
        with self.blaming(key):
            return read(self.shown[key].strip())
        return None

    def _into(
        self, table: Values, name: str, key: str, first: str, read: Callable[[str], Any]
    ) -> None:
        """A field that stands for one of a table's keys, which None removes."""
        value = self._field(key, first, read)
        if self.shown[key] != first and value is None:
            table.pop(name, None)
        elif self.shown[key] != first:
            table[name] = value

    def hours(self) -> None:
        scenario, known = self._scenario, opening_hours.hours_of(self._scenario)

        def of_day(day: int) -> opening_hours.Hours | None:
            def read(text: str) -> opening_hours.Hours | None:
                if hours := self._read.hours(text, may_close=bool(scenario.model.week)):
                    opening_hours.check_known(scenario, day, hours)
                return hours

            first = opening_hours.hours_text(known[day]) if day in known else "closed"
            return self._field(f"hours.{day}", first, read)

        days = range(0 if not known else 7 if scenario.model.week else 1)
        hours = {day: own for day in days if (own := of_day(day))}
        if hours != known and not self.errors:
            opening_hours.set_hours(self.values, scenario, hours)

    def work(self) -> None:
        (kind,), (team,), read = (
            self._scenario.model.classes,
            self._scenario.model.teams,
            self._read,
        )
        values = self.values
        if "rate" in values["arrivals"] and "scale" not in values["arrivals"]:
            rate = Quantities(self._clock).rate("", values["arrivals"]["rate"]) / self._clock.hours(
                1
            )
            self._into(values["arrivals"], "rate", "rate", f"{rate:.6g}", read.rate)
        self._mean(values, "service", kind.stages[0].service)
        self._mean(values["servers"], "wrap_up", team.wrap_up)
        self._mean(values.setdefault("customers", {}), "patience", kind.patience)
        if not values["customers"] and "customers" not in self._scenario.values:
            del values["customers"]
        if team.count and not team.has_shifts:
            self._into(
                values["servers"], "count", "count", str(team.count), read.up_to(MAX_SERVERS)
            )

    def _mean(self, table: Values, key: str, now: Distribution | None) -> None:
        """The distribution keeps its shape."""

        def read(text: str) -> Values | None:
            if not text and key != "service":
                return None
            mean = self._read.length(text)
            if not now or not now.mean:
                return {"mean": self._clock.written_length(mean)}
            return changes.scaled(table[key], self._clock, mean / now.mean)

        self._into(table, key, key, self._clock.length(now.mean) if now else "", read)

    def target(self) -> tuple[str, float, str | None]:
        scenario, read = self._scenario, self._read
        share = self._field("share", "80", read.target_share)
        first = str(self._clock.written_length(scenario.model.within))
        self._into(self.values.setdefault("run", {}), "within", "within", first, read.threshold)
        runs, most = str(scenario.model.replications), read.up_to(MAX_REPLICATIONS)
        self._into(self.values["run"], "replications", "runs", runs, most)
        scope = self._field("scope", "each interval", str)
        shrinkage = self._field("shrinkage", "0", read.shrinkage)
        teams = list(teams_of(scenario.model))
        staff = self._field("staff", "", str) if teams[1:] else ""
        return (
            f"service_level>={share}% {scope}",
            shrinkage or 0.0,
            staff if staff in (*teams, "all") else None,
        )

    def shifts(self) -> None:
        usual = usual_shift_types([day.duration for day in self._scenario.model.days], self._clock)
        read, offer = self._read, self.values.setdefault("schedule", usual)
        step = read.shown(offer["starts_every"])
        self._into(offer, "starts_every", "starts_every", step, read.written)
        rows = dict(enumerate(offer["shifts"]))
        self.shown["rows"] = self._typed.get("rows", list(rows))
        offer["shifts"] = [self._shift(n, rows.get(n, {})) for n in self.shown["rows"]]

    def _shift(self, number: int, row: Values) -> Values:
        read, key = self._read, f"shift.{number}."
        row.setdefault("length", "6 h")
        pauses = [*row.get("breaks", []), *([row["break"]] if "break" in row else [])]
        first = " + ".join(read.shown(pause["length"]) for pause in pauses)
        before = row["length"]
        self._into(row, "name", key + "name", row.get("name", ""), lambda text: text or None)
        self._into(row, "length", key + "length", read.shown(before), read.written)
        if self._scenario.model.week:
            self._into(row, "days", key + "days", str(row.get("days", "")), read.up_to(7, True))
        self._into(
            row, "most", key + "most", str(row.get("most", "")), read.up_to(MAX_SERVERS, True)
        )
        self._into(row, "cost", key + "cost", str(row.get("cost", "")), read.cost)
        breaks = self._field(key + "breaks", first, read.lengths)
        if (self.shown[key + "breaks"], row.get("length")) != (first, before) and not self.errors:
            with self.blaming(key + "breaks"):
                row = with_breaks(row, breaks or [], self._clock)
        return row
