"""The groups of customers that have results of their own, and where each is tallied.

Results are given for everyone, for each class, for each station, and for each class at each
station. Such a group is a *view*. A *cell* is one set of counters in the tally. Views that must
give the same figures share a cell, so a desk with one class is counted only once.
"""

from collections.abc import Sequence
from functools import cached_property

from simulator.model.customers import CustomerClass
from simulator.model.teams import Team

# The numbers of a class and of a station. None stands for all of them. With a station, the figures
# are over the visits to it; without one, they are over customers.
View = tuple[int | None, int | None]
EVERYONE: View = None, None


class Cells:
    """Numbers the cells of a queueing system. Everyone together is cell 0.

    ``of`` gives each view's cell, and ``counted`` is the number of those cells. After them come
    the cells of the named teams, which measure only time, and which ``of_team`` gives by key.
    ``count`` is the number of all cells.
    """

    def __init__(
        self, classes: Sequence[CustomerClass], station_count: int, teams: Sequence[Team]
    ) -> None:
        self._classes = classes
        self._teams = teams
        self._visitors: list[list[int]] = [[] for _ in range(station_count)]
        pairs: list[View] = []
        for number, customer_class in enumerate(classes):
            for stage in customer_class.stages:
                self._visitors[stage.station].append(number)
                pairs.append((number, stage.station))
        views: list[View] = [
            EVERYONE,
            *((number, None) for number in range(len(classes))),
            *((None, station) for station in range(station_count)),
            *pairs,
        ]
        distinct: dict[View, int] = {}
        self.of = {view: distinct.setdefault(self._narrowed(view), len(distinct)) for view in views}
        self.counted = len(distinct)
        named = [team.key for team in teams if team.is_named]
        self.of_team: dict[str, int] = {key: self.counted + n for n, key in enumerate(named)}
        self.count = self.counted + len(named)

    @cached_property
    def parts(self) -> list[tuple[int, int]]:
        """Return pairs of cells: one class's, and that of all classes, which includes it."""
        pairs = {(cell, self.of[None, station]) for (_, station), cell in self.of.items()}
        return sorted((part, whole) for part, whole in pairs if part != whole)

    @cached_property
    def teams(self) -> dict[int, list[int]]:
        """Return, for each cell, the teams over whose time on duty its utilisation is measured."""
        found = {}
        for view, cell in self.of.items():
            stations = self.stations_in(view)
            found[cell] = [
                number for number, team in enumerate(self._teams) if stations & set(team.serves)
            ]
        for number, team in enumerate(self._teams):
            if team.is_named:
                found[self.of_team[team.key]] = [number]
        return found

    @cached_property
    def classes(self) -> dict[int, list[CustomerClass]]:
        """Return, for each cell, the classes whom it counts or whom its team can serve."""
        found = {}
        for (class_number, station), cell in self.of.items():
            if class_number is None and station is not None:
                found[cell] = self._visitors_of([station])
            else:
                found[cell] = list(self._classes_in(class_number))
        for team in self._teams:
            if team.is_named:
                found[self.of_team[team.key]] = self._visitors_of(team.serves)
        return found

    def stations_in(self, view: View) -> set[int]:
        """Return the stations at which a view's customers are counted."""
        class_number, station = view
        if station is not None:
            return {station}
        return {stage.station for one in self._classes_in(class_number) for stage in one.stages}

    def _visitors_of(self, stations: Sequence[int]) -> list[CustomerClass]:
        numbers = {number for station in stations for number in self._visitors[station]}
        return [self._classes[number] for number in sorted(numbers)]

    def _classes_in(self, class_number: int | None) -> Sequence[CustomerClass]:
        return self._classes if class_number is None else [self._classes[class_number]]

    def _narrowed(self, view: View) -> View:
        """Return the same view with its class and station named, wherever there is only one."""
        class_number, station = view
        classes = self._classes_in(class_number)
        first_route = classes[0].route
        if station is None and all(one.visits_once and one.route == first_route for one in classes):
            station = first_route[0]
        visitors = range(len(self._classes)) if station is None else self._visitors[station]
        if class_number is None and len(visitors) == 1:
            class_number = visitors[0]
        return class_number, station
