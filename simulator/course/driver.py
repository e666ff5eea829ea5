"""What the five level drivers have in common: arguments, input and output."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from simulator.core.run import Run
from simulator.course.layouts import LAYOUTS, SELF_CHECKS, SERVERS, layout_of
from simulator.course.level_input import LevelInput
from simulator.course.level_reader import read_level
from simulator.course.log import log_blocks, summary_line, within_limit
from simulator.text.console import run_command, stdin_is_terminal, tell
from simulator.text.decoding import read_bytes

_END_OF_INPUT = "Ctrl-Z and Enter" if os.name == "nt" else "Ctrl-D"


class Level(NamedTuple):
    """A level: its number, what it adds, and how its input becomes a run."""

    number: int
    about: str
    start: Callable[[LevelInput], Run]

    def log(self, given: LevelInput) -> Iterator[str]:
        """The log in blocks. A fault in a file's run is raised before the first of them."""
        if given.may_fail_midway():
            self.summary(given)
        servers = given.whole(SERVERS)
        return log_blocks(self.start(given), servers, servers + given.whole(SELF_CHECKS))

    def summary(self, given: LevelInput) -> str:
        run = self.start(given)
        for _ in within_limit(run):
            pass
        return summary_line(run.statistics())

    def main(self, arguments: Sequence[str] | None = None, prog: str | None = None) -> int:
        arguments = sys.argv[1:] if arguments is None else arguments
        return run_command(f"level {self.number}", lambda: self._run(arguments, prog))

    def _run(self, arguments: Sequence[str], prog: str | None) -> int:
        path, self_checks, summary = self._options(arguments, prog)
        layout = layout_of(self.number, self_checks)
        if path is None and stdin_is_terminal():
            tell(f"Type {layout.describe()}. End with {_END_OF_INPUT} on a new line.")
        given = read_level(read_bytes(path), layout)
        for note in given.notes:
            tell(f"level {self.number}: note: {note}")
        sys.stdout.writelines([self.summary(given)] if summary else self.log(given))
        return 0

    def _options(self, arguments: Sequence[str], prog: str | None) -> tuple[str | None, bool, bool]:
        if len(arguments) <= 1 and not any(word.startswith("-") for word in arguments):
            # The usual call. Loading argparse would add a tenth to its time.
            return next(iter(arguments), None), False, False
        import argparse
        import textwrap

        from simulator.text.arguments import Parser

        layouts = [layout for layout in LAYOUTS if layout.level == self.number]
        parser = Parser(
            prog=prog or layouts[0].command,
            description=self.about,
            epilog="\n\n".join(
                f"input{' with --self-checks' * layout.self_checks}:\n"
                + textwrap.indent(textwrap.fill(layout.describe(), 76), "  ")
                + "\nexample:\n"
                + textwrap.indent(layout.example, "  ")
                for layout in layouts
            ),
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
        return None if options.file == "-" else options.file, options.self_checks, options.summary
