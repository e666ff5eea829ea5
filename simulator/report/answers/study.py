"""What the reports of all the studies that simulate a scenario have in common."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING

from simulator.messages.message import Wording
from simulator.report.answers.report import Report
from simulator.report.findings import TERMINAL_WORDING
from simulator.report.outputs.csv_text import csv_with_header
from simulator.report.tables.rows import LabelledResults, replication_rows
from simulator.study.result import RunResult

if TYPE_CHECKING:
    from simulator.report.charts.style import Chart
    from simulator.report.workbook.book import Workbook

# Given a result, this returns the results of the head counts around it, by count. A report does not
# simulate those itself, so it is the caller who decides whether they are worth the time.
Neighbours = Callable[[RunResult], Mapping[int, RunResult]]


def no_neighbours(result: RunResult) -> Mapping[int, RunResult]:
    """Return no results, for a caller who does not want other head counts simulated."""
    return {}


class StudyReport(Report):
    """The answer of a study that simulated a scenario. It also has charts, CSV and a workbook."""

    @abstractmethod
    def results(self) -> dict[str, RunResult]:
        """Return the results that the answer is about, by name. A single one has an empty name."""

    @abstractmethod
    def charts(self, neighbours: Neighbours = no_neighbours) -> list["Chart"]:
        """Return the charts of the answer's page."""

    @abstractmethod
    def add_sheets(self, book: "Workbook") -> None:
        """Add to a workbook the sheets that follow its first, which has the answer in words."""

    def labelled_results(self) -> LabelledResults:
        """Return the results that have rows, each with the columns that tell it from the others."""
        return [({"scenario": name} if name else {}, one) for name, one in self.results().items()]

    def csv(self) -> str:
        """Return the text that `--csv` writes: a row for each replication of each result."""
        return csv_with_header(replication_rows(self.labelled_results()))

    def csv_pieces(self) -> Iterator[str]:
        """Yield that text in pieces. A report with very many rows need not hold them all."""
        yield self.csv()

    def workbook(self, wording: Wording = TERMINAL_WORDING) -> bytes:
        """Return the Excel file that `--xlsx` writes."""
        from simulator.report.workbook.book import Workbook

        book = Workbook()
        book.add_answer(self.findings(), wording)
        self.add_sheets(book)
        return book.close()
