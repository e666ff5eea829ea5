"""The desk's form: what its fields show at first, and what a scenario becomes as they change.

A field that has not been typed into leaves the scenario as it is. Fields have the names in
``labels.DESK_FIELDS``, or are "hours.DAY" or "shift.ROW.NAME". "rows" lists the rows of shifts that
are shown, and "text" is the scenario as a whole.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

from simulator.app.form.fields import FieldReader
from simulator.app.labels import desk_field_of, shift_field_of, teams_of
from simulator.core.shop import MAX_SERVERS
from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.model.distributions import Distribution
from simulator.model.limits import MAX_REPLICATIONS
from simulator.scenario.read.loading import ScenarioFile, scenario_in
from simulator.scenario.read.quantities import Quantities
from simulator.scenario.scenario import Scenario
from simulator.scenario.write import changes, opening_hours
from simulator.scenario.write.saving import Values, plain, with_values
from simulator.scenario.write.shift_types import usual_shift_types, with_breaks
from simulator.study.targets.parsing import parse_targets

T = TypeVar("T")

NOT_IN_THE_FILE = ("share", "scope", "shrinkage", "staff")  # These are options of `schedule`.


class RotaQuestion(NamedTuple):
    """The arguments of `schedule`."""

    file: ScenarioFile
    target: str
    shrinkage: float
    staff: str | None


class FilledForm(NamedTuple):
    """The text and any mistake of each field. Only a form without mistakes has a ``question``."""

    shown: dict[str, Any]
    errors: dict[str, Message]
    untouched: Scenario | None = None  # As it was before anything was typed.
    question: RotaQuestion | None = None


def fits_the_form(scenario: Scenario) -> bool:
    """Say whether a scenario is one desk with real units of time. Any other is edited as text."""
    values = scenario.values
    is_one_desk = {"arrivals", "service", "servers"} <= values.keys() and "teams" not in values
    return is_one_desk and bool(scenario.model.clock.seconds)


def filled(text: str, typed: Mapping[str, Any]) -> FilledForm:
    """Return the form of a scenario file, with what has been typed into its fields, latest last."""
    try:
        original = scenario_in(text)
    except InputError as error:
        return FilledForm({}, {"text": error.cause})
    scenario = original.scenario
    form = _Form(scenario, typed)
    if fits_the_form(scenario):
        form.apply_hours()
        form.apply_work()
    target, shrinkage, staff = form.apply_target()
    if scenario.model.clock.seconds and (fits_the_form(scenario) or not scenario.model.shift_types):
        form.apply_shifts()
    if form.errors:
        return FilledForm(form.shown, form.errors, scenario)
    try:
        file = scenario_in(with_values(original, form.values))
    except InputError as error:
        return FilledForm(form.shown, {form.field_to_blame(error.cause): error.cause}, scenario)
    return FilledForm(form.shown, {}, scenario, RotaQuestion(file, target, shrinkage, staff))


class _Form:
    """Each ``apply_`` method lists some fields in ``shown``, and applies them to ``values``."""

    def __init__(self, scenario: Scenario, typed: Mapping[str, Any]) -> None:
        self._scenario = scenario
        self._model = scenario.model
        self._clock = scenario.model.clock
        self._typed = typed
        self._read = FieldReader(self._clock)
        self.values: Values = plain(scenario.values)
        self.shown: dict[str, Any] = {}
        self.errors: dict[str, Message] = {}

    def field_to_blame(self, error: Message) -> str:
        """Return the field of the first key in an error, or else the last one typed in."""
        concerned = []
        for key in error.keys:
            shift = shift_field_of(key)
            if shift and "rows" in self.shown:
                position, name = shift
                concerned.append(f"shift.{self.shown['rows'][position - 1]}.{name}")
            else:
                concerned.append(desk_field_of(key) or "")
        suspects = [*concerned, *reversed(list(self._typed))]
        return next((name for name in suspects if name in self.shown), "text")

    def apply_hours(self) -> None:
        """Apply the opening hours of each day, if the scenario has a time of day."""
        known = opening_hours.hours_of(self._scenario)
        if not known:
            return
        hours = {}
        for day in range(7 if self._model.week else 1):
            if own := self._hours_of(day, known.get(day)):
                hours[day] = own
        if hours != known and not self.errors:
            opening_hours.set_hours(self.values, self._scenario, hours)

    def apply_work(self) -> None:
        """Apply the arrival rate, the mean times and the head count of a single desk."""
        (customers,), (team,) = self._model.classes, self._model.teams
        values, arrivals = self.values, self.values["arrivals"]
        if "rate" in arrivals and "scale" not in arrivals:
            hourly = Quantities(self._clock).rate("", arrivals["rate"]) / self._clock.hours(1)
            self._apply(arrivals, "rate", "rate", f"{hourly:.6g}", self._read.rate)
        self._apply_mean(values, "service", customers.stages[0].service)
        self._apply_mean(values["servers"], "wrap_up", team.wrap_up)
        self._apply_mean(values.setdefault("customers", {}), "patience", customers.patience)
        if not values["customers"] and "customers" not in self._scenario.values:
            del values["customers"]
        if team.count and not team.has_shifts:
            read = self._read.up_to(MAX_SERVERS)
            self._apply(values["servers"], "count", "count", str(team.count), read)

    def apply_target(self) -> tuple[str, float, str | None]:
        """Apply the threshold and the runs. Return the target, the shrinkage and the team."""
        model, read = self._model, self._read
        run = self.values.setdefault("run", {})
        own_share, own_scope = "80", "each interval"
        # The form holds one target, so it starts from the plan's first overall service level.
        with self._blaming("text"):
            if model.plan.targets:
                planned, targets = parse_targets(model.plan.targets, model, "each interval")
                levels = [one for one in targets if one.metric == "service_level" and not one.name]
                if levels:
                    own_share, own_scope = f"{100 * levels[0].value:.10g}", levels[0].scope
                if planned.within != model.within:
                    model = planned
                    run["within"] = self._clock.written_length(model.within)
        share = self._value("share", own_share, read.target_share)
        within = str(self._clock.written_length(model.within))
        self._apply(run, "within", "within", within, read.threshold)
        self._apply(
            run, "replications", "runs", str(model.replications), read.up_to(MAX_REPLICATIONS)
        )
        scope = self._value("scope", own_scope, str)
        shrinkage = self._value("shrinkage", f"{100 * model.plan.shrinkage:.10g}", read.shrinkage)
        teams = list(teams_of(model))
        own_team = model.plan.staff[0] if len(model.plan.staff) == 1 else ""
        staff = self._value("staff", own_team, str) if len(teams) > 1 else None
        if staff not in (*teams, "all"):
            staff = None
        return f"service_level>={share}% {scope}", shrinkage or 0.0, staff

    def apply_shifts(self) -> None:
        """Apply the types of shift. A scenario that has none is given the usual ones."""
        usual = usual_shift_types([day.duration for day in self._model.days], self._clock)
        schedule = self.values.setdefault("schedule", usual)
        step = self._read.text_of_length(schedule["starts_every"])
        self._apply(schedule, "starts_every", "starts_every", step, self._read.written_length)
        shifts = dict(enumerate(schedule["shifts"]))
        self.shown["rows"] = self._typed.get("rows", list(shifts))
        schedule["shifts"] = [self._shift(row, shifts.get(row, {})) for row in self.shown["rows"]]

    def _shift(self, row: int, shift: Values) -> Values:
        """Return one type of shift, as its row of fields has changed it."""
        read, prefix = self._read, f"shift.{row}."
        length = shift.setdefault("length", "6 h")
        pauses = [shift["break"]] if "break" in shift else shift.get("breaks", [])
        breaks_at_first = " + ".join(read.text_of_length(pause["length"]) for pause in pauses)

        def apply(name: str, at_first: object, reader: Callable[[str], Any]) -> None:
            self._apply(shift, name, prefix + name, str(at_first), reader)

        apply("name", shift.get("name", ""), lambda text: text or None)
        apply("length", read.text_of_length(length), read.written_length)
        if self._model.week:
            apply("days", shift.get("days", ""), read.up_to(7, may_be_empty=True))
        apply("most", shift.get("most", ""), read.up_to(MAX_SERVERS, may_be_empty=True))
        apply("cost", shift.get("cost", ""), read.cost)
        breaks = self._value(prefix + "breaks", breaks_at_first, read.lengths)
        must_place_breaks = (
            self.shown[prefix + "breaks"] != breaks_at_first or shift.get("length") != length
        )
        if must_place_breaks and not self.errors:
            with self._blaming(prefix + "breaks"):
                return with_breaks(shift, breaks or [], self._clock)
        return shift

    def _hours_of(self, day: int, known: opening_hours.Hours | None) -> opening_hours.Hours | None:
        def read(text: str) -> opening_hours.Hours | None:
            hours = self._read.hours(text, may_close=bool(self._model.week))
            if hours:
                opening_hours.check_known(self._scenario, day, hours)
            return hours

        at_first = opening_hours.hours_text(known) if known else "closed"
        return self._value(f"hours.{day}", at_first, read)

    def _apply_mean(self, table: Values, key: str, before: Distribution | None) -> None:
        """Apply a field that has a distribution's mean. The distribution keeps its shape."""

        def read(text: str) -> Values | None:
            if not text and key != "service":
                return None
            if key == "wrap_up" and not self._read.length(text, low=0):
                return None
            mean = self._read.length(text)
            if not before or not before.mean:
                return {"mean": self._clock.written_length(mean)}
            return changes.scaled(table[key], self._clock, mean / before.mean)

        self._apply(table, key, key, self._clock.length(before.mean) if before else "", read)

    def _apply(
        self, table: Values, key: str, name: str, at_first: str, read: Callable[[str], Any]
    ) -> None:
        """Set a table's key from the field of some name, if that has changed.

        None removes the key.
        """
        value = self._value(name, at_first, read)
        if self.shown[name] == at_first:
            return
        if value is None:
            table.pop(key, None)
        else:
            table[key] = value

    def _value(self, name: str, at_first: str, read: Callable[[str], T]) -> T | None:
        """List a field, and return its value. If that is a mistake, note it and return None."""
        self.shown[name] = self._typed.get(name, at_first)
        with self._blaming(name):
            return read(self.shown[name].strip())
        return None

    @contextmanager
    def _blaming(self, name: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.errors[name] = error.cause
