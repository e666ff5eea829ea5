"""Preparing a scenario's tally: which cells count what, and room for a batch of replications."""

from collections.abc import Iterator
from itertools import pairwise
from math import inf
from typing import Any

import numpy as np

from simulator.replication.arrays import NONE, Counts, Floats, Records, table
from simulator.replication.bins import COARSE_BINS, DAY_BINS, FINE, FINE_BINS, first_fine_bin
from simulator.replication.tally import (
    CREW,
    CUSTOMER,
    LOOKS,
    POST,
    ROLLUP,
    SHARE,
    SUMS,
    WIDTH,
    Tally,
)
from simulator.replication.visits import stops_of
from simulator.scenario.cells import EVERYONE, Cells
from simulator.scenario.layout import shifts_of
from simulator.scenario.scenario import Scenario

_FIELDS = list(SUMS.names or ())


def prepare_tally(scenario: Scenario) -> Tally:
    """With no room yet."""
    cells, stops = Cells(scenario), stops_of(scenario)
    services = [stop.mean for _, stop in stops if stop.mean]
    crews, duty_edges = _crews(scenario, cells)
    sizes = [1, *(shift.count for _, shift in shifts_of(scenario))]
    no_room: list[Any] = [None] * (len(Tally._fields) - Tally._fields.index("day"))
    return Tally(
        scenario.warmup,
        scenario.end,
        scenario.within,
        scenario.intervals,
        1 / scenario.step,
        cells.counted,
        first_fine_bin(min(services, default=scenario.end / 1024)),
        scenario.is_one_desk and cells.count == 1,
        np.array(scenario.edges),
        table(POST, [_post(cells, kind, stop.station) for kind, stop in stops]),
        np.repeat(np.arange(len(sizes), dtype=np.int64), sizes),
        crews,
        duty_edges,
        table(ROLLUP, list(_rollups(scenario, cells))),
        np.array(_shares(cells), SHARE),
        _blank(scenario, cells),
        *no_room,
    )


def with_room(tally: Tally, row_of: Counts, looks: bool) -> Tally:
    day, rows, places = tally.blank.copy(), int(row_of[-1]) + 1, tally.counted * tally.intervals
    tracks = max(2 * tally.counted, int(tally.rollups["track"].max()) + 1)
    return tally._replace(
        day=day.view(SUMS),
        flat_day=day,
        times=np.zeros(2 * tracks * (tally.intervals + 1)),
        day_bins=np.zeros(tally.counted * DAY_BINS, np.uint32),
        customer=np.zeros(1, CUSTOMER),
        row_of=row_of,
        rows=np.zeros(rows * len(day)),
        daily=np.zeros(len(row_of) * WIDTH),
        fine=np.zeros(places * FINE_BINS, FINE),
        coarse=np.zeros(rows * places * COARSE_BINS, np.uint32),
        in_shop=np.zeros((LOOKS + 1) * looks, np.int64),
    )


def _post(cells: Cells, kind: int, station: int) -> dict[str, int]:
    found = [cells.of[view] for view in ((kind, station), (None, station), (kind, None), EVERYONE)]
    unique = (NONE if cell in found[:place] else cell for place, cell in enumerate(found))
    return dict(zip(POST.names or (), unique, strict=True))


def _shares(cells: Cells) -> list[tuple[int, int]]:
    pairs = {(cell, cells.of[None, station]) for (_, station), cell in cells.of.items()}
    return sorted((part, whole) for part, whole in pairs if part != whole)


def _track(scenario: Scenario, cells: Cells, key: str) -> int:
    """That of a team's time serving. Its time serving off duty follows."""
    return 2 * (cells.counted + [team.key for team in scenario.teams].index(key))


def _crews(scenario: Scenario, cells: Cells) -> tuple[Records, Floats]:
    """Crew 0 is that of server 0. Each crew's edges end with its next cycle's first."""
    rows: list[dict[str, float]] = [{"speed": 1}]
    edges: list[float] = []
    for team, shift in shifts_of(scenario):
        track = _track(scenario, cells, team.key)
        rows.append(
            {
                "speed": team.speed,
                "every": team.every,
                "busy_track": track if team.is_named else NONE,
                "extra_track": track + 1 if team.has_shifts else NONE,
                "first": len(edges),
                "end": len(edges) + len(shift.edges),
            }
        )
        edges += [*shift.edges, shift.start + (team.every or inf)]
    return table(CREW, rows), np.array(edges, np.float64)


def _teams_of(scenario: Scenario, cells: Cells) -> dict[int, list[int]]:
    """Whose time on duty each cell's utilisation is over."""
    teams = list(enumerate(scenario.teams))
    stations = {cell: cells.stations_in(view) for view, cell in cells.of.items()}
    found = {
        c: [n for n, team in teams if at.intersection(team.serves)] for c, at in stations.items()
    }
    return found | {cells.of_team[team.key]: [n] for n, team in teams if team.is_named}


def _rollups(scenario: Scenario, cells: Cells) -> Iterator[dict[str, int]]:
    def rollup(track: int, cell: int, field: str) -> dict[str, int]:
        return {"track": track, "cell": cell, "field": _FIELDS.index(field)}

    for (kind, station), own in cells.of.items():
        if kind is not None and station is not None:
            for cell in set(_post(cells, kind, station).values()) - {NONE}:
                yield rollup(2 * own, cell, "line")
                yield rollup(2 * own + 1, cell, "busy")
    for key, cell in cells.of_team.items():
        yield rollup(_track(scenario, cells, key), cell, "busy")
    for cell, teams in _teams_of(scenario, cells).items():
        for team in (scenario.teams[number] for number in teams):
            if team.has_shifts:
                yield rollup(_track(scenario, cells, team.key) + 1, cell, "duty")


def _blank(scenario: Scenario, cells: Cells) -> Floats:
    """A day's sums before anyone comes."""
    spans = [*pairwise(scenario.edges), (scenario.warmup, scenario.end)]
    lengths = np.append(np.diff(scenario.edges), scenario.duration)
    duty = np.array(
        [
            [team.duty(*span) for span in spans] if team.has_shifts else team.people * lengths
            for team in scenario.teams
        ]
    )
    sums = np.zeros((cells.count, len(spans)), SUMS)
    sums["days"], sums["time"] = 1, lengths
    for cell, teams in _teams_of(scenario, cells).items():
        sums["duty"][cell] = duty[teams].sum(axis=0)
    return sums.reshape(-1).view(np.float64)
