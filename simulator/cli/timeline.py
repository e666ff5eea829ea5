"""Show one run of a level or a scenario: as a page that plays it, or as a picture."""

import argparse
import re
from pathlib import Path

from simulator.classics.parameters import Parameter
from simulator.cli import options
from simulator.cli.course import grading_options
from simulator.cli.planning import study_options
from simulator.course.stage import CourseStage
from simulator.errors import InputError
from simulator.grading.solution import read_input
from simulator.model.clock import Clock
from simulator.model.limits import MAX_REPLICATIONS
from simulator.report.timeline import of_level, page
from simulator.report.timeline.recording import Recording, record
from simulator.scenario.read.loading import load_scenario
from simulator.scenario.read.overrides import parse_overrides
from simulator.scenario.read.quantities import HasUnits, Quantities
from simulator.text.console import tell
from simulator.text.decoding import read_bytes
from simulator.text.fields import MAX_TIME
from simulator.text.files import check_outputs, write_whole

_KINDS = ("html", "svg", "png")
_PICTURE_EVENTS, _PICTURE_SERVERS = 600_000, 200


def _parser() -> argparse.ArgumentParser:
    parser = options.new_parser("timeline", __doc__)
    add = parser.add_argument
    add("level", metavar="LEVEL", nargs="?", help="1 to 5; none for a scenario, or with --edition")
    add("file", metavar="FILE", help="a level's input, - for stdin, or a .toml scenario")
    add("-o", "--output", required=True, metavar="FILE", help="an .html, .svg or .png file")
    add("--from", dest="start", metavar="TIME", help='where it begins, such as 10:30 or "Tue 9am"')
    add("--to", dest="end", metavar="TIME", help="where it ends")
    add("--replication", metavar="N", help="which replication of a scenario (default: 1)")
    study_options.add_set(parser)
    grading_options.add_edition(parser)
    return parser


def main(arguments: list[str]) -> int:
    asked = _parser().parse_intermixed_args(arguments)
    stages = grading_options.stages(options.optional(Parameter("LEVEL", 1, 5), asked.level), asked)
    if not stages and not asked.file.lower().endswith(".toml"):
        raise InputError("give a level before the file, or --edition, or a .toml scenario")
    if stages and (asked.set or asked.replication):
        raise InputError("--set and --replication are for a scenario, not a level")
    if (kind := Path(asked.output).suffix.lower()[1:]) not in _KINDS:
        raise InputError(f"the output's name must end in .html, .svg or .png, not {asked.output!r}")
    check_outputs([asked.output], [asked.file])

    plays = kind == "html"
    limits = (page.MAX_EVENTS, page.MAX_SERVERS) if plays else (_PICTURE_EVENTS, _PICTURE_SERVERS)
    recording, title = (
        _level(asked, stages, plays, *limits) if stages else _scenario(asked, *limits)
    )
    if plays:
        write_whole(asked.output, page.player_page(recording, title))
    else:
        from simulator.report.style import render
        from simulator.report.timeline.picture import draw

        write_whole(asked.output, render(draw(recording, title), kind))
    return 0


def _window(
    asked: argparse.Namespace, clock: Clock, first: float = 0.0
) -> tuple[float, float | None]:
    def instant(flag: str, text: str, since: float = 0.0) -> float:
        if not re.search("[:a-df-z]", text, re.I):
            return float(options.number(Parameter(flag, 0, int(MAX_TIME), whole=False), text))
        try:
            return Quantities(clock).moment(flag, text, since, is_end=flag == "--to")
        except HasUnits as found:
            raise InputError(f"{found} needs a scenario with a time_unit") from None

    start = (
        first
        if asked.start is None
        else instant("--from", asked.start, first - first % clock.day if clock.is_week else 0)
    )
    end = None if asked.end is None else instant("--to", asked.end, start)
    if end is not None and end <= start:
        raise InputError("--to must be later than --from")
    return start, end


def _level(
    asked: argparse.Namespace, stages: list[CourseStage], explained: bool, events: int, servers: int
) -> tuple[Recording, str]:
    start, end = _window(asked, Clock())
    data = read_bytes(None if asked.file == "-" else asked.file)
    stage, given = read_input(data, stages, "run `waitline timeline {}` with the same file")
    for note in given.notes:
        tell(f"waitline: note: {note}")
    floor = of_level.floor_of(stage, given, servers)
    moves = of_level.moves_of(stage, given, start if explained else None)
    title = stage.layout.name.capitalize() + f": {Path(asked.file).name}" * (asked.file != "-")
    return record(floor, moves, start, end, events), title


def _scenario(asked: argparse.Namespace, events: int, servers: int) -> tuple[Recording, str]:
    from simulator.replication.refusals import check_size
    from simulator.report.timeline.of_scenario import recording_of
    from simulator.study.warmup import with_warmup
    from simulator.workers.runner import Runner

    day = options.optional(Parameter("--replication", 1, MAX_REPLICATIONS), asked.replication) or 1
    model = load_scenario(asked.file, parse_overrides(asked.set)).model
    start, end = _window(asked, model.clock, model.days[0].start if model.week else 0)
    check_size(model, 1)
    with Runner() as runner:
        model, _ = with_warmup(model, runner)
    title = f"{Path(asked.file).name}, replication {day}"
    return recording_of(model, day - 1, start, end, events, servers), title
