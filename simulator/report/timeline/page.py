"""A recording as one self-contained web page that plays it.

The page holds the scripts in ``player``, and the recording as compressed JSON. Making it needs no
library but attrs, so that the course tools can use it.
"""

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


class FirstDifference(NamedTuple):
    """Where a program's log first departs from the right one. A log that has ended gives None."""

    line_number: int
    expected: str | None
    got: str | None
    words: str  # The explanation.


def player_page(recording: Recording, title: str, difference: FirstDifference | None = None) -> str:
    """Return the HTML of the page. With a ``difference``, it opens at that line of the log."""
    data = json.dumps(
        _with_controls_escaped(_run_data(recording, difference)), separators=(",", ":")
    )
    folder = files(__package__) / "player"

    def read(name: str) -> str:
        return (folder / name).read_text("utf-8")

    return Template(read("player.html")).substitute(
        title=html.escape(printable(title)),
        style=read("player.css"),
        script="\n".join(map(read, _SCRIPTS)),
        data=b64encode(gzip.compress(data.encode(), mtime=0)).decode(),
    )


def _run_data(recording: Recording, difference: FirstDifference | None) -> dict[str, object]:
    """Return what state.js calls a Run. The moves go by column, which compresses far better."""
    clock = recording.floor.clock
    columns = dict.fromkeys(Move._fields, ())
    if recording.moves:
        columns.update(zip(Move._fields, zip(*recording.moves, strict=True), strict=True))
    return {
        **asdict(recording.floor),
        "clock": {"seconds": clock.seconds, "opens": clock.opens, "is_week": clock.is_week},
        "moves": {**columns, "time": _rounded(columns["time"], recording)},
        "before": recording.before,
        "start": recording.start,
        "end": recording.end,
        "difference": difference._asdict() if difference else None,
    }


def _rounded(times: Sequence[float], recording: Recording) -> list[float]:
    """Round times to a ten-millionth of the span shown. The other digits would be most of the page.

    A time keeps them all if the player's clock would otherwise differ from the log.
    """
    share_shown = (recording.end - recording.start) / max(abs(recording.end), 1e-300)
    digits = 8 + len(f"{1 / share_shown:.0f}")
    shortened = []
    for time in times:
        rounded = float(f"{time:.{digits}g}")
        shortened.append(rounded if three_decimals(rounded) == three_decimals(time) else time)
    return shortened


def _with_controls_escaped(value: object) -> object:
    """Escape the control characters in every text. A long column of numbers is not looked into."""
    if isinstance(value, dict):
        return {key: _with_controls_escaped(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple) and value and not isinstance(value[0], int | float):
        return list(map(_with_controls_escaped, value))
    return printable(value) if isinstance(value, str) else value
