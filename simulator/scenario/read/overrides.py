"""Replacing single keys of a scenario, as ``--set servers.count=5`` does."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from simulator.errors import InputError
from simulator.messages.message import Key, Message, Option
from simulator.scenario.read.toml import MAX_KEY_PARTS, parse_value

# One part of a dotted key: a quoted name, a position in brackets, or a bare name.
_KEY_PART = re.compile(r'"([^"]*)"|\[([0-9]{1,9})\]|([^.\[]+|\[)')
# A team has one or the other, so setting either removes the other.
_ALTERNATIVES = {"count": "shifts", "shifts": "count"}


def parse_overrides(settings: Iterable[str]) -> dict[str, object]:
    """Return the values of some `KEY=VALUE` texts by key, in the order in which they apply."""
    overrides: dict[str, object] = {}
    for setting in settings:
        key, equals, value = (part.strip() for part in setting.partition("="))
        if not (key and equals and value):
            raise InputError(Message("scenario.bad_setting", option=Option("--set"), value=setting))
        overrides.pop(key, None)  # A key that is given again moves to the end.
        overrides[key] = parse_value(value)
    return overrides


def key_parts(dotted: str) -> list[str | int]:
    """Return the names and positions in a key such as ``servers.shifts[2].count``.

    Positions count from 1. A name that has a dot in it needs double quotes.
    """
    parts = _KEY_PART.findall(dotted)
    return [int(position) if position else quoted or bare for quoted, position, bare in parts]


def overridden(values: Mapping[str, object], overrides: Mapping[str, object]) -> Any:
    """Return a file's values with some keys replaced. The given values are left as they were."""
    for dotted, value in overrides.items():
        parts = key_parts(dotted)
        if not 0 < len(parts) <= MAX_KEY_PARTS:
            raise InputError(Message("scenario.bad_key", value=dotted, most=MAX_KEY_PARTS))
        values = _replaced(values, "", parts, value, Key(dotted))
    return values


def _replaced(holder: Any, name: str, parts: list[str | int], value: object, key: Key) -> Any:
    """Return a copy of a table or list, which is called ``name``, with a value set within it."""
    if not parts:
        return value
    first, *rest = parts
    if isinstance(first, int):
        if not isinstance(holder, list | tuple) or not 1 <= first <= len(holder):
            raise InputError(Message("scenario.no_such_entry", key=key, name=name, position=first))
        inner = _replaced(holder[first - 1], f"{name}[{first}]", rest, value, key)
        return [*holder[: first - 1], inner, *holder[first:]]
    if not isinstance(holder, Mapping):
        raise InputError(
            Message(
                "scenario.set_in_list" if isinstance(holder, list) else "scenario.set_in_value",
                key=key,
                name=name,
            )
        )
    table = dict(holder)
    if not rest and first in _ALTERNATIVES:
        table.pop(_ALTERNATIVES[first], None)
    table[first] = _replaced(holder.get(first, {}), first, rest, value, key)
    return table
