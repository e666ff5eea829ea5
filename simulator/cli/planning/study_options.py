"""The options that the commands on scenarios share."""

import argparse

from simulator.cli import options
from simulator.errors import InputError
from simulator.messages.phrases import brief
from simulator.workers.choices import ENGINES


def add_set(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="override a key, as in servers.count=5; repeatable",
    )


def add_targets(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--target",
        action="append",
        required=True,
        help='such as 80/20 or "mean_wait<=30s"; repeatable',
    )
    about = "a station or team to size, or all; repeatable (default: the bottleneck)"
    add("--staff", action="append", metavar="NAME", help=about)
    add("--shrinkage", metavar="SHARE", help="paid time that is spent away, such as 30%%")


def shrinkage(given: argparse.Namespace) -> float:
    text = (given.shrinkage or "0").strip()
    try:
        value = float(text.removesuffix("%").replace(",", "."))
    except ValueError:
        raise InputError(f"--shrinkage takes a share such as 30%, not {brief(text)}") from None
    return value / 100 if text.endswith("%") or value > 1 else value


def typed(given: argparse.Namespace) -> list[str]:
    """The options that bear on the answer, as words of a command."""
    words = []
    for name in "set", "vary", "target", "staff", "shrinkage", "max_replications", "every_interval":
        flag, value = "--" + name.replace("_", "-"), getattr(given, name, None) or []
        for one in value if isinstance(value, list) else [value]:
            words += [flag] if one is True else [flag, str(one)]
    return words


def add_all(parser: argparse.ArgumentParser, row: str = "replication") -> None:
    add = parser.add_argument
    add_set(parser)
    options.add_json(parser)
    add("--csv", metavar="FILE", help=f"write a row for each {row}")
    add("--records", metavar="FILE", help="write a row for each visit")
    add("--report", metavar="FILE", help="write an HTML page")
    add("--xlsx", metavar="FILE", help="write an Excel workbook")
    add("--engine", choices=ENGINES, default="auto", help="default: whichever is faster")
    add("--workers", type=int, metavar="N", help="how many cores to use (default: all)")
    add("--cluster", metavar="ADDRESS", help="run on this Dask scheduler instead")
