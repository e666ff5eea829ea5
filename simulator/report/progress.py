"""A progress bar for a long command. It appears only on a terminal, and leaves no trace."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from shutil import get_terminal_size

from simulator.text.console import printable, tell_over_line

# It is called with what is going on, and with the share of that which is done, if that is known.
Update = Callable[[str, float | None], None]

_PLAIN_WIDTH = 30


@contextmanager
def progress_bar() -> Iterator[Update]:
    """Show a bar on standard error while the block lasts, and yield the function that moves it."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield lambda label, share: None
        return
    with _rich_bar() if find_spec("rich") else _plain_bar() as update:
        yield update


@contextmanager
def _plain_bar() -> Iterator[Update]:
    """Draw the bar with plain characters, for an install that has only attrs."""
    shown = ""

    def update(label: str, share: float | None) -> None:
        nonlocal shown
        line = printable(label)
        if share is not None:
            filled = "#" * round(_PLAIN_WIDTH * min(share, 1))
            line += f" [{filled:<{_PLAIN_WIDTH}}] {share:.0%}"
        line = line[: get_terminal_size().columns - 1]
        if line != shown:
            tell_over_line(line.ljust(len(shown)))
            shown = line

    try:
        yield update
    finally:
        tell_over_line(" " * len(shown))
        tell_over_line("")


@contextmanager
def _rich_bar() -> Iterator[Update]:
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Starting", total=None)  # Without a total, the bar pulses.

        def update(label: str, share: float | None) -> None:
            total = None if share is None else 1
            bar.update(task, description=escape(printable(label)), completed=share, total=total)

        yield update
