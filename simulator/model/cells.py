"""The parts of a scenario that have results of their own."""

from functools import cached_property

from simulator.model.model import Scenario

# A class and a station, either of which may be None for all. With a station, the figures are over
# the visits to it; without, over customers.
View = tuple[int | None, int | None]
EVERYONE: View = None, None


class Cells:
    """Views that must give the same figures share one cell, so a simple desk is counted once."""

    def __init__(self, scenario: Scenario) -> None:
        self._classes = classes = scenario.classes
        self._visitors: list[list[int]] = [[] for _ in scenario.stations]
        pairs = [(k, stage.station) for k, kind in enumerate(classes) for stage in kind.stages]
        for k, station in pairs:
            self._visitors[station].append(k)
        views: list[View] = [
            EVERYONE,
            *((k, None) for k in range(len(classes))),
            *((None, station) for station in range(len(scenario.stations))),
            *pairs,
        ]
        numbers: dict[View, int] = {}
        self.of = {view: numbers.setdefault(self._same_as(view), len(numbers)) for view in views}
        self.counted = len(numbers)  # The teams' cells follow these, and hold times alone.
        named = [team.key for team in scenario.teams if team.is_named]
        self.of_team = {key: self.counted + place for place, key in enumerate(named)}
        self.count = self.counted + len(named)
        self._teams = scenario.teams

    @cached_property
    def parts(self) -> list[tuple[int, int]]:
        """Each class's cell, with that of all classes which it is a part of."""
        pairs = {(cell, self.of[None, station]) for (_, station), cell in self.of.items()}
        return sorted((part, whole) for part, whole in pairs if part != whole)

    @cached_property
    def teams(self) -> dict[int, list[int]]:
        """By cell: whose time on duty its utilisation is over."""
        teams = list(enumerate(self._teams))
        stations = {cell: self.stations_in(view) for view, cell in self.of.items()}
        found = {
            cell: [n for n, team in teams if at.intersection(team.serves)]
            for cell, at in stations.items()
        }
        return found | {self.of_team[team.key]: [n] for n, team in teams if team.is_named}

    def _same_as(self, view: View) -> View:
        kind, station = view
        classes = self._classes if kind is None else [self._classes[kind]]
        if station is None and all(c.calls_once and c.route == classes[0].route for c in classes):
            station = classes[0].route[0]
        who = range(len(self._classes)) if station is None else self._visitors[station]
        return who[0] if kind is None and len(who) == 1 else kind, station

    def stations_in(self, view: View) -> set[int]:
        kind, station = view
        classes = self._classes if kind is None else [self._classes[kind]]
        return (
            {stage.station for c in classes for stage in c.stages} if station is None else {station}
        )
