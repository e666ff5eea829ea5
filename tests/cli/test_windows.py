"""What differs on Windows, through mocks. None of this has been run there."""

import errno
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pytest

from simulator import InputError
from simulator.grading.program import Program
from simulator.text.console import READER_GONE, run_command
from simulator.text.files import check_outputs, write_whole
from simulator.text.system import typed_command
from simulator.workers.pools import Processes


@pytest.fixture(autouse=True)
def on_windows(monkeypatch):
    monkeypatch.setattr("simulator.text.system.os", SimpleNamespace(name="nt"))


def test_no_more_processes_than_it_can_wait_for():
    with mock.patch("simulator.workers.pools.ProcessPoolExecutor") as executor:
        assert Processes(128).workers == executor.call_args.args[0] == 61


def test_apostrophes_and_backslashes_are_letters():
    words = Program.parse(r'java -cp "C:\My Work\\" C:\O' + "'Neil\\Main").words
    assert words[1:] == ("-cp", "C:\\My Work\\\\", r"C:\O'Neil\Main")


def test_a_cmd_file_is_found_without_its_ending():
    with mock.patch("shutil.which", {"run3": sys.executable}.get):
        assert Program.parse("run{stage} -V").at_stage(3).run(b"", 0, 30).data[:6] == b"Python"


@pytest.mark.parametrize("taskkill", [FileNotFoundError, [subprocess.CompletedProcess([], 1)]])
def test_a_hang_is_stopped_even_if_taskkill_fails(taskkill):
    program = Program((sys.executable, "-c", "import time; time.sleep(600)"))
    with mock.patch("subprocess.run", side_effect=taskkill):
        assert program.run(b"", 0, timeout=0.2).timed_out


def test_a_closed_pipe_is_an_invalid_argument():
    with mock.patch("simulator.text.console._discard"):
        write = mock.Mock(side_effect=OSError(errno.EINVAL, "Invalid argument"))
        assert run_command("waitline", write) == READER_GONE


def test_an_output_that_is_open_in_excel(tmp_path):
    path, locked = tmp_path / "rows.csv", PermissionError(errno.EACCES, "Permission denied")
    path.write_text("old")
    with (
        mock.patch("simulator.text.files.open", side_effect=locked, create=True),
        pytest.raises(InputError, match="Excel"),
    ):
        check_outputs([str(path)])
    with (
        mock.patch.object(Path, "replace", side_effect=locked),
        pytest.raises(OSError, match=r"Excel; wrote rows-2\.csv"),
    ):
        write_whole(path, "new")
    assert [one.read_text() for one in sorted(tmp_path.iterdir())] == ["new", "old"]


def test_printed_commands_suit_cmd_exe():
    words = ["waitline", r"C:\a.toml", "my desk.toml", "p_wait<=0.2", 'a="b"']
    assert typed_command(words) == r'waitline C:\a.toml "my desk.toml" "p_wait<=0.2" "a=\"b\""'
