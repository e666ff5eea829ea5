"""A recording as spans of time, such as a wait or a service, for a picture to draw as bars."""

from collections import defaultdict
from heapq import heappop, heappush

from attrs import Factory, define, frozen

from simulator.report.timeline.recording import LEAVING_UNSERVED, NOT_SERVING, Move, Recording, Step

_AWAY = (Step.BREAK, Step.OFF_DUTY)
_LASTING = (
    Step.WAIT,
    Step.SERVE,
    *NOT_SERVING,
    *_AWAY,
)  # Each lasts until its subject's next move.


@frozen
class Span:
    """Something that began with a ``move`` and lasted a while.

    Its ``place`` is a server or a line.
    """

    place: int
    start: float
    end: float
    move: Move


@define
class History:
    """All the spans that touch a recording's time, by kind, and the customers who left unserved."""

    services: list[Span] = Factory(list)
    rests: list[Span] = Factory(list)  # These include holds and wrap-up.
    waits: list[Span] = Factory(list)
    away: list[Span] = Factory(list)  # Each server's time on a break or off duty.
    delays: list[Span] = Factory(list)  # Services where servers are unlimited, by line.
    leavers: list[Move] = Factory(list)

    def stacked(self) -> dict[int, list[tuple[int, Span]]]:
        """Return each line's waits or delays, each in the lowest row where it overlaps no other."""
        stacked: dict[int, list[tuple[int, Span]]] = defaultdict(list)
        # For each line, heaps of the rows in use, by when they end, and of the rows that are free.
        used_rows: dict[int, list[tuple[float, int]]] = defaultdict(list)
        free_rows: dict[int, list[int]] = defaultdict(list)
        for span in sorted([*self.waits, *self.delays], key=lambda one: one.start):
            used, free = used_rows[span.place], free_rows[span.place]
            while used and used[0][0] <= span.start:
                heappush(free, heappop(used)[1])
            row = heappop(free) if free else len(used)
            heappush(used, (span.end, row))
            stacked[span.place].append((row, span))
        return stacked


def history_of(recording: Recording) -> History:
    """Pair each move that begins something with its subject's next move, which ends it."""
    history = History()
    floor = recording.floor
    station_of: dict[int, int] = {}  # By customer.
    off_duty = (Move(0.0, Step.OFF_DUTY, crew) for crew in floor.crews.values())
    under_way = {move.subject: move for move in off_duty}

    def finish(began: Move, end: float) -> None:
        if end < recording.start:
            return
        if began.step in _AWAY:
            servers = (server for server, crew in floor.crews.items() if crew == began.place)
            history.away += [Span(server, began.time, end, began) for server in servers]
        elif began.step in NOT_SERVING:
            history.rests.append(Span(began.place, began.time, end, began))
        elif began.step == Step.WAIT:
            history.waits.append(Span(began.place, began.time, end, began))
        elif began.place:
            history.services.append(Span(began.place, began.time, end, began))
        else:
            line = floor.places[station_of[began.customer]].lanes[0].line
            history.delays.append(Span(line, began.time, end, began))

    for move in recording.moves:
        subject = move.subject
        if move.step != Step.STATISTICS and subject in under_way:
            finish(under_way.pop(subject), move.time)
        if move.step in _LASTING:
            under_way[subject] = move
        elif move.step == Step.ARRIVE:
            station_of[move.customer] = move.place
        elif move.step in LEAVING_UNSERVED:
            history.leavers.append(move)
    for began in under_way.values():
        finish(began, recording.end)
    return history
