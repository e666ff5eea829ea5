"""The versions of the file format. Each only adds keys, so one reader takes them all."""

from collections.abc import Mapping

from simulator.core.errors import InputError, brief

FORMAT = 2

_NEW_IN_2 = {
    "": ("opens", "classes", "stations", "teams", "schedule"),
    "arrivals": ("times", "no_show", "batch", "day_factor"),
    "customers": ("route", "start"),
    "servers": ("shifts", "every", "at_shift_end", "preempt"),
    "run": ("closing", "interval"),
}


def check_format(values: Mapping[str, object]) -> None:
    version = values.get("format", FORMAT)
    if version not in range(1, FORMAT + 1) or isinstance(version, bool):
        raise InputError(
            f"format is {brief(version)}, but this Waitline reads formats 1 to {FORMAT}; "
            "correct it, or upgrade Waitline"
        )


def refuse_newer_keys(values: Mapping[str, object]) -> None:
    """A file that says format 1 promises to open wherever that format does."""
    for name, keys in _NEW_IN_2.items() if values.get("format") == 1 else ():
        table = values.get(name) if name else values
        for key in keys:
            if isinstance(table, Mapping) and key in table:
                raise InputError(f"{name}.{key} needs format = 2".lstrip("."))
