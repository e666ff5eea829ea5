"""Taking values out of a TOML table, with errors that name the key."""

from collections.abc import Collection, Mapping, Sequence
from difflib import get_close_matches
from typing import Any

from simulator.errors import InputError, require_whole
from simulator.messages.phrases import brief
from simulator.model.limits import MAX_NAME
from simulator.scenario.read.quantities import LARGEST, Quantities, checked_number, checked_share


def suggestion(word: str, known: Collection[str]) -> str:
    """Only a slip of the fingers gets one: `cost` is another word than `count`."""
    spellings = {one.lower(): one for one in known}
    if close := get_close_matches(word[:100].lower(), spellings, n=1, cutoff=0.72):
        return f"did you mean {spellings[close[0]]!r}?"
    return f"expected one of: {', '.join(list(known)[:20])}{', ...' * (len(known) > 20)}"


def station_number(key: str, name: object, names: Sequence[str]) -> int:
    if not any(names):
        raise InputError(f"{key} names a station, but the file has no [stations.NAME]")
    if not isinstance(name, str) or name not in names:
        hint = suggestion(name if isinstance(name, str) else "", names)
        raise InputError(f"{key}: there is no station {brief(name)}; {hint}")
    return names.index(name)


def checked_whole(key: str, value: Any, low: int, high: int) -> int:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    require_whole(key, value, low, high)
    return int(value)


def _plain(value: Any) -> Any:
    """NumPy's and pandas' values as Python's own. A DataFrame is a list of tables."""
    if hasattr(value, "columns") and hasattr(value, "to_dict"):
        return value.to_dict("records")
    return value.tolist() if hasattr(value, "tolist") else value


class TomlTable:
    """A key is required unless a default is given."""

    def __init__(self, path: str, values: object, quantities: Quantities) -> None:
        if not isinstance(values, Mapping):
            raise InputError(f"{path} must be a table of keys, not {brief(values)}")
        self.path, self.quantities = path, quantities
        self._values: Mapping[str, Any] = {key: _plain(value) for key, value in values.items()}

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def name(self, key: str) -> str:
        return f"{self.path}.{key}" if self.path else key

    def allow(
        self, keys: Collection[str], elsewhere: Mapping[str, str] | None = None
    ) -> "TomlTable":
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

    def table(self, key: str, default: Mapping[str, object] | None = None) -> "TomlTable":
        return TomlTable(self.name(key), self.get(key, default), self.quantities)

    def number(
        self, key: str, default: float | None = None, low: float = 0, high: float = LARGEST
    ) -> float:
        return checked_number(self.name(key), self.get(key, default), low, high)

    def length(self, key: str, default: float | None = None, low: float = 0) -> float:
        return self.quantities.length(self.name(key), self.get(key, default), low)

    def rate(self, key: str, low: float = 0) -> float:
        return self.quantities.rate(self.name(key), self.get(key), low)

    def instant(self, key: str, since: float = 0.0, is_end: bool = False) -> float:
        return self.quantities.instant(self.name(key), self.get(key), since, is_end)

    def share(self, key: str, default: float | None = None) -> float:
        return checked_share(self.name(key), self.get(key, default))

    def whole(self, key: str, low: int, high: int, default: int | None = None) -> int:
        return checked_whole(self.name(key), self.get(key, default), low, high)

    def text(self, key: str, default: str | None = None, such_as: str = "early") -> str:
        value = self.get(key, default)
        if not isinstance(value, str) or not 0 < len(value.strip()) <= MAX_NAME:
            raise InputError(
                f'{self.name(key)} must be a short text such as "{such_as}", not {brief(value)}'
            )
        return value.strip()

    def flag(self, key: str) -> bool:
        if not isinstance(value := self.get(key, False), bool):
            raise InputError(f"{self.name(key)} must be true or false, not {brief(value)}")
        return value

    def needs(self, key: str, *others: str) -> None:
        if key in self and not any(other in self for other in others):
            raise InputError(f"{self.name(key)} needs {' or '.join(map(self.name, others))}")

    def holds_table(self, key: str) -> bool:
        return isinstance(self._values.get(key), Mapping)

    def names(self, most: int) -> list[str]:
        """The keys of a table where the user chooses them."""
        self._limit(self.path, len(self._values), most)
        for name in self._values:
            if not isinstance(name, str) or not name.strip() or len(name) > MAX_NAME:
                raise InputError(
                    f"a name in {self.path} must have 1 to {MAX_NAME} characters, not {brief(name)}"
                )
        return list(self._values)

    def tables(self, key: str, most: int) -> dict[str, "TomlTable"]:
        outer = self.table(key, {})
        return {name: outer.table(name) for name in outer.names(most)}

    def choice(self, key: str, choices: Collection[str], default: str | None = None) -> str:
        value = self.get(key, default)
        if not isinstance(value, str) or value.strip().lower() not in choices:
            hint = suggestion(value if isinstance(value, str) else "", choices)
            raise InputError(f"{self.name(key)} cannot be {brief(value)}; {hint}")
        return value.strip().lower()

    def items(
        self, key: str, most: float = LARGEST, may_be_empty: bool = False
    ) -> list[tuple[str, Any]]:
        """A list's items, each with its name, which counts from 1."""
        values = self.get(key, () if may_be_empty else None)
        if not isinstance(values, list | tuple) or not (values or may_be_empty):
            raise InputError(
                f"{self.name(key)} must be a list with something in it, not {brief(values)}"
            )
        self._limit(self.name(key), len(values), most)
        return [(f"{self.name(key)}[{n}]", value) for n, value in enumerate(values, 1)]

    def rows(
        self, key: str, most: float = LARGEST, may_be_empty: bool = False
    ) -> list["TomlTable"]:
        """A list of tables."""
        return [TomlTable(*item, self.quantities) for item in self.items(key, most, may_be_empty)]

    @staticmethod
    def _limit(name: str, count: int, most: float) -> None:
        if count > most:
            raise InputError(f"{name} has {count:,} entries, over the limit of {most:,}")
