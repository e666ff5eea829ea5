"""`--bom` marks CSV files for Excel, and without it their bytes are plain UTF-8."""

import codecs

import pytest

from tests.support.helpers import waitline

SCENARIO = """
[classes."{name}"]
arrivals = {{rate = 1}}
service = {{mean = 0.5}}
[classes.other]
arrivals = {{rate = 0.1}}
service = {{mean = 0.5}}
[servers]
count = 1
[run]
duration = 20
replications = 2
"""


def scenario(folder, name):
    path = folder / "desk.toml"
    path.write_text(SCENARIO.format(name=name), "utf-8")
    return path


@pytest.mark.parametrize("option", ["--csv", "--records"])
@pytest.mark.parametrize("command", ["run", "compare"])
def test_the_mark_is_all_that_the_option_adds(command, option, tmp_path):
    path, rows = scenario(tmp_path, "Zürich"), tmp_path / "rows.csv"
    arguments = [command, path, path] if command == "compare" else [command, path]
    arguments += ["--engine", "events", option, rows]
    plain = waitline(*arguments)
    unmarked = rows.read_bytes()
    assert not unmarked.startswith(codecs.BOM_UTF8)
    assert plain.err.count("--bom") == int(not unmarked.isascii())
    if option == "--records":
        assert "Zürich".encode() in unmarked

    marked = waitline(*arguments, "--bom")
    assert rows.read_bytes() == codecs.BOM_UTF8 + unmarked
    assert marked.out == plain.out
    assert "--bom" not in marked.err


def test_a_file_in_ascii_gets_no_note(tmp_path):
    rows = tmp_path / "rows.csv"
    done = waitline("run", scenario(tmp_path, "Bern"), "--engine", "events", "--records", rows)
    assert b"Bern" in rows.read_bytes()
    assert "--bom" not in done.err


def test_the_option_is_refused_without_a_csv_file(tmp_path):
    waitline("run", scenario(tmp_path, "Bern"), "--bom").refuses("--bom", "--csv", "--records")
