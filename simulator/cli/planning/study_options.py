"""The options that the commands on scenarios share."""

import argparse

from simulator.cli import options
from simulator.errors import InputError
from simulator.messages.message import Message, Option
from simulator.workers.choices import ENGINES

# These options can change an answer. The others change only its speed, or where it goes.
_BEARING_ON_THE_ANSWER = (
    "set",
    "rota",
    "rota_sheet",
    "shift_code",
    "vary",
    "target",
    "staff",
    "shrinkage",
    "max_replications",
    "every_interval",
)


def add_set(parser: argparse.ArgumentParser) -> None:
    """Add --set, which overrides a key of the scenario."""
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="override a key, as in servers.count=5; repeatable",
    )


def add_targets(parser: argparse.ArgumentParser) -> None:
    """Add the options of a search: its targets, the teams to size, and their shrinkage."""
    add = parser.add_argument
    add(
        "--target",
        action="append",
        help='such as 80/20 or "mean_wait<=30s"; repeatable (default: plan.targets)',
    )
    about = "a station or team to size, or all; repeatable (default: the bottleneck)"
    add("--staff", action="append", metavar="NAME", help=about)
    add("--shrinkage", metavar="SHARE", help="paid time that is spent away, such as 30%%")


def shrinkage_in(given: argparse.Namespace) -> float | None:
    """Return --shrinkage as a share, or None. A number above 1 is a percentage even without %."""
    if given.shrinkage is None:
        return None
    text = (given.shrinkage or "0").strip()
    try:
        value = float(text.removesuffix("%").replace(",", "."))
    except ValueError:
        raise InputError(
            Message("cli.bad_shrinkage", option=Option("--shrinkage"), text=text)
        ) from None
    return value / 100 if text.endswith("%") or value > 1 else value


def as_typed(given: argparse.Namespace) -> list[str]:
    """Return the options that bear on the answer, as the words of a command that repeats it."""
    words = []
    for name in _BEARING_ON_THE_ANSWER:
        flag = "--" + name.replace("_", "-")
        value = getattr(given, name, None)
        if value is True:
            words.append(flag)
        elif isinstance(value, list):
            for one in value:
                words += [flag, one]
        elif value:
            words += [flag, str(value)]
    return words


def add_all(parser: argparse.ArgumentParser, row: str = "replication") -> None:
    """Add --set, the outputs and the workers. ``row`` is what --csv has a row for."""
    add = parser.add_argument
    add_set(parser)
    options.add_json(parser)
    add("--csv", metavar="FILE", help=f"write a row for each {row}")
    add("--records", metavar="FILE", help="write a row for each visit")
    add("--bom", action="store_true", help="begin CSV files with a byte-order mark, for Excel")
    add("--report", metavar="FILE", help="write an HTML page")
    add("--xlsx", metavar="FILE", help="write an Excel workbook")
    add("--engine", choices=ENGINES, default="auto", help="default: whichever is faster")
    add("--workers", type=int, metavar="N", help="how many cores to use (default: all)")
    add("--cluster", metavar="ADDRESS", help="run on this Dask scheduler instead")
