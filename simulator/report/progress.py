"""A progress bar for a long command. It appears only on a terminal, and leaves no trace."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec

from simulator.text.console import printable

# It is called with what is going on, and with the share of that which is done, if that is known.
Update = Callable[[str, float | None], None]


@contextmanager
def progress_bar() -> Iterator[Update]:
    """Show a bar on standard error while the block lasts, and yield the function that moves it."""
    if sys.stderr is None or not sys.stderr.isatty() or not find_spec("rich"):
        yield lambda label, share: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Starting", total=None)  # Without a total, the bar pulses.

        def update(label: str, share: float | None) -> None:
            total = None if share is None else 1
            bar.update(task, description=escape(printable(label)), completed=share, total=total)

        yield update
