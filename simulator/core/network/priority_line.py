"""Lines in which the best priority goes first, and of those whoever came first."""

from heapq import heapify, heappop, heappush

from simulator.core.line_choice import FirstOrShortest
from simulator.core.network.visits import Stay
from simulator.core.queue import Queue


class PriorityLine(Queue):
    __slots__ = ("_stays", "_turns")

    def __init__(self, number: int, capacity: int | None) -> None:
        super().__init__(number, capacity)
        self._stays: dict[tuple[float, int], Stay] = {}
        self._turns: list[tuple[float, int]] = []  # A heap, with some who have gone since.

    def add(self, stay: Stay) -> None:
        self.waiting[stay.visit.number] = stay.visit
        self._stays[stay.turn] = stay
        heappush(self._turns, stay.turn)

    def remove(self, stay: Stay) -> None:
        del self.waiting[stay.visit.number], self._stays[stay.turn]
        if len(self._turns) > 2 * len(self._stays) + 64:
            self._turns = list(self._stays)
            heapify(self._turns)

    def head(self) -> Stay:
        while self._turns[0] not in self._stays:
            heappop(self._turns)
        return self._stays[self._turns[0]]


class Lines:
    """A station's one line, or its line for each server. They count from 1."""

    def __init__(self, count: int, capacity: int | None) -> None:
        self.each = [PriorityLine(number, capacity) for number in range(1, count + 1)]
        self._choice = FirstOrShortest()
        self._choice.open(self.each)

    def join(self, stay: Stay) -> bool:
        """False if there is no room."""
        if line := self._choice.choose(stay.visit):
            self.put_back(stay, line.number)
        return line is not None

    def put_back(self, stay: Stay, line: int = 1) -> None:
        """Room or not."""
        stay.line = line
        self.each[line - 1].add(stay)

    def remove(self, stay: Stay) -> None:
        line, stay.line = self.each[stay.line - 1], 0
        line.remove(stay)
        self._choice.shortened(line)
