"""Taking checked values out of one table of a scenario file, with errors that name the key."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from simulator.errors import InputError
from simulator.messages.message import Key, Message
from simulator.messages.suggestions import suggestion
from simulator.model.limits import MAX_NAME
from simulator.scenario.keys import keys_of
from simulator.scenario.read.quantities import (
    LARGEST,
    Quantities,
    checked_number,
    checked_share,
    checked_whole,
)

# For keys that belong in another table: their proper place, to suggest in place of a spelling.
Homes = Mapping[str, str]


class TomlTable:
    """A table at some ``path`` in the file. A key is required unless its reader gets a default."""

    def __init__(self, path: str, values: object, quantities: Quantities) -> None:
        self.path = Key(path)
        self.quantities = quantities
        if not isinstance(values, Mapping):
            raise InputError(Message("scenario.not_table", key=self.path, value=values))
        self._values = {key: _as_python(value) for key, value in values.items()}

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def name(self, key: str) -> Key:
        """Return the full dotted name of one of this table's keys."""
        return Key(f"{self.path}.{key}" if self.path else key)

    # Which keys there are.

    def expect(self, kind: str, homes: Homes | None = None) -> "TomlTable":
        """Refuse any key that ``keys.TABLES`` does not list for this kind of table."""
        return self.allow(keys_of(kind), homes)

    def allow(self, keys: Collection[str], homes: Homes | None = None) -> "TomlTable":
        """Refuse any key but the given ones, and return the table."""
        for key in self._values:
            if key not in keys:
                if homes and key in homes:
                    hint = Message("general.did_you_mean", name=homes[key])
                else:
                    hint = suggestion(str(key), keys)
                raise InputError(Message("scenario.unknown_key", key=self.name(key), hint=hint))
        return self

    def needs(self, key: str, *others: str) -> None:
        """Refuse a key that is given without at least one of the others."""
        if key in self and not any(other in self for other in others):
            needed = [self.name(other) for other in others]
            raise InputError(Message("scenario.needs_key", key=self.name(key), needed=needed))

    def refuse_both(self, one: str, other: str) -> None:
        """Refuse a table that has two keys which are alternatives."""
        if one in self and other in self:
            raise InputError(
                Message("scenario.not_both", key=self.name(one), other=self.name(other))
            )

    def names(self, most: int) -> list[str]:
        """Return the keys of a table in which the user chooses them, such as [stations]."""
        _check_count(self.path, len(self._values), most)
        for name in self._values:
            if not isinstance(name, str) or not name.strip() or len(name) > MAX_NAME:
                raise InputError(
                    Message("scenario.bad_name", key=self.path, most=MAX_NAME, value=name)
                )
        return list(self._values)

    def holds_table(self, key: str) -> bool:
        """Say whether a key is there, and has a table for its value."""
        return isinstance(self._values.get(key), Mapping)

    def holds_list(self, key: str) -> bool:
        """Say whether a key is there, and has a list for its value."""
        return isinstance(self._values.get(key), list | tuple)

    # Single values.

    def get(self, key: str, default: object = None) -> Any:
        """Return a key's value as it was given."""
        if key not in self._values and default is None:
            raise InputError(Message("scenario.missing_key", key=self.name(key)))
        return self._values.get(key, default)

    def number(
        self, key: str, default: float | None = None, low: float = 0, high: float = LARGEST
    ) -> float:
        """Return a key's value as a plain number from ``low`` to ``high``."""
        return checked_number(self.name(key), self.get(key, default), low, high)

    def whole(self, key: str, low: int, high: int, default: int | None = None) -> int:
        """Return a key's value as a whole number from ``low`` to ``high``."""
        return checked_whole(self.name(key), self.get(key, default), low, high)

    def share(self, key: str, default: float | None = None) -> float:
        """Return a key's value as a share from 0 to 1."""
        return checked_share(self.name(key), self.get(key, default))

    def length(self, key: str, default: float | None = None, low: float = 0) -> float:
        """Return a key's value as a length of time, in the model's unit."""
        return self.quantities.length(self.name(key), self.get(key, default), low)

    def rate(self, key: str, low: float = 0) -> float:
        """Return a key's value as a number of arrivals in the model's unit of time."""
        return self.quantities.rate(self.name(key), self.get(key), low)

    def instant(self, key: str, since: float = 0.0, is_end: bool = False) -> float:
        """Return a key's value as an instant. A clock time is the first one from ``since`` on."""
        return self.quantities.instant(self.name(key), self.get(key), since, is_end)

    def text(self, key: str, default: str | None = None, such_as: str = "early") -> str:
        """Return a key's value as a short text. An error shows ``such_as`` for an example."""
        value = self.get(key, default)
        if not isinstance(value, str) or not 0 < len(value.strip()) <= MAX_NAME:
            raise InputError(
                Message("scenario.not_text", key=self.name(key), example=such_as, value=value)
            )
        return value.strip()

    def flag(self, key: str) -> bool:
        """Return a key's value as true or false. A key that is left out is false."""
        value = self.get(key, False)
        if not isinstance(value, bool):
            raise InputError(Message("scenario.not_flag", key=self.name(key), value=value))
        return value

    def choice(self, key: str, choices: Collection[str], default: str | None = None) -> str:
        """Return a key's value as one of some lower-case words, however it was capitalised."""
        value = self.get(key, default)
        if not isinstance(value, str) or value.strip().lower() not in choices:
            hint = suggestion(value if isinstance(value, str) else "", choices)
            raise InputError(
                Message("scenario.not_choice", key=self.name(key), value=value, hint=hint)
            )
        return value.strip().lower()

    # Lists and inner tables.

    def table(self, key: str, default: Mapping[str, object] | None = None) -> "TomlTable":
        """Return a key's value as a table."""
        return TomlTable(self.name(key), self.get(key, default), self.quantities)

    def tables(self, key: str, most: int) -> dict[str, "TomlTable"]:
        """Return the named tables under a key, such as each [stations.NAME], by their names."""
        outer = self.table(key, {})
        return {name: outer.table(name) for name in outer.names(most)}

    def items(
        self, key: str, most: float = LARGEST, may_be_empty: bool = False
    ) -> list[tuple[Key, Any]]:
        """Return the items of a list, each with its own name, in which they count from 1."""
        name = self.name(key)
        values = self.get(key, () if may_be_empty else None)
        if not isinstance(values, list | tuple) or not (values or may_be_empty):
            raise InputError(Message("scenario.not_list", key=name, value=values))
        _check_count(name, len(values), most)
        return [(Key(f"{name}[{number}]"), value) for number, value in enumerate(values, 1)]

    def rows(
        self, key: str, most: float = LARGEST, may_be_empty: bool = False
    ) -> list["TomlTable"]:
        """Return a key's value as a list of tables."""
        items = self.items(key, most, may_be_empty)
        return [TomlTable(name, value, self.quantities) for name, value in items]


def station_number(key: Key, name: object, names: Sequence[str]) -> int:
    """Return the number of the station that a key names, among the stations' ``names``."""
    if not any(names):
        raise InputError(Message("scenario.no_named_stations", key=key))
    if not isinstance(name, str) or name not in names:
        hint = suggestion(name if isinstance(name, str) else "", names)
        raise InputError(Message("scenario.unknown_station", key=key, name=name, hint=hint))
    return names.index(name)


def _as_python(value: Any) -> Any:
    """Return NumPy's and pandas' values as Python's own. A DataFrame is a list of tables."""
    if hasattr(value, "columns") and hasattr(value, "to_dict"):
        return value.to_dict("records")
    return value.tolist() if hasattr(value, "tolist") else value


def _check_count(key: Key, count: int, most: float) -> None:
    if count > most:
        raise InputError(Message("scenario.too_many_entries", key=key, count=count, most=most))
