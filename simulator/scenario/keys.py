"""Taking values out of a TOML table, with errors that name the key."""

from collections.abc import Collection, Mapping
from difflib import get_close_matches
from numbers import Real
from typing import Any

from simulator.core.errors import InputError, brief, require_whole

LARGEST = 1e12
SMALLEST = 1e-12  # Of a value that must be above 0.


def suggestion(word: str, known: Collection[str]) -> str:
    close = get_close_matches(word[:100].lower(), known, n=1)
    return f"did you mean {close[0]!r}?" if close else f"expected one of: {', '.join(known)}"


def checked_number(key: str, value: Any, low: float = 0, high: float = LARGEST) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not (low <= value <= high):  # type: ignore[operator]
        quotes = "; write it without quotes or a unit" * isinstance(value, str)
        raise InputError(
            f"{key} must be a number from {low:g} to {high:g}, not {brief(value)}{quotes}"
        )
    return float(value) + 0.0


class Table:
    """A key is required unless a default is given."""

    def __init__(self, path: str, values: object) -> None:
        if not isinstance(values, Mapping):
            raise InputError(f"{path} must be a table of keys, not {brief(values)}")
        self.path = path
        self._values: Mapping[str, Any] = values

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def name(self, key: str) -> str:
        return f"{self.path}.{key}" if self.path else key

    def allow(self, keys: Collection[str], elsewhere: Mapping[str, str] | None = None) -> "Table":
        """``elsewhere`` has the proper place of keys that belong in other tables."""
        for key in self._values:
            if key not in keys:
                home = (elsewhere or {}).get(key)
                hint = f"did you mean {home!r}?" if home else suggestion(str(key), keys)
                raise InputError(f"unknown key {brief(self.name(key))}; {hint}")
        return self

    def get(self, key: str, default: object = None) -> Any:
        if key not in self._values and default is None:
            raise InputError(f"the key {self.name(key)} is missing")
        return self._values.get(key, default)

    def table(self, key: str, default: Mapping[str, object] | None = None) -> "Table":
        return Table(self.name(key), self.get(key, default))

    def number(
        self, key: str, default: float | None = None, low: float = 0, high: float = LARGEST
    ) -> float:
        return checked_number(self.name(key), self.get(key, default), low, high)

    def whole(self, key: str, low: int, high: int, default: int | None = None) -> int:
        value = self.get(key, default)
        if isinstance(value, float) and value.is_integer():
            value = int(value)
        require_whole(self.name(key), value, low, high)
        return int(value)

    def choice(self, key: str, choices: Collection[str], default: str | None = None) -> str:
        value = self.get(key, default)
        if not isinstance(value, str) or value.strip().lower() not in choices:
            hint = suggestion(value if isinstance(value, str) else "", choices)
            raise InputError(f"{self.name(key)} cannot be {brief(value)}; {hint}")
        return value.strip().lower()

    def items(self, key: str) -> list[tuple[str, Any]]:
        """A list's items, each with its name, which counts from 1."""
        values = self.get(key)
        if not isinstance(values, list | tuple) or not values:
            raise InputError(
                f"{self.name(key)} must be a list with something in it, not {brief(values)}"
            )
        return [(f"{self.name(key)}[{n}]", value) for n, value in enumerate(values, 1)]
