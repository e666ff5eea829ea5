"""The ``waitline`` command. Each subcommand is a module here, loaded only when it is called."""

import signal
import sys
from collections.abc import Sequence
from importlib import import_module

from simulator import __version__
from simulator.core.errors import InputError
from simulator.text.console import BAD_INPUT, run_command, tell

COMMANDS = {
    "level": "run one of the five levels and print its event log",
    "check": "compare a program's logs with the expected ones, and explain a difference",
    "hunt": "find a small input on which a program goes wrong",
    "timeline": "draw a level's run",
    "bank": "one common line against a line for each teller",
    "mmc": "an M/M/c queue beside its formulas",
    "tellers": "the customers' wait against the tellers' idle time",
    "checkout": "a supermarket checkout, tick by tick",
    "init": "write a scenario file to start from",
    "run": "estimate a scenario's waits, with confidence intervals",
    "theory": "a scenario's exact steady state, where there is a formula",
    "staff": "find the fewest servers that meet your targets",
    "compare": "run two scenarios on the same customers",
    "replay": "send a real log of visits through other numbers of servers",
    "fit": "turn a real log of visits into a scenario",
}

_FULL = ("hypothesis", "jinja2", "matplotlib", "numba", "numpy", "openpyxl", "rich", "scipy")
_EXTRA_WITH = {**dict.fromkeys(_FULL, "full"), "distributed": "cluster"}


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    if arguments is None:
        # Being told to end is like Ctrl-C: child processes are stopped and drafts removed.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    return run_command("waitline", lambda: _dispatch(words))


def qsim() -> int:
    """``qSim`` is ``waitline bank``."""
    return main(["bank", *sys.argv[1:]])


def _dispatch(words: list[str]) -> int:
    name = words[0] if words else ""
    if name in COMMANDS:
        return _call(name, words[1:])
    if name in ("--version", "--help", "-h"):
        print(f"waitline {__version__}" if name == "--version" else _usage())
        return 0
    tell(_usage())
    if name:
        tell(f"\nwaitline: error: there is no command {name!r}")
    return BAD_INPUT


def _call(name: str, arguments: list[str]) -> int:
    try:
        status: int = import_module(f"{__name__}.{name}").main(arguments)
    except ModuleNotFoundError as error:
        package = (error.name or "").partition(".")[0]
        if package not in _EXTRA_WITH:
            raise
        raise InputError(
            f"`{name}` needs {package}; in Waitline's folder, run: "
            f'pip install ".[{_EXTRA_WITH[package]}]"'
        ) from None
    return status


def _usage() -> str:
    commands = "\n".join(f"  {name:<10}{about}" for name, about in COMMANDS.items())
    return (
        "usage: waitline COMMAND [options]\n\n"
        "A discrete-event simulator of customers and servers.\n\n"
        f"commands:\n{commands}\n\n"
        "`waitline COMMAND --help` describes a command; `waitline --version` prints the version."
    )
