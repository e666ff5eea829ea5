"""The report on a log's customers with other head counts, as `waitline replay` gives it."""

from attrs import asdict, astuple, frozen

from simulator.logs.replaying.replay import LogReplay
from simulator.report.answers.report import Report
from simulator.report.findings import Findings, Table


@frozen
class ReplayReport(Report):
    """Presents the waits that a log shows beside those of each number of servers."""

    replay: LogReplay

    def findings(self) -> Findings:
        """Return a table of the waits. The notes on how the log was read are not included."""
        replay = self.replay
        by_label = {"observed": replay.observed}
        by_label |= {str(count): waits for count, waits in replay.servers.items()}
        rows = [
            [label, *(f"{wait:.3f}" for wait in astuple(waits))]
            for label, waits in by_label.items()
            if waits.mean_wait is not None
        ]
        notes = ["Waits are in seconds."]
        if replay.observed.mean_wait is None:
            notes.append("The log does not show its own waits.")
        if replay.gave_up:
            notes.append(
                "Those who gave up are not replayed. With more servers some would have stayed, so "
                "these waits are too low; `waitline fit` allows for them."
            )
        table = Table(["servers", "mean wait", "95th percentile", "longest"], rows)
        return Findings(replay.headline, [table], notes=notes)

    def json(self) -> object:
        """Return the log's counts, and the waits with each number of servers."""
        replay = self.replay
        return {
            "rows": replay.rows,
            "days": replay.days,
            "served": replay.served,
            "gave_up": replay.gave_up,
            "observed": asdict(replay.observed),
            "servers": {count: asdict(waits) for count, waits in replay.servers.items()},
            "notes": list(map(str, replay.notes)),
        }
