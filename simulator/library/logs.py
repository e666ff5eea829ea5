"""`replay` and `fit` as library functions. They import the `full` extra only when called."""

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Unpack

from simulator.logs.options import Given, checked

if TYPE_CHECKING:
    from simulator.library.shown_logs import Fit, Replay


def replay(
    log: Any, servers: int | Iterable[int], *, lines: str = "shared", **options: Unpack[Given]
) -> "Replay":
    """Send the visits of a file or a DataFrame through each number of servers."""
    from simulator.library.shown import shown_as
    from simulator.library.shown_logs import Replay
    from simulator.logs.log import read_log
    from simulator.logs.replaying.replay import replay_log

    counts = servers if isinstance(servers, Iterable) else [servers]
    return shown_as(Replay, replay_log(read_log(log, checked(options)), counts, lines))


def fit(
    log: Any,
    *,
    by: str | None = None,
    servers: int | None = None,
    week: bool = False,
    **options: Unpack[Given],
) -> "Fit":
    """Fit a scenario to a file or a DataFrame, and check it against that."""
    from simulator.library.shown import shown_as
    from simulator.library.shown_logs import Fit
    from simulator.logs.fitting.fit import fit_log
    from simulator.logs.log import read_log
    from simulator.workers.runner import Runner

    given = checked(options, by)
    source = os.path.basename(log) if isinstance(log, str | os.PathLike) else "a DataFrame"
    with Runner() as runner:
        return shown_as(
            Fit, fit_log(read_log(log, given), source, given.hours, servers, week, runner)
        )
