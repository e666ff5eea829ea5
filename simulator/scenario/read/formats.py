"""The versions of the file format. Each only adds keys, so one reader takes them all."""

from collections.abc import Iterator, Mapping
from itertools import product

from simulator.errors import InputError
from simulator.messages.phrases import brief

FORMAT = 3

# By the table that they stand in. * is any name.
_NEW_KEYS = {
    2: {
        "": "opens classes stations teams schedule",
        "arrivals": "times no_show batch day_factor",
        "customers": "route start",
        "servers": "shifts every at_shift_end preempt",
        "run": "closing interval",
    },
    3: {
        "": "week",
        "arrivals classes.*.arrivals": "counts scale population",
        "customers classes.*": "balk retry escalate",
        "servers stations.*.servers": "order jockey when_full held_through",
        "servers stations.*.servers teams.*": "cost wrap_up at_once after",
        "schedule.shifts": "name breaks days days_off most teams",
    },
}


def check_format(values: Mapping[str, object]) -> None:
    version = values.get("format", FORMAT)
    if version not in range(1, FORMAT + 1) or isinstance(version, bool):
        raise InputError(
            f"format is {brief(version)}, but this Waitline reads formats 1 to {FORMAT}; "
            "correct it, or upgrade Waitline"
        )


def refuse_newer_keys(values: Mapping[str, object]) -> None:
    """A file that says its format promises to open wherever that format does."""
    for version, key in _newer_keys(values):
        if values.get("format") in range(1, version):
            raise InputError(f"{key} needs format = {version}")


def least_format(values: Mapping[str, object]) -> int:
    return max((version for version, _ in _newer_keys(values)), default=1)


def _newer_keys(values: Mapping[str, object]) -> Iterator[tuple[int, str]]:
    for version, tables in reversed(_NEW_KEYS.items()):
        for paths, keys in tables.items():
            for path, key in product(paths.split() or [""], keys.split()):
                for found in _found(values, [*filter(None, path.split(".")), key]):
                    yield version, found


def _found(table: object, path: list[str]) -> Iterator[str]:
    for row in table if isinstance(table, list) else ():
        yield from _found(row, path)
    for key, inner in table.items() if isinstance(table, Mapping) else ():
        if path[0] in (key, "*"):
            yield from (f"{key}.{rest}" for rest in _found(inner, path[1:])) if path[1:] else [key]
