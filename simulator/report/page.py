"""HTML: one self-contained page for someone who has to decide, and a notebook's output."""

import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from simulator import __version__
from simulator.report.findings import Findings
from simulator.text.console import printable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from simulator.report.style import Chart


def page(
    title: str,
    findings: Findings,
    charts: Sequence["Chart"],
    sources: Mapping[str, str] | None = None,
    command: str = "",
) -> str:
    """``sources`` has the text of each scenario file, and ``command`` repeats the study."""
    drawn = [
        (chart, _inline(chart.draw(), f"c{n}"), chart.wide and _inline(chart.wide(), f"w{n}"))
        for n, chart in enumerate(charts)
    ]
    values = {"title": title, "charts": drawn, "sources": sources or {}, "command": command}
    return _render("page.html", findings=findings, version=__version__, **values)


def part_of_page(findings: Findings, charts: Sequence["Chart"], is_wide: bool) -> str:
    """For a screen whose width is known, so that each chart is drawn once. It needs page.css."""
    drawn = [
        (chart, _inline(chart.wide() if is_wide and chart.wide else chart.draw(), f"c{n}"), None)
        for n, chart in enumerate(charts)
    ]
    return _render("findings.html", findings=findings, charts=drawn)


def in_notebook(findings: Findings) -> str:
    return _render("notebook.html", findings=findings)


def _render(name: str, **values: object) -> str:
    environment = Environment(
        loader=PackageLoader("simulator.report", ""),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        finalize=lambda value: printable(value, keep="\n\t") if type(value) is str else value,
    )
    return environment.get_template(name).render(values).lstrip()


def _inline(figure: "Figure", prefix: str) -> Markup:
    from simulator.report.style import render  # Matplotlib is slow to import.

    svg = render(figure, "svg").decode()
    svg = re.sub(r"(?s)^.*?(?=<svg)|<metadata>.*?</metadata>| xmlns(:xlink)?=\"[^\"]*\"", "", svg)
    # Ids must differ between the charts of a page. Matplotlib has escaped the text already.
    return Markup(re.sub(r'( id="|href="#|url\(#)', rf"\1{prefix}-", svg))
