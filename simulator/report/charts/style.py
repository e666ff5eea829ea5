"""What all the charts share: their colours and sizes, and how a figure becomes a file."""

import io
import warnings
from collections.abc import Callable
from functools import partial
from textwrap import fill
from typing import NamedTuple

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from simulator.text.console import printable

# The first five are Okabe and Ito's colours, which stay distinct under colour blindness.
BLUE = "#0072B2"
SKY = "#56B4E9"
ORANGE = "#E69F00"
VERMILION = "#D55E00"
GREEN = "#009E73"
GREY = "#BBBBBB"
INK = "#222222"
GRID = "#E6E6E6"

LINE_STYLES = ((BLUE, "-"), (VERMILION, "--"), (GREEN, "-."), (INK, ":"))  # Colours and dashes.

# Sizes are in inches.
SMALL_WIDTH = 4.6
_SMALL_HEIGHT = 3.1
_PHONE_WIDTH = 4.4
_DESKTOP_WIDTH = 10
_DOTS_PER_INCH = 130
_TITLE_CHARACTERS_PER_INCH = 9


class Chart(NamedTuple):
    """A figure that can be drawn, with its title and caption.

    A chart with a ``wide`` form leads the page, and its ``draw`` is then for phones.
    """

    title: str
    caption: str
    draw: Callable[[], Figure]
    wide: Callable[[], Figure] | None = None


def in_both_widths(title: str, caption: str, draw: Callable[[float], Figure]) -> Chart:
    """Return a chart with a form for phones and a wide one. ``draw`` is given the width."""
    return Chart(title, caption, partial(draw, _PHONE_WIDTH), partial(draw, _DESKTOP_WIDTH))


def literal(text: str) -> str:
    """Escape the user's text, so that Matplotlib neither takes it for a formula nor hides it."""
    escaped = printable(text, keep="\n").replace("$", r"\$")
    # A legend leaves out a label that starts with an underscore, so a zero-width space goes first.
    return f"\u200b{escaped}" if text.startswith("_") else escaped


def small_figure(x_label: str, y_label: str) -> tuple[Figure, Axes]:
    """Return a new figure of the usual small size, and its one pair of axes."""
    figure = Figure(figsize=(SMALL_WIDTH, _SMALL_HEIGHT), layout="constrained")
    axes = figure.subplots()
    axes.set(xlabel=literal(x_label), ylabel=literal(y_label))
    axes.grid(color=GRID)
    tidy(axes)
    return figure, axes


def tidy(axes: Axes) -> None:
    """Take the top and right edges off some axes, and put their grid behind the data."""
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_axisbelow(True)


def set_panel_title(axes: Axes, title: str, width: float) -> None:
    """Give one panel of a figure a title, wrapped to the figure's width."""
    wrapped = fill(title, int(_TITLE_CHARACTERS_PER_INCH * width))
    axes.set_title(literal(wrapped), loc="left", size=10)


def render(figure: Figure, kind: str) -> bytes:
    """Return a figure as an `svg` or `png` file, which has the same bytes every time."""
    buffer = io.BytesIO()
    with (
        rc_context({"svg.hashsalt": "waitline", "svg.fonttype": "none"}),
        warnings.catch_warnings(),
    ):
        # A file's name or a unit may be in any script. In an SVG the viewer's fonts draw it.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        metadata = {"Date": None, "Creator": None} if kind == "svg" else {"Software": None}
        figure.savefig(buffer, format=kind, dpi=_DOTS_PER_INCH, metadata=metadata)
    return buffer.getvalue()
