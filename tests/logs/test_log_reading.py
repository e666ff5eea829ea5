import datetime as dt
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator import InputError
from simulator.logs.log import read_log
from simulator.logs.options import checked
from tests.support.helpers import waitline

# Arrival, wait and service. The last service crosses midnight.
VISITS = [
    (dt.datetime(2025, 3, 12, 8, 35), 0, 180),
    (dt.datetime(2025, 3, 12, 8, 36), 120, 60),
    (dt.datetime(2025, 3, 12, 8, 36), 180, 300),
    (dt.datetime(2025, 3, 13, 23, 57), 0, 120),
    (dt.datetime(2025, 3, 13, 23, 58), 60, 240),
]
MOMENTS = [[at + dt.timedelta(seconds=s) for s in (0, w, w + d)] for at, w, d in VISITS]
RIGHT = [([0, 60, 60], [0, 120, 180], [180, 60, 300]), ([0, 60], [0, 60], [120, 240])]


def read_visits(path, given):
    return read_log(path, checked(given))


def read(path, unit=None, **given):
    visits = read_visits(str(path), {"unit": unit, **given})
    columns = visits.arrival, visits.wait, visits.service
    served = visits.outcome == 0
    days = [[c[served & (visits.day == day)] for c in columns] for day in sorted(set(visits.day))]
    found = [(list(at - at[0]), list(wait), list(service)) for at, wait, service in days]
    return sorted(found, reverse=True), "\n".join(map(str, visits.notes))


def serial(moment):
    return (moment - dt.datetime(1899, 12, 30)) / dt.timedelta(days=1)


def text(clock="%H:%M:%S", date="%Y-%m-%d", header="Date,Arrival,Start,End", mark=","):
    spell = clock if callable(clock) else lambda moment: moment.strftime(clock)
    rows = [[row[0].strftime(date), *map(spell, row)][not date :] for row in MOMENTS]
    return "".join(mark.join(row) + "\n" for row in [header.split(",")[not date :], *rows])


def lines(source, order):
    return "".join(source.splitlines(keepends=True)[i] for i in order)


def with_service(spell, name="Service time"):
    rows = [f"{a:%F},{a:%T},{b:%T},{spell((c - b).seconds)}\n" for a, b, c in MOMENTS]
    return f"Date,Arrival,Start,{name}\n" + "".join(rows)


FORMS = {
    "clock": text(),
    "am and pm": text("%I:%M %p"),
    "dots": text("%H.%M.%S", "%d.%m.%Y"),
    "iso": text("%Y-%m-%dT%H:%M:%S.000Z", ""),
    "offsets": text("%Y-%m-%d %H:%M:%S+05:30", ""),
    "local stamps": text("%m/%d/%y %I:%M:%S %p", ""),
    "day first": text(date="%d/%m/%Y"),
    "month names": text(date="%a %d-%b-%y"),
    "day labels": text(date="%A"),
    "either order fits": text().replace("2025-03-12", "01/02/2025").replace("2025-03-13", "2/1/25"),
    "serials": text(lambda moment: f"{serial(moment):.6f}", ""),
    "day fractions": text(lambda moment: repr(serial(moment) % 1)),
    "unix": text(lambda moment: str(moment.replace(tzinfo=dt.UTC).timestamp()), ""),
    "plain seconds": text(lambda moment: str((moment - VISITS[0][0]).total_seconds())),
    "semicolons": text(lambda m: repr(serial(m)).replace(".", ","), "", mark=";"),
    "tabs, utf-16": text(mark="\t").replace("\n", "\r\n").encode("utf-16"),
    "bom": text().encode("utf-8-sig"),
    "french, cp1252": text(header="Date,Heure d'arrivée,Début du service,Fin").encode("cp1252"),
    "dates under an unknown header": text(header="Päivä,Arrival,Start,End"),
    "german": text(header="Datum,Ankunftszeit,Beginn,Ende"),
    "title and empty rows": '"Desk 2"; March\n\n' + text().replace("\n", "\n,,,\n"),
    "unsorted": lines(text(), [0, 5, 3, 1, 4, 2]),
    "header repeated": lines(text(), [0, 1, 2, 3, 0, 4, 5]),
    "dates filled down": text()
    .replace("\n2025-03-12,08:36", "\n,08:36")
    .replace("\n2025-03-13,23:58", "\n,23:58"),
    "six-digit dates": text(date="%y%m%d"),
    "six-digit dates, day first": text(date="%d%m%y"),
    "indonesian": text(header="Tanggal,Waktu kedatangan,Mulai dilayani,Selesai"),
    "shift-jis": text(header="日付,到着時刻,開始時刻,終了時刻").encode("shift_jis"),
    "russian, cp1251": text(header="Дата,Время прибытия,Начало,Конец").encode("cp1251"),
    "ordinary headers": text(header="Arrival Date,Time in,Seen,Time out"),
    "a row of totals": text() + "Total,,,\n",
    "units in cells": with_service(lambda seconds: f"{seconds / 60} min"),
    "unit first": with_service(lambda seconds: seconds / 60, "Minutes of service"),
    "m:ss": with_service(lambda seconds: f"{seconds // 60}:00"),
    "unit in header": with_service(lambda seconds: seconds / 60, "Duration (min)"),
}


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "log.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.mark.parametrize("name", FORMS)
def test_every_form_gives_the_right_values(name, saved):
    assert read(saved(FORMS[name]))[0] == RIGHT


def test_named_columns_and_unit(saved):
    path = saved(
        with_service(lambda seconds: seconds / 60, "Длина").replace("Arrival", "Saapui klo")
    )
    found, notes = read(path, "minutes", arrival="SAAPUIKLO", service=" длина")
    assert found == RIGHT
    assert "arrival = 'Saapui klo'" in notes


@pytest.mark.parametrize("cell", [lambda m: m, dt.datetime.time, serial], ids=["date", "time", "n"])
def test_a_workbook_with_a_sheet_for_each_day(cell, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    for name, rows in ("Wed", MOMENTS[:3]), ("Thu", MOMENTS[3:]):
        sheet = book.create_sheet(name)
        for row in ["Counter log"], [], [None, "Arrived", "Started", "Finished"]:
            sheet.append(row)
        for row in rows:
            sheet.append([None, *map(cell, row)])
    sheet.append([None, cell(row[0]), "NA", None])
    book.save(tmp_path / "log.xlsx")
    found, notes = read(tmp_path / "log.xlsx")
    assert found == RIGHT
    assert "skipped sheet 'Sheet'" in notes
    assert "2 rows above the header: lines 1 of sheet 'Wed'; 1 of sheet 'Thu'" in notes
    assert "line 6 of sheet 'Thu'" in notes


def test_nothing_is_dropped_or_repaired_in_silence(saved):
    extra = "2025-03-14,9:00,NA,9:05\n2025-03-14,9:00,8:59,9:05\n2025-03-14,,9:01,9:05\n"
    found, notes = read(saved(text() + extra + "2025-03-14,9:00,9:09,9:05\n,9:00,9:01,9:05\n"))
    assert found == [*RIGHT, ([0], [0], [360])]
    assert "1 row with a blank or NA time: line 9" in notes
    assert "people who gave up: line 7" in notes
    assert "wait of 0 in 1 row whose service begins before the arrival: line 8" in notes
    assert "ends before it begins: line 10" in notes
    assert "blank or NA date: line 11" in notes


def test_a_night_shift_without_dates(saved):
    found, notes = read(saved("arrival,start,end\n23:58,23:59,0:02\n0:01,0:02,0:03\n"))
    assert found == [([0, 180], [60, 60], [180, 60])]
    assert "after midnight: line 3" in notes


def test_a_note_may_run_over_several_lines(saved):
    path = saved('arrival,start,end,note\n9:00,9:01,9:02,"call at 5,\nroom 2, thanks"\n')
    assert read(path)[0] == [([0], [60], [60])]


def test_excels_date_for_a_time_past_24_00_is_a_day_later(saved):
    path = saved(
        "arrival,start,end\n23:58,23:59,1/1/1900 0:02\n" + "1900-01-01 00:03," * 2 + "0:04"
    )
    assert read(path)[0] == [([0, 300], [60, 0], [180, 60])]


def test_a_change_of_the_clocks(saved):
    row = "2025-03-30T01:59+01:00,2025-03-30T03:00+02:00,2025-03-30T03:01+02:00\n"
    later = "2025-03-30T03:02+02:00," * 3
    assert read(saved(f"arrival,start,end\n{row}{later}"))[0] == [([0, 180], [60, 0], [60, 0])]


def test_it_asks_for_the_order_of_dates_when_that_matters(saved):
    path = saved("arrival,start,end\n01/02/25 23:58,01/02/25 23:59,02/02/25 00:01\n")
    assert waitline("replay", path, "--servers", 1).refuses("--day-first or --month-first")
    assert read(path, order="day-first")[0] == [([0], [60], [120])]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", ["empty"]),
        ("Arrival,Start,End\n", ["no row"]),
        ("Saapui,Start,End\n9:00,9:01,9:02\n", ["--arrival none"]),
        ("arrival,service\n0,3\n5,2\n4,3\n6,4\n5,9\n4,3\n", ["--gaps"]),
        ("Log\nAlpha;Beta;Gamma\n1;2;3\n", ["--arrival", "'Alpha', 'Beta', 'Gamma'"]),
        ("Arrival,End\n1,2\n", ["--service"]),
        ("Arrival,Arrived,Start,End\n0,1,2,3\n", ["'Arrival' or 'Arrived'"]),
        (text().replace("08:39:00,08:44", "08:79:00,08:44"), ["line 4", "'Start'", "'08:79:00'"]),
        (text().replace("2025-03-13", "2025-02-30"), ["line 5", "a date"]),
        (text(date="%d/%m/%Y") + "03/14/2025,9:00,9:00,9:01", ["line 7", "day-first"]),
        ("arrival,service\n1,5,2,5\n", ["line 2", "4 cells under 2"]),
        ('arrival,service\n1,2\n"3,4\n5,6\n', ["line 3", "quotation"]),
        ('arrival,service,note\n1,2,"a\n3,4,b"\n', ["line 2", "quotation"]),
        ('a,arrival,service,note\nx,1,2,"see me\nx,3,4\n', ["line 2", "quote"]),
        ('arrival,service,note\n1,2\n3,4,"see me', ["line 3", "quote"]),
        ('arrival,service,a,b\n1,2,,"see\n3,4\n5,6,12" pipe\n', ["line 2", "quote"]),
        ("arrival,service\n1,2\n3,-4\n", ["line 3", "'-4'"]),
        ("arrival,service\n1,2\n3,inf\n4,1\n", ["line 3", "'inf'"]),
        ("arrival\tservice\n1,500\t2\n", ["decimals or thousands"]),
        (text("%H.%M"), ["a colon"]),
        (b"PK\x03\x04 cut short", ["not a readable .xlsx"]),
        (b"\xd0\xcf\x11\xe0", ["save it as .xlsx"]),
        ("arrival,service\n" + "\n" * 2_000_001, ["2,000,000"]),
    ],
    ids=lambda value: str(value)[:25],
)
def test_refusals(content, words, saved):
    assert waitline("replay", saved(content), "--servers", 1).refuses(*words)


def test_a_workbook_is_measured_unpacked(tmp_path):
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr("xl/worksheets/sheet1.xml", bytes(201_000_000))
    assert waitline("fit", tmp_path / "big.xlsx").refuses("200 MB")


CELLS = [
    "",
    "NA",
    "0",
    "1.5",
    "2,5",
    "8:30",
    "23:59:59",
    "1/2/25",
    "13/1/25 9:00",
    "45000.5",
    "x",
    '"',
]


@settings(max_examples=400)
@given(
    st.sampled_from(["date;arrival;start;end", "arrival;service;end;x", "arrival;start;end;x"]),
    st.lists(st.lists(st.sampled_from(CELLS), min_size=3, max_size=4), max_size=3),
)
def test_any_cells_give_visits_or_a_clean_refusal(tmp_path_factory, header, rows):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_text("\n".join([header, *map(";".join, rows)]))
    try:
        outcome = read_visits(str(path), {})
    except InputError as error:
        outcome = str(error)
    if isinstance(outcome, str):
        assert outcome.startswith(str(path))
    else:
        assert outcome.service[outcome.outcome == 0].min() >= 0


def test_minutes_that_a_spreadsheet_made_into_hours_are_noted(saved):
    assert "hours and minutes" in read(saved("arrival,service\n0,2:05:00"))[1]


def test_a_workbook_with_too_many_rows(tmp_path, monkeypatch):
    book = openpyxl.Workbook()
    for row in ["arrival", "service"], [0, 5], [9, 5]:
        book.active.append(row)
    book.save(tmp_path / "log.xlsx")
    call = ["replay", tmp_path / "log.xlsx", "--servers", 1]
    monkeypatch.setattr("simulator.logs.shape.gathering.MAX_ROWS", 2)
    assert waitline(*call).status == 0
    monkeypatch.setattr("simulator.logs.shape.gathering.MAX_ROWS", 1)
    assert waitline(*call).refuses("more rows than the limit")


@pytest.mark.parametrize("mark", ".,")
def test_an_unnamed_column_of_numbers_is_not_taken_for_dates(mark, saved):
    path = saved(f"arrival;service;total\n0;5;45000{mark}5\n9;5;45001{mark}5\n")
    assert read_visits(str(path), {}).day_count == 1
