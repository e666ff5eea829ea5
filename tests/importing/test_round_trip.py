"""The workbook that `schedule` writes adds up, and reads back as the rota that it shows."""

import datetime

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator import load_scenario, schedule
from simulator.report.workbook.book import Workbook
from simulator.report.workbook.rota import add_rota
from simulator.rota.people import Person, duties_of
from simulator.rota.result import ScheduleResult
from simulator.text.times import DAY_KEYS, WEEKDAYS, time_of_day
from tests.importing.test_reading import DESK, read, remarks

HOURS = [{"mon-fri": "08:00-18:00"}, {"mon-fri": "20:00-06:00"}, "always", "06:00-06:00"]


def hours(start, length):
    return f"{time_of_day(start * 900)}-{time_of_day((start + length) * 900)}"


@st.composite
def weeks(draw, opens):
    """The `works` and `breaks` of some days, none of which overlap. Times are quarter-hours."""
    works, breaks = {}, {}
    for day in draw(st.sets(st.sampled_from(DAY_KEYS[:5]), min_size=1, max_size=3)):
        start, length = opens + draw(st.integers(0, 12)), draw(st.integers(4, 28))
        works[day] = [hours(start, length)]
        if draw(st.booleans()):
            breaks[day] = [hours(start + draw(st.integers(1, length - 2)), 1)]
        if length < 16 and draw(st.booleans()):
            works[day].append(hours(start + length + 4, 4))
    return {"works": works, "breaks": breaks}


def described(people):
    return [(one.name, one.team, one.spare, one.works) for one in people]


@settings(max_examples=25, deadline=None)
@given(st.data())
def test_an_edited_workbook_reads_back(tmp_path_factory, data):
    open_hours = data.draw(st.sampled_from(HOURS))
    opens = {0: 32, 1: 80}.get(HOURS.index(open_hours)) or data.draw(st.sampled_from([24, 48, 72]))
    desk = DESK | {"week": {"open": open_hours}, "teams": {"a": {"count": 1}, "b": {"count": 1}}}
    names = data.draw(st.permutations(["Ana", "=B", "Total", "Sun", "李"]))[:3]
    tables = [
        {"name": name, "team": team, "spare": spare, **data.draw(weeks(opens))}
        for name, team, spare in zip(names, "aba", (False, False, True), strict=True)
    ]
    week_of = data.draw(st.sampled_from([{}, {"week_of": datetime.date(2025, 12, 29)}]))
    model = load_scenario(desk | {"people": tables, "plan": week_of}).model
    people = [Person(one.team[-1], "", duties_of(one.works), one.spare) for one in model.people]
    book = Workbook()
    add_rota(book, ScheduleResult("found", people=tuple(people)), model)
    path = tmp_path_factory.mktemp("round") / "a.xlsx"
    path.write_bytes(book.close())

    edited = openpyxl.load_workbook(path)
    sheet = edited["Rota"]
    for row, name in enumerate(names, 3):
        sheet.cell(row, 2, name).data_type = "s"
    day = data.draw(st.sampled_from(sorted(tables[0]["works"])))
    loses_breaks = False
    if len(tables[0]["works"][day]) == 1 and data.draw(st.booleans()):
        column = next(one.column for one in sheet[1] if str(one.value).lower().startswith(day))
        start = tables[0]["works"][day][0][:5]
        end = (datetime.datetime.strptime(start, "%H:%M") + datetime.timedelta(minutes=50)).time()
        sheet.cell(3, column + 1, end)
        tables[0]["works"][day] = [f"{start}-{end:%H:%M}"]
        loses_breaks = bool(tables[0]["breaks"].pop(day, None))
    edited.save(path)

    back = read(str(path), desk)
    assert described(back.people) == described(load_scenario(desk | {"people": tables}).people)
    assert back.plan.week_of == week_of.get("week_of")
    assert ("those breaks are left out" in remarks(back)) == loses_breaks


@pytest.mark.parametrize("is_week", [True, False])
def test_totals_agree_on_every_sheet_with_shrinkage(is_week, tmp_path):
    shift = {"name": "full", "length": 225, "breaks": [{"length": 15, "from": 60, "to": 180}]}
    desk = DESK | {"servers": {"count": 1}, "schedule": {"starts_every": 15, "shifts": [shift]}}
    desk["week"] = {"open": {"mon-tue": "08:00-13:00"}}
    if not is_week:
        del desk["week"]
        desk |= {"opens": "08:00", "run": DESK["run"] | {"duration": 300}}
    found = schedule(desk, "p_wait<=60%", shrinkage=0.3)
    found.write_workbook(tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    *people, on_duty, spare, paid = list(book["Rota"].values)[2:]
    assert sum(row[-1] for row in people) == paid[-1] == found.paid_hours > found.hours
    assert (on_duty[-1], spare[-1]) == (found.hours, found.paid_hours - found.hours)
    assert f"{found.paid_hours:g} paid hours" in str(list(book["Answer"].values))

    totals, worked = [], 0
    for name in WEEKDAYS[:2] if is_week else ["Day"]:
        rows = list(book[name].values)[2:]
        labelled = {row[1]: row for row in rows}
        totals.append(labelled["Total paid"][4])
        assert sum(row[4] for row in rows if row[0]) == totals[-1]
        counts = labelled["On duty"][5:]
        worked += 5 * sum(counts) / len(counts)
        assert min(labelled["Needed, by Erlang C"][5:]) == 1
    assert sum(totals) == found.paid_hours
    assert not is_week or [one for one in paid[3:-1] if one] == totals
    assert worked == pytest.approx(sum(one.on_duty for one in found.result.intervals))

    back = read(str(tmp_path / "a.xlsx"), desk).people
    assert [(one.spare, [(s.start, s.end, s.breaks) for s in one.works]) for one in back] == [
        (one.spare, [(s.start, s.end, s.breaks) for s in one.shifts]) for one in found.people
    ]
