"""A recording as one page that plays it. It needs nothing beyond attrs, here or in the browser."""

import gzip
import html
import json
from base64 import b64encode
from collections.abc import Sequence
from importlib.resources import files
from string import Template
from typing import NamedTuple

from attrs import asdict

from simulator.course.format import three_decimals
from simulator.report.timeline.recording import Move, Recording
from simulator.text.console import printable

MAX_EVENTS = 100_000
MAX_SERVERS = 500

_SCRIPTS = ("state.js", "shop.js", "panels.js", "player.js")


class Difference(NamedTuple):
    """Where a program's log first departs. A line is None where its log has ended."""

    line_number: int
    expected: str | None
    got: str | None
    words: str


def player_page(recording: Recording, title: str, difference: Difference | None = None) -> str:
    floor = recording.floor
    columns = dict(zip(Move._fields, zip(*recording.moves, strict=True), strict=False))
    columns = {name: columns.get(name, ()) for name in Move._fields}
    data = {
        **asdict(floor),
        "clock": {
            "seconds": floor.clock.seconds,
            "opens": floor.clock.opens,
            "is_week": floor.clock.is_week,
        },
        "moves": columns | {"time": _short(columns["time"], recording)},
        "before": recording.before,
        "start": recording.start,
        "end": recording.end,
        "difference": difference and difference._asdict(),
    }
    packed = gzip.compress(json.dumps(_visible(data), separators=(",", ":")).encode(), mtime=0)
    folder = files(__package__) / "player"

    def read(name: str) -> str:
        return (folder / name).read_text("utf-8")

    return Template(read("player.html")).substitute(
        title=html.escape(printable(title)),
        style=read("player.css"),
        script="\n".join(map(read, _SCRIPTS)),
        data=b64encode(packed).decode(),
    )


def _short(times: Sequence[float], recording: Recording) -> list[float]:
    """To a ten-millionth of the time shown: the other digits would be most of the page.

    A time keeps them all if the clock would otherwise differ from the log.
    """
    scale = (recording.end - recording.start) / max(abs(recording.end), 1e-300)
    digits = 8 + len(f"{1 / scale:.0f}")
    pairs = ((time, float(f"{time:.{digits}g}")) for time in times)
    return [b if three_decimals(a) == three_decimals(b) else a for a, b in pairs]


def _visible(value: object) -> object:
    if isinstance(value, dict):
        return {key: _visible(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple) and value and not isinstance(value[0], int | float):
        return list(map(_visible, value))
    return printable(value) if isinstance(value, str) else value
