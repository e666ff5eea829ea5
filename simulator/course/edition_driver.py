"""The command that runs an edition: ``python -m levels --edition NAME``."""

import sys
import textwrap
from argparse import RawDescriptionHelpFormatter
from collections.abc import Sequence

from simulator.course.driver import print_log, read_input
from simulator.course.edition_reader import read_edition
from simulator.course.editions import EDITIONS
from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.text.arguments import Parser
from simulator.text.console import run_command
from simulator.text.fields import is_number

_HELP_WIDTH = 78


def main(arguments: Sequence[str] | None = None, prog: str = "python -m levels") -> int:
    """Print the log of an edition's input, and return the exit status."""
    words = sys.argv[1:] if arguments is None else arguments
    return run_command("levels", lambda: _run(words, prog))


def _run(arguments: Sequence[str], prog: str) -> int:
    options = _parser(prog).parse_intermixed_args(arguments)
    stages = EDITIONS[options.edition].stages
    words = options.input
    if len(words) > 1:
        # An edition without rows of customers may have its few fields given as arguments.
        if stages[0].layout.row or not any(map(is_number, words)):
            raise InputError(
                Message("course.takes_one_file", edition=options.edition, count=len(words))
            )
        data = " ".join(words).encode(errors="replace")
    else:
        path = None if words in ([], ["-"]) else words[0]
        data = read_input(path, "the input")
    stage, given = read_edition(data, stages)
    print_log(stage, given, options.summary)
    return 0


def _parser(prog: str) -> Parser:
    forms = (
        textwrap.fill(
            f"{stage.layout.name}: {stage.layout.describe()}", _HELP_WIDTH, subsequent_indent="  "
        )
        for edition in EDITIONS.values()
        for stage in edition.stages
    )
    parser = Parser(
        prog=prog,
        description="Run an edition of the course. The form of the input picks the stage.\n"
        "For the five levels, run python -m levels.level1 to levels.level5.",
        epilog="\n".join(forms),
        formatter_class=RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("--edition", required=True, choices=EDITIONS)
    add("input", nargs="*", help="a file (default: stdin); for 2019 and 2020, also the fields")
    add("--summary", action="store_true", help="print the last line only")
    return parser
