"""A replay, in words and a table."""

from attrs import astuple

from simulator.logs.replaying.replay import LogReplay
from simulator.report.findings import Findings, Table


def of_replay(replay: LogReplay) -> Findings:
    labelled = {"observed": replay.observed} | {str(n): one for n, one in replay.servers.items()}
    rows = [
        [label, *(f"{wait:.3f}" for wait in astuple(waits))]
        for label, waits in labelled.items()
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
    return Findings(
        str(replay.headline),
        [Table(["servers", "mean wait", "95th percentile", "longest"], rows)],
        notes,
    )
