"""`replay` and `fit` as library functions. They import the `full` extra only when called.

A log is a path or a DataFrame, and the keyword options are those of the commands.
"""

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Unpack

from simulator.logs.options import Given, checked

if TYPE_CHECKING:
    from simulator.library.log_results import Fit, Replay


def replay(
    log: Any, servers: int | Iterable[int], *, lines: str = "shared", **options: Unpack[Given]
) -> "Replay":
    """Send the visits of a file or a DataFrame through each number of servers."""
    from simulator.library.log_results import public_replay
    from simulator.logs.log import read_log
    from simulator.logs.replaying.replay import replay_log

    counts = (
        servers if isinstance(servers, Iterable) and not isinstance(servers, str) else [servers]
    )
    return public_replay(replay_log(read_log(log, checked(options)), counts, lines))


def fit(
    log: Any,
    *,
    by: str | None = None,
    servers: int | None = None,
    week: bool = False,
    **options: Unpack[Given],
) -> "Fit":
    """Fit a scenario to a file or a DataFrame, and check that it reproduces that log."""
    from simulator.library.log_results import public_fit
    from simulator.logs.fitting.fit import fit_log
    from simulator.logs.log import read_log
    from simulator.workers.runner import Runner

    given = checked(options, by)
    source = os.path.basename(log) if isinstance(log, str | os.PathLike) else "a DataFrame"
    with Runner() as runner:
        return public_fit(fit_log(read_log(log, given), source, given.hours, servers, week, runner))
