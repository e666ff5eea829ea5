"""Reports hold messages as data, and the library's results wrap them without showing it."""

import io
import json
import pickle
import subprocess
import sys
import zipfile

import pytest

import simulator
from simulator.messages.message import Wording
from simulator.report.answers.run import RunReport
from simulator.report.outputs import page, terminal
from simulator.study.result import run_on
from simulator.workers.runner import Runner
from tests.release import surface
from tests.support.helpers import EXAMPLES, ROOT, waitline

CAFE = EXAMPLES / "cafe.toml"
ONE_LINE = EXAMPLES / "one-line.toml"
LOG = EXAMPLES / "visits.csv"


class FormWording(Wording):
    def key(self, key):
        return "Simulated runs" if key == "run.replications" else key

    def template(self, code):
        return "By our own method." if code == "report.method" else super().template(code)


def test_every_output_takes_the_callers_wording(capsys):
    with Runner() as runner:
        model = simulator.load_scenario(CAFE, {"run.replications": 1}).model
        report = RunReport(run_on(model, runner))
    findings, wording = report.findings(), FormWording()
    terminal.show(findings, wording)
    workbook = zipfile.ZipFile(io.BytesIO(report.workbook(wording)))
    outputs = [
        "".join(capsys.readouterr()),
        page.page("", findings, [], wording=wording),
        page.part_of_page(findings, [], True, wording),
        page.in_notebook(findings, wording),
        workbook.read("xl/sharedStrings.xml").decode(),
    ]
    for text in outputs:
        assert "Raise Simulated runs." in text
        assert "By our own method." in text
        assert "run.replications" not in text


def test_a_sweep_groups_warnings_of_one_kind_whatever_their_figures():
    ran = waitline("sweep", ONE_LINE, "--vary", "servers.count=1..3", "--set", "run.replications=2")
    warnings = " ".join(ran.err.split())
    assert warnings.count("Overloaded") == 1
    assert "servers.count = 1: Overloaded" in warnings
    assert "run.duration. The like holds for 2 more." in warnings


def test_a_sweep_keeps_apart_the_warnings_about_different_stations(tmp_path):
    path = tmp_path / "two.toml"
    path.write_text(
        """
        arrivals.rate = 1
        run = {duration = 50, replications = 2}
        stations.desk1 = {service.mean = 3, servers.count = 1, next = {desk2 = 1}}
        stations.desk2 = {service.mean = 3, servers.count = 1}
        """
    )
    warnings = " ".join(waitline("sweep", path, "--vary", "run.seed=1,2").err.split())
    assert warnings.count("Overloaded at desk1") == warnings.count("Overloaded at desk2") == 1


STUDIES = {
    "Result": lambda: simulator.run_scenario(CAFE),
    "Staffing": lambda: simulator.staff(CAFE, "mean_wait<=2"),
    "Schedule": lambda: simulator.schedule(CAFE, "mean_wait<=2"),
    "Comparison": lambda: simulator.compare(CAFE, CAFE),
    "Sweep": lambda: simulator.sweep(CAFE, {"run.replications": [1, 2]}),
    "Replay": lambda: simulator.replay(LOG, 2),
    "Fit": lambda: simulator.fit(LOG),
}


@pytest.mark.parametrize("name", STUDIES)
def test_a_library_result_pickles_and_offers_just_what_was_released(name):
    result = STUDIES[name]()
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result
    assert repr(copy) == repr(result)
    assert repr(result).startswith(f"<{name}: ")
    assert copy._repr_html_() == result._repr_html_()

    released = json.loads((surface.RELEASES[-1] / "surface.json").read_text())["results"][name]
    documented = {
        "Result": {"targets"},
        "Fit": {"scenario", "text", "forecast"},
        "Schedule": {"paid_cost", "shortage", "save", "present", "moves"},
    }.get(name, ())
    assert {member for member in dir(result) if member[0] != "_"} == {*released, *documented}
    texts = [getattr(result, member, "") for member in ("message", "verdict")]
    texts += [*getattr(result, "warnings", ()), *getattr(result, "notes", ())]
    assert all(type(text) is str for text in texts)


def test_a_result_loads_neither_charts_nor_workbooks_until_they_are_asked_for():
    program = (
        "import sys, simulator\n"
        f"simulator.run_scenario({str(CAFE)!r})._repr_html_()\n"
        "print('matplotlib' in sys.modules, 'xlsxwriter' in sys.modules)"
    )
    ran = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, cwd=ROOT)
    assert ran.stdout == "False False\n"


def test_a_clock_time_without_a_unit_of_time_is_refused_by_name(tmp_path):
    ran = waitline(
        "timeline",
        5,
        EXAMPLES / "busy-shop.in",
        "--self-checks",
        "--to",
        "5min",
        "-o",
        tmp_path / "a.svg",
    )
    assert ran.refuses("--to = '5min' needs a scenario with a time_unit")
