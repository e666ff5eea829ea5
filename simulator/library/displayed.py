"""How any result of the library shows itself, at a prompt and in a notebook."""

from abc import ABC, abstractmethod
from collections.abc import Iterable

from simulator.messages.message import Message
from simulator.report.findings import Findings, Sentence
from simulator.report.outputs.page import in_notebook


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


def with_log_notes(findings: Findings, notes: Iterable[Sentence]) -> Findings:
    """Add the notes on how a log was read, which a command would print on standard error."""
    return findings.with_notes([Message("report.note_as_sentence", note=note) for note in notes])
