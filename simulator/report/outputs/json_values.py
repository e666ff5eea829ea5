"""Results as the dicts and lists that `--json` prints. Their keys are part of each release."""

from collections.abc import Mapping
from typing import Any

from attrs import asdict, fields, has

from simulator.model.model import Model
from simulator.stats.estimates import Estimate, Interval, Part
from simulator.study.result import RunResult

Json = dict[str, object]

_JSON_NAMES = {"start": "from", "end": "to"}  # Python cannot call an attribute `from`.


def plain(value: Any) -> Any:
    """Return attrs instances as dicts and tuples as lists. A field with no repr is left out."""
    if isinstance(value, tuple):
        return list(map(plain, value))
    if not has(type(value)):
        return value
    shown = {one.name: getattr(value, one.name) for one in fields(type(value)) if one.repr}
    if "breaks" in shown:
        shown["breaks"] = [{"from": start, "to": end} for start, end in shown["breaks"]]
    return {_JSON_NAMES.get(name, name): plain(inner) for name, inner in shown.items()}


def result_json(result: RunResult | None) -> Json | None:
    """Return all the estimates of one result, or None if there is no result."""
    if result is None:
        return None
    model = result.model
    values: Json = {
        "customers": result.customers,
        "replications": result.replications,
        "warmup": model.warmup,
        "seed": model.seed,
        "warnings": list(map(str, result.warnings)),
    }
    if model.plan.week_of:
        values["week_of"] = model.plan.week_of.isoformat()
    if model.notes.assumed:
        values["assumed"] = list(map(str, model.notes.assumed))
    return {
        **values,
        "worst": plain(result.worst),
        **_part_json(result.parts[0], model),
        "classes": {name: _class_json(name, part, model) for name, part in result.classes.items()},
        "stations": {name: _part_json(part, model) for name, part in result.stations.items()},
        "teams": {name: _part_json(part, model) for name, part in result.teams.items()},
    }


def _class_json(class_name: str, part: Part, model: Model) -> Json:
    stations = {
        name: {"metrics": _metrics_json(one.metrics)} for name, one in part.stations.items()
    }
    (within,) = model.thresholds(model.cell_of_class(class_name))
    return _part_json(part, model) | {"stations": stations, "within": within}


def _part_json(part: Part, model: Model) -> Json:
    values: Json = {
        "metrics": _metrics_json(part.metrics),
        "intervals": [_interval_json(interval, model) for interval in part.intervals],
    }
    if part.weekdays:
        values["weekdays"] = {key: _interval_json(day, model) for key, day in part.weekdays.items()}
    return values


def _interval_json(interval: Interval, model: Model) -> Json:
    label = {"label": model.clock.at(interval.start, with_day=True)} if model.week else {}
    if model.week and (
        date := model.plan.date_of(int(interval.start / model.week.day_length + 1e-9))
    ):
        label["date"] = date.isoformat()
    return {
        **label,
        "from": interval.start,
        "to": interval.end,
        "on_duty": interval.on_duty,
        "arrivals": interval.arrivals,
        "metrics": _metrics_json(interval.metrics),
    }


def _metrics_json(metrics: Mapping[str, Estimate]) -> Json:
    return {name: asdict(estimate) for name, estimate in metrics.items()}
