"""What all the pictures share."""

import io
import warnings
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from simulator.text.console import printable

# Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
BLUE = "#0072B2"
SKY = "#56B4E9"
ORANGE = "#E69F00"
VERMILION = "#D55E00"
GREEN = "#009E73"
GREY = "#BBBBBB"
INK = "#222222"

STYLES = ((BLUE, "-"), (VERMILION, "--"), (GREEN, "-."), (INK, ":"))

DOTS_PER_INCH = 130


class Chart(NamedTuple):
    """With a ``wide`` form it leads the page, and ``draw`` is for phones."""

    title: str
    caption: str
    draw: Callable[[], Figure]
    wide: Callable[[], Figure] | None = None


def both_widths(title: str, caption: str, draw: Callable[[float], Figure]) -> Chart:
    """``draw`` gets the width in inches."""
    return Chart(title, caption, partial(draw, 4.4), partial(draw, 10))


def literal(text: str) -> str:
    """The user's text, so that Matplotlib neither takes it for a formula nor hides it."""
    return printable(text, keep="\n").replace("$", r"\$").replace("_", "\u200b_", text[:1] == "_")


def new_axes(x_label: str, y_label: str) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(4.6, 3.1), layout="constrained")
    axes = figure.subplots()
    axes.set(xlabel=literal(x_label), ylabel=literal(y_label))
    axes.grid(color="#E6E6E6")
    tidy(axes)
    return figure, axes


def tidy(axes: Axes) -> None:
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_axisbelow(True)


def render(figure: Figure, kind: str) -> bytes:
    """The figure as `svg` or `png`, the same bytes every time."""
    buffer = io.BytesIO()
    with (
        rc_context({"svg.hashsalt": "waitline", "svg.fonttype": "none"}),
        warnings.catch_warnings(),
    ):
        # A file's name or a unit may be in any script. In an SVG the viewer's fonts draw it.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        metadata = {"Date": None, "Creator": None} if kind == "svg" else {"Software": None}
        figure.savefig(buffer, format=kind, dpi=DOTS_PER_INCH, metadata=metadata)
    return buffer.getvalue()
