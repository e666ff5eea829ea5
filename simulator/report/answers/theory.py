"""The report on a model's exact steady state, which is what `waitline theory` gives."""

from attrs import frozen

from simulator.messages.message import Message
from simulator.messages.phrases import either
from simulator.model.cells import EVERYONE, View
from simulator.model.model import Model
from simulator.report.answers.report import Report
from simulator.report.findings import Findings, Table
from simulator.report.words.figures import metric_name, significant, threshold_cell
from simulator.report.words.setup import desk_description, formula_names
from simulator.study.formulas import Theory

_DIGITS = 6


@frozen
class TheoryReport(Report):
    """Presents what exact formulas say about a model."""

    model: Model
    theory: Theory

    def findings(self) -> Findings:
        """Return the exact values in a table, or the reason why there are none."""
        if self.theory.reason:
            return Findings(Message("report.no_formula", reason=self.theory.reason))
        model = self.model
        notes = [f"Times are in {model.clock.unit}."]
        if len(model.thresholds()) > 1:
            own = [
                f"{threshold_cell(model, model.cell_of_class(one.name))} for {one.name}"
                for one in model.classes
            ]
            notes.append(f"The service level's threshold is {either(own, 'and')}.")
        return Findings(
            f"The steady state with {desk_description(self.model)} ({formula_names(self.theory)}).",
            [self._table()],
            notes=notes,
        )

    def json(self) -> object:
        """Return the exact values for everyone, and for each class and station with a name."""
        theory = self.theory
        return {
            "model": formula_names(theory) or None,
            "metrics": theory.of(EVERYONE),
            "reason": str(theory.reason) if theory.reason else None,
            "classes": {
                one.name: {"metrics": theory.of((number, None)), "stations": self._stations(number)}
                for number, one in enumerate(self.model.classes)
                if one.name
            },
            "stations": self._stations(None),
        }

    def _stations(self, class_number: int | None) -> dict[str, object]:
        return {
            station.name: {"metrics": self.theory.of((class_number, number))}
            for number, station in enumerate(self.model.stations)
            if station.name
        }

    def _table(self) -> Table:
        """Return a row for each metric that has a value, and a column for each view with a name."""
        views: dict[str, View] = {"steady state": EVERYONE}
        for number, customer_class in enumerate(self.model.classes):
            if customer_class.name:
                views[customer_class.name] = number, None
        for number, station in enumerate(self.model.stations):
            if station.name:
                views[f"at {station.name}"] = None, number
        columns = [self.theory.of(view) for view in views.values()]
        known = [
            name for name in self.theory.metrics if any(one[name] is not None for one in columns)
        ]
        rows = [
            [metric_name(name, self.model), *(significant(one[name], _DIGITS) for one in columns)]
            for name in known
        ]
        return Table(["figure", *views], rows, keys=known)
