"""Files that their headers would misread, or do not explain. Expected values come from the data."""

from datetime import date, datetime, timedelta

import numpy as np
import openpyxl
import pytest

from simulator import InputError
from simulator.logs.log import InMemory, read_log
from simulator.logs.options import checked

RANDOM = np.random.default_rng(7)
DAYS = [date(2026, 5, 11) + timedelta(n) for n in range(6)]
SLOTS = [
    (day, f"{hour:02}:{minute:02}") for day in DAYS for hour in range(9, 17) for minute in (0, 30)
]
OFFERED = RANDOM.poisson(np.tile(50 + 25 * np.sin(np.arange(16) / 5), len(DAYS)))
LOST = RANDOM.binomial(OFFERED, 0.05)
ANSWERED = OFFERED - LOST
TALK = RANDOM.normal(200, 12, len(SLOTS)).round().astype(int)
WRAP = RANDOM.normal(40, 4, len(SLOTS)).round().astype(int)

ARRIVALS = [
    datetime(2026, 5, 13, 9) + timedelta(seconds=int(s))
    for s in (1 + RANDOM.exponential(130, 200)).cumsum()
]
WAITS = RANDOM.integers(1, 90, 200)
SERVICES = RANDOM.integers(100, 500, 200)
GONE = np.arange(200) % 8 == 0
STARTS = [at + timedelta(seconds=int(wait)) for at, wait in zip(ARRIVALS, WAITS, strict=True)]
ENDS = [at + timedelta(seconds=int(n)) for at, n in zip(STARTS, SERVICES, strict=True)]


def text_of(header, columns, mark=","):
    rows = [mark.join(map(str, row)) for row in zip(*columns, strict=True)]
    return "\n".join([header.replace(",", mark), *rows] if header else rows)


def read(text, **options):
    return read_log(InMemory("a.csv", text.encode()), checked(options))


def asks(text, *words, **options):
    by = options.pop("by", None)
    with pytest.raises(InputError) as caught:
        read_log(InMemory("a.csv", text.encode()), checked(options, by))
    assert all(word in str(caught.value) for word in words), str(caught.value)
    return str(caught.value)


def report(header, *columns, mark=","):
    return text_of(header, [*zip(*SLOTS, strict=True), *columns], mark)


def visits(header, *columns):
    return text_of(header, [ARRIVALS, *columns])


def is_the_report(log, service=TALK):
    assert (log.count.tolist(), log.day_count) == (OFFERED.tolist(), len(DAYS))
    assert log.service == pytest.approx(service, abs=0.6)
    return True


@pytest.mark.parametrize("header", ["Date,Time,Handled,Offered,Talk,Abandoned", "q,w,e,r,t,y", ""])
def test_a_sum_says_which_count_is_which(header):
    log = read(report(header, ANSWERED, OFFERED, TALK, LOST))
    assert is_the_report(log)
    assert log.abandoned.tolist() == LOST.tolist()
    assert "(sure: offered = answered + abandoned)" in str(log.notes[0])


def test_a_handle_time_is_the_sum_of_its_parts():
    log = read(report("Date,Time,Calls,p,q,r", OFFERED, TALK, TALK + WRAP, WRAP))
    assert is_the_report(log, TALK + WRAP)


def test_a_hold_is_added_to_a_talk_time_and_not_to_a_handle_time():
    assert is_the_report(
        read(report("Date,Time,Calls,Talk,Hold", OFFERED, TALK, WRAP)), TALK + WRAP
    )
    assert is_the_report(read(report("Date,Time,Calls,AHT,Hold", OFFERED, TALK, WRAP)))


@pytest.mark.parametrize("name", ["Talk time", "Total talk time", "Gesprächszeit"])
def test_a_time_that_grows_with_the_count_is_a_total(name):
    assert is_the_report(
        read(report(f"Date,Time,Offered,Answered,{name}", OFFERED, ANSWERED, TALK * ANSWERED))
    )


def test_a_mean_that_is_higher_at_busy_times_is_no_total():
    means = (4 * np.tile(50 + 25 * np.sin(np.arange(16) / 5), len(DAYS))).round()
    assert is_the_report(read(report("Date,Time,Offered,Talk time", OFFERED, means)), means)


def test_a_count_is_never_a_service_time():
    text = report("Date,Time,Offered,Service", OFFERED, ANSWERED)
    asks(text, "counts customers", service="Service")
    for name in "Service", "Handled", "Zz":
        asks(text.replace("Service", name), "counts customers", "--service none")
    assert np.isnan(read(text, service="none").service).all()
    assert np.isnan(read(text.replace("Service", "Answered")).service).all()


def test_what_two_columns_could_be_is_asked_with_the_likely_answer():
    text = report("a,b,c,d", OFFERED, TALK)
    assert "grid" not in asks(text, "--count c")
    asks(text, "--service d", "--service none", count="c")
    assert is_the_report(read(text, count="3", service="4"))


def test_those_answered_are_not_all_who_came():
    text = report("Date,Time,Answered,Zzz", ANSWERED, LOST)
    asks(text, "--abandoned Zzz")
    assert read(text, abandoned="Zzz").count.tolist() == OFFERED.tolist()
    assert (
        read(text.replace("Answered", "Yyy"), answered="Yyy", abandoned="Zzz").count.sum()
        == OFFERED.sum()
    )


def test_minutes_without_a_unit_are_asked_about():
    asks(report("Date,Time,Calls,AHT", OFFERED, TALK / 60), "--unit minutes")
    asks(visits("Arrival,Duration", SERVICES // 60), "--unit minutes")


def test_clocks_show_the_unit_of_a_length():
    text = visits("Arrival,Start,End,Length", STARTS, ENDS, (SERVICES / 60).round(2))
    assert read(text, service="Length", end="End").service == pytest.approx(SERVICES, abs=0.5)


def test_a_row_of_units_is_read():
    header, rows = report("Date,Time,Calls,AHT", OFFERED, (TALK / 60).round(3)).split("\n", 1)
    assert is_the_report(read(f"{header}\n,hh:mm,#,min\n{rows}"))


@pytest.mark.parametrize(("mark", "thousands"), [(";", "."), (",", "."), ("\t", ","), (";", "'")])
def test_a_mark_among_whole_counts_is_for_thousands(mark, thousands):
    counts = [f"{count:,}".replace(",", thousands) for count in 17 * OFFERED]
    assert (
        read(report("Date,Time,Calls", counts, mark=mark)).count.tolist() == (17 * OFFERED).tolist()
    )


def test_a_mark_that_could_be_either_is_asked_about():
    text = report(
        "Date,Time,Calls", [f"{count:,}".replace(",", ".") for count in 51 * OFFERED], mark=";"
    )
    asks(text, "--decimal comma")
    assert read(text, decimal="comma").count.sum() == 51 * OFFERED.sum()
    assert read(text, decimal="point").count.sum() == pytest.approx(0.051 * OFFERED.sum())


@pytest.mark.parametrize("header", ["Year,Month,Day,Hour,Calls", "a,b,c,d,e"])
@pytest.mark.parametrize("order", [(0, 1, 2), (2, 1, 0), (1, 2, 0)])
def test_a_date_in_three_columns(header, order):
    hours = [datetime(2025, 12, 29) + timedelta(hours=n) for n in range(24 * 6)]
    counts = np.random.default_rng(1).poisson(20, len(hours))
    parts = list(zip(*((at.year, at.month, at.day) for at in hours), strict=True))
    names = header.split(",")
    header = ",".join([*(names[index] for index in order), *names[3:]])
    log = read(
        text_of(header, [*(parts[index] for index in order), [at.hour for at in hours], counts])
    )
    assert log.day.tolist() == [at.toordinal() for at in hours]
    assert log.count.tolist() == counts.tolist()


@pytest.mark.parametrize("labels", [range(7), ["ma", "di", "wo", "do", "vr", "za", "zo"]])
def test_a_label_that_comes_round_is_another_day(labels):
    rows = [(day, hour) for _ in range(3) for day in labels for hour in range(9, 17)]
    counts = np.random.default_rng(1).poisson(30, len(rows))
    assert read(text_of("a,b,c", [*zip(*rows, strict=True), counts])).day_count == 21


@pytest.mark.parametrize("form", ["%H%M", "%H%M%S", "%I:%M:%S"])
def test_clocks_without_colons_or_without_am_and_pm(form):
    columns = [
        [at.strftime(form).lstrip("0") for at in times] for times in (ARRIVALS, STARTS, ENDS)
    ]
    log = read(text_of("a,b,c", columns))
    slack = 0 if "S" in form else 59
    assert log.arrival == pytest.approx(
        [3600 * at.hour + 60 * at.minute + at.second for at in ARRIVALS], abs=slack
    )
    assert log.service.mean() == pytest.approx(SERVICES.mean(), abs=slack / 10)


def test_the_small_hours_of_a_night_desk_stay_where_they_are():
    log = read(text_of("Hour,Calls", [[f"{hour}:00" for hour in range(1, 13)], range(20, 32)]))
    assert log.start.tolist() == [3600 * hour for hour in range(1, 13)]


@pytest.mark.parametrize("form", ["0d 00:{:02}:{:02}", "0.00:{:02}:{:02}", "PT{}M{}S"])
def test_lengths_with_days(form):
    lengths = [form.format(*divmod(seconds, 60)) for seconds in SERVICES]
    assert read(visits("a,b", lengths)).service.tolist() == SERVICES.tolist()


@pytest.mark.parametrize(
    ("labels", "period"),
    [
        ([date(2025, month, 1) for month in range(1, 13)], "month"),
        ([f"01/{month:02}/2025" for month in range(1, 13)], "month"),
        ([f"2025-{month:02}" for month in range(1, 13)], "month"),
        ([date(2025, month, 1).strftime("%b %Y") for month in range(1, 13)], "month"),
        ([date(2025, 1, 6) + timedelta(weeks=n) for n in range(12)], "week"),
        ([f"Week {n}" for n in range(1, 13)], "week"),
        ([date(2010 + n, 12, 31) for n in range(12)], "year"),
    ],
)
def test_totals_of_long_periods_are_named(labels, period):
    asks(text_of("a,b", [labels, 100 * OFFERED[:12]]), f"whole {period}s", hours="08:00-18:00")


def two_blocks(name, first, second, third=None):
    blocks = [one for one in (first, second, third) if one]
    texts = [
        report(f"Date,Time,{name},Calls", [label] * len(SLOTS), counts) for label, counts in blocks
    ]
    return "\n".join([texts[0], *(text.split("\n", 1)[1] for text in texts[1:])])


def test_rows_of_one_interval_are_added_only_where_a_column_explains_them():
    other = OFFERED[::-1]
    assert read(two_blocks("Zz", ("a", OFFERED), ("b", other))).count.sum() == 2 * OFFERED.sum()
    unexplained = two_blocks("Zz", ("a", OFFERED), ("a", other))
    asks(unexplained, "--repeats add", "--repeats skip", "--date")
    assert read(unexplained, repeats="add").count.sum() == 2 * OFFERED.sum()
    assert read(unexplained, repeats="skip").count.tolist() == OFFERED.tolist()


def test_no_customer_is_counted_twice():
    assert (
        read(two_blocks("Weather", ("rain", OFFERED), ("mist", OFFERED))).count.sum()
        == OFFERED.sum()
    )
    with_total = two_blocks("Queue", ("a", ANSWERED), ("b", LOST), ("c", OFFERED))
    assert read(with_total).count.sum() == OFFERED.sum()
    asks(two_blocks("Zz", ("p", ANSWERED), ("q", OFFERED)), "--where Zz=q")


def test_the_hour_that_comes_twice_in_autumn_is_no_question():
    hours = [0, 1, 2, 2, 3, 4, 5]
    log = read(
        text_of(
            "Date,Interval,Calls", [["2025-10-26"] * 7, [f"{h}:00" for h in hours], range(1, 8)]
        )
    )
    assert log.count.sum() == 28


def test_running_totals_are_refused():
    asks(
        report("Date,Time,Calls", OFFERED.reshape(len(DAYS), -1).cumsum(axis=1).ravel()),
        "running totals",
    )


def test_intervals_that_are_labelled_by_their_ends():
    assert read(report("Date,Interval ending,Calls", OFFERED)).start.min() == 8.5 * 3600


def test_a_word_is_not_matched_inside_its_opposite():
    lengths = np.where(GONE, 9, SERVICES)
    for words in ("Connected", "Disconnected"), ("successful", "unsuccessful"):
        assert (
            read(visits("Arrival,Zz,Duration", np.take(words, GONE), lengths)).gave_up == GONE.sum()
        )
    resolved = np.take(["Resolved", "Unresolved"], GONE)
    assert read(visits("Arrival,Outcome,Duration", resolved, SERVICES)).gave_up == 0


def test_a_word_that_separates_the_short_services_is_asked_about():
    text = visits("Arrival,Zz,Duration", np.take(["p", "q"], GONE), np.where(GONE, 9, SERVICES))
    asks(text, "--gave-up q", "--outcome none")
    assert read(text, gave_up="q").gave_up == GONE.sum()


def test_a_duration_that_includes_the_wait_is_not_the_service():
    stays = WAITS + SERVICES
    texts = (
        visits("Arrival,End,Wait,Duration", ENDS, WAITS, stays),
        visits("Arrival,Wait,Duration,Zz", WAITS, stays, SERVICES),
        visits("Start,End,Wait,Talk time", ENDS, WAITS, SERVICES),
    )
    for text in texts:
        assert (read(text).service.tolist(), read(text).wait.tolist()) == (
            SERVICES.tolist(),
            WAITS.tolist(),
        )
    asks(visits("Start,End,Talk time", ENDS, SERVICES), "--arrival Start")
    talks = np.where(GONE, 0, SERVICES)
    log = read(visits("calldate,duration,billsec", WAITS + talks, talks))
    assert (log.service.tolist(), log.wait.tolist()) == (talks.tolist(), WAITS.tolist())


def test_a_file_without_a_header_keeps_its_first_row():
    text = text_of("", [["s"] * 200, ARRIVALS, STARTS, ENDS, SERVICES])
    assert read(text).service.tolist() == SERVICES.tolist()
    two_times = text_of("", [ARRIVALS, ENDS])
    assert "2026" not in asks(two_times, "no header", "--arrival 1")
    assert read(two_times, start="1", end="2").served == 200


def test_a_time_under_an_unknown_english_header_is_not_guessed():
    asks(visits("Arrival,Triage time,End", STARTS, ENDS), "--start 'Triage time'")


def test_arrivals_without_service_times_are_counted():
    text = visits("Arrival,Visitor ID", RANDOM.integers(9999, size=200))
    assert "Visitor ID'; choose" not in asks(text, "--service 4min")
    log = read(text, service="4min")
    assert (log.count.sum(), log.length, set(log.service)) == (200, 1800, {240})


def events(words, steps, pairs_numbered=False):
    rows = []
    for case in range(40):
        for place, step in enumerate(steps):
            visit = case * len(steps) + place
            number = f"v{visit}" if pairs_numbered else "same"
            rows += [
                (f"c{case}", step, words[0], STARTS[visit], number),
                (f"c{case}", step, words[1], ENDS[visit], number),
            ]
    return text_of("a,b,c,d,e", zip(*sorted(rows, key=lambda row: row[2]), strict=True))


@pytest.mark.parametrize("pairs_numbered", [False, True])
@pytest.mark.parametrize("words", [("start", "complete"), ("aloitus", "lopetus")])
def test_one_step_of_an_event_log_is_read(words, pairs_numbered):
    text = events(words, ["Desk", "Nurse", "Doctor"], pairs_numbered)
    assert "grid" not in asks(text, "step", "--where b=Desk")
    asks(text, "step", by="b")
    assert sorted(read(text, where="b=Nurse").service) == sorted(SERVICES[1:120:3])


@pytest.mark.parametrize("header", ["Ticket,Operation,Start,End", "Case ID,Activity,Start,End"])
def test_steps_are_known_by_their_values_and_by_does_not_hide_them(header):
    # Most cases have just one step.
    rows = [(n, step) for n in range(120) for step in ["Call", "Fix", "Reply"][: 1 if n % 3 else 3]]
    text = text_of(header, [*zip(*rows, strict=True), STARTS, ENDS])
    step = header.split(",")[1]
    asks(text, f"--where {step}=Call")
    asks(text, f"--where {step}=Call", by=step)


GRID = np.random.default_rng(2).poisson(30, (8, 5))


@pytest.mark.parametrize("corner", ["Hour\t", "\t", ""])
@pytest.mark.parametrize(
    "labels",
    [
        [f"{hour}-{hour + 1}" for hour in range(9, 17)],
        [f"{(hour - 1) % 12 + 1}:00" for hour in range(9, 17)],
        ["9-10am", "10-11am", "11-12pm", "12-1pm", "1-2pm", "2-3pm", "3-4pm", "4-5pm"],
        [9, 10, 11, 12, 1, 2, 3, 4],
    ],
)
def test_grids_by_weekday(corner, labels):
    cells = GRID.astype(object)
    cells[5:, 4] = "closed"
    rows = ["\t".join(map(str, [label, *row])) for label, row in zip(labels, cells, strict=True)]
    log = read("\n".join([f"{corner}Lun\tMar\tMié\tJue\tVie", *rows]))
    assert log.has_weekdays
    assert log.start[:8].tolist() == [3600 * hour for hour in range(9, 17)]
    assert log.count.tolist() == GRID.T.ravel()[:-3].tolist()


def test_a_grid_of_three_years_and_grids_one_below_another():
    days = [date(2023, 1, 1) + timedelta(n) for n in range(1100)]
    rows = [",".join([f"{hour}:00", *["3"] * len(days)]) for hour in (9, 10, 11)]
    assert read("\n".join([",".join(["", *map(str, days)]), *rows])).day_count == 1100
    weeks = [f",{days[n]},{days[n + 1]}\n9:00,1,2\n10:00,3,4" for n in (0, 7)]
    assert read("\n".join(weeks)).day.tolist() == [
        days[n].toordinal() for n in (0, 0, 1, 1, 7, 7, 8, 8)
    ]


def test_a_year_a_month_and_a_day_in_japanese_are_no_grid():
    log = read(
        text_of(
            "年,月,日,時間帯,件数",
            [[2026] * 96, [5] * 96, [d.day for d, _ in SLOTS], [t for _, t in SLOTS], OFFERED],
        )
    )
    assert log.count.tolist() == OFFERED.tolist()


def workbook(tmp_path, **sheets):
    book = openpyxl.Workbook()
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for line in text.split("\n"):
            sheet.append([int(cell) if cell.isdigit() else cell for cell in line.split(",")])
    book.save(tmp_path / "a.xlsx")
    return tmp_path / "a.xlsx"


def test_formulas_on_a_sheet_that_is_not_used_stop_nothing(tmp_path):
    data = report("Date,Time,Calls,AHT", OFFERED, TALK)
    copy = report("Date,Time,Calls,AHT", ["=Data!C2"] * len(SLOTS), TALK)
    path = workbook(tmp_path, Data=data, Sums="Time,Calls\n9:00,=1+1\n9:30,=2+2", Copy=copy)
    assert is_the_report(read_log(path, checked({})))


def test_an_edited_copy_of_a_sheet_is_not_added(tmp_path):
    edited = [end + timedelta(seconds=5) for end in ENDS]
    sheets = {
        "Raw": visits("a,b,c", STARTS, ENDS),
        "Edited": visits("Arrival,Start,End", STARTS, edited),
    }
    with pytest.raises(InputError, match="--sheet Raw"):
        read_log(workbook(tmp_path, **sheets), checked({}))


def test_the_parts_of_a_sum_may_be_queues():
    log = read(report("Date,Time,Total Calls,Inbound,Outbound", OFFERED, ANSWERED, LOST))
    assert (log.count.tolist(), np.isnan(log.abandoned).all()) == (ANSWERED.tolist(), True)
    log = read(report("Date,Time,Calls,English,Spanish", OFFERED, ANSWERED, LOST))
    assert (log.count.tolist(), np.isnan(log.abandoned).all()) == (OFFERED.tolist(), True)


def test_a_forecast_beside_what_happened_is_asked_about():
    text = report("Date,Time,Forecast Calls,Actual Calls", ANSWERED, OFFERED)
    asks(text, "probably with --count 'Actual Calls'")


def test_a_short_report_is_not_a_few_visits():
    asks("Zeit;Zz;Bearbeitungszeit\n9:00;40;300\n9:30;60;300\n10:00;80;300", "--count Zz")
    counts = [9, 21, 14, 30, 12, 18]
    text = text_of("Hour,Calls,Handle time", [range(9, 15), counts, [200 * n for n in counts]])
    assert set(read(text).service) == {200}


def test_a_range_gives_its_start_whatever_the_header():
    assert read("From-To,Calls\n09:00-10:00,5\n10:00-11:00,7\n11:00-12:00,4").start[0] == 9 * 3600


def test_the_unit_of_a_wait_does_not_make_services_last_hours():
    log = read(visits("Arrival,Wait (min),Talk time", (WAITS / 60).round(2), SERVICES))
    assert log.service.tolist() == SERVICES.tolist()
    asks(visits("Arrival,Wait,End", (WAITS / 60).round(2), ENDS), "--unit minutes")


def test_lengths_as_avaya_and_spreadsheets_write_them():
    assert set(read(report("Date,Time,Calls,AHT", OFFERED, [":45"] * len(SLOTS))).service) == {45}
    assert set(
        read(report("Date,Time,Calls,AHT (mm:ss)", OFFERED, ["4:05:00"] * len(SLOTS))).service
    ) == {245}


def test_a_clerks_times_with_points_are_not_seconds():
    asks("In,Seen,Out\n9.05,9.10,9.30\n9.20,9.30,9.45", "a colon")


def test_copied_visits_are_asked_about():
    text = visits("Arrival,Start,End", STARTS, ENDS)
    text += "\n" + "\n".join(text.split("\n")[1:51])
    asks(text, "20% of the rows", "--repeats skip")
    assert [read(text, repeats=answer).served for answer in ("skip", "add")] == [200, 250]


def test_a_caller_who_gives_up_and_rings_again():
    rows = []
    for case in range(20):
        first, second = 2 * case, 2 * case + 1
        rows += [(case, "enter", ARRIVALS[first]), (case, "abandon", ARRIVALS[first])]
        rows += [(case, "enter", ARRIVALS[second]), (case, "connect", STARTS[second])]
        rows += [(case, "complete", ENDS[second])]
    for case in range(20, 80):
        rows += [
            (case, word, at[case + 40])
            for word, at in (("enter", ARRIVALS), ("connect", STARTS), ("complete", ENDS))
        ]
    log = read(text_of("Case,Event,Time", zip(*rows, strict=True)))
    assert (log.served, log.gave_up) == (80, 20)


def test_options_that_would_do_nothing_are_refused():
    text = report("Date,Time,Calls", OFFERED)
    asks(text, "--gave-up is for a log of visits", gave_up="x")
    asks(text, "there is no column 'x'", case="x")
    asks(visits("Arrival,ACW", WAITS), "--wrap-up needs", service="4min", wrap_up="ACW")
