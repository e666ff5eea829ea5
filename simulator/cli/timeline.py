"""Draw a level's run: services, rests, waits, those who left, and the lines' length."""

import argparse
from pathlib import Path

from simulator.cli import grading_options, options
from simulator.core.errors import InputError
from simulator.course.log import within_limit
from simulator.grading.history import record
from simulator.grading.solution import read_input
from simulator.grading.state import ShopState
from simulator.models.parameters import Parameter
from simulator.text.console import printable, tell
from simulator.text.decoding import read_bytes
from simulator.text.fields import MAX_TIME
from simulator.text.files import check_outputs, write_whole

FROM = Parameter("--from", 0, int(MAX_TIME), whole=False)
TO = Parameter("--to", 0, int(MAX_TIME), whole=False)


def _parser() -> argparse.ArgumentParser:
    parser = options.new_parser("timeline", __doc__)
    add = parser.add_argument
    add("level", metavar="LEVEL", nargs="?", help="1 to 5, unless you give --edition")
    add("file", metavar="FILE", help="the level's input, or - for stdin")
    add("-o", "--output", required=True, metavar="PICTURE", help="an .svg or .png file")
    add("--from", dest="start", default="0", metavar="TIME", help="where the picture begins")
    add("--to", dest="end", metavar="TIME", help="where it ends")
    grading_options.add_edition(parser)
    return parser


def main(arguments: list[str]) -> int:
    asked = _parser().parse_intermixed_args(arguments)
    level = options.optional(Parameter("LEVEL", 1, 5), asked.level)
    if not (stages := grading_options.stages(level, asked)):
        raise InputError("give a level before the file, or --edition")
    start, end = options.number(FROM, asked.start), options.optional(TO, asked.end)
    if end is not None and end <= start:
        raise InputError("--to must be later than --from")
    if (kind := Path(asked.output).suffix.lower()[1:]) not in ("svg", "png"):
        raise InputError(f"the picture's name must end in .svg or .png, not {asked.output!r}")
    check_outputs([asked.output], [asked.file])

    from simulator.report.style import render
    from simulator.report.timeline import draw

    data = read_bytes(None if asked.file == "-" else asked.file)
    stage, given = read_input(data, stages, "run `waitline timeline {}` with the same file")
    for note in given.notes:
        tell(f"waitline: note: {note}")
    history = record(within_limit(stage.start(given)), ShopState(stage, given), start, end)
    title = stage.layout.name.capitalize() + f": {printable(Path(asked.file).name)}" * (
        asked.file != "-"
    )
    write_whole(asked.output, render(draw(history, title), kind))
    return 0
