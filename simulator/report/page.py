"""One self-contained HTML page, for someone who has to decide."""

import re
from collections.abc import Mapping, Sequence
from importlib.resources import files

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from simulator import __version__
from simulator.report.charts import Chart
from simulator.report.findings import Findings
from simulator.report.style import render
from simulator.text.console import printable


def page(
    title: str,
    findings: Findings,
    charts: Sequence[Chart],
    sources: Mapping[str, str],
    command: str,
) -> str:
    """``sources`` has the text of each scenario file, and ``command`` repeats the study."""
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, finalize=_visible
    )
    template = environment.from_string(files(__package__).joinpath("page.html").read_text("utf-8"))
    return template.render(
        title=title,
        findings=findings,
        charts=[(chart, _inline(chart, number)) for number, chart in enumerate(charts)],
        sources=sources,
        command=command,
        version=__version__,
    )


def _visible(value: object) -> object:
    return printable(value, keep="\n\t") if type(value) is str else value


def _inline(chart: Chart, number: int) -> Markup:
    svg = render(chart.figure, "svg").decode()
    svg = re.sub(r"(?s)^.*?(?=<svg)|<metadata>.*?</metadata>| xmlns(:xlink)?=\"[^\"]*\"", "", svg)
    # Ids must differ between the charts of a page. Matplotlib has escaped the text already.
    return Markup(re.sub(r'( id="|href="#|url\(#)', rf"\1c{number}-", svg))
