"""Findings as HTML: a self-contained page, a part of the app's page, or a notebook's output."""

import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from simulator import __version__
from simulator.messages.message import Wording
from simulator.report.findings import TERMINAL_WORDING, Findings, Miss
from simulator.text.console import printable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from simulator.report.charts.style import Chart

# What an SVG file needs, but an SVG element within a page does not.
_FILE_ONLY = r"(?s)^.*?(?=<svg)|<metadata>.*?</metadata>| xmlns(:xlink)?=\"[^\"]*\""
_BEFORE_AN_ID = r'( id="|href="#|url\(#)'


def page(
    title: str,
    findings: Findings,
    charts: Sequence["Chart"],
    sources: Mapping[str, str] | None = None,
    command: str = "",
    wording: Wording = TERMINAL_WORDING,
) -> str:
    """Return a whole page, which needs no other file and suits a phone as well as a desktop.

    ``sources`` has the text of each scenario file, by name, and ``command`` repeats the study.
    """
    drawn = []
    for number, chart in enumerate(charts):
        narrow = _inline_svg(chart.draw(), f"c{number}")
        wide = _inline_svg(chart.wide(), f"w{number}") if chart.wide else None
        drawn.append((chart, narrow, wide))
    return _render(
        "page.html",
        title=title,
        findings=findings.worded(wording),
        charts=drawn,
        sources=sources or {},
        command=command,
        version=__version__,
    )


def part_of_page(
    findings: Findings,
    charts: Sequence["Chart"],
    is_wide: bool,
    wording: Wording = TERMINAL_WORDING,
) -> str:
    """Return HTML for a screen of known width, so that each chart is drawn only once.

    The page that holds it must include page.css.
    """
    drawn = []
    for number, chart in enumerate(charts):
        figure = chart.wide() if is_wide and chart.wide else chart.draw()
        drawn.append((chart, _inline_svg(figure, f"c{number}"), None))
    return _render("findings.html", findings=findings.worded(wording), charts=drawn)


def in_notebook(findings: Findings, wording: Wording = TERMINAL_WORDING) -> str:
    """Return the HTML that a notebook shows for a result. It has no charts and no styles."""
    return _render("notebook.html", findings=findings.worded(wording))


def _render(template: str, **values: object) -> str:
    environment = Environment(
        loader=PackageLoader("simulator.report.outputs", "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        finalize=_with_controls_escaped,
    )
    environment.tests["miss"] = lambda cell: isinstance(cell, Miss)
    return environment.get_template(template).render(values).lstrip()


def _with_controls_escaped(value: object) -> object:
    """Escape the control characters in plain text. Markup is a subclass, and is left as it is."""
    return printable(value, keep="\n\t") if type(value) is str else value


def _inline_svg(figure: "Figure", prefix: str) -> Markup:
    """Return a figure as an SVG element. Its ids get a prefix, so that no two charts share one."""
    from simulator.report.charts.style import render  # Matplotlib is slow to import.

    svg = re.sub(_FILE_ONLY, "", render(figure, "svg").decode())
    return Markup(re.sub(_BEFORE_AN_ID, rf"\1{prefix}-", svg))  # Matplotlib has escaped the text.
