"""One call of a command on scenarios: its files, its runner, and where its results go."""

import argparse
import logging
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from simulator.cli import options
from simulator.core.errors import InputError
from simulator.replication.engines import faster_for
from simulator.report import terminal
from simulator.report.export import csv_text
from simulator.report.findings import Findings
from simulator.report.progress import progress_bar
from simulator.scenario.loading import parse_overrides, read_scenario
from simulator.study.records import COLUMNS, Rows, each_visit
from simulator.study.result import Result
from simulator.study.sizing import neighbours
from simulator.text.console import deliver_all
from simulator.text.files import check_outputs, drafted, write_whole
from simulator.text.system import typed_command
from simulator.workers.runner import Runner


class Study:
    def __init__(self, command: str, given: argparse.Namespace, paths: Sequence[str]) -> None:
        check_outputs([given.csv, given.report, given.records], paths)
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
        recorded: Mapping[str, Result],
        draw: Callable[[Any], Sequence[Any]],
    ) -> None:
        """The quickest outputs first. ``draw`` is given the module of charts.

        The visits of ``recorded`` are for --records. Several get a column for their keys.
        """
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
            lambda: self._write_records(recorded) if given.records else None,
        )
        if self._stopped_by:
            raise self._stopped_by

    def _write_records(self, results: Mapping[str, Result]) -> None:
        """They come from a second run with the same seed, which holds a few rows at a time."""
        if self._stopped_by:
            return
        several = len(results) > 1
        with drafted(self._given.records) as file, progress_bar() as bar:
            file.write(csv_text([["scenario"] * several + list(COLUMNS)]).encode())
            for key, result in results.items():

                def take(rows: Rows, key: str = key, days: int = result.replications) -> None:
                    file.write(
                        csv_text([(key, *row) for row in rows] if several else rows).encode()
                    )
                    if rows:
                        bar("Writing the records", rows[0][0] / days)

                engine = self._given.engine
                if engine == "auto":
                    engine = faster_for(result.customers)
                each_visit(result.scenario, result.replications, engine, take)
