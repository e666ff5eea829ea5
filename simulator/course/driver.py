"""The command that each of the five levels runs: it reads the input and prints the log."""

import os
import sys
from collections.abc import Callable, Sequence
from typing import NamedTuple

from simulator.core.run import Run
from simulator.course.layouts import LAYOUTS, Layout, layout_of
from simulator.course.level_input import LevelInput
from simulator.course.level_reader import MODULE, read_level, run_instead
from simulator.course.stage import CourseStage
from simulator.text.console import run_command, stdin_is_terminal, tell
from simulator.text.decoding import read_bytes

_END_OF_INPUT = "Ctrl-Z and Enter" if os.name == "nt" else "Ctrl-D"
_HELP_WIDTH = 76


def read_input(path: str | None, what: str) -> bytes:
    """Return the bytes of a file or of stdin. At a terminal, first ask the user for ``what``."""
    if path is None and stdin_is_terminal():
        tell(f"Type {what}. End with {_END_OF_INPUT} on a new line.")
    return read_bytes(path)


def print_log(stage: CourseStage, given: LevelInput, summary: bool) -> None:
    """Print any notes on the input to stderr, then the log, or with ``summary`` its last line."""
    for note in given.notes:
        tell(f"{stage.layout.short_name}: note: {note}")
    sys.stdout.writelines([stage.summary(given)] if summary else stage.log(given))


class Level(NamedTuple):
    """One of the five levels: its number, its description, and how its input becomes a run."""

    number: int
    about: str
    start: Callable[[LevelInput], Run]

    def stage(self, self_checks: bool = False) -> CourseStage:
        """Return this level as a stage, with or without self-checks in its layout."""
        return CourseStage(layout_of(self.number, self_checks), self.start)

    def main(self, arguments: Sequence[str] | None = None, prog: str = MODULE) -> int:
        """Run the level as a command, and return its exit status.

        ``prog`` is the command as it is typed, up to the level's number.
        """
        arguments = sys.argv[1:] if arguments is None else arguments
        return run_command(f"level {self.number}", lambda: self._run(arguments, prog))

    def _run(self, arguments: Sequence[str], prog: str) -> int:
        path, self_checks, summary = self._options(arguments, prog)
        stage = self.stage(self_checks)
        data = read_input(path, stage.layout.describe())
        print_log(stage, read_level(data, stage.layout, run_instead(prog)), summary)
        return 0

    def _options(self, arguments: Sequence[str], prog: str) -> tuple[str | None, bool, bool]:
        """Return the input's path (None for stdin), and whether each of the two flags is given."""
        if len(arguments) <= 1 and not any(word.startswith("-") for word in arguments):
            # The usual call. Loading argparse would add a tenth to its time.
            return next(iter(arguments), None), False, False
        import argparse

        from simulator.text.arguments import Parser

        layouts = [layout for layout in LAYOUTS if layout.level == self.number]
        parser = Parser(
            prog=f"{prog}{self.number}",
            description=self.about,
            epilog="\n\n".join(map(_layout_help, layouts)),
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        parser.add_argument("file", nargs="?", default="-", help="the input (default: stdin)")
        parser.add_argument("--summary", action="store_true", help="print the last line only")
        parser.set_defaults(self_checks=False)
        if any(layout.self_checks for layout in layouts):
            parser.add_argument(
                "--self-checks", action="store_true", help="read the layout with self-checkouts"
            )
        options = parser.parse_args(arguments)
        path = None if options.file == "-" else options.file
        return path, options.self_checks, options.summary


def _layout_help(layout: Layout) -> str:
    """Return the part of --help that describes a layout and gives an example of it."""
    import textwrap

    heading = "input with --self-checks" if layout.self_checks else "input"
    description = textwrap.indent(textwrap.fill(layout.describe(), _HELP_WIDTH), "  ")
    example = textwrap.indent(layout.example, "  ")
    return f"{heading}:\n{description}\nexample:\n{example}"
