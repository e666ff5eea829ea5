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
    ],
    ids=["rows out of order", "a wrong size", "a far styled cell", "formula", "shared formula"],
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


def test_ods(tmp_path):
    cell = '<table:table-cell office:value-type="{0}" office:{0}-value="{1}"/>'.format
    rows = [[cell("string", name) for name in HEADER]]
    rows += [[cell("time", f"PT{m // 60:02}H{m % 60:02}M00S") for m in row] for row in NIGHT]
    table = "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in rows)
    with zipfile.ZipFile(tmp_path / "log.ods", "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        book.writestr("content.xml", f'<table:table table:name="Night">{table}</table:table>')
    assert is_the_night(tmp_path / "log.ods")
