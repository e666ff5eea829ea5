"""One call of a command on scenarios: its files, its runner, and where its results go."""

import argparse
import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from simulator.cli import options
from simulator.core.errors import InputError
from simulator.report import terminal
from simulator.report.findings import Findings
from simulator.report.progress import progress_bar
from simulator.scenario.loading import parse_overrides, read_scenario
from simulator.study.result import Result, neighbours
from simulator.text.console import deliver_all
from simulator.text.files import check_outputs, write_whole
from simulator.text.system import typed_command
from simulator.workers.runner import Runner


class Study:
    def __init__(self, command: str, given: argparse.Namespace, paths: Sequence[str]) -> None:
        check_outputs([given.csv, given.report], paths)
        loaded = [read_scenario(path, parse_overrides(given.set)) for path in paths]
        self.scenarios = [scenario for scenario, _ in loaded]
        self.words = ["waitline", command, *paths, *(w for s in given.set for w in ("--set", s))]
        self._sources = {path: text for path, (_, text) in zip(paths, loaded, strict=True)}
        self._given = given
        self._title = f"Waitline: {' against '.join(paths)}"
        self._stopped_by: BaseException | None = None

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

    def curve_around(self, result: Result) -> dict[int, Result]:
        """The neighbouring counts, or as many as were finished: the page is written either way."""
        curve: dict[int, Result] = {}
        if self._stopped_by is None:
            try:
                with self.runner() as runner:
                    curve.update(neighbours(result, runner))
            except (KeyboardInterrupt, InputError) as error:
                self._stopped_by = error
        return dict(sorted(curve.items()))

    def deliver(
        self,
        findings: Findings,
        json: object,
        csv: Callable[[], str],
        draw: Callable[[Any], Sequence[Any]],
    ) -> None:
        """The quickest outputs first. ``draw`` is given the module of charts."""
        given = self._given

        def show() -> None:
            if given.json:
                options.print_json(json)
                terminal.warn(findings)
            else:
                terminal.show(findings)

        def write_page() -> None:
            from simulator.report import charts, page  # Matplotlib is slow to import.

            command = typed_command(self.words)
            html = page.page(self._title, findings, draw(charts), self._sources, command)
            write_whole(given.report, html)

        deliver_all(
            show,
            lambda: write_whole(given.csv, csv()) if given.csv else None,
            lambda: write_page() if given.report else None,
        )
        if self._stopped_by:
            raise self._stopped_by
