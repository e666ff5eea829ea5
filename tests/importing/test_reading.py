"""Rotas as people keep them are read as what they mean, or refused with the cell's name."""

import csv
import datetime
import json

import openpyxl
import pytest

from simulator import InputError, compare, replay, run_scenario, schedule, sweep
from simulator.importing.staffing import read_with_rotas
from tests.support.helpers import waitline

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri"]
DATES = [datetime.date(2026, 3, day) for day in range(2, 7)]
DESK = {
    "time_unit": "minutes",
    "week": {"open": {"mon-fri": "08:00-18:00"}},
    "arrivals": {"rate": "6/hour"},
    "service": {"mean": 4},
    "run": {"replications": 2, "interval": 60},
}
ALWAYS = DESK | {"week": {"open": "always"}}
NIGHTS = DESK | {"week": {"open": {"mon-fri": "20:00-06:00"}}}
ANA = ["Ana", "8-4", "8-4", "off", "8-4", "8-4"]
BEN = ["Ben", "10-6", "10-6", "10-6", "", "10-6"]
PLAIN = {
    "Ana": dict.fromkeys(("mon", "tue", "thu", "fri"), "08:00-16:00"),
    "Ben": dict.fromkeys(("mon", "tue", "wed", "fri"), "10:00-18:00"),
}
CODED = [["Name", *DAYS], ["Ana", "E", "e", "off", "E", "E"], ["Ben", "L", "L", "L", "", "L"]]


def written(path, rows, merged=(), **other_sheets):
    if path.suffix == ".csv":
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
        return str(path)
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    for name, more in other_sheets.items():
        sheet = book.create_sheet(name)
        for row in more:
            sheet.append(row)
    book.save(path)
    return str(path)


@pytest.fixture(params=["csv", "xlsx"])
def path(request, tmp_path):
    return tmp_path / f"rota.{request.param}"


def read(path, desk=DESK, **options):
    return read_with_rotas([desk], {}, [path], **options)[0].scenario


def works(scenario):
    return {person["name"]: person["works"] for person in scenario.values["people"]}


def remarks(scenario):
    return " ".join(map(str, scenario.model.notes.of_rota))


def with_cell(tmp_path, cell, desk=DESK):
    rows = [["Name", *DAYS], ["Ana", cell], ["Ben", "", "1am-11pm"]]
    return read(written(tmp_path / "a.xlsx", rows), desk)


@pytest.mark.parametrize(
    ("cell", "desk", "hours"),
    [
        *((text, DESK, "09:00-17:00") for text in ("9-5", "9am to 5 p.m.", "0900-1700", "9a-5p")),
        *((text, DESK, "09:30-17:00") for text in ("9.30–5", "930-5", "9h30-17h", "09:30-05:00")),
        ("1-5", DESK, "13:00-17:00"),
        ("noon-6", DESK, "12:00-18:00"),
        ("8-12, 1-4", DESK, ["08:00-12:00", "13:00-16:00"]),
        ("8-12\n1-4", DESK, ["08:00-12:00", "13:00-16:00"]),
        ("10-6", NIGHTS, "22:00-06:00"),
        ("12-4", NIGHTS, "00:00-04:00"),
        ("22-6", ALWAYS, "22:00-06:00"),
        ("6-14", ALWAYS, "06:00-14:00"),
        ("4pm-midnight", ALWAYS, "16:00-00:00"),
        ("16:00-24:00", ALWAYS, "16:00-00:00"),
    ],
)
def test_shifts_as_people_type_them(cell, desk, hours, tmp_path):
    scenario = with_cell(tmp_path, cell, desk)
    assert works(scenario)["Ana"] == {"mon": hours}
    assert "B2" not in remarks(scenario)


@pytest.mark.parametrize(
    ("cell", "hours"),
    [
        ("7-3", "07:00-15:00"),
        (datetime.date(2026, 9, 5), "09:00-17:00"),
        (datetime.date(2026, 5, 9), "09:00-17:00"),
        ("05-Sep", "09:00-17:00"),
    ],
)
def test_a_guess_is_told(cell, hours, tmp_path):
    scenario = with_cell(tmp_path, cell)
    assert works(scenario)["Ana"] == {"mon": hours}
    assert "B2" in remarks(scenario)


@pytest.mark.parametrize(
    ("cell", "desk"),
    [
        *((text, DESK) for text in ("Early", "x", "?", "9-", "9-5 tbc", "25-61", "#N/A", "=A9")),
        (8, DESK),
        (datetime.time(9), DESK),
        ("9-5 (6-7)", DESK),
        ("10-6", ALWAYS),
        (datetime.date(2017, 9, 1), DESK),  # Typed as 9-17, or as 9-1.
        (datetime.date(2026, 9, 5), ALWAYS),
    ],
)
def test_an_unclear_cell_is_named(cell, desk, tmp_path):
    with pytest.raises(InputError, match="cell B2"):
        with_cell(tmp_path, cell, desk)


def in_two_columns(row):
    times = {"8-4": (datetime.time(8), datetime.time(4)), "10-6": ("10:00", "18:00")}
    return [row[0], *(one for cell in row[1:] for one in times.get(cell, (cell, "")))]


LAYOUTS = {
    "titles": [["Rota"], ["From", DATES[0], "to", DATES[4]], [], ["Name", *DAYS], ANA, [], BEN],
    "dates": [["", *DATES], ANA, BEN],
    "typed dates": [["Agent", *(f"{one:%d/%m/%Y}" for one in DATES)], ANA, BEN],
    "American dates": [["Agent", *(f"{one:%a %m/%d/%y}" for one in DATES)], ANA, BEN],
    "dates below": [["Name", *DAYS], ["", *DATES], ANA, BEN],
    "dates above": [["", *DATES], ["Name", *DAYS], ANA, BEN],
    "days of the month": [["Name", *DAYS], ["", 2, 3, 4, 5, 6], ANA, BEN],
    "initials": [["Name", *"MTWTF"], ANA, BEN],
    "German": [["Name", "Mo", "Di", "Mi", "Do", "Fr"], ANA, BEN],
    "totals": [["Name", *DAYS, "Total"], [*ANA, 32], [*BEN, 32], ["On duty", 2, 2, 1, 1, 2, 64]],
    "indented": [[], ["", "ID", "Name", *DAYS], ["", 7, *ANA], ["", 9, *BEN]],
    "sections": [["Name", *DAYS], ["Mornings"], ANA, [], ["Name", *DAYS], BEN],
    "two columns": [
        ["", *(one for day in DAYS for one in (day, ""))],
        ["Name", *["Start", "End"] * 5],
        *map(in_two_columns, (ANA, BEN)),
        ["Total", 16, "", 16, "", 8, "", 8, "", 16],
    ],
    "two headings": [
        ["Name", *(f"{day} {part}" for day in DAYS for part in ("in", "out"))],
        *map(in_two_columns, (ANA, BEN)),
    ],
    "spanning headings": [
        ["Name", *(one for day in DAYS for one in (day, ""))],
        *map(in_two_columns, (ANA, BEN)),
    ],
    "legend below": [*CODED, [], ["N", "22:00-06:00"], ["E", "8-4"], ["L", "Late", "10-6"]],
    "legend right below": [*CODED, ["E", "8-4"], ["L", "10-6"], ["N", "22:00-06:00"]],
    "legend with title": [
        *CODED,
        ["Code", "Start", "End"],
        ["E", "8:00", "16:00"],
        ["L", "10:00", "18:00"],
    ],
    "legend in a line": [*CODED, [], ["Key: E = 8am-4pm, L = 10-6"]],
    "legend above": [["E: Early (8-4)"], ["L - 10-6"], *CODED],
    "legend beside": [CODED[0], [*CODED[1], "", "E", "8-4"], [*CODED[2], "", "L", "10-6"]],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout, path):
    scenario = read(written(path, LAYOUTS[layout]))
    assert works(scenario) == PLAIN
    assert scenario.plan.week_of == (DATES[0] if "dates" in layout else None)


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ([ANA, BEN], "no rota was found"),
        ([["Name", *DAYS], ANA, ANA], "cell A2.* and cell A3"),
        ([["Name", *DAYS], ANA, ["", "9-5"]], "cell A3.* has no name"),
        ([["Name", *DAYS], ["Ana", 8, 8, 8, 8, 8], BEN], "cell B2"),
        ([["Name", *DAYS], ["Ana", "8-12", "1-4", *ANA[2:]]], "cell G2.* under no day"),
        ([["Name", *DAYS, "Sat/Sun"], ANA], "cell G1"),
        ([["Name", "Mon", "Tuseday", "Wed"], ANA[:4]], "cell C1"),
        ([["Name", *DAYS, *DAYS], ANA + ANA[1:]], "more than one week"),
        ([["Name", "2 Mar", "3 Mar"], ANA[:3]], "no year"),
        ([*CODED, [], ["E", "8-4"], ["E", "9-5"], ["L", "10-6"]], "different meanings"),
    ],
)
def test_refused_layouts(rows, said, path):
    with pytest.raises(InputError, match=said):
        read(written(path, rows))


def test_merged_cells_and_other_sheets(tmp_path):
    rows = [CODED[0], ["Ana", "E", None, "off", "E"], CODED[2]]
    key = [["Name", "From", "To"], ["E", datetime.time(8), datetime.time(16)], ["L", 10, 18]]
    path = written(tmp_path / "a.xlsx", rows, ["B2:C2", "E2:F2"], Key=key)
    assert works(read(path)) == PLAIN


def test_one_of_several_weeks_is_chosen(tmp_path):
    later = [one + datetime.timedelta(7) for one in DATES]
    path = written(tmp_path / "a.xlsx", [["Name", *DATES], ANA], Next=[["Name", *later], BEN])
    with pytest.raises(InputError, match="--rota-sheet"):
        read(path)
    assert list(works(read(path, sheet="next"))) == ["Ben"]
    assert list(works(read(path, DESK | {"plan": {"week_of": DATES[0]}}))) == ["Ana"]
    path = written(tmp_path / "a.csv", [["Name", *DATES, *later], ANA + BEN[1:]])
    assert works(read(path, DESK | {"plan": {"week_of": later[0]}})) == {"Ana": PLAIN["Ben"]}


def test_people_keep_what_the_file_says_and_leave_is_not_available(path):
    desk = DESK | {
        "schedule": {
            "starts_every": 60,
            "shifts": [{"name": "full", "length": 480}, {"name": "half", "length": 240}],
        },
        "people": [
            {
                "name": "ana",
                "kind": "full",
                "available": {"mon-wed": "8am-5pm"},
                "works": "9am-1pm",
            },
            {"name": "Ben", "fixed": True, "works": "9am-1pm"},
            {"name": "Cy", "works": "9am-1pm"},
        ],
    }
    rows = [["Name", "Contract", *DAYS], ["Ana", "", "8-4 (12-1)", "AL"], ["Ben", "Half", "1-5"]]
    scenario = read(written(path, rows), desk)
    ana, ben = scenario.people
    assert (ana.kind.name, ana.available) == ("full", ((480, 1020), (3360, 3900)))
    assert [(one.start, one.end, one.breaks) for one in ana.works] == [(480, 960, ((720, 780),))]
    assert (ben.kind.name, ben.fixed) == ("half", True)
    assert "does not have Cy" in remarks(scenario)
    assert "no breaks for Ben" in remarks(scenario)


def test_teams(path):
    desk = DESK | {"teams": {"sales": {}, "help": {"count": 2}, "back": {"count": 3}}}
    by_column = [["Team", "Name", *DAYS], ["Sales", *ANA], ["help", *BEN]]
    by_heading = [["Name", *DAYS], ["Sales"], ANA, ["Help"], BEN]
    for rows in by_column, by_heading:
        scenario = read(written(path, rows), desk)
        assert [person.team for person in scenario.people] == ["teams.sales", "teams.help"]
        assert [team.people for team in scenario.model.teams] == [4, 4, 3]
        assert "works in back" in remarks(scenario)
    with pytest.raises(InputError, match="has no team"):
        read(written(path, [["Name", *DAYS], ANA]), desk)


def test_the_library(tmp_path):
    both = written(tmp_path / "a.csv", CODED)
    codes = {"E": "8-4", "L": "10-6"}
    typed = DESK | {"people": [{"name": name, "works": days} for name, days in PLAIN.items()]}
    result = run_scenario(DESK, rota=both, shift_codes=codes)
    assert result.metrics == run_scenario(typed).metrics
    assert "no breaks" in result.warnings[0]
    alone = written(tmp_path / "b.csv", [CODED[0], ["Cy", *["8-6"] * 5]])
    comparison = compare(DESK, DESK, rota=(both, alone), shift_codes=codes)
    assert comparison.a.metrics == result.metrics != comparison.b.metrics
    (point,) = sweep(DESK, {"arrivals.scale": [1]}, rota=both, shift_codes=codes).points
    assert (point.result.metrics, point.result.warnings) == (result.metrics, result.warnings)
    with pytest.raises(InputError, match="does nothing"):
        sweep(DESK, {"servers.count": [1, 2]}, rota=both, shift_codes=codes)


def test_the_commands(tmp_path):
    desk = tmp_path / "desk.toml"
    desk.write_text(
        'week.open = {mon-fri = "8am-6pm"}\narrivals.rate = "6/hour"\nservice.mean = "4 min"\n'
        'servers.count = 9\nrun = {replications = 2, interval = "1 h"}\n'
    )
    rota = written(tmp_path / "a.csv", CODED)
    options = ["--rota", rota, "--shift-code", "E=8-4", "--shift-code", "L=10-6"]
    intervals = json.loads(waitline("run", desk, *options, "--json").out)["intervals"]
    assert [one["on_duty"] for one in intervals[:10]] == [1, 1, 2, 2, 2, 2, 2, 2, 1, 1]
    visits = [[f"2026-03-02 {hour}:10", "240"] for hour in range(10, 17)]
    log = written(tmp_path / "log.csv", [["arrival", "service seconds"], *visits])
    assert "no breaks" in waitline("replay", log, "--plan", desk, *options).err.replace("\n", " ")
    for arguments, said in [
        (options[:2], "cell B2, 'E'"),
        (options[2:], "goes with --rota"),
        ([*options, "--shift-code", "N=22-6"], "no cell"),
        ([*options, "--shift-code", "N"], "takes a code and its hours"),
        ([*options, "--set", "servers.count=2"], "does nothing"),
        ([*options, "--csv", rota], "cannot write"),
    ]:
        ran = waitline("run", desk, *arguments)
        assert (ran.status, said in ran.err) == (2, True), ran.err


def test_dates_without_a_year_may_run_into_the_next(path):
    monday = datetime.date(2026, 12, 28)
    rows = [["Name", "28 Dec", "29 Dec", "30 Dec", "31 Dec", "1 Jan"], ANA, BEN]
    assert works(read(written(path, rows), DESK | {"plan": {"week_of": monday}})) == PLAIN


def test_dates_without_a_year_are_those_nearest_to_the_plans_week(path):
    desk = DESK | {"plan": {"week_of": datetime.date(2026, 12, 28)}}
    rows = [["Name", *(f"{day} Jan" for day in range(4, 9))], ANA, BEN]
    assert works(read(written(path, rows), desk)) == PLAIN


def test_a_year_in_the_title_that_is_not_the_plans_is_refused(path):
    desk = DESK | {"plan": {"week_of": datetime.date(2026, 3, 2)}}
    rows = [["Acme, est. 2016"], ["Name", *(f"{day} Mar" for day in range(2, 7))], ANA, BEN]
    with pytest.raises(InputError) as refusal:
        read(written(path, rows), desk)
    assert "weekday" in str(refusal.value)


def test_the_rows_that_were_taken_for_staff_are_listed(path):
    rows = [["Name", *DAYS], ANA, ["Vacant", *BEN[1:]]]
    assert "2 rows were read as staff: Ana, Vacant." in remarks(read(written(path, rows)))


def test_a_fixed_person_may_take_their_week_from_the_rota(path):
    desk = DESK | {"people": [{"name": "Ana", "fixed": True}]}
    ana, ben = read(written(path, [["Name", *DAYS], ANA, BEN]), desk).people
    assert (ana.fixed, ben.fixed) == (True, False)


def test_a_day_that_the_rota_leaves_empty_can_be_filled(tmp_path, fewer_days):
    desk = DESK | {"week": {"open": {"mon-tue": "08:00-10:00"}}, "arrivals": {"rate": "2/hour"}}
    rota = written(
        tmp_path / "a.csv", [["Name", "Mon", "Tue"], ["Ana", "8-10", "off"], ["Ben", "8-10", "off"]]
    )
    with pytest.raises(InputError, match="nobody on Tuesday"):
        run_scenario(desk, rota=rota)
    assert len(schedule(desk, "50/60", rota=rota, no_hiring=True).moves) == 1


def test_a_replay_warns_of_a_rota_that_ends_before_the_close(tmp_path):
    rota = written(tmp_path / "a.csv", [["Name", *DAYS], ["Ana", *["8-3"] * 5]])
    visits = [[f"2026-03-02 {hour}:10", "240"] for hour in range(10, 17)]
    log = written(tmp_path / "log.csv", [["arrival", "service seconds"], *visits])
    assert any("last shift ends" in one for one in replay(log, plan=DESK, rota=rota).warnings)
