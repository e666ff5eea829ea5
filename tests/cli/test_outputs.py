"""No finished result is lost, and no file is."""

import errno
import os
from pathlib import Path
from unittest import mock

import pytest

from tests.support.helpers import EXAMPLES, waitline

CAFE = EXAMPLES / "cafe.toml"


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("old.csv").write_text("old")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        (CAFE, "already reads"),
        ("no/a.csv", "folder"),
        ("old.csv/a.csv", "folder"),
        ("newdir/", "folder"),
        (".", "folder"),
        ("x" * 300, "cannot write"),
    ],
)
def test_an_output_that_cannot_be_written_is_found_before_the_run(name, words):
    assert waitline("run", CAFE, "--csv", name).refuses(words)
    assert os.listdir() == ["old.csv"]


def test_a_writable_file_in_a_read_only_folder():
    # Mocked, as permissions do not bind root.
    with mock.patch.object(Path, "touch", side_effect=PermissionError(13, "Permission denied")):
        assert waitline("run", CAFE, "--csv", "old.csv").refuses("folder is missing or read-only")


def test_a_read_only_file_is_not_replaced():
    Path("old.csv").chmod(0o444)
    assert waitline("run", CAFE, "--csv", "old.csv").refuses("read-only")
    assert Path("old.csv").read_text() == "old"


def test_a_failed_write_leaves_the_old_file_and_costs_no_other_output():
    def fill_the_disk_once(path, mode):
        file = open(path, mode)  # noqa: SIM115
        if mode == "wb" and not failed:
            with file:
                failed.append(file.write(b"half"))
            raise OSError(errno.ENOSPC, "No space left on device")
        return file

    failed = []
    with mock.patch("simulator.text.files.open", fill_the_disk_once, create=True):
        ran = waitline("run", CAFE, "--csv", "old.csv", "--report", "r.html")
    assert ran.status == 1
    assert "old.csv: No space left" in ran.err
    assert "mean wait" in ran.out
    assert (sorted(os.listdir()), Path("old.csv").read_text()) == (["old.csv", "r.html"], "old")


@pytest.mark.parametrize("call", [["run", CAFE], ["compare", CAFE, CAFE]])
def test_ctrl_c_among_the_neighbouring_counts_keeps_the_main_run(call):
    with mock.patch(
        "simulator.cli.planning.study_command.neighbours", side_effect=KeyboardInterrupt
    ) as curve:
        ran = waitline(*call, "--csv", "old.csv", "--report", "r.html")
    assert (ran.status, curve.call_count) == (130, 1)
    assert "mean" in ran.out
    assert Path("old.csv").read_text().count("\n") > 200
    assert "<svg" in Path("r.html").read_text("utf-8")
