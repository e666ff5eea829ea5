"""A replay and a fit as the library returns them."""

import os

from attrs import asdict, evolve

from simulator.library.shown import Displayed, Rows
from simulator.logs.fitting import fit
from simulator.logs.replaying import replay
from simulator.report import fitted, page, replayed
from simulator.report.findings import Findings
from simulator.text.files import check_outputs, write_whole


def _with_notes(findings: Findings, notes: tuple[str, ...]) -> Findings:
    """A notebook has no stderr to read them on."""
    fresh = (f"Note: {note}." for note in notes if note not in findings.more)
    return evolve(findings, notes=[*findings.notes, *fresh])


class Replay(Displayed, replay.LogReplay):
    __slots__ = ()

    def _findings(self) -> Findings:
        return _with_notes(replayed.of_replay(self), self.notes)

    def metric_rows(self) -> Rows:
        """A row for each number of servers."""
        return [{"servers": count} | asdict(waits) for count, waits in self.servers.items()]


class Fit(Displayed, fit.LogFit):
    __slots__ = ()

    def _findings(self) -> Findings:
        return _with_notes(fitted.of_fit(self), self.notes)

    def write_report(self, path: str | os.PathLike[str]) -> None:
        """Write the page of --report."""
        from simulator.report import fit_charts  # Matplotlib is slow to import.

        check_outputs([os.fspath(path)])
        write_whole(path, page.page("Waitline", self._findings(), fit_charts.of_fit(self)))
