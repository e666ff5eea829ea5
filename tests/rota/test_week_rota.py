"""People's weeks, several teams and the workbook: held to the rules, and to Markov chains."""

from collections import Counter
from itertools import product

import numpy as np
import openpyxl
import pytest
import tomlkit

from simulator import InputError, load_scenario, run_scenario, schedule, staff
from simulator.theory.erlang import mmc
from tests.reference.markov_day import seen_by_arrivals
from tests.support.helpers import EXAMPLES, waitline

pytestmark = pytest.mark.usefixtures("fewer_days")

COUNTS = {"mon-fri": [10, 30, 40, 25, 30, 12], "sat": [8, 15, 20, 15, 10, 5]}
PAUSES = [{"length": "1h", "from": "1h", "to": "2h"}, {"length": "1h", "from": "2h", "to": "3h"}]
FULL = {"name": "full", "length": "5h", "days": 5, "cost": 3, "breaks": PAUSES}
PART = {"name": "part", "length": "3h", "days": 3, "most": 8}
WEEK = {
    "week": {"open": {"mon-sat": "9am-3pm"}},
    "arrivals": {"counts": {"every": "1h"} | COUNTS},
    "service": {"mean": "8 min"},
    "servers": {"count": 1, "at_shift_end": "hand over"},
    "schedule": {"starts_every": "1h", "shifts": [FULL, PART]},
    "run": {"interval": "1h"},
}


def exact_p_wait(found):
    """By day and hour, from the people's own shifts and breaks."""
    on_duty = np.zeros((6, 6), int)
    for duty in (duty for one in found.people if not one.spare for duty in one.shifts):
        for (start, end), sign in (
            ((duty.start, duty.end), 1),
            *((span, -1) for span in duty.breaks),
        ):
            on_duty[
                int(start // 1440), int(start % 1440 // 60 - 9) : int(end % 1440 // 60 - 9)
            ] += sign
    counts = np.array([COUNTS["mon-fri"]] * 5 + [COUNTS["sat"]])
    seen = [
        seen_by_arrivals(list(zip([60] * 6, c / 60, n, strict=True)), 8, 60)
        for c, n in zip(counts, on_duty, strict=True)
    ]
    return np.array(
        [
            [s[n:].sum() for s, n in zip(*day, strict=True)]
            for day in zip(seen, on_duty, strict=True)
        ]
    ), counts


def test_each_persons_week_keeps_the_rules_and_each_hour_its_target():
    found = schedule(WEEK, "p_wait<=30%")
    assert found.verdict == "found"
    assert exact_p_wait(found)[0].max() <= 0.3
    assert Counter(one.kind for one in found.people)["part"] <= 8
    for one in found.people:
        days = [duty.start // 1440 for duty in one.shifts]
        assert days == list(range(int(days[0]), int(days[0]) + (5 if one.kind == "full" else 3)))
        assert len({duty.start % 1440 for duty in one.shifts}) == 1
        for duty in one.shifts if one.kind == "full" else ():
            after = [start - duty.start for start, _ in duty.breaks]
            assert after in ([60, 120], [60, 180], [120, 180])
    assert found.cost == sum(15 if one.kind == "full" else 9 for one in found.people)


def test_a_target_for_each_day_beside_a_floor_for_each_interval():
    found = schedule(WEEK, ["p_wait<=30% each day", "p_wait<=60%"])
    chances, counts = exact_p_wait(found)
    assert np.average(chances, 1, counts).max() <= 0.3 < chances.max() <= 0.6
    assert "on each day" in found.message
    assert schedule(WEEK, "p_wait<=30% overall").cost <= found.cost


def test_shrinkage_is_rounded_once():
    found = schedule(
        load_scenario(WEEK, {"schedule.shifts[2].most": 99}), "p_wait<=30%", shrinkage=0.3
    )
    assert 0 <= found.paid_hours - found.hours / 0.7 < 25
    assert (
        sum(one.positions * (one.end - one.start) for one in found.shifts) == 60 * found.paid_hours
    )
    assert found.positions == len(found.people)
    assert found.paid_cost == sum(15 if one.kind == "full" else 9 for one in found.people)


def test_nights_wrap_round_at_a_desk_that_is_always_open(tmp_path):
    values = WEEK | {
        "week": {"open": "always"},
        "arrivals": {"rate": "10/hour"},
        "run": {"interval": "4h"},
    }
    values["schedule"] = {
        "starts_every": "8h",
        "shifts": [{"length": "16h", "days": 1}],
    }
    (tmp_path / "a.toml").write_text(tomlkit.dumps(values))
    call = [
        "schedule",
        tmp_path / "a.toml",
        "--target",
        "p_wait<=30%",
        "-o",
        tmp_path / "b.toml",
        "--json",
    ]
    found = waitline(*call).json()
    assert any(shift["to"] > 7 * 1440 for shift in found["shifts"])
    heads = [one["on_duty"] for one in found["result"]["intervals"]]
    assert min(heads) == 3  # By Erlang C, 2 leave 53% to wait and 3 leave 18%.
    assert found["hours"] == 512  # Three on duty take 504, and without wrapping it would be 528.
    assert [one.on_duty for one in run_scenario(tmp_path / "b.toml").intervals] == heads


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"schedule.shifts": [PART | {"days": 6, "most": 5}]},
            ["Mon", "at most 5 on part", "more people on part"],
        ),
        (
            {"schedule.starts_every": "4h", "schedule.shifts": [{"length": "2h"}]},
            ["No shift covers the time from Mon 11:00 to 13:00"],
        ),
    ],
)
def test_when_it_cannot_be_done(changes, words):
    found = schedule(load_scenario(WEEK, changes), "p_wait<=30%")
    assert found.verdict == "unreachable"
    assert all(word in found.message for word in words), found.message


@pytest.mark.parametrize(
    ("kind", "words"),
    [
        (PART | {"days": 7}, "fits on no 7 open days"),
        (
            PART | {"length": "7h"},
            r"shifts\[1\].length is 7 h, but the desk is open for at most 6 h",
        ),
        (PART | {"teams": ["x"]}, "no team 'x'"),
        ({"length": "3h", "days_off": "any"}, "needs"),
        (PART | {"breaks": [PAUSES[0] | {"from": "70 min", "to": "80 min"}]}, "on a step of 1 h"),
        (FULL | {"breaks": [PAUSES[0] | {"to": "1h"}] * 2}, "overlap"),
    ],
)
def test_offers_that_make_no_sense(kind, words):
    with pytest.raises(InputError, match=words):
        schedule(load_scenario(WEEK, {"schedule.shifts": [kind]}), "p_wait<=30%")


IN_A_ROW = {
    "time_unit": "minutes",
    "arrivals": {"rate": 1},
    "stations": {
        "nurse": {"service": {"mean": 2.5}, "servers": {"count": 1}, "next": {"doctor": 1}},
        "doctor": {"service": {"mean": 4.4}, "servers": {"count": 1, "cost": 3}},
    },
    "run": {"duration": 5000, "warmup": 200},
}


def test_the_cheapest_mix_by_erlang_c_at_each_station():
    fit = [
        (n + 3 * d, n, d)
        for n, d in product(range(3, 9), range(5, 9))
        if mmc(1, 0.4, n).Wq + mmc(1, 1 / 4.4, d).Wq <= 1.4
    ]
    found = staff(IN_A_ROW, "mean_wait<=1.4", staff="all")
    assert (found.cost, found.staffing["nurse"], found.staffing["doctor"]) == min(fit)
    assert staff(IN_A_ROW, "mean_wait<=1.4", staff=["doctor", "nurse"]).staffing == found.staffing


def two_skills(cost):
    """Pooled, 4 erlangs need 7 servers for the target. Apart, 2 erlangs need 4 each."""
    desk = {"service": {"mean": 1}, "servers": {"count": 1}}
    return {
        "time_unit": "minutes",
        "classes": {name: {"arrivals": {"rate": 2}, "start": name} for name in ("en", "fr")},
        "stations": {"en": desk, "fr": desk},
        "teams": {"=1+1": {"serves": ["en", "fr"], "count": 1, "cost": cost}},
        "schedule": {"starts_every": 240, "shifts": [{"length": 240}]},
        "run": {"duration": 480, "interval": 240, "replications": 100},
    }


@pytest.mark.parametrize(("cost", "total"), [(0.9, 7), (5, 8)])
def test_people_with_both_skills_are_taken_on_where_they_pay(cost, total, tmp_path):
    assert staff(two_skills(cost), "p_wait<=20%", staff="all").servers == total
    (tmp_path / "a.toml").write_text(tomlkit.dumps(two_skills(cost)))
    call = [
        "schedule",
        tmp_path / "a.toml",
        "--target=p_wait<=20%",
        "--staff=all",
        "-o",
        tmp_path / "b.toml",
    ]
    found = waitline(*call, "--xlsx", tmp_path / "a.xlsx", "--json").json()
    assert (found["hours"], found["cost"]) == pytest.approx((8 * total, 8 * total * min(cost, 1)))
    assert run_scenario(tmp_path / "b.toml").metrics["p_wait"].mean < 0.2
    cells = [
        cell
        for sheet in openpyxl.load_workbook(tmp_path / "a.xlsx")
        for row in sheet
        for cell in row
    ]
    assert not any(cell.data_type == "f" for cell in cells)
    assert any(str(cell.value).startswith("=1+1") for cell in cells) == (cost < 1)


def test_a_rotas_workbook(tmp_path):
    found = schedule(WEEK, "p_wait<=30%")
    found.write_workbook(tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    days = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"]
    assert book.sheetnames == ["Answer", "Rota", "Breaks", *days, "Charts", "Intervals", "Figures"]
    assert found.message.startswith(book["Answer"]["A1"].value)
    *people, total = list(book["Rota"].values)[2:]
    assert [row[1] for row in people] == [None] * len(found.people)
    assert sum(row[-1] for row in people) == total[-1] == found.hours
    starts = Counter(start.hour for row in people for start in row[3:-1:2] if start)
    assert starts == Counter(duty.start % 1440 // 60 for one in found.people for duty in one.shifts)
    shares = [row[5] for row in list(book["Intervals"].values)[1:]]
    assert shares == pytest.approx([one.metrics["p_wait"].mean for one in found.result.intervals])
    assert (book["Intervals"]["F2"].number_format, len(book["Charts"]._charts)) == ("0.0%", 6)


@pytest.mark.parametrize(
    ("call", "sheet"),
    [
        (["run"], "Figures"),
        (["staff", "--target", "mean_wait<=1"], "Tried"),
        (["sweep", "--vary", "servers.count=4..5"], "Tried"),
        (["compare", EXAMPLES / "many-lines.toml"], "Comparison"),
    ],
)
def test_every_study_writes_a_workbook(call, sheet, tmp_path):
    ran = waitline(call[0], EXAMPLES / "one-line.toml", *call[1:], "--xlsx", tmp_path / "a.xlsx")
    assert ran.status == 0
    wait = run_scenario(EXAMPLES / "one-line.toml").metrics["mean_wait"].mean * 60
    cells = (
        cell for row in openpyxl.load_workbook(tmp_path / "a.xlsx")[sheet].values for cell in row
    )
    assert any(
        abs(cell.total_seconds() - wait) < 0.01 for cell in cells if hasattr(cell, "total_seconds")
    )


def test_a_surrogate_that_is_out_both_ways_still_leads_to_a_rota():
    """The chain takes service to be exponential, and knows nothing of the rests."""
    found = schedule(EXAMPLES / "cafe.toml", "service_level>=80%")
    assert found.verdict == "found"
    assert found.hours <= found.erlang_c.hours
    assert "run.replications" not in str(found.result.warnings)  # It has no say in a rota.
