"""Every `console` and `pycon` block in the docs runs, and prints what the page says."""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from simulator import run_scenario
from simulator.cli import COMMANDS
from tests.support.helpers import ROOT, faulty, posix, waitline

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(console|pycon)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def lay_out(folder):
    for name in ("docs", "testdata", "tests/reference", "simulator/scenario/examples"):
        shutil.copytree(ROOT / name, folder / name)


def shell(command, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    ran = subprocess.run(
        command,
        shell=True,
        cwd=folder,
        env={**os.environ, "PATH": path, "COLUMNS": "100"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )
    # Whether the kernel is cached depends on what ran before.
    lines = (line for line in ran.stdout.splitlines() if "compiling the kernel" not in line)
    return "".join(line.rstrip() + "\n" for line in lines)


@posix
@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))], ids=lambda p: p.name
)
def test_examples(page, tmp_path, monkeypatch):
    lay_out(tmp_path)
    monkeypatch.chdir(tmp_path)
    names = {}
    for kind, block in BLOCK.findall(page.read_text("utf-8")):
        if kind == "pycon":
            example = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert not doctest.DocTestRunner().run(example, clear_globs=False).failed
            names = example.globs
            continue
        for command, shown in COMMAND.findall(block):
            printed = shell(command, tmp_path)
            # A line of three dots stands for lines that the page leaves out.
            pattern = "(?:.*\n)*".join(map(re.escape, re.split(r"(?m)^\.\.\.\n", shown)))
            assert re.fullmatch(pattern, printed), f"$ {command}\n{printed}"


def test_the_week_in_the_reference_runs():
    text = (ROOT / "docs/planning/scenarios.md").read_text("utf-8")
    (block,) = re.findall(r"(?ms)^```toml\n(\[week\].*?)^```", text)
    assert len(run_scenario(tomllib.loads(block)).intervals) == 44


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_the_readme_has_a_line_that_runs_for_every_command(tmp_path, monkeypatch):
    lay_out(tmp_path)
    monkeypatch.chdir(tmp_path)
    shutil.copy("testdata/level3/greedy-takes-shortest-line.in", "test.in")
    shutil.copytree("docs/levels", "submissions/student")
    calls = re.findall(r"(?m)^\| `waitline ([^`]*)`", (ROOT / "README.md").read_text("utf-8"))
    assert [call.split()[0] for call in calls] == list(COMMANDS)
    for call in (
        call for call in calls if call != "app"
    ):  # That never ends, and has its own tests.
        words = [faulty(3, "none") if word == "java Main3" else word for word in shlex.split(call)]
        ran = waitline(*words, *["--seconds", 2] * (words[0] == "hunt"))
        assert ran.status == 0, (call, ran.err)
