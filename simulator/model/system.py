"""The queueing system: who comes, where they go and who serves them."""

from functools import cached_property
from itertools import pairwise, product
from math import inf

from attrs import frozen

from simulator.model.clock import Clock
from simulator.model.customers import CustomerClass, Stage
from simulator.model.stations import Station
from simulator.model.teams import Team


@frozen(slots=False, kw_only=True)
class System:
    """Customer classes, stations and teams, and what follows from them alone.

    Both a whole ``Model`` and each ``SingleRun`` of it are such a system over some span of time.
    """

    clock: Clock
    classes: tuple[CustomerClass, ...]
    stations: tuple[Station, ...]
    teams: tuple[Team, ...]  # The stations' own teams come first.
    sends_away: bool = False  # Whether those who are still waiting at the close must leave.

    def teams_at(self, station: int) -> list[Team]:
        """Return the teams that serve a station."""
        return [team for team in self.teams if station in team.serves]

    def last_shift_ends(self, station: int) -> float:
        """Return when the last shift at a station ends, or infinity if there is no last one.

        The people on that shift stay on for as long as there are customers.
        """
        ends = [
            inf if team.every else shift.end
            for team in self.teams_at(station)
            for shift in team.shifts
            if shift.count
        ]
        return max(ends, default=inf)

    @cached_property
    def stages(self) -> tuple[tuple[int, Stage], ...]:
        """Return every step that a customer can be at, each with the number of its class.

        A visit's ``stage`` is an index into this. A fixed route has an entry for each choice at
        each of its steps, and probabilistic routing one for each station that it can reach.
        """
        found = []
        for number, customer_class in enumerate(self.classes):
            by_station = {stage.station: stage for stage in customer_class.stages}
            if customer_class.probabilistic_routing:
                stations = list(by_station)
            else:
                stations = [station for choice in customer_class.choices for station in choice]
            found += [(number, by_station[station]) for station in stations]
        return tuple(found)

    @cached_property
    def onward(self) -> list[list[int]]:
        """Return, for each station, the stations that somebody may go to straight from it."""
        links: list[tuple[int, int]] = []
        routed_by_chance: set[int] = set()
        for customer_class in self.classes:
            for step, following in pairwise(customer_class.choices):
                links += product(step, following)
            if customer_class.probabilistic_routing:
                routed_by_chance.update(stage.station for stage in customer_class.stages)
        for station in sorted(routed_by_chance):
            links += [(station, destination) for destination, _ in self.stations[station].next]
        found: list[list[int]] = [[] for _ in self.stations]
        for origin, destination in dict.fromkeys(links):
            found[origin].append(destination)
        return found

    @cached_property
    def priorities(self) -> list[float]:
        """Return every priority that a customer can have, the best first."""
        own = {one.priority for one in self.classes}
        escalated = {one.escalate.priority for one in self.classes if one.escalate}
        return sorted(own | escalated)

    @cached_property
    def behaviours(self) -> list[str]:
        """Return the keys in use by which customers or servers react to what they find.

        A system with any of these needs the behaviour engine.
        """
        classes, stations, teams = self.classes, self.stations, self.teams
        in_use = {
            "balk": any(one.balk for one in classes),
            "retry": any(one.retry for one in classes),
            "escalate": any(one.escalate for one in classes),
            "route": any(len(choice) > 1 for one in classes for choice in one.choices),
            "population": any(one.arrivals.population for one in classes),
            "wrap_up": any(team.wrap_up for team in teams),
            "at_once": any(team.at_once > 1 for team in teams),
            "after": any(any(team.after) for team in teams),
            "order": any(station.order for station in stations),
            "jockey": any(station.jockey for station in stations),
            "when_full": any(station.blocks for station in stations),
            "held_through": any(station.held_through for station in stations),
        }
        return [key for key, is_used in in_use.items() if is_used]

    @cached_property
    def shift_change_rate(self) -> float:
        """Return how often in a unit of time a repeating shift, or its break, begins or ends."""
        return sum(
            len(shift.edges) / team.period
            for team in self.teams
            if team.period
            for shift in team.shifts
        )

    @property
    def has_absence(self) -> bool:
        """Say whether anybody may miss a shift without notice."""
        return any(team.absence for team in self.teams)

    @property
    def everyone_visits_once(self) -> bool:
        """Say whether each customer makes just one visit, to a station that their class fixes."""
        return all(customer_class.visits_once for customer_class in self.classes)

    @property
    def is_first_come(self) -> bool:
        """Say whether it is one station where no later arrival can affect an earlier one."""
        one_line = len(self.stations) == len(self.priorities) == 1
        return one_line and self.everyone_visits_once and not self.behaviours

    @property
    def is_one_queue(self) -> bool:
        """Say whether there is just one team, at one station that everyone visits once."""
        return self.everyone_visits_once and len(self.stations) == len(self.teams) == 1

    @property
    def is_one_desk(self) -> bool:
        """Say whether it is one queue whose team has a fixed head count."""
        return self.is_one_queue and not self.teams[0].has_shifts and not self.teams[0].unlimited

    @property
    def is_first_come_desk(self) -> bool:
        """Say whether each customer's wait is fixed on arrival, so that no events are needed."""
        is_plain = not self.sends_away and not self.has_absence
        return self.is_first_come and self.is_one_desk and is_plain

    @property
    def nobody_is_lost(self) -> bool:
        """Say whether nobody can balk, abandon or find no room before the desk closes."""
        has_room = all(station.capacity is None for station in self.stations)
        return has_room and not any(one.patience or one.balk for one in self.classes)
