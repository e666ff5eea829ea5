"""Show one run of a level or a scenario: as a page that plays it, or as a picture."""

import argparse
import re
from pathlib import Path
from typing import NamedTuple

from simulator.classics.parameters import Parameter
from simulator.cli import options
from simulator.cli.course import grading_options
from simulator.cli.planning import study_options
from simulator.course.stage import CourseStage
from simulator.errors import InputError
from simulator.grading.solution import read_input
from simulator.messages.message import Key, Message, Option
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

_FROM = Option("--from")
_TO = Option("--to")
_HAS_UNIT_OR_CLOCK = r"(?i)[:a-df-z]"  # A plain number may have an e, as in 1e3.


class _Room(NamedTuple):
    """The most that a kind of output can show."""

    events: int
    servers: int


_PICTURE_ROOM = _Room(events=600_000, servers=200)
_ROOM_BY_KIND = {
    "html": _Room(page.MAX_EVENTS, page.MAX_SERVERS),
    "svg": _PICTURE_ROOM,
    "png": _PICTURE_ROOM,
}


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
    """Record a run, write it as a page or a picture, and return the exit status."""
    given = _parser().parse_intermixed_args(arguments)
    stages = grading_options.stages(options.optional(Parameter("LEVEL", 1, 5), given.level), given)
    if not stages and not given.file.lower().endswith(".toml"):
        raise InputError(Message("cli.timeline_of_what", option=Option("--edition")))
    if stages and (given.set or given.replication):
        flags = [Option("--set"), Option("--replication")]
        raise InputError(Message("cli.only_for_scenarios", options=flags))
    kind = Path(given.output).suffix.lower().removeprefix(".")
    if kind not in _ROOM_BY_KIND:
        raise InputError(Message("cli.unknown_timeline_kind", name=given.output))
    check_outputs([given.output], [given.file])

    is_page = kind == "html"
    if stages:
        recording, title = _record_level(given, stages, _ROOM_BY_KIND[kind], explained=is_page)
    else:
        recording, title = _record_scenario(given, _ROOM_BY_KIND[kind])
    if is_page:
        write_whole(given.output, page.player_page(recording, title))
    else:
        from simulator.report.charts.style import render
        from simulator.report.timeline.picture import draw

        write_whole(given.output, render(draw(recording, title), kind))
    return 0


def _record_level(
    given: argparse.Namespace, stages: list[CourseStage], room: _Room, explained: bool
) -> tuple[Recording, str]:
    """Return a level's recording and its title. If ``explained``, the moves carry their rules."""
    start, end = _times_to_show(given, Clock())
    is_stdin = given.file == "-"
    data = read_bytes(None if is_stdin else given.file)
    stage, level_input = read_input(
        data, stages, lambda choice: Message("cli.timeline_of_other_level", choice=choice)
    )
    for note in level_input.notes:
        tell(f"waitline: note: {note}")
    floor = of_level.floor_of(stage, level_input, room.servers)
    moves = of_level.moves_of(stage, level_input, start if explained else None)
    level = stage.layout.name.capitalize()
    title = level if is_stdin else f"{level}: {Path(given.file).name}"
    return record(floor, moves, start, end, room.events), title


def _record_scenario(given: argparse.Namespace, room: _Room) -> tuple[Recording, str]:
    """Return the recording of one replication of a scenario, and its title."""
    from simulator.replication.refusals import check_size
    from simulator.report.timeline.of_scenario import recording_of
    from simulator.study.warmup import with_warmup
    from simulator.workers.runner import Runner

    number = (
        options.optional(Parameter(Option("--replication"), 1, MAX_REPLICATIONS), given.replication)
        or 1
    )
    model = load_scenario(given.file, parse_overrides(given.set)).model
    start, end = _times_to_show(given, model.clock, model.days[0].start if model.week else 0)
    check_size(model, 1)
    with Runner() as runner:
        model, _ = with_warmup(model, runner)
    recording = recording_of(model, number - 1, start, end, room.events, room.servers)
    return recording, f"{Path(given.file).name}, replication {number}"


def _times_to_show(
    given: argparse.Namespace, clock: Clock, opens: float = 0.0
) -> tuple[float, float | None]:
    """Return --from, which by default is when the desk first ``opens``, and --to if it is given."""
    start = opens
    if given.start is not None:
        first_midnight = opens - opens % clock.day if clock.is_week else 0
        start = _instant(_FROM, given.start, clock, since=first_midnight)
    if given.end is None:
        return start, None
    end = _instant(_TO, given.end, clock, since=start)
    if end <= start:
        raise InputError(Message("cli.ends_before_start", start=_FROM, end=_TO))
    return start, end


def _instant(option: Option, text: str, clock: Clock, since: float) -> float:
    """Read a time.

    A clock time means the first moment from ``since`` on when the clock shows it.
    """
    if not re.search(_HAS_UNIT_OR_CLOCK, text):
        return float(options.number(Parameter(option, 0, int(MAX_TIME), whole=False), text))
    try:
        return Quantities(clock).moment(option, text, since, is_end=option == _TO)
    except HasUnits as found:
        raise InputError(
            Message("cli.needs_time_unit", setting=found.setting, key=Key("time_unit"))
        ) from None
