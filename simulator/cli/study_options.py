"""What `run`, `staff` and `compare` share: their options, and where their results go."""

import argparse
import logging
import shlex
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from simulator.cli import options
from simulator.report import terminal
from simulator.report.findings import Findings
from simulator.report.progress import progress_bar
from simulator.scenario.loading import parse_overrides, read_scenario
from simulator.scenario.scenario import Scenario
from simulator.text.files import check_outputs, write_whole
from simulator.workers.choices import ENGINES
from simulator.workers.runner import Runner

if TYPE_CHECKING:
    from simulator.report.charts import Chart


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
    add("--report", metavar="FILE", help="write an HTML page")
    add("--engine", choices=ENGINES, default="auto", help="default: whichever is faster")
    add("--workers", type=int, metavar="N", help="how many cores to use (default: all)")
    add("--cluster", metavar="ADDRESS", help="run on this Dask scheduler instead")


class Study:
    """One call of a command: its scenarios, its runner and its outputs."""

    def __init__(self, command: str, given: argparse.Namespace, paths: Sequence[str]) -> None:
        check_outputs([given.csv, given.report], paths)
        loaded = [read_scenario(path, parse_overrides(given.set)) for path in paths]
        self.scenarios: list[Scenario] = [scenario for scenario, _ in loaded]
        self._sources = {path: text for path, (_, text) in zip(paths, loaded, strict=True)}
        self._given = given
        self._title = f"Waitline: {' against '.join(paths)}"
        self.words = ["waitline", command, *paths, *(w for s in given.set for w in ("--set", s))]

    @contextmanager
    def runner(self) -> Iterator[Runner]:
        given = self._given
        # Dask logs a traceback for what is about to be reported plainly.
        logging.disable(logging.ERROR if given.cluster else logging.NOTSET)
        try:
            with (
                progress_bar() as bar,
                Runner(given.engine, given.workers, given.cluster, bar, may_spawn=True) as runner,
            ):
                yield runner
        finally:
            logging.disable(logging.NOTSET)

    def deliver(
        self,
        findings: Findings,
        json: object,
        csv: Callable[[], str],
        charts: Callable[[], "Sequence[Chart]"],
    ) -> None:
        try:
            if self._given.json:
                options.print_json(json)
                terminal.warn(findings)
            else:
                terminal.show(findings)
        finally:  # `| head` must not cost the files.
            if self._given.csv:
                write_whole(self._given.csv, csv())
            if self._given.report:
                from simulator.report.page import page  # Matplotlib is slow to import.

                html = page(self._title, findings, charts(), self._sources, shlex.join(self.words))
                write_whole(self._given.report, html)
