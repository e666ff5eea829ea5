"""A level reads its input however it was saved, and refuses a mistake by naming it."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator.course.layouts import LAYOUTS
from tests.support.helpers import TESTDATA, level_log, waitline
from tests.support.strategies import level_cases

CLEAN = "1 2\n0.5 2.0 false\n1.25 1.0 true\n"
SAVED = {
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "one line": CLEAN.replace("\n", " "),
    "one field a line": CLEAN.replace(" ", "\n"),
    "wrapped": "1\n2 0.5\t2.0\nfalse 1.25 1.0 true",
    "blank rows": CLEAN.replace("\n", "\n \n\n"),
    "ctrl-d": CLEAN + "\x04",
    "ctrl-z": CLEAN.strip() + "\x1a\r\n",
    "pasted ^D": CLEAN + "^D\n",
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "cp1252": ("# café\n" + CLEAN.replace(" ", "\xa0")).encode("cp1252"),
    "narrow spaces": CLEAN.replace(" ", "\u202f"),
    "spellings": "+1 2\n.5 2. FALSE\n125e-2 +1 True",
    "comments": "# one, two; three\n1 2 #" + "-" * 500 + "\n0.5 2 false#x\n1.25 1 true",
    "csv": "1,2,\n0.5,2,FALSE\n1.25, 1, TRUE\n,,\n",
    "csv on one line": "1,2,0.5,2,false,1.25,1,true",
    "csv with typed header": "1 2\n0.5,2,false\n1.25,1,true",
    "quoted decimal commas": '1,2,\n"0,5",2,FALSE\n"1,25",1,TRUE\n',
    "semicolons": "1;2;\n0,5;2;false\n1,25;1;true\n;;",
    "tabs": "1\t2\t\n0.5\t2\tfalse\t\t\n1.25\t1\ttrue",
    "decimal commas": CLEAN.replace(".", ","),
}


@pytest.mark.parametrize("name", SAVED)
def test_saved_forms_give_the_clean_result(name):
    assert waitline("level", 3, stdin=SAVED[name]) == (0, level_log(3, CLEAN), "")


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("Monday, 2 May\n" + CLEAN, 1),
        ("Test 2\n" + CLEAN, 1),
        ("Bank queue 2\n" + CLEAN, 1),
        ("CS2030\n" + CLEAN, 1),
        ("2026-03-01\n" + CLEAN, 1),
        ("2026 spring term\n" + CLEAN, 1),
        ("servers capacity\n" + CLEAN, 1),
        (CLEAN.replace("\n", "\nArrival time,Service time,Greedy?\n", 1), 2),
    ],
)
def test_titles_are_skipped_with_a_note(text, line):
    status, out, err = waitline("level", 3, stdin=text)
    assert (status, out) == (0, level_log(3, CLEAN))
    assert f"line {line}: skipped" in err


@pytest.mark.parametrize(
    ("level", "text", "clean"),
    [
        (1, "1\n1,000.25\n2,500\n", "1\n1000.25\n2500\n"),
        (1, "1\n0,5\n1,500\n", "1\n0.5\n1.5\n"),
        (1, "1 0,5 0,75", "1\n0.5\n0.75\n"),
        (1, "1\n0,5\n1.000,25", "1\n0.5\n1000.25\n"),
        (1, "1\n-0.0\n", "1\n0\n"),
        (2, "1,1\n1,500\n2,250\n", "1 1\n1 500\n2 250\n"),
        (4, "1 1 2\n0 1\n2 1\n3 0", "1 1 2\n0 1\n2 1\n3\n0\n"),
        (5, "2;1;9;-4;1,5;1;0;0;0,5", "2 1 9 -4 1.5 1 0 0 0.5"),
    ],
)
def test_right_values(level, text, clean):
    assert level_log(level, text) == level_log(level, clean)


@pytest.mark.parametrize(
    ("call", "text", "words"),
    [
        ("1", " \n# nothing\n", ["empty"]),
        ("1", "1\n1,500\n2,250", ["line 2", "comma", "'1,500'"]),
        ("1", "1\n0,5\n0.6", ["line 3", "one way"]),
        ("1", "1\n0,5\n0,6,7", ["line 3"]),
        ("1", "1\n0.5\n0.6 0.7\n0.8", ["line 3", "extra field '0.7'"]),
        ("1", "1\nO.5\n0.6", ["line 2", "arrival time", "'O.5'"]),
        ("1", "1\nNaN\n0.6", ["line 2", "'NaN'"]),
        ("1", "1\n1_0", ["line 2", "'1_0'"]),
        ("1", "1\n٣", ["line 2"]),
        ("1", "1\n1e999", ["line 2", "1e15"]),
        ("1", "1\n2e15", ["line 2", "limit"]),
        ("1", "1\n" + "1" * 401, ["line 2", "400 characters"]),
        ("1", "100001\n1", ["servers", "100,000"]),
        ("1", "1\n1\n\x1b[2J", ["line 3", "\\x1b"]),
        ("1", "1\n1\n^D\n2", ["line 3"]),
        ("1", b"\x00\x01\x02\x00" * 9, ["not text"]),
        ("1", "1\n1".encode("utf-16")[:-1], ["UTF-16", "cut short"]),
        ("2", "two 2\n0 1\n1 1", ["line 1", "servers", "'two'"]),
        ("2", "2", ["capacity", "end of the input"]),
        ("2", "1 1\nx 1\n2 1", ["line 2", "arrival time"]),
        ("2", "1 1\n0 1\n2\n3\n4 1", ["line 3", "service time"]),
        ("2", "1,1\n0,1\n,1\n", ["line 3", "empty cell"]),
        ("2", "1,1\n0.5,1\n#DIV/0!,1\n", ["line 3", "'#DIV/0!'"]),
        ("1", "1\n#N/A\n2", ["line 2", "'#N/A'"]),
        ("2", "1 1\nabout 0.5 1\n2 1", ["line 2", "'about'"]),
        ("2", "1 1\nabc 0.5 1 0.6 1 0.7 1\n2 1", ["line 2", "'abc'"]),
        ("2", "1 1\nNaN,1.5\n2.5,1.5", ["line 2", "'NaN'"]),
        ("2", "1 1\nservice,arrival\n1.5,0.5", ["line 2", "order"]),
        ("2", "1 1\n0 -1", ["line 2", "service time", "'-1'"]),
        ("2", "1 1\nservice arrival\n1 0", ["line 2", "order"]),
        ("2", "1 1\n1e15 1e15", ["limit"]),
        ("3", "1 1\n0 1 yes", ["line 2", "greedy", "true or false"]),
        ("4", "1 1 3\n0 1\n1 1\n0\n0\n0", ["line 4", "service time", "3 customers"]),
        ("4", "1 1 2\n0 1\n1 1\n2 1\n0\n0\n0", ["line 4", "2 customers"]),
        ("4", "1 1 2000000000\n0 1", ["customer 2"]),
        ("4", "1 1 3000\n" + "".join(f"{n} 0.5\n" for n in range(3000)) + "0\n" * 2999, ["rest"]),
        ("4 --self-checks", "60000 60000 1 0", ["100,000"]),
        ("5", "1 1 5 2147483648 1 1 1 0 0", ["seed", "2147483647"]),
        ("5", "1 1 2147483648 1 1 1 1 0 0", ["customers (N)"]),
        ("5", "1 1 5 1 1 0 1 0 0", ["service rate", "above 0"]),
        ("5", "1 1 5 1 1 1 0 0.5 0", ["rest rate"]),
        ("5", "1 1 5 1 1 1 1 1.5 0", ["rest probability", "'1.5'"]),
        ("5", "1 1 5 1 1 1 1 0 0 7 7", ["extra field"]),
        ("5 --summary", "1 1 5 1 5e-324 1 1 0 0", ["limit"]),
    ],
    ids=lambda value: str(value)[:30],
)
def test_refusals(call, text, words):
    assert waitline("level", *call.split(), stdin=text).refuses(*words)


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.name)
def test_a_file_of_another_layout_is_refused_with_its_command(layout):
    for other in set(LAYOUTS) - {layout}:
        folder = TESTDATA / other.name.replace(" --", "-").replace(" ", "")
        for text in [other.example, *(case.read_text() for case in folder.glob("*.in"))]:
            if other.row and len(text.splitlines()) == 1:
                continue
            ran = waitline(*layout.name.split(), stdin=text)
            assert ran.refuses(f"`waitline {other.name}`")


def test_a_long_file_of_another_layout_is_recognised():
    text = "1 1 1500\n" + "0 1\n" * 1500 + "0\n" * 1500
    assert waitline("level", 2, stdin=text).refuses("`waitline level 4`")


def test_a_file_past_the_size_limit_is_refused(tmp_path):
    with (tmp_path / "big.in").open("wb") as file:
        file.truncate(100_000_001)
    assert waitline("level", 1, tmp_path / "big.in").refuses("100 MB")


def test_a_time_that_level_5_reaches_stops_the_run_there():
    status, out, err = waitline("level", 5, stdin="1 1 5 1 1e-18 1 1 0 0")
    assert (status, len(out.splitlines())) == (2, 3)
    assert "limit" in err


@given(level_cases(), st.sampled_from([" ", "\t", ",", ";"]))
def test_the_whole_input_on_one_line(case, separator):
    level, text, self_checks = case
    assert level_log(level, separator.join(text.split()), self_checks) == level_log(*case)


PIECES = [*'0112 \n\n,;.-e#"\t', "true", "1e15", "abc", "\xa0", "\ufeff", "²"]


@settings(max_examples=600)
@given(
    st.sampled_from(LAYOUTS[:5]),
    st.binary() | st.lists(st.sampled_from(PIECES), max_size=30).map("".join),
)
def test_any_bytes_give_a_result_or_a_clean_refusal(layout, data):
    ran = waitline(*layout.name.split(), stdin=data)
    assert (ran.status == 0 and ran.out.endswith("]\n")) or ran.refuses("error: ")


@pytest.mark.parametrize("title", ["Bank 2", "Supermarket 3 May 2026"])
def test_a_title_with_numbers_above_a_single_column(title):
    assert level_log(1, f"{title}\n1\n0.5") == level_log(1, "1\n0.5")
