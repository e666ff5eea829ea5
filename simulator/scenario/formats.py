"""The versions of the file format. Each only adds keys, so one reader takes them all."""

from collections.abc import Iterator, Mapping

from simulator.errors import InputError
from simulator.messages.message import Key, Message
from simulator.scenario.keys import NEWEST_FORMAT, TABLES, ValueType

# From this format on, "days" is a unit of time rather than a label, a key that does nothing is
# refused rather than warned of, and a 24-hour profile is meant to repeat.
FIRST_STRICT_FORMAT = 3


def check_format(values: Mapping[str, object]) -> None:
    """Refuse a file that states a format which this release does not know."""
    version = values.get("format", NEWEST_FORMAT)
    if version not in range(1, NEWEST_FORMAT + 1) or isinstance(version, bool):
        raise InputError(
            Message(
                "scenario.unknown_format", key=Key("format"), value=version, newest=NEWEST_FORMAT
            )
        )


def is_strict(values: Mapping[str, object]) -> bool:
    """Say whether a file states one of the formats that are read strictly."""
    return values.get("format") in range(FIRST_STRICT_FORMAT, NEWEST_FORMAT + 1)


def refuse_newer_keys(values: Mapping[str, object]) -> None:
    """Refuse a key that is newer than the format which the file states.

    A file that states a format promises to open in every release that reads that format.
    """
    version, key = _newest_key(values)
    stated = values.get("format")
    if stated in range(1, version) and not isinstance(stated, bool):
        raise InputError(Message("scenario.needs_format", key=key, version=version))


def least_format(values: Mapping[str, object]) -> int:
    """Return the lowest format that has all of a file's keys."""
    return _newest_key(values)[0]


def _newest_key(values: Mapping[str, object]) -> tuple[int, Key]:
    return max(_keys_in(values, "file", ""), key=lambda found: found[0], default=(1, Key()))


def _keys_in(values: object, table: str, prefix: str) -> Iterator[tuple[int, Key]]:
    """Yield the format and the name of each known key in a table, and in the tables within it.

    The values have not been checked yet, so whatever has the wrong shape is passed over.
    """
    if not isinstance(values, Mapping):
        return
    for key in TABLES[table]:
        if key.name not in values:
            continue
        name, inner = prefix + key.name, values[key.name]
        yield key.format, Key(name)
        if key.type is ValueType.TABLE:
            yield from _keys_in(inner, key.table, f"{name}.")
        elif key.type is ValueType.ROWS and isinstance(inner, list | tuple):
            for row in inner:
                yield from _keys_in(row, key.table, f"{name}.")
        elif key.type is ValueType.NAMED_TABLES and isinstance(inner, Mapping):
            for own_name, named in inner.items():
                yield from _keys_in(named, key.table, f"{name}.{own_name}.")
