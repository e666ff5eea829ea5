"""One call of a command on scenarios: its files, its runner, and where its results go."""

import argparse
import ctypes
import logging
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import partial

from simulator.cli import options
from simulator.cli.planning import study_options
from simulator.errors import InputError
from simulator.replication.records import COLUMNS, Rows, each_visit
from simulator.report import page, terminal
from simulator.report.answers import Answer
from simulator.report.export import csv_text
from simulator.report.progress import progress_bar
from simulator.scenario.read.loading import read_scenario
from simulator.scenario.read.overrides import parse_overrides
from simulator.study.result import Result
from simulator.study.sizing import neighbours
from simulator.text.console import deliver_all
from simulator.text.files import check_outputs, drafted, write_whole
from simulator.text.system import typed_command
from simulator.workers.runner import Runner


class Study:
    def __init__(
        self,
        command: str,
        given: argparse.Namespace,
        paths: Sequence[str],
        output: str | None = None,
    ) -> None:
        check_outputs([given.csv, given.report, given.records, given.xlsx, output], paths)
        files = [read_scenario(path, parse_overrides(given.set)) for path in paths]
        self.files = files
        self.models = [file.model for file in files]
        self.sources = {path: file.text for path, file in zip(paths, files, strict=True)}
        self._command = typed_command(["waitline", command, *paths, *study_options.typed(given)])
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
                _stray_output_dropped(),
                progress_bar() as bar,
                Runner(given.engine, given.workers, given.cluster, bar, may_spawn=True) as runner,
            ):
                yield runner
        finally:
            logging.disable(logging.NOTSET)

    def deliver(self, answer: Answer, files: Mapping[str, str] | None = None) -> None:
        """The quickest outputs first."""
        given = self._given

        def show() -> None:
            if given.json:
                options.print_json(answer.json())
                terminal.warn(answer.findings)
            else:
                terminal.show(answer.findings)

        def write_page() -> None:
            charts = answer.charts(self._curve_around)
            html = page.page(self._title, answer.findings, charts, self.sources, self._command)
            write_whole(given.report, html)

        deliver_all(
            show,
            *(partial(write_whole, *file) for file in (files or {}).items()),
            lambda: write_whole(given.csv, answer.csv()) if given.csv else None,
            lambda: (
                write_whole(given.xlsx, answer.workbook(answer.findings)) if given.xlsx else None
            ),
            lambda: write_page() if given.report else None,
            lambda: self._write_records(answer.results) if given.records else None,
        )
        if self._stopped_by:
            raise self._stopped_by

    def _curve_around(self, result: Result) -> dict[int, Result]:
        """The neighbouring counts, or as many as were finished: the page is written either way."""
        curve: dict[int, Result] = {}
        if self._stopped_by is None:
            try:
                with self.runner() as runner:
                    curve.update(neighbours(result, runner))
            except (KeyboardInterrupt, InputError) as error:
                self._stopped_by = error
        return dict(sorted(curve.items()))

    def _write_records(self, results: Mapping[str, Result]) -> None:
        """They come from a second run with the same seed, which holds a few rows at a time."""
        if self._stopped_by:
            return
        several = len(results) > 1
        with drafted(self._given.records) as file, self.runner() as runner:

            def take(name: str, days: int, rows: Rows) -> None:
                file.write(csv_text([(name, *row) for row in rows] if several else rows).encode())
                if rows:
                    runner.progress("Writing the records", rows[0][0] / days)

            file.write(csv_text([["scenario"] * several + list(COLUMNS)]).encode())
            for name, result in results.items():
                days = min(result.replications, result.model.replications)
                chosen = runner.engine_for(result.model, days, with_records=True)
                each_visit(result.model, days, chosen, partial(take, name, days))


@contextmanager
def _stray_output_dropped() -> Iterator[None]:
    """HiGHS now and then prints a line for its own developers, which would spoil our JSON.

    Only a command may do this. In the library, the process and its output are the caller's.
    """
    kept, nowhere = os.dup(1), os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    try:
        yield
    finally:
        with suppress(OSError, TypeError):  # Windows has no such library.
            ctypes.CDLL(None).fflush(None)
        os.dup2(kept, 1)
        os.close(kept)
        os.close(nowhere)
