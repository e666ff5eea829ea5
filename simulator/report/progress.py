"""A progress bar, on a terminal only."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec

from simulator.text.console import printable

# Called with what is going on, and the share of it that is done if that is known.
Update = Callable[[str, float | None], None]


@contextmanager
def progress_bar() -> Iterator[Update]:
    if sys.stderr is None or not sys.stderr.isatty() or not find_spec("rich"):
        yield lambda label, share: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Starting", total=None)  # Without a total, the bar pulses.
        yield lambda label, share: bar.update(
            task,
            description=escape(printable(label)),
            completed=share,
            total=None if share is None else 1,
        )
