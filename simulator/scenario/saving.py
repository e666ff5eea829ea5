"""Writing a scenario's file with other shifts."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any

import tomli_w

from simulator.scenario.clock import Clock
from simulator.scenario.formats import FORMAT
from simulator.scenario.teams import Team


def with_shifts(values: Mapping[str, Any], team: Team, clock: Clock) -> str:
    """``values`` are those of the file that it was read from."""

    def span(start: float, end: float, since: float = 0.0) -> dict[str, object]:
        return {"from": clock.written(start, since), "to": clock.written(end, start, is_end=True)}

    copy = deepcopy(dict(values)) | {"format": FORMAT}
    table: Any = copy
    own = ["stations", team.name, "servers"] if team.name else ["servers"]
    for key in ["teams", team.name] if team.is_named else own:
        table = table[key]
    table.pop("count", None)
    table["shifts"] = [
        span(shift.start, shift.end)
        | {"count": shift.count}
        | (
            {"breaks": [span(*pause, shift.start) for pause in shift.breaks]}
            if shift.breaks
            else {}
        )
        for shift in team.shifts
    ]
    return tomli_w.dumps(copy)
