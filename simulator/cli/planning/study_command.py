"""What every command on scenarios does around its study: reading files, and writing outputs."""

import argparse
import codecs
import ctypes
import logging
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import partial

from simulator.cli import options
from simulator.cli.planning import rota_options, study_options
from simulator.errors import InputError
from simulator.messages.message import Message, Option
from simulator.replication.records import COLUMNS, Rows, each_visit
from simulator.report.answers.study import StudyReport
from simulator.report.outputs import terminal
from simulator.report.outputs.csv_text import csv_text
from simulator.report.outputs.page import page
from simulator.report.progress import progress_bar
from simulator.study.result import RunResult
from simulator.study.staffing.neighbours import neighbours
from simulator.text.console import deliver_all, printable, tell
from simulator.text.files import check_outputs, drafted, write_whole
from simulator.text.system import typed_command
from simulator.workers.runner import Runner

_STDOUT = 1


class StudyCommand:
    """One call of a command on scenarios. Making it checks the outputs and reads the ``files``.

    ``outputs`` are the paths of any files that the command writes besides the usual outputs.
    """

    def __init__(
        self, name: str, given: argparse.Namespace, paths: Sequence[str], *outputs: str | None
    ) -> None:
        if given.bom and not (given.csv or given.records):
            raise InputError(
                Message(
                    "cli.bom_without_csv",
                    bom=Option("--bom"),
                    csv=Option("--csv"),
                    records=Option("--records"),
                )
            )
        inputs = [*paths, *rota_options.paths_in(given)]
        check_outputs([given.csv, given.report, given.records, given.xlsx, *outputs], inputs)
        self.files = rota_options.read_scenarios(given, paths)
        self._name = name
        self._given = given
        self._paths = paths
        # What stopped the extra runs for the page. It is raised once the outputs are written.
        self._stopped_by: BaseException | None = None

    @contextmanager
    def runner(self) -> Iterator[Runner]:
        """Yield a runner with the engine and workers that were asked for, and a progress bar."""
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

    def deliver(self, report: StudyReport, files: Mapping[str, str] | None = None) -> None:
        """Print a report, and write every output that was asked for, the quickest first.

        ``files`` has the text of any further files, by path.
        """
        given = self._given
        outputs: list[Callable[[], object]] = [partial(self._print, report)]
        outputs += [partial(write_whole, path, text) for path, text in (files or {}).items()]
        if given.csv:
            outputs.append(partial(self._write_csv, report))
        if given.xlsx:
            outputs.append(lambda: write_whole(given.xlsx, report.workbook()))
        if given.report:
            outputs.append(partial(self._write_page, report))
        if given.records:
            outputs.append(partial(self._write_records, report.results()))
        deliver_all(*outputs)
        if self._stopped_by:
            raise self._stopped_by

    def _print(self, report: StudyReport) -> None:
        if self._given.json:
            options.print_json(report.json())
            terminal.warn(report.findings())
        else:
            terminal.show(report.findings())

    @contextmanager
    def _csv_file(self, path: str) -> Iterator[Callable[[str], None]]:
        """Yield a function that adds text to a CSV file, in UTF-8.

        Excel on Windows misreads UTF-8 that has no byte-order mark, but other programs take the
        mark for part of the first header. So it is written only on request, and a note says when
        it would matter.
        """
        is_ascii = True
        with drafted(path) as file:

            def add(text: str) -> None:
                nonlocal is_ascii
                is_ascii = is_ascii and text.isascii()
                file.write(text.encode(errors="backslashreplace"))

            if self._given.bom:
                file.write(codecs.BOM_UTF8)
            yield add
        if not is_ascii and not self._given.bom:
            note = Message("cli.beyond_ascii", path=path, bom=Option("--bom"))
            tell(printable(str(Message("report.note", note=note))))

    def _write_csv(self, report: StudyReport) -> None:
        with self._csv_file(self._given.csv) as add:
            for piece in report.csv_pieces():
                add(piece)

    def _write_page(self, report: StudyReport) -> None:
        paths = self._paths
        html = page(
            f"Waitline: {' against '.join(paths)}",
            report.findings(),
            report.charts(self._neighbours_of),
            sources={path: file.text for path, file in zip(paths, self.files, strict=True)},
            command=typed_command(
                ["waitline", self._name, *paths, *study_options.as_typed(self._given)]
            ),
        )
        write_whole(self._given.report, html)

    def _neighbours_of(self, result: RunResult) -> dict[int, RunResult]:
        """Simulate the head counts around a result.

        If that is stopped, return those that are done.
        """
        done: dict[int, RunResult] = {}
        if self._stopped_by is None:
            try:
                with self.runner() as runner:
                    done.update(neighbours(result, runner))
            except (KeyboardInterrupt, InputError) as error:
                self._stopped_by = error
        return done

    def _write_records(self, results: Mapping[str, RunResult]) -> None:
        """Write a row for each visit, from a second run with the same seed that streams them."""
        if self._stopped_by:
            return
        has_several = len(results) > 1
        progress = str(Message("cli.writing_records"))
        with self._csv_file(self._given.records) as add, self.runner() as runner:

            def write(name: str, replications: int, rows: Rows) -> None:
                add(csv_text([(name, *row) for row in rows] if has_several else rows))
                if rows:
                    replication = rows[0][0]
                    runner.progress(progress, replication / replications)

            add(csv_text([("scenario", *COLUMNS) if has_several else COLUMNS]))
            for name, result in results.items():
                replications = min(result.replications, result.model.replications)
                engine = runner.engine_for(result.model, replications, with_records=True)
                each_visit(result.model, replications, engine, partial(write, name, replications))


@contextmanager
def _stray_output_dropped() -> Iterator[None]:
    """Discard what is printed during the block, even by C code.

    The HiGHS solver now and then prints a line for its own developers, which would spoil our JSON.
    Only a command may do this. In the library, the process and its output are the caller's.
    """
    real_output = os.dup(_STDOUT)
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, _STDOUT)
    try:
        yield
    finally:
        with suppress(OSError, TypeError):  # Windows has no such library.
            ctypes.CDLL(None).fflush(None)
        os.dup2(real_output, _STDOUT)
        os.close(real_output)
        os.close(nowhere)
