"""A run as a picture: its spans of time, its lanes, and the calls that are refused."""

from xml.etree import ElementTree

import pytest

from simulator.grading.catalogue import level_stage
from simulator.report.timeline import of_level
from simulator.report.timeline.history import history_of
from simulator.report.timeline.recording import record
from tests.support.helpers import ROOT, TESTDATA, level_run, waitline

RESTING = TESTDATA / "level4/resting-server-keeps-line-open.in"


def spans(start, end):
    level = level_stage(4), level_run(4, RESTING.read_text())[0]
    moves = of_level.moves_of(*level, None)
    history = history_of(record(of_level.floor_of(*level, 9), moves, start, end, 99))
    kinds = history.services, history.rests, history.waits
    return [[(span.start, span.end) for span in kind] for kind in kinds]


def test_history():
    assert spans(0, None) == [[(0, 1), (4, 5)], [(1, 4)], [(2, 4)]]
    assert spans(1.5, 3) == [[], [(1, 3)], [(2, 3)]]


def test_svg_has_the_lanes_and_marks_the_greedy(tmp_path):
    source = ROOT / "docs/examples/busy-shop.in"
    assert waitline("timeline", 5, source, "--self-checks", "-o", tmp_path / "a.svg").status == 0
    texts = set(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    assert {"server 1", "self-check 4", "left", "20*", "15"} <= texts


def test_a_scenario_has_its_shifts_and_breaks_in_the_lanes(tmp_path):
    source = ROOT / "simulator/scenario/examples/clinic.toml"
    assert waitline("timeline", source, "--replication", 3, "-o", tmp_path / "a.svg").status == 0
    texts = set(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    assert {"doctor 3", "nurses 2", "triage line", "on a break", "off duty", "12:00"} <= texts


@pytest.mark.parametrize("text", ["0 0", "2 2", "0 0\n1 1", "1 1\n0 0"])
def test_next_to_nothing_still_draws(text, tmp_path):
    assert waitline("timeline", 2, "-", "-o", tmp_path / "a.png", stdin=text) == (0, "", "")
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    assert waitline("timeline", 2, "-", "-o", tmp_path / "a.html", stdin=text) == (0, "", "")


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("-o a.gif", ".svg or .png"),
        ("-o missing/a.svg", "folder"),
        ("-o a.svg --from 3 --to 2", "later"),
        ("-o a.svg --from 99", "end of the run"),
    ],
)
def test_wrong_calls(call, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert waitline("timeline", 4, RESTING, *call.split()).refuses(words)
    assert not list(tmp_path.iterdir())
