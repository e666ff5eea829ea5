"""How any result of the library shows itself: at a prompt, in a notebook and in files."""

import os
from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any

from simulator.messages.message import Message
from simulator.report.findings import Findings, Sentence
from simulator.report.outputs.page import in_notebook, page
from simulator.text.files import check_outputs, write_whole


class Displayed(ABC):
    """A result whose repr is its answer in one sentence, and that a notebook shows as tables."""

    __slots__ = ()

    @abstractmethod
    def _findings(self) -> Findings:
        """Return the sentences and tables to show."""

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._findings().answer}>"

    def _repr_html_(self) -> str:
        return in_notebook(self._findings())


class WithPage(Displayed):
    """A result that can also write its command's HTML page."""

    __slots__ = ()
    _report: Any  # Each result declares its own kind of report.

    def write_report(self, path: str | os.PathLike[str]) -> None:
        """Write the HTML page that `--report` writes."""
        check_outputs([os.fspath(path)])
        write_whole(path, page("Waitline", self._findings(), self._report.charts()))


class WithWorkbook(WithPage):
    """A result that can write its command's Excel workbook as well as its page."""

    __slots__ = ()

    def write_workbook(self, path: str | os.PathLike[str]) -> None:
        """Write the Excel workbook that the command's option `--xlsx` writes."""
        check_outputs([os.fspath(path)])
        write_whole(path, self._report.workbook())


def with_log_notes(findings: Findings, notes: Iterable[Sentence]) -> Findings:
    """Add the notes on how a log was read, which a command would print on standard error."""
    return findings.with_notes([Message("report.note_as_sentence", note=note) for note in notes])
