"""The app in Chromium, as a planner uses it."""

import re
from datetime import date, timedelta
from math import exp, factorial

import openpyxl
import pytest
from playwright.sync_api import expect

from simulator import schedule
from tests.support.app import download, heading, pick, press, started, tab
from tests.support.helpers import waitline

MARKUP = "<img src=x onerror=alert(1)> **x**"


@pytest.fixture(scope="module")
def app(tmp_path_factory):
    with started(tmp_path_factory.mktemp("app")) as running:
        yield running


def messy_report():
    """A title, semicolons, unclear dates, milliseconds, a blank hour, a total and an odd header."""
    days = [date(2025, 3, 3) + timedelta(n) for n in range(5)]
    rows = [
        f"{day:%d/%m/%Y};{hour:02}:00;" + (";;" if quiet else f"{calls};240000;x")
        for n, day in enumerate(days)
        for hour, calls in zip(range(9, 13), (30, 60 + 30 * (n % 5 == 0), 50, 20), strict=True)
        for quiet in [(n, hour) == (3, 11)]
    ]
    lines = ["Queue report", "", f"Date;Interval;Offer;Avg Handle;{MARKUP}", *rows, "Total;;;;"]
    return "\r\n".join(lines).encode("cp1252")


def upload(page, name, data):
    page.get_by_label("Choose a file").set_input_files(
        {"name": name, "mimeType": "", "buffer": data}
    )


def field(page, label):
    return page.get_by_role("textbox", name=label, exact=True).first


def expect_fault(page, label, words):
    expect(page.locator(".q-field--error", has=field(page, label))).to_contain_text(words)


def expect_plain_and_fitting(page):
    expect(page.locator(".progress")).to_have_count(0)
    shown = re.sub(r"\w*arrow_\w+", "", page.inner_text("body"))  # The names of icons.
    assert not re.findall(
        r"--[a-z]+|`|[a-z]+_[a-z]+|\b(?:run|servers|schedule)\.[a-z]+|[{}]", shown
    )
    page.wait_for_function("document.documentElement.scrollWidth <= innerWidth")


def figures(path):
    book = openpyxl.load_workbook(path)
    cells = (cell for name in ("Intervals", "Figures") for row in book[name].values for cell in row)
    return [f"{cell:.9g}" if isinstance(cell, float) else cell for cell in cells]


def expect_the_same_from_the_command(page, folder):
    workbook, scenario = (download(page, what, folder) for what in ("workbook", "scenario"))
    assert waitline("run", scenario, "--xlsx", folder / "command.xlsx").status == 0
    assert len(figures(workbook)) > 200
    assert figures(workbook) == figures(folder / "command.xlsx")
    return openpyxl.load_workbook(workbook), scenario


def test_from_a_messy_report_to_the_workbook(browser, app, tmp_path):
    with tab(browser, app, width=390) as page:
        upload(page, "report.csv", messy_report())
        heading(page, "A question about this file")
        expect(page.get_by_role("alert").first).to_contain_text("As milliseconds it would be 4 min")
        expect_plain_and_fitting(page)
        pick(page, "Unit of plain numbers", "milliseconds")
        expect(page.get_by_role("alert").first).to_contain_text("the day or the month first")
        pick(page, "Order of dates", "01/02 is 1 February")
        heading(page, "780 arrivals in 20 intervals on 5 days")
        expect(page.locator(".roles")).to_contain_text("Number who came")
        expect(page.locator(".rows th").last).to_have_text(MARKUP)
        expect(page.locator("figure svg").first).to_contain_text("Fri")
        expect_plain_and_fitting(page)

        press(page, "Next")
        field(page, "Monday").fill("8am-1pm")
        field(page, "Within").fill("20")
        expect_fault(page, "Within", "Add its unit")
        page.reload()
        expect_fault(page, "Monday", "only within 09:00-13:00")
        expect(field(page, "Within")).to_have_value("20")
        expect(page.get_by_role("button", name="Next")).to_be_disabled()
        expect(page.get_by_role("button", name="Step 5")).to_be_disabled()
        for label, text in ("Monday", "9am-1pm"), ("Within", "20 s"), ("Name", MARKUP):
            field(page, label).fill(text)
        expect_plain_and_fitting(page)

        press(page, "Next")
        before = heading(page, "are served within 20 s")
        page.get_by_role("slider", name="Demand").press("PageUp")
        expect(page.locator(".step h1")).not_to_have_text(before)
        expect(page.locator("figure svg")).to_contain_text("the plan before")
        expect_plain_and_fitting(page)

        press(page, "Next: find the rota, without these changes")
        heading(page, "Looking for")
        page.reload()
        answer = heading(page, "keeps the share served within 20 s at or above 80%")
        expect(page.locator(".report")).to_contain_text(MARKUP)
        expect_plain_and_fitting(page)
        press(page, "Next")
        book, scenario = expect_the_same_from_the_command(page, tmp_path)
        assert book["Answer"]["A1"].value == answer
        assert schedule(scenario, "80/20").message.startswith(answer)
        assert answer in download(page, "page", tmp_path).read_text("utf-8")
        expect(page.frame_locator("iframe").locator("body")).to_contain_text("Mon 09:00")
        expect_plain_and_fitting(page)

        press(page, "Step 5")
        page.get_by_text("Change a shift by hand").click()
        pick(page, "Day", "Tuesday")
        field(page, "Hours").fill("3pm-7pm")
        press(page, "Try it")
        expect_fault(page, "Hours", "outside the open hours")
        pick(page, "Day", "Monday")
        expect(field(page, "Hours")).to_have_value("09:00-13:00")
        field(page, "Hours").fill("off")
        field(page, "Hours").press("Enter")
        heading(page, "The changed rota")
        expect(page.locator(".report")).to_contain_text(
            re.compile(r"It misses from Mon 10:.0 to 11:00\.")
        )
        press(page, "Next")
        book, _ = expect_the_same_from_the_command(page, tmp_path)
        assert [cell.value for cell in book["Rota"][3][3:5]] == [None, None]
        assert page.locator("img, .step strong").count() == 0
    assert not list(app.folder.iterdir())


def by_erlangs_formula(load, services_within, share):
    for servers in range(int(load) + 1, 100):
        top = load**servers / factorial(servers) * servers / (servers - load)
        waits = top / (top + sum(load**n / factorial(n) for n in range(servers)))
        if 1 - waits * exp(-(servers - load) * services_within) >= share:
            return servers
    return None


def test_three_numbers_by_keyboard_and_two_tabs(browser, app):
    with tab(browser, app) as page:
        expect(page.locator(".figure")).to_have_text([str(by_erlangs_formula(5, 1 / 9, 0.8))] * 2)
        for _ in range(3):  # The file, the cells, and the first number.
            page.keyboard.press("Tab")
        page.keyboard.type("lots")
        expect_fault(page, "Customers an hour", "Give a number above 0")
        page.keyboard.press("Control+A")
        page.keyboard.type("40")
        expect(page.locator(".figure")).to_have_text([str(by_erlangs_formula(2, 1 / 9, 0.8))] * 2)
        expect(page.get_by_role("button", name="Describe this desk")).to_be_visible()
        for key in ["Tab"] * 4 + ["Enter"]:
            page.keyboard.press(key)
        expect(field(page, "People on duty")).to_have_value("4")

        with page.context.expect_page() as opening:
            page.evaluate("void open(location.href)")  # As a duplicate, it has the same storage.
        duplicate, fresh = opening.value, page.context.new_page()
        fresh.goto(app.address)
        expect(field(fresh, "Customers an hour")).to_have_value("100")
        field(duplicate, "People on duty").fill("9")
        press(duplicate, "Next")
        heading(duplicate, "With 9 servers")
        page.reload()
        expect(field(page, "People on duty")).to_have_value("4")
        press(page, "Next")
        heading(page, "With 4 servers")
        page.get_by_role("slider", name="People on duty").press("ArrowRight")
        heading(page, "With 5 servers")
        press(page, "Make this the plan")
        press(page, "Step 3")
        expect(field(page, "People on duty")).to_have_value("5")


def test_pasted_cells_and_a_question_about_their_columns(browser, app):
    # Two columns of times, of which neither is always the earlier, leave the arrival in doubt.
    rows = [f"09:{at:02}\t09:{(at + 30) % 60:02}\t{60 + at}" for at in range(0, 60, 4)]
    with tab(browser, app) as page:
        page.get_by_label("Paste cells").focus()
        page.evaluate(
            "text => navigator.clipboard.writeText(text)",
            "\n".join([f"{MARKUP}\tOther\tService", *rows]),
        )
        page.keyboard.press("Control+V")
        heading(page, "A question about this file")
        pick(page, "Arrival or interval", MARKUP)
        heading(page, "15 visits on 1 day")
        assert page.locator("img, .step strong").count() == 0


def test_any_scenario_opens_as_text_and_a_search_can_be_stopped(browser, tmp_path):
    assert waitline("init", tmp_path / "a.toml", "--example", "clinic").status == 0
    with started(tmp_path, "a.toml") as app, tab(browser, app) as page:
        expect(page.locator("figure svg")).to_contain_text("2 nurses")
        text = field(page, "The scenario").input_value()
        field(page, "The scenario").fill(text.replace("count = 2\n", "count = two\n"))
        expect_fault(page, "The scenario", "not valid TOML")
        renamed = text.replace("teams.nurses", 'teams."<img src=x> **x**"')
        field(page, "The scenario").fill(renamed)
        expect(page.locator("figure svg")).to_contain_text("2 <img src=x> **x**")
        press(page, "Next")
        ours = heading(page, "at 3 stations")
        assert " ".join(waitline("run", tmp_path / "a.toml").out.split()).startswith(ours)
        expect(page.locator(".report")).to_contain_text("The whole day")
        press(page, "Next")
        expect(page.locator(".progress")).to_contain_text("a rota of cost")
        press(page, "Stop")
        expect(page.get_by_role("button", name="Search again")).to_be_visible()
        heading(page, "rota of")
        assert page.locator("img").count() == 0
