"""What a study prints and writes: its JSON, its CSV and its page."""

import csv
from html.parser import HTMLParser
from statistics import fmean

import pytest

from simulator.stats.metrics import BEHAVIOUR_METRICS, METRICS
from tests.support.helpers import EXAMPLES, TESTDATA, waitline

CAFE = EXAMPLES / "cafe.toml"
ONE, MANY = (TESTDATA / f"release-0.1/{name}.toml" for name in ("one-line", "many-lines"))


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.text = [], [], ""
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name.endswith(("src", "href"))]

    def handle_data(self, data):
        self.text += data


USUAL = [name for name in METRICS if name not in BEHAVIOUR_METRICS]


def test_json_and_csv_agree(tmp_path):
    result = waitline("run", CAFE, "--json", "--csv", tmp_path / "rows.csv").json()
    rows = list(csv.DictReader((tmp_path / "rows.csv").read_text().splitlines()))
    assert len(rows) == 200
    assert result["customers"] == sum(int(row["customers"]) for row in rows)
    assert list(result["metrics"]) == USUAL
    for name, estimate in result["metrics"].items():
        assert list(estimate) == ["mean", "low", "high", "theory", "days"]
        assert estimate["days"]["mean"] == pytest.approx(fmean(float(row[name]) for row in rows))


def test_an_overloaded_scenario_gets_a_warning():
    ran = waitline("run", ONE, "--set", "servers.count=3", "--json")
    assert "Overloaded" in ran.err
    assert ran.json()["metrics"]["mean_wait"]["theory"] is None


@pytest.mark.parametrize("setting", ["arrivals.rate=1e-9", "run.replications=1"])
def test_too_little_to_measure_is_null_not_nan(setting, tmp_path):
    call = ["run", ONE, "--set", setting]
    assert waitline(*call, "--json").json()["metrics"]["mean_wait"]["low"] is None
    assert "nan" not in waitline(*call, "--report", tmp_path / "r.html").out.split()


def test_theory_alone():
    assert "0.888350" in waitline("theory", EXAMPLES / "call-centre.toml").out
    assert "not Poisson" in waitline("theory", CAFE).out
    assert waitline("theory", CAFE, "--json").json()["metrics"] == dict.fromkeys(USUAL)


@pytest.mark.parametrize(
    "call", [["run", ONE], ["staff", ONE, "--target", "mean_wait<=1"], ["compare", ONE, MANY]]
)
def test_a_report_stands_alone_and_keeps_the_users_text_as_text(call, tmp_path):
    unit = r"=1+1 <script>x</script> [/bold] $\nope$ 分"
    files = ["--report", tmp_path / "r.html", "--csv", tmp_path / "r.csv"]
    ran = waitline(*call, "--set", f"time_unit='{unit}'", *files)
    assert unit in " ".join(ran.out.split())
    page = Page(tmp_path / "r.html")
    assert "script" not in page.tags
    assert page.tags.count("svg") >= 3
    assert all(link.startswith("#") for link in page.links)
    assert page.text.count(unit) > 3
    assert ONE.read_text() in page.text
    assert "=" not in (tmp_path / "r.csv").read_text()


def test_control_characters_are_shown_escaped(tmp_path):
    source = tmp_path / "a.toml"
    source.write_text(ONE.read_text())
    ran = waitline("run", source, "--set", r'time_unit="\u001b[2J"', "--report", tmp_path / "r")
    for shown in ran.out, (tmp_path / "r").read_text("utf-8"):
        assert r"\x1b[2J" in shown
        assert "\x1b" not in shown
    for call in ["\x1b.toml"], [source, "--set", "\x1b.a=1"], [source, "--\x1b"]:
        ran = waitline("run", *call)
        assert ran.refuses(r"\x1b")
        assert "\x1b" not in ran.err


def test_times_too_small_for_the_clock_get_a_warning():
    call = ["run", ONE, "--set", "arrivals.rate=1e-10", "--set", "run.duration=1e12"]
    assert (
        "too small" in waitline(*call, "--set", "service={distribution='constant',value=1e-6}").err
    )
    assert "too small" not in waitline(*call).err
