"""Marking a class of Java programs, beside building and running them with nothing else to do."""

import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from simulator.grading.marking.building import JAVAC_OPTIONS
from simulator.text.system import cores
from tests.benchmarks.measure import best_of, report, seconds
from tests.support.helpers import ROOT

SUBMISSIONS = 30
CASES = 20
WAITLINE = [sys.executable, "-m", "simulator"]

# Half of the class is right. The rest have one of these faults, which `grade` must explain.
FAULTS = (
    ("left++;", ""),
    ("a.customer - b.customer", "b.customer - a.customer"),
    ("busy[event.server] = next != null;", "busy[event.server] = false;"),
)


def lay_out(folder):
    source = (ROOT / "tests/grading/java/Main1.java").read_text()
    for number in range(SUBMISSIONS):
        work = folder / "class" / f"student{number:02}"
        work.mkdir(parents=True)
        text = source.replace(*FAULTS[number % len(FAULTS)]) if number % 2 else source
        (work / "Main1.java").write_text(text)
    generate = [*WAITLINE, "generate", "--level", "1", "--count", str(CASES), "-o", folder / "all"]
    subprocess.run(generate, check=True, capture_output=True)
    (folder / "level1").mkdir()
    # The generated set, with its large shops, is made up to the number with random cases.
    paths = sorted((folder / "all").rglob("*.in"), key=lambda path: ("random" in path.name, path))
    for path in paths[:CASES]:
        shutil.copy(path, folder / "level1")
        shutil.copy(path.with_suffix(".out"), folder / "level1")


def bare(folder):
    """Compile each submission with the same flags, and run it on each case, on the same cores."""

    def build_and_run(work):
        subprocess.run(["javac", *JAVAC_OPTIONS, "Main1.java"], cwd=work, check=True)
        for path in (folder / "level1").glob("*.in"):
            with open(path) as stdin:
                subprocess.run(["java", "Main1"], cwd=work, stdin=stdin, stdout=subprocess.DEVNULL)

    with tempfile.TemporaryDirectory() as copies, ThreadPoolExecutor(cores()) as pool:
        works = sorted(shutil.copytree(folder / "class", Path(copies, "class")).iterdir())
        return seconds(lambda: list(pool.map(build_and_run, works)))


def grade(folder):
    call = ["grade", "class", "--cases", "level1", "--program", "java Main{stage}"]
    outputs = ["--csv", "marks.csv", "--feedback", "pages"]
    ran = subprocess.run([*WAITLINE, *call, *outputs], cwd=folder, capture_output=True, text=True)
    assert f"{SUBMISSIONS // 2} of {SUBMISSIONS} submissions passed" in ran.stdout, ran


def main():
    if not shutil.which("javac"):
        print("  skipped, as there is no javac")
        return
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        lay_out(folder)
        ours, theirs = best_of(2, lambda: seconds(lambda: grade(folder)), lambda: bare(folder))
    report(f"grade, {SUBMISSIONS} Java submissions on {CASES} cases", ours, "s")
    report("  time over their bare builds and runs", ours / theirs, "x", at_most=1.2)
