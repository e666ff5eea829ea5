"""The options that the commands on scenarios share."""

import argparse

from simulator.cli import options
from simulator.workers.choices import ENGINES


def add_set(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="override a key, as in servers.count=5; repeatable",
    )


def add_all(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add_set(parser)
    options.add_json(parser)
    add("--csv", metavar="FILE", help="write a row for each replication")
    add("--records", metavar="FILE", help="write a row for each visit")
    add("--report", metavar="FILE", help="write an HTML page")
    add("--engine", choices=ENGINES, default="auto", help="default: whichever is faster")
    add("--workers", type=int, metavar="N", help="how many cores to use (default: all)")
    add("--cluster", metavar="ADDRESS", help="run on this Dask scheduler instead")
