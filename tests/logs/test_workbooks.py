import re
import zipfile

import openpyxl
import pytest
import xlwt
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from tests.support.helpers import waitline

HEADER = ["Arrived", "Start", "End"]
# In minutes from midnight. One server makes the second and third wait 2 and 12.
NIGHT = [[1430, 1430, 1442], [1440, 1442, 1457], [1445, 1457, 1460]]


def night(path, change=lambda book: None):
    book = openpyxl.Workbook()
    book.active.append(HEADER)
    for row in NIGHT:
        book.active.append([minutes / 1440 for minutes in row])
        for cell in book.active[book.active.max_row]:
            cell.number_format = "h:mm"
    change(book)
    book.save(path / "log.xlsx")
    return path / "log.xlsx"


def rewrite(path, change):
    with zipfile.ZipFile(path) as book:
        parts = {name: book.read(name).decode() for name in book.namelist()}
    changed = change(parts["xl/worksheets/sheet1.xml"])
    assert changed != parts["xl/worksheets/sheet1.xml"]
    with zipfile.ZipFile(path, "w") as book:
        for name, text in (parts | {"xl/worksheets/sheet1.xml": changed}).items():
            book.writestr(name, text)
    return path


def replayed(path):
    return waitline("replay", path, "--servers", 1, "--json")


def is_the_night(path):
    result = replayed(path).json()
    assert (result["rows"], result["days"]) == (3, 1)
    return result["servers"]["1"]["mean_wait"] == result["observed"]["mean_wait"] == 14 * 60 / 3


def test_a_time_past_24_00_keeps_its_day(tmp_path):
    assert is_the_night(night(tmp_path))
    assert is_the_night(night(tmp_path, lambda book: setattr(book, "epoch", CALENDAR_MAC_1904)))


def test_a_timestamp_at_midnight_exactly(tmp_path):
    def dated(book):
        for cell in (cell for row in book.active["A2:C4"] for cell in row):
            cell.value += 45_000
            cell.number_format = "yyyy-mm-dd h:mm"

    assert replayed(night(tmp_path, dated)).json()["observed"]["mean_wait"] == 14 * 60 / 3


def test_a_hidden_sheet_is_named_and_not_read(tmp_path):
    def back_up(book):
        book.copy_worksheet(book.active).sheet_state = "hidden"

    assert is_the_night(night(tmp_path, back_up))
    assert "'Sheet Copy': it is hidden" in replayed(tmp_path / "log.xlsx").err


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(r'(<row r="2".*?</row>)(.*</row>)', r"\2\1", xml),
        lambda xml: xml.replace('ref="A1:C4"', 'ref="A1:B2"'),
        lambda xml: xml.replace("</row>", '<c r="XFD1" s="1"/></row>', 1),
        lambda xml: re.sub(r'(<c r="C3"[^>]*>)', r"\1<f>B3+1/96</f>", xml),
        lambda xml: re.sub(r'(<c r="C3"[^>]*>)', r'\1<f t="shared" si="0"/>', xml),
        lambda xml: re.sub(r' r="\w+"', "", xml),
    ],
    ids=[
        "rows out of order",
        "a wrong size",
        "a far styled cell",
        "formula",
        "shared formula",
        "no places",
    ],
)
def test_how_a_sheet_is_stored_changes_nothing(change, tmp_path):
    assert is_the_night(rewrite(night(tmp_path), change))


@pytest.mark.parametrize(
    ("cell", "value", "words"),
    [
        ("C3", "=B3+1/96", ["line 3", "formula"]),
        ("B3", -0.1, ["line 3", "-0.1"]),
        ("XFD9000", "x", ["column XFD", "stray"]),
    ],
)
def test_refusals(cell, value, words, tmp_path):
    path = night(tmp_path, lambda book: book.active.__setitem__(cell, value))
    assert replayed(path).refuses(*words)


@pytest.mark.parametrize(
    ("column", "header"), [("A", "Arrived"), ("C", "End"), ("D", "Date"), ("D", "Outcome")]
)
def test_a_whole_column_of_uncalculated_formulas_is_named(column, header, tmp_path):
    def fill(book):
        for line, value in enumerate([header, "=B2", "=B3", "=B4"], 1):
            book.active[f"{column}{line}"] = value

    ran = replayed(night(tmp_path, fill))
    assert ran.status == (2 if header in ("End", "Date") else 0)
    assert ("a formula has no" if header == "Date" else f"formulas under '{header}'") in ran.err


def test_xls(tmp_path):
    book, clock = xlwt.Workbook(), xlwt.easyxf(num_format_str="h:mm")
    sheet = book.add_sheet("Night")
    for column, name in enumerate(HEADER):
        sheet.write(0, column, name)
        for line, row in enumerate(NIGHT, 1):
            sheet.write(line, column, row[column] / 1440, clock)
    book.save(tmp_path / "log.xls")
    assert is_the_night(tmp_path / "log.xls")


def ods(path, rows):
    """A cell is minutes, text, or its own XML."""

    def xml(cell):
        if isinstance(cell, str) and cell.startswith("<"):
            return cell
        kind, value = ("string", cell) if isinstance(cell, str) else ("time", f"PT{cell}M")
        return f'<table:table-cell office:value-type="{kind}" office:{kind}-value="{value}"/>'

    table = "".join(f"<table:table-row>{''.join(map(xml, row))}</table:table-row>" for row in rows)
    with zipfile.ZipFile(path / "log.ods", "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        book.writestr("content.xml", f'<table:table table:name="Night">{table}</table:table>')
    return path / "log.ods"


def test_ods(tmp_path):
    assert is_the_night(ods(tmp_path, [HEADER, *NIGHT]))


def test_a_merged_cell_holds_for_all_its_rows(tmp_path):
    def merge(book):
        book.active["D1"], book.active["D2"], book.active["D4"] = "Branch", "North", "South"
        book.active.merge_cells("D2:D3")

    north = '<table:table-cell table:number-rows-spanned="2" office:value-type="string" '
    branches = [f'{north}office:string-value="North"/>', "<table:covered-table-cell/>", "South"]
    rows = [[*row, cell] for row, cell in zip([HEADER, *NIGHT], ["Branch", *branches], strict=True)]
    for path in night(tmp_path, merge), ods(tmp_path, rows):
        ran = waitline("replay", path, "--servers", 1, "--where", "Branch=North", "--json")
        assert ran.json()["rows"] == 2


def test_an_error_is_not_someone_who_gave_up(tmp_path):
    error = (
        '<table:table-cell calcext:value-type="error"><text:p>Err:502</text:p></table:table-cell>'
    )
    xlsx = night(tmp_path, lambda book: book.active.__setitem__("C4", "#DIV/0!"))
    for path in xlsx, ods(tmp_path, [HEADER, *NIGHT[:2], [*NIGHT[2][:2], error]]):
        result = replayed(path).json()
        assert (result["served"], result["gave_up"]) == (2, 0)


def test_uncalculated_rows_at_the_end_are_refused(tmp_path):
    xlsx = night(tmp_path, lambda book: book.active.append(["=A4", "=B4", "=C4"]))
    bare = '<table:table-cell table:formula="of:=[.A4]" table:number-columns-repeated="3"/>'
    for path in xlsx, ods(tmp_path, [HEADER, *NIGHT, [bare]]):
        assert replayed(path).refuses("line 5", "formula")
    assert replayed(rewrite(xlsx, lambda xml: re.sub(r' r="\w+"', "", xml))).refuses("line 5")


@pytest.mark.parametrize("day", [0, 45_000])
def test_a_time_that_rounds_to_24_00(day, tmp_path):
    def nudge(book):
        for cell in (cell for row in book.active["A2:C4"] for cell in row):
            cell.value += day - 1e-10
            cell.number_format = "yyyy-mm-dd h:mm" if day else "h:mm"

    waits = replayed(night(tmp_path, nudge)).json()
    assert waits["servers"]["1"]["mean_wait"] == pytest.approx(14 * 60 / 3, abs=0.01)


@pytest.mark.parametrize(
    ("encoding", "branch"), [("cp1252", "São João"), ("cp1250", "Łódź"), ("cp1254", "Kadıköy")]
)
def test_the_value_asked_for_shows_the_code_page(encoding, branch, tmp_path):
    text = f"Branch;Arrival;Service\n{branch};0;30\nx;60;30\n{branch};120;30\n"
    (tmp_path / "a.csv").write_bytes(text.encode(encoding))
    ran = waitline(
        "replay", tmp_path / "a.csv", "--servers=1", f"--where=Branch={branch}", "--json"
    )
    assert ran.json()["rows"] == 2
