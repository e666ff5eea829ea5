"""A log with a row for each step of a case, which must not pass for so many people."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

from simulator.errors import InputError
from simulator.logs.columns.column_types import is_missing, nature_of, word_of
from simulator.logs.columns.headers import rank_as
from simulator.logs.columns.roles import Decision
from simulator.logs.options import give_value, option_with
from simulator.messages.message import Message
from simulator.text.rows import shown

_CASES, _ROWS = 100, 3000  # That are looked at.
_MOST_STEPS = 50


class Cases:
    """All the rows of the first cases, wherever in the file they are."""

    def __init__(self, names: Sequence[str], decision: Decision) -> None:
        self._names, self._decision = names, decision
        self._rows: dict[Any, list[Sequence[Any]]] = defaultdict(list)
        self._count = 0

    def add(self, rows: Sequence[Sequence[Any]], numbers: Sequence[Any]) -> None:
        is_full = len(self._rows) >= _CASES
        if self._count < _ROWS and not (is_full and self._rows.keys().isdisjoint(numbers)):
            for row, number in zip(rows, numbers, strict=True):
                if number in self._rows or (len(self._rows) < _CASES and not is_missing(number)):
                    self._rows[number].append(row)
                    self._count += 1

    def refuse_steps(self) -> None:
        several = [rows for rows in self._rows.values() if len(rows) > 1]
        if len(several) < max(3, len(self._rows) / 2):
            return
        unused = set(range(len(self._names))) - {
            self._decision.case,
            *self._decision.columns.values(),
        }
        for index in sorted(unused, key=lambda i: rank_as("step", self._names[i]) is None):
            if steps := self._steps_in(index, several):
                name, case = self._names[index], self._names[self._decision.case or 0]
                raise InputError(
                    Message(
                        "logs.rows_are_steps",
                        case=shown(case),
                        step=shown(name),
                        steps=list(map(shown, steps[:8])),
                        one_step=option_with("--where", f"{name}={steps[0]}"),
                        remedy=give_value("--case", "none"),
                    )
                )

    def _steps_in(self, index: int, cases: list[list[Sequence[Any]]]) -> list[str]:
        """Customers who merely come again do not all begin with one step and go on to others."""
        cells = [[str(row[index]).strip() for row in rows] for rows in cases]
        values = list(dict.fromkeys(cell for own in cells for cell in own))
        is_named = rank_as("step", self._names[index]) is not None
        if len(values) > _MOST_STEPS or not (is_named or nature_of(values) == "words"):
            return []
        varied = sum(len(set(map(word_of, own))) > 0.7 * len(own) for own in cells)
        firsts = max(max(Counter(own[end] for own in cells).values()) for end in (0, -1))
        in_order = firsts >= (0.6 if is_named else 0.9) * len(cells)
        return values if varied >= 0.7 * len(cells) and in_order else []
