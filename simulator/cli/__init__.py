"""The ``waitline`` command, which hands its arguments to one of its subcommands.

Each subcommand is a module with a ``main``, in ``course``, ``classics`` or ``planning``. It is
loaded only when it is called, so that the course tools start quickly and need no optional package.
``options`` holds the arguments that commands share, and ``extras`` says how to install a package
that is missing.
"""

import signal
import sys
from collections.abc import Sequence
from importlib import import_module

from simulator import __version__
from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.text.console import BAD_INPUT, run_command, tell

# The commands as --help lists them, each with its summary.
GROUPS = {
    "for students and graders": {
        "level": "run one of the five levels and print its event log",
        "check": "compare a program's logs with the expected ones, and explain a difference",
        "hunt": "find a small input on which a program goes wrong",
        "generate": "write a set of test cases, each named for what it tests",
        "grade": "mark a whole class's programs on a folder of cases",
        "timeline": "play or draw one run of a level, or of a scenario",
    },
    "the classic studies": {
        "bank": "one common line against a line for each teller",
        "mmc": "an M/M/c queue beside its formulas",
        "tellers": "the customers' wait against the tellers' idle time",
        "checkout": "a supermarket checkout, tick by tick",
    },
    "for planners": {
        "app": "go from a spreadsheet to a rota in a browser",
        "init": "write a scenario file to start from",
        "run": "estimate a scenario's waits, with confidence intervals",
        "theory": "a scenario's exact steady state, where there is a formula",
        "staff": "find the fewest servers that meet your targets",
        "schedule": "find the cheapest rota that meets them in every interval",
        "compare": "run two scenarios on the same customers",
        "sweep": "run a scenario under every mix of some values",
        "replay": "send a real log through a plan, or other numbers of servers",
        "fit": "turn a real log of visits, or of counts, into a scenario",
        "forecast": "forecast the weeks to come from a history",
    },
}
# The module of each command, within this package.
COMMANDS = {
    **{name: f"course.{name}" for name in GROUPS["for students and graders"]},
    **{name: f"classics.{name}" for name in GROUPS["the classic studies"]},
    **{name: f"planning.{name}" for name in GROUPS["for planners"]},
    "timeline": "timeline",  # It plays a level or a scenario.
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, by default with this process's arguments, and return its exit status."""
    if arguments is None:
        _end_as_on_ctrl_c()
    words = list(sys.argv[1:] if arguments is None else arguments)
    return run_command("waitline", lambda: _dispatch(words))


def qsim() -> int:
    """Run ``qSim``, which is another name for ``waitline bank``, and return its exit status."""
    _end_as_on_ctrl_c()
    return main(["bank", *sys.argv[1:]])


def _end_as_on_ctrl_c() -> None:
    """Treat every signal to end as Ctrl-C, so that child processes stop and drafts are removed."""
    for name in "SIGTERM", "SIGHUP", "SIGQUIT", "SIGBREAK":
        number = getattr(signal, name, None)
        if number and signal.getsignal(number) == signal.SIG_DFL:  # nohup's choice stands.
            signal.signal(number, signal.default_int_handler)


def _dispatch(words: list[str]) -> int:
    name = words[0] if words else ""
    if name in COMMANDS:
        return _call(name, words[1:])
    if name in ("--version", "--help", "-h"):
        print(f"waitline {__version__}" if name == "--version" else _usage())
        return 0
    tell(_usage())
    if name:
        problem = Message("text.unknown_command", name=name)
        tell(f"\nwaitline: error: {problem}")
    return BAD_INPUT


def _call(name: str, arguments: list[str]) -> int:
    """Run a subcommand. If it lacks an optional package, say how to install that."""
    try:
        status: int = import_module(f"{__name__}.{COMMANDS[name]}").main(arguments)
    except ModuleNotFoundError as error:
        from simulator.cli.extras import EXTRA_WITH, install_command

        package = (error.name or "").partition(".")[0]
        if package not in EXTRA_WITH:
            raise
        command = install_command("app" if name == "app" else EXTRA_WITH[package])
        raise InputError(
            Message("text.package_missing", name=name, package=package, command=command)
        ) from None
    return status


def _usage() -> str:
    sections = []
    for title, group in GROUPS.items():
        rows = [f"  {name:<10}{about}" for name, about in group.items()]
        sections.append("\n".join([f"{title}:", *rows]))
    commands = "\n\n".join(sections)
    return (
        "usage: waitline COMMAND [options]\n\n"
        "A discrete-event simulator of customers and servers.\n\n"
        f"{commands}\n\n"
        "`waitline COMMAND --help` describes a command; `waitline --version` prints the version."
    )
