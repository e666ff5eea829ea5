"""A recording as stretches of time, for drawing."""

from collections import defaultdict
from heapq import heappop, heappush

from attrs import Factory, define, frozen

from simulator.report.timeline.recording import NOT_SERVING, Move, Recording, Step


@frozen
class Span:
    """From a move to ``end``. Its ``place`` is a server or a line."""

    place: int
    start: float
    end: float
    move: Move


@define
class History:
    """What touches the recording's time. ``away`` is time on a break or off duty."""

    services: list[Span] = Factory(list)
    rests: list[Span] = Factory(list)
    waits: list[Span] = Factory(list)
    away: list[Span] = Factory(list)
    delays: list[Span] = Factory(list)  # Services where servers are unlimited, by line.
    leavers: list[Move] = Factory(list)

    def stacked(self) -> dict[int, list[tuple[int, Span]]]:
        """For each line, its waits or delays with a row each, so that no two in a row overlap."""
        stacked: dict[int, list[tuple[int, Span]]] = defaultdict(list)
        used: dict[int, list[tuple[float, int]]] = defaultdict(list)
        free: dict[int, list[int]] = defaultdict(list)
        for wait in sorted([*self.waits, *self.delays], key=lambda span: span.start):
            taken, vacant = used[wait.place], free[wait.place]
            while taken and taken[0][0] <= wait.start:
                heappush(vacant, heappop(taken)[1])
            row = heappop(vacant) if vacant else len(taken)
            heappush(taken, (wait.end, row))
            stacked[wait.place].append((row, wait))
        return stacked


def history_of(recording: Recording) -> History:
    history, floor = History(), recording.floor
    station_of: dict[int, int] = {}
    # What is under way, by whose it is: a customer's, a server's rest, or a crew's time away.
    under_way = {("crew", crew): Move(0.0, Step.OFF_DUTY, crew) for crew in floor.crews.values()}

    def finish(began: Move, end: float) -> None:
        if end < recording.start:
            return
        spans, places = history.away, [s for s, crew in floor.crews.items() if crew == began.place]
        if began.step == Step.SERVE and not began.place:
            spans, places = history.delays, [floor.places[station_of[began.customer]].lanes[0].line]
        elif began.step < Step.BREAK:
            kinds = {
                Step.WAIT: history.waits,
                Step.SERVE: history.services,
                **dict.fromkeys(NOT_SERVING, history.rests),
            }
            spans, places = kinds[began.step], [began.place]
        spans += [Span(place, began.time, end, began) for place in places]

    for move in recording.moves:
        whose = (
            "customer" if move.step < Step.REST else "server" if move.step <= Step.BACK else "crew"
        )
        key = whose, move.customer if whose == "customer" else move.place
        if move.step != Step.STATISTICS and key in under_way:
            finish(under_way.pop(key), move.time)
        if move.step in (Step.WAIT, Step.SERVE, *NOT_SERVING, Step.BREAK, Step.OFF_DUTY):
            under_way[key] = move
        elif move.step == Step.ARRIVE:
            station_of[move.customer] = move.place
        elif move.step in (Step.NO_ROOM, Step.GIVE_UP, Step.SEND_AWAY):
            history.leavers.append(move)
    for began in under_way.values():
        finish(began, recording.end)
    return history
