"""Help needs only attrs, and a missing extra is reported with the command that installs it."""

import json
import sys
from unittest import mock

import pytest

from simulator.cli import COMMANDS, GROUPS, extras
from simulator.text.system import split_command
from tests.support.helpers import ROOT, waitline, with_only_attrs


def test_help_groups_the_commands():
    assert all(f"\n{title}:\n" in waitline("--help").out for title in GROUPS)


@pytest.mark.parametrize("command", COMMANDS)
def test_help_needs_only_attrs(command):
    ran = with_only_attrs(command, "--help")
    assert (ran.status, ran.err) == (0, "")
    assert ran.out.startswith(f"usage: waitline {command}")


def test_without_the_extra_one_line_says_how_to_install_it():
    ran = with_only_attrs("run", "any.toml")
    assert ran.refuses("pip install", "[full]")
    assert ran.err.count("\n") == 1


@pytest.mark.parametrize(
    ("record", "words"),
    [
        (None, [f"{ROOT}[full]"]),
        ({}, ["waitline[full]"]),
        ({"url": ROOT.as_uri(), "dir_info": {}}, [f"{ROOT}[full]"]),
        ({"url": ROOT.as_uri(), "dir_info": {"editable": True}}, ["-e", f"{ROOT}[full]"]),
        ({"url": (ROOT / "gone.whl").as_uri(), "archive_info": {}}, ["waitline[full]"]),
        (
            {"url": "https://example.org/w.git", "vcs_info": {"vcs": "git", "commit_id": "abc"}},
            ["waitline[full] @ git+https://example.org/w.git@abc"],
        ),
    ],
)
def test_the_advice_fits_the_installation(record, words):
    with mock.patch.object(
        extras, "_recorded", return_value=None if record is None else json.dumps(record)
    ):
        command = split_command(extras.install_command("full"))
    assert command == [sys.executable, "-m", "pip", "install", *words]


def test_under_pipx(tmp_path, monkeypatch):
    (tmp_path / "pipx_metadata.json").touch()
    monkeypatch.setattr("sys.prefix", str(tmp_path))
    assert extras.install_command("full").startswith(f"pipx runpip {tmp_path.name} install ")
