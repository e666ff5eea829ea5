"""The ``waitline`` command. Each subcommand is a module here, loaded only when it is called."""

import sys
from collections.abc import Sequence
from importlib import import_module

from simulator import __version__
from simulator.text.console import BAD_INPUT, run_command, tell

COMMANDS = {
    "level": "run one of the five levels and print its event log",
    "bank": "one common line against a line for each teller",
    "mmc": "an M/M/c queue beside its formulas",
    "tellers": "the customers' wait against the tellers' idle time",
    "checkout": "a supermarket checkout, tick by tick",
}


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    return run_command("waitline", lambda: _dispatch(words))


def qsim() -> int:
    """``qSim`` is ``waitline bank``."""
    return main(["bank", *sys.argv[1:]])


def _dispatch(words: list[str]) -> int:
    name = words[0] if words else ""
    if name in COMMANDS:
        status: int = import_module(f"{__name__}.{name}").main(words[1:])
        return status
    if name in ("--version", "--help", "-h"):
        print(f"waitline {__version__}" if name == "--version" else _usage())
        return 0
    tell(_usage())
    if name:
        tell(f"\nwaitline: error: there is no command {name!r}")
    return BAD_INPUT


def _usage() -> str:
    commands = "\n".join(f"  {name:<10}{about}" for name, about in COMMANDS.items())
    return (
        "usage: waitline COMMAND [options]\n\n"
        "A discrete-event simulator of customers and servers.\n\n"
        f"commands:\n{commands}\n\n"
        "`waitline COMMAND --help` describes a command; `waitline --version` prints the version."
    )
