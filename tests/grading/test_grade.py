"""`waitline grade`: a class of right, wrong and unruly programs, and each form of its marks."""

import csv
import json
import os
import shutil
import signal
import subprocess
import sys
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest

from simulator.grading.marking import unpacking
from simulator.grading.marking.weights import shares_of_cases
from simulator.report.marks.feedback import page_names
from simulator.text.system import typed_command
from tests.reference import naive
from tests.support.helpers import (
    ROOT,
    TESTDATA,
    eventually,
    heed_ctrl_c,
    is_running,
    posix,
    waitline,
    with_only_attrs,
)

PYTHON = typed_command([sys.executable, "-S", "main.py"])
CASES = TESTDATA / "level3"
NAIVE = (ROOT / "tests/reference/naive.py").read_text().partition("if __name__")[0]
JAVA = (Path(__file__).parent / "java/Main1.java").read_text()


def solution(fault=None):
    return f"{NAIVE}\nprint(log(3, False, sys.stdin.read(), {fault!r}), end='')\n"


def hand_in(path, files):
    """Write a submission, as a zip file if its name says so."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.suffix == ".zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as packed:
            for name, content in files.items():
                packed.writestr(name, content)
        return
    path.mkdir()
    for name, content in files.items():
        (path / name).parent.mkdir(parents=True, exist_ok=True)
        (path / name).write_bytes(content if isinstance(content, bytes) else content.encode())


def graded(folder, *options, cases=CASES, program=PYTHON):
    """Return each submission's JSON, by name."""
    ran = waitline("grade", folder, "--cases", cases, "--program", program, "--json", *options)
    assert ran.status in (0, 1), ran.err
    return {student["name"]: student for student in json.loads(ran.out)["submissions"]}


def snapshot(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_every_submission_gets_its_row_and_its_reason(tmp_path):
    work = tmp_path / "class"
    hand_in(work / "right", {"main.py": "open('main.py', 'a').write('#')\n" + solution()})
    hand_in(work / "zipped.zip", {"main/main.py": solution(), "__MACOSX/._main.py": "x"})
    hand_in(work / "moodle/upload.zip", {"a\\b\\main.py": solution()})
    (work / "moodle/report.pdf").write_bytes(b"%PDF")
    hand_in(
        work / "tie", {"main.py": solution("greedy-last"), "Old.java": "class {", "v2.zip": "x"}
    )
    hand_in(work / "empty", {".DS_Store": "x", "main.py": ""})
    hand_in(work / "misnamed", {"mian.py": solution()})
    hand_in(work / "floods", {"main.py": "while True: print('x' * 999)"})
    hand_in(work / "crashes", {"main.py": "1 / 0"})
    (work / "damaged.zip").write_bytes(b"PK\x03\x04 and no more")
    (work / "other.rar").write_bytes(b"Rar!")
    (work / "notes.txt").write_text("Not a submission.")
    before = snapshot(work)
    ran = with_only_attrs("grade", work, "--cases", CASES, "--program", PYTHON)
    assert ran.status == 1
    assert "notes.txt" in ran.err
    assert "tie: did not unpack v2.zip" in ran.err
    rows = {line.split()[0]: " ".join(line.split()[1:]) for line in ran.out.split("\n")[1:11]}
    expected = {
        "crashes": "0/2 0.00 the program crashed with exit status 1",
        "damaged": "0/2 0.00 the zip file cannot be unpacked",
        "empty": "0/2 0.00 the submission is empty",
        "floods": "0/2 0.00 the program flooded its output",
        "misnamed": "0/2 0.00 the program cannot start",
        "moodle": "2/2 100.00",
        "other.rar": "0/2 0.00 other.rar is not a zip file",
        "right": "2/2 100.00",
        "tie": "1/2 50.00 a greedy customer does not join the first of the shortest lines",
        "zipped": "2/2 100.00",
    }
    assert {name: row[: len(expected[name])] for name, row in rows.items()} == expected
    assert "3 of 10 submissions passed every case. The mean mark is 35.00" in ran.out
    assert "    4  the program could not be built or started\n    1  " in ran.out
    assert snapshot(work) == before


def test_a_hang_costs_only_its_own_cases(tmp_path):
    hand_in(tmp_path / "hangs", {"main.py": "import time; time.sleep(600)"})
    hand_in(tmp_path / "right", {"main.py": solution()})
    students = graded(tmp_path, "--timeout", 2, "--workers", 3)
    assert "timed out after 2 s" in students["hangs"]["reason"]
    assert [student["passed"] for student in students.values()] == [0, 2]


def test_runs_at_the_same_time_do_not_share_a_folder(tmp_path):
    scratch = (
        "import os, time\nopen('scratch', 'x').close()\ntime.sleep(0.5)\nos.remove('scratch')\n"
    )
    hand_in(tmp_path / "one", {"main.py": scratch + solution()})
    hand_in(tmp_path / "quick", {"main.py": solution()})
    assert graded(tmp_path, "--workers", 2)["one"]["passed"] == 2


def test_marks_agree_with_running_each_program_by_itself(tmp_path):
    assert waitline("generate", "--level", 3, "-o", tmp_path / "all").status == 0
    paths = sorted((tmp_path / "all").rglob("*.in"))[::3]
    faults = ("python-rounding", "greedy-last", "arrivals-first")
    for fault in faults:
        hand_in(tmp_path / "class" / fault, {"main.py": solution(fault)})
    more = [word for path in paths[1:] for word in ("--cases", path)]
    students = graded(tmp_path / "class", *more, cases=paths[0])
    for fault in faults:
        texts = [path.read_text() for path in paths]
        passes = [naive.log(3, False, text, fault) == naive.log(3, False, text) for text in texts]
        assert [case["passed"] for case in students[fault]["cases"]] == passes
    assert any(student["passed"] < student["total"] for student in students.values())


@posix
def test_names_stay_text_in_every_output(tmp_path):
    names = ["007", "<b>&x", "=SUM(A1)", "Zoë \x1b[2J", "[red]"]
    for name in names:
        hand_in(tmp_path / "class" / name, {"main.py": "print('<script>')"})
    outputs = {"csv": "marks.csv", "junit": "marks.xml", "feedback": "pages"}
    options = [word for flag, name in outputs.items() for word in (f"--{flag}", tmp_path / name)]
    shown = sorted((name.replace("\x1b", "\\x1b") for name in names), key=str.casefold)
    assert list(graded(tmp_path / "class", *options)) == shown
    with open(tmp_path / "marks.csv", encoding="utf-8-sig") as file:
        cells = [row["name"] for row in csv.DictReader(file)]
    assert cells == [name.replace("=", "'=") for name in shown]
    suites = ElementTree.parse(tmp_path / "marks.xml").findall("testsuite")
    assert [(suite.get("name"), suite.get("failures")) for suite in suites] == [
        (name, "2") for name in shown
    ]
    pages = "".join(page.read_text("utf-8") for page in (tmp_path / "pages").iterdir())
    assert pages.count("<h1>") == len(names)
    assert "Feedback for &lt;b&gt;&amp;x" in pages
    assert "<script>" not in pages


def test_each_page_has_a_file_of_its_own():
    files = page_names(["ann", "Ann", "a/b", "a:b", "con", "é" * 300]).values()
    assert len({name.casefold() for name in files}) == 6
    assert all(len(name.encode()) < 255 and not set(name) & set("/:") for name in files)
    assert "con.html" not in files


def test_feedback_explains_as_check_does(tmp_path):
    hand_in(tmp_path / "class/ann", {"main.py": solution("greedy-last")})
    (case,) = [
        case
        for case in graded(tmp_path / "class", "--feedback", tmp_path / "class/pages")["ann"][
            "cases"
        ]
        if not case["passed"]
    ]
    program = typed_command([sys.executable, "-S", str(tmp_path / "class/ann/main.py")])
    checked = json.loads(waitline("check", CASES, "--program", program, "--json").out)
    assert (checked["passed"], checked["total"], checked["cases"][1]) == (1, 2, case)
    page = (tmp_path / "class/pages/ann.html").read_text("utf-8")
    assert "expected     6  1.000 3(greedy) waits at server 1" in page
    assert "Rule: nobody is idle" in page
    assert list(graded(tmp_path / "class", "--feedback", tmp_path / "class/pages")) == ["ann"]


def test_a_folders_weight_is_shared_among_its_cases(tmp_path):
    paths = [Path(name) for name in ("t/open/a.in", "t/open/b.in", "t/hidden/deep/c.in", "t/d.in")]
    shares = shares_of_cases(paths, {"open": 2, "t/hidden": 7, "t": 1})
    assert shares == pytest.approx([0.1, 0.1, 0.7, 0.1])
    for folder, name in (("easy", "greedy-takes*"), ("hard", "greedy-tie*")):
        (tmp_path / "level3" / folder).mkdir(parents=True)
        for path in CASES.glob(name):
            shutil.copy(path, tmp_path / "level3" / folder)
    hand_in(tmp_path / "class/ann", {"main.py": solution("greedy-last")})
    cases = tmp_path / "level3"
    assert (
        graded(tmp_path / "class", "--weights", "easy=1,hard=2", cases=cases)["ann"]["mark"]
        == 33.33
    )
    call = ["grade", tmp_path / "class", "--cases", cases, "--program", PYTHON, "--weights"]
    assert waitline(*call, "easy=1").refuses("no weight", "hard")
    assert waitline(*call, "easy=1,hrad=2").refuses("'hrad' is not a folder", "easy")
    assert waitline(*call, "easy=0,hard=0").refuses("all 0")
    assert waitline(*call, "easy=1,easy=2").refuses("twice")
    assert waitline(*call, "easy").refuses("takes pairs")


@pytest.mark.parametrize(
    "name", ["../../escaped", "a/../../../escaped", "..\\..\\escaped", "/escaped"]
)
def test_a_zip_cannot_write_outside_its_folder(name, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    hand_in(tmp_path / "class/ann.zip", {"main.py": solution(), name: "x"})
    assert "outside its folder" in graded(tmp_path / "class")["ann"]["reason"]
    assert os.listdir(tmp_path) == ["class"]


def test_a_zip_has_limits(tmp_path, monkeypatch):
    monkeypatch.setattr(unpacking, "MOST_UNPACKED_BYTES", 1_000_000)
    monkeypatch.setattr(unpacking, "MOST_UNPACKED_FILES", 3)
    hand_in(tmp_path / "large.zip", {"a": "0" * 600_000, "b": "0" * 600_000})
    hand_in(tmp_path / "many.zip", dict.fromkeys("abcd", "x"))
    reasons = [student["reason"] for student in graded(tmp_path).values()]
    assert reasons == [
        "the zip file is over the limit of 1 MB when unpacked",
        "the zip file has over 3 files",
    ]


@posix
def test_a_link_does_not_lead_back_to_the_original(tmp_path):
    work = tmp_path / "class/ann"
    writes = "open('inner', 'w').write('new'); open('outer', 'w').write('new')\n"
    hand_in(work, {"main.py": writes + solution(), "kept": "old"})
    (tmp_path / "other").write_text("old")
    (work / "inner").symlink_to(work / "kept")
    (work / "outer").symlink_to(tmp_path / "other")
    assert graded(tmp_path / "class")["ann"]["passed"] == 2
    assert (work / "kept").read_text() == (tmp_path / "other").read_text() == "old"


@posix
def test_a_build_command_runs_once_in_the_copy(tmp_path):
    hand_in(tmp_path / "class/ann", {"src/a.txt": solution()})
    hand_in(tmp_path / "class/bob", {"src/a.md": "Sorry."})
    build = f"cat src/*.txt > main.py && echo built >> {tmp_path}/builds"
    students = graded(tmp_path / "class", "--build", build)
    assert students["ann"]["passed"] == 2
    assert students["bob"]["reason"].startswith("does not compile: cat:")
    assert (tmp_path / "builds").read_text() == "built\n"


def test_our_own_levels_earn_nobody_marks(tmp_path):
    hand_in(tmp_path / "ann", {"notes.txt": "I ran out of time."})
    program = typed_command([sys.executable, "-m", "levels.level3"])
    ann = graded(tmp_path, program=program)["ann"]
    assert (ann["passed"], "Waitline's own code" in ann["reason"]) == (0, True)


@posix
def test_ctrl_c_keeps_the_rows_so_far(tmp_path):
    pid = tmp_path / "pid"
    hand_in(tmp_path / "class/ann", {"main.py": solution()})
    sleeps = f"import os, time\nopen({str(pid)!r}, 'w').write(str(os.getpid()))\ntime.sleep(600)"
    hand_in(tmp_path / "class/bob", {"main.py": sleeps})
    hand_in(tmp_path / "class/cyd", {"main.py": solution()})
    (tmp_path / "tmp").mkdir()
    call = ["grade", "class", "--cases", CASES, "--program", PYTHON, "--csv", "marks.csv"]
    with subprocess.Popen(
        [sys.executable, "-m", "simulator", *call, "--workers", "1", "--timeout", "600"],
        cwd=tmp_path,
        env={**os.environ, "TMPDIR": str(tmp_path / "tmp")},
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=heed_ctrl_c,
    ) as process:
        assert eventually(lambda: pid.exists() and pid.read_text())
        process.send_signal(signal.SIGINT)
        printed = process.stdout.read()
    assert process.returncode == 130
    assert "2 submissions not graded: bob, cyd" in printed
    rows = (tmp_path / "marks.csv").read_text().splitlines()
    assert rows[1:] == ["ann,100.0,2,2,0,", "bob,,,,,not graded", "cyd,,,,,not graded"]
    assert not is_running(int(pid.read_text()))
    assert not os.listdir(tmp_path / "tmp")


def test_wrong_calls(tmp_path):
    work = tmp_path / "class"
    hand_in(work / "ann", {"main.py": solution()})
    call = ["--cases", CASES, "--program", PYTHON]
    assert waitline("grade", work / "ann", *call).refuses("no subfolder", "waitline check")
    assert waitline("grade", work / "ann/main.py", *call).refuses("is not a folder")
    assert waitline("grade", work / "gone", *call).refuses("cannot read")
    assert waitline("grade", work, *call, "--program", "no-such").refuses("no program called")
    assert waitline("grade", work, *call, "--build", " ").refuses("--build is empty")
    assert waitline("grade", work, *call, "--csv", work / "ann/m.csv").refuses("inside")
    assert waitline("grade", work, *call, "--drivers", "3=5").refuses("must have {stage}")
    assert waitline("grade", work, *call, "--feedback", work / "ann").refuses("inside")
    for words, problem in (["{level}"], "write {stage}"), ([str(work / "ann/main.py")], "everyone"):
        program = typed_command([sys.executable, *words])
        assert waitline("grade", work, *call, "--program", program).refuses(problem)
    staged = [*call, "--program", f"{PYTHON} {{stage}}"]
    assert waitline("grade", work, *staged, "--drivers", "4=5").refuses("only for stage 3")


def test_a_mistyped_command_replaces_no_marks(tmp_path):
    hand_in(tmp_path / "ann", {"main.py": solution()})
    hand_in(tmp_path / "ann.zip", {"main.py": solution()})
    hand_in(tmp_path / "ann.zip.zip", {"main.py": solution()})
    outputs = ["--csv", tmp_path / "marks.csv", "--feedback", tmp_path / "pages"]
    assert list(graded(tmp_path, *outputs)) == ["ann", "ann.zip", "ann.zip.zip"]
    before = snapshot(tmp_path)
    mistyped = PYTHON.replace("main.py", "mian.py")
    ran = waitline("grade", tmp_path, "--cases", CASES, "--program", mistyped, *outputs)
    assert "Left 4 files of earlier marks unchanged" in ran.err
    assert "ann came both as a folder and as a zip" in ran.err
    assert snapshot(tmp_path) == before


def test_an_expected_log_that_breaks_the_rules_is_named(tmp_path):
    cases = shutil.copytree(CASES, tmp_path / "level3")
    (cases / "greedy-takes-shortest-line.out").write_text("0.000 1 arrives\n")
    hand_in(tmp_path / "ann", {"main.py": solution()})
    ran = waitline("grade", tmp_path, "--cases", cases, "--program", PYTHON)
    assert "greedy-takes-shortest-line.in, is not what Waitline gives" in ran.err
    assert "0 of 1 submission " in ran.out


@pytest.mark.skipif(not shutil.which("javac"), reason="needs a Java compiler")
def test_java_is_compiled_wherever_it_lies(tmp_path):
    helper = "package cs2030.shop;\n// Zoë\npublic class Times { public static double ONE = 1; }"
    sources = {
        "my work/src/Main1.java": "\ufeff" + JAVA.replace("+ 1.0", "+ cs2030.shop.Times.ONE"),
        "elsewhere/Times.java": helper.encode("cp1252"),
        "test/ShopTest.java": "import org.junit.Test;\nclass ShopTest {}",
        "__MACOSX/._Main1.java": b"\0\5\x16\7",
    }
    hand_in(tmp_path / "class/ann.zip", sources)
    hand_in(tmp_path / "class/bob", {"Main1.java": JAVA.replace("left++;", "left++")})
    hand_in(tmp_path / "class/cyd", {"Main1.java": JAVA.replace("left++;", "")})
    hand_in(tmp_path / "class/dee", {"Main1.java": f"package lab;{JAVA}", "Main1.class": "Old."})
    hand_in(tmp_path / "class/eve", {"Main1.class": "No source."})
    (tmp_path / "level1").mkdir()
    (tmp_path / "level1/._quiet.in").write_bytes(bytes(9))
    (tmp_path / "level1/quiet.in").write_text("2\n0.5\n0.6\n0.7\n")
    (tmp_path / "level1/full.in").write_text("1\n0.5\n0.6\n0.7\n")
    students = graded(tmp_path / "class", cases=tmp_path / "level1", program="java Main{stage}")
    assert [one["passed"] for one in students.values()] == [2, 0, 1, 0, 0]
    assert students["bob"]["reason"].startswith("does not compile: Main1.java:")
    assert students["cyd"]["reason"] == "the number who left is wrong (full.in)"
    assert "is in a package, as lab.Main1" in students["dee"]["reason"]
    assert students["eve"]["reason"] == "there is no .java file"
    assert len(list(tmp_path.rglob("*.class"))) == 2
