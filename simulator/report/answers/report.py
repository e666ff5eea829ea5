"""What the report of every kind of answer offers."""

from abc import ABC, abstractmethod

from simulator.report.findings import Findings


class Report(ABC):
    """An answer that can be shown to a reader, or handed to a program."""

    @abstractmethod
    def findings(self) -> Findings:
        """Return the answer as sentences and tables."""

    @abstractmethod
    def json(self) -> object:
        """Return the answer as the value that `--json` prints.

        A large part may be given as a function, which is called when that part is printed.
        """
