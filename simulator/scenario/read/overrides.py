"""Replacing single keys of a scenario, as ``--set servers.count=5`` does."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from simulator.errors import InputError
from simulator.messages.message import Key, Message, Option
from simulator.scenario.read.toml import MAX_KEY_PARTS, QUOTED, parse_value

# Quotes count only around a whole name, so that the apostrophe in a bare name is just a letter.
_QUOTED_NAME = rf"(?<![^.])\s*+({QUOTED})\s*+(?![^.\[=])"
# One part of a dotted key: a quoted name, a position in brackets, or a bare name.
_KEY_PART = re.compile(rf"{_QUOTED_NAME}|\[([0-9]{{1,9}})\]|([^.\[]+|\[)")
_KEY = re.compile(rf"(?:{_QUOTED_NAME}|[^=])*")
# A team has one or the other, so setting either removes the other.
_ALTERNATIVES = {"count": "shifts", "shifts": "count"}


def parse_overrides(settings: Iterable[str]) -> dict[str, object]:
    """Return the values of some `KEY=VALUE` texts by key, in the order in which they apply."""
    overrides: dict[str, object] = {}
    for setting in settings:
        key, value = split_setting(setting)
        if not (key and value):
            raise InputError(Message("scenario.bad_setting", option=Option("--set"), value=setting))
        overrides.pop(key, None)  # A key that is given again moves to the end.
        overrides[key] = parse_value(value)
    return overrides


def split_setting(setting: str) -> tuple[str, str]:
    """Return the texts on either side of the first `=` that is not within a quoted name."""
    key = _KEY.match(setting)
    assert key  # The pattern matches an empty text too.
    return key[0].strip(), setting[key.end() + 1 :].strip()


def key_parts(dotted: str) -> list[str | int]:
    """Return the names and positions in a key such as ``servers.shifts[2].count``.

    Positions count from 1. A name that has a dot, a bracket or `=` in it needs quotes, as in TOML.
    """
    parts: list[str | int] = []
    for quoted, position, bare in _KEY_PART.findall(dotted):
        if position:
            parts.append(int(position))
        elif quoted:
            name = parse_value(quoted)
            parts.append(quoted[1:-1] if name == quoted else str(name))
        else:
            parts.append(bare)
    return parts


def unquoted_key(dotted: str) -> str:
    """Return a key as messages name it, which is without quotes."""
    parts = (f"[{part}]" if isinstance(part, int) else f".{part}" for part in key_parts(dotted))
    return "".join(parts).removeprefix(".")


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
