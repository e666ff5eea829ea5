"""The page that plays a run, in headless Chromium, against the engine's own state."""

import random
from itertools import groupby

import pytest

from simulator import Serve, load_scenario
from simulator.grading.catalogue import level_stage
from simulator.grading.state import ShopState
from simulator.network.event_calendar import EventCalendar
from simulator.network.observer import Observer
from simulator.network.visits import UNDECIDED
from simulator.replication.draw.setup import draws_for
from simulator.replication.engine_setup import engine_for
from simulator.report.timeline.recording import Step
from tests.support.browser import opened
from tests.support.helpers import (
    EXAMPLES,
    ROOT,
    TESTDATA,
    faulty,
    level_log,
    level_run,
    waitline,
    with_only_attrs,
)

SHOP = EXAMPLES / "busy-shop.in"
STORED = TESTDATA / "scenarios/format-2.toml"
CROWDED = {
    "classes.rush.arrivals.day_factor.low": 3,
    "classes.rush.arrivals.day_factor.high": 4,
    "classes.rush.patience.mean": 30,
    "stations.desk.servers.capacity": 9,
}

# Read from where things are drawn: each token belongs to the box that its middle lies in.
SEEN = """() => {
  const tokens = [...document.querySelectorAll('.person:not(.going)')].map(token => {
    const box = token.getBoundingClientRect();
    return {number: Number(token.textContent), x: box.x + box.width / 2, y: box.y + box.height / 2};
  }).sort((a, b) => b.x - a.x);
  const within = element => {
    const box = element.getBoundingClientRect();
    const inside = t => t.x > box.left && t.x < box.right && t.y > box.top && t.y < box.bottom;
    return tokens.filter(inside).map(t => t.number);
  };
  const all = selector => [...document.querySelectorAll(selector)];
  return {
    lines: all('.line').map(line => [within(line), Number(line.textContent)]),
    desks: all('.desk:not([data-state=elsewhere])')
      .map(desk => [Number(desk.dataset.server), desk.dataset.state, within(desk)]),
  };
}"""


def seen(page):
    found = page.evaluate(SEEN)
    return found["lines"], {server: (state, who) for server, state, who in found["desks"]}


def as_shown(people):
    return [people[:5], max(len(people) - 5, 0)]


def ready(page):
    page.wait_for_selector("body[data-ready]")
    return page


def step_to(page, applied):
    now = int(page.get_attribute("body", "data-applied"))
    press = (
        "([key, n]) => { while (n--) document.dispatchEvent(new KeyboardEvent('keydown', {key})); }"
    )
    page.evaluate(press, ["ArrowRight" if applied > now else "ArrowLeft", abs(applied - now)])


def test_a_level_forwards_and_backwards(browser, tmp_path):
    assert (
        with_only_attrs("timeline", 5, SHOP, "--self-checks", "-o", tmp_path / "a.html").status == 0
    )
    given, run = level_run(5, SHOP.read_text(), True)
    events, log = list(run), level_log(5, SHOP.read_text(), True).splitlines()
    with opened(browser, tmp_path / "a.html", reduced_motion="reduce") as page:
        for applied in random.Random(1).sample(range(1, len(events)), 25):
            step_to(ready(page), applied)
            shop = ShopState(level_stage(5, True), given)
            for event in events[:applied]:
                shop.apply(event)
            desks = dict.fromkeys(shop.counters, ("idle", []))
            for counter, began in shop.busy.items():
                desks[counter] = (
                    ("busy", [began.customer.number]) if type(began) is Serve else ("resting", [])
                )
            assert seen(page) == ([as_shown(list(shop.waiting[n])) for n in shop.lines], desks)
            if hasattr(events[applied - 1], "customer"):
                number = sum(hasattr(event, "customer") for event in events[:applied])
                assert page.inner_text(".current").split(maxsplit=1) == [
                    str(number),
                    log[number - 1],
                ]
            assert page.inner_text("#rule").startswith("Rule: ")


@pytest.mark.parametrize("folder", sorted((TESTDATA / "editions").iterdir()), ids=lambda p: p.name)
def test_an_edition_shows_its_own_log_to_the_last_line(folder, browser, tmp_path):
    case = max(folder.glob("*.in"))
    assert (
        waitline("timeline", "--edition", folder.name, case, "-o", tmp_path / "a.html").status == 0
    )
    log = case.with_suffix(".out").read_text().splitlines()
    with opened(browser, tmp_path / "a.html") as page:
        ready(page).keyboard.press("End")
        rows = [row.split(maxsplit=1) for row in page.locator("#log li").all_inner_texts()]
    numbered = {int(number): line for number, line in rows if number.isdigit()}
    assert len(log) in numbered
    assert numbered == {number: log[number - 1] for number in numbered}


@pytest.mark.parametrize(("motion", "walks"), [("reduce", False), ("no-preference", True)])
def test_people_walk_unless_motion_is_reduced(motion, walks, browser, tmp_path):
    assert waitline("timeline", 5, SHOP, "--self-checks", "-o", tmp_path / "a.html").status == 0
    step = "() => (document.getElementById('forward').click(), document.getAnimations().length)"
    with opened(browser, tmp_path / "a.html", reduced_motion=motion) as page:
        assert any(ready(page).evaluate(step) for _ in range(4)) == walks


def test_the_clock_rounds_as_the_log_does(browser, tmp_path):
    text = "1 1\n1.0005 1.0 false\n3.00049999999999 1.0 false\n"
    assert waitline("timeline", 3, "-", "-o", tmp_path / "a.html", stdin=text).status == 0
    with opened(browser, tmp_path / "a.html") as page:
        for applied, line in enumerate(level_log(3, text).splitlines()[:-1], 1):
            step_to(ready(page), applied)
            assert page.inner_text("#clock") == line.split()[0]


def engine_at(scenario, time):
    """Read from inside the engine, once it has dealt with everything up to a time."""
    engine, (draws, _), there = (
        engine_for(scenario.model.runs[0], EventCalendar(), Observer()),
        draws_for(scenario.model.runs[0]),
        [],
    )
    engine.observer.arrive = lambda now, visit: there.append(visit)
    draws.begin(0)
    engine.open()
    while True:
        visit = draws.next_customer() if draws.more_to_come() else None
        while engine.calendar.next_time() <= min(visit.joined if visit else time, time):
            engine.step()
        if not visit or visit.joined > time:
            break
        engine.arrive(visit.joined, visit)
    there = sorted(
        (v for v in there if v.outcome == UNDECIDED), key=lambda v: (v.priority, v.ticket)
    )
    lines = [
        as_shown(
            [v.number for v in there if v.station == n and (v.line == line.number or one.unlimited)]
        )
        for n, one in enumerate(engine.stations)
        for line in one.lines
    ]
    desks = {}
    for server in engine.staff.servers[1:]:
        doing = (
            "on a break" if not server.group.on_duty else "resting" if server.resting else "idle"
        )
        desks[server.number] = ("busy", [server.serving.number]) if server.serving else (doing, [])
    return lines, desks


@pytest.mark.parametrize(("width", "start"), [(1280, "22:00"), (375, "23:30")])
def test_a_scenario_forwards_and_backwards(width, start, browser, tmp_path):
    settings = [f"--set={key}={value}" for key, value in CROWDED.items()]
    call = [
        "timeline",
        STORED,
        *settings,
        "--from",
        start,
        "--to",
        "02:00",
        "-o",
        tmp_path / "a.html",
    ]
    assert waitline(*call) == (0, "", "")
    scenario, begins, longest = load_scenario(STORED, CROWDED), 90 * (width == 375), 0
    with opened(browser, tmp_path / "a.html", width, reduced_motion="reduce") as page:
        for place in [1083, 480, *random.Random(2).sample(range(1, 1990), 12)]:
            ready(page).fill("#scrubber", str(place))
            lines, desks = engine_at(scenario, begins + (240 - begins) * place / 2000)
            assert seen(page) == (lines, desks)
            longest = max(longest, *(more for _, more in lines))
        assert longest > 0
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_playing_keys_and_a_story_with_the_users_names_as_text(browser, tmp_path):
    name = "</script><img src=x onerror=alert(1)>"
    (tmp_path / "<b>.toml").write_text(
        STORED.read_text().replace("classes.rush", f'classes."{name}"')
    )
    assert waitline("timeline", tmp_path / "<b>.toml", "-o", tmp_path / "a.html").status == 0
    with opened(browser, tmp_path / "a.html") as page:
        ready(page).keyboard.press("+")
        page.click("#play")
        page.wait_for_function("Number(document.body.dataset.applied) > 12")
        page.keyboard.press("Space")
        assert (page.inner_text("#play"), page.input_value("#speed")) == ("Play", "2×")
        page.keyboard.press("Home")
        step_to(page, 3)
        page.click(".person:not(.going)")
        assert page.inner_text("#story h2") == f"Customer 1, {name}"
        assert "reaches desk" in page.inner_text("#story")
        assert page.locator("img, b").count() == 0
        page.keyboard.press("End")
        assert page.locator(".person:not(.going)").count() == 0


def test_check_opens_the_page_at_the_first_difference(browser, tmp_path):
    call = ["check", TESTDATA / "level3", "--html", tmp_path / "a.html", "--program"]
    assert "no page" in waitline(*call, faulty(3, "none")).out
    assert waitline(*call, faulty(3, "greedy-last")).status == 1
    with opened(browser, tmp_path / "a.html") as page:
        assert ready(page).inner_text(".current").endswith("6  1.000 3(greedy) waits at server 1")
        assert page.inner_text(".current + .theirs").endswith("3(greedy) waits at server 2")
        assert "the first on a tie" in page.inner_text("#rule")


def test_a_large_day_fits_and_a_larger_asks_for_a_part(tmp_path):
    day = ["timeline", TESTDATA / "rotas/big-day.toml", "-o", tmp_path / "a.html"]
    assert waitline(*day).status == 0
    assert (tmp_path / "a.html").stat().st_size < 2_000_000
    level = ["timeline", 5, "-", "-o", tmp_path / "b.html"]
    assert waitline(*level, stdin="100 5 5000 1 105.0 1.0 1.0 0.1 0.3").status == 0
    assert (tmp_path / "b.html").stat().st_size < 2_000_000
    assert waitline(*level, stdin="2 2 60000 1 1.0 1.0 1.0 0.1 0.3").refuses("--from and --to")


def test_the_script_knows_the_steps_by_their_numbers():
    script = (ROOT / "simulator/report/timeline/player/state.js").read_text()
    listed = script.partition("const [")[2].partition("]")[0].replace(",", " ").split()
    assert listed == [step.name for step in Step][:-1]


def test_a_held_server_a_wrap_up_and_a_move_between_lines(browser, tmp_path):
    (tmp_path / "a.toml").write_text("""
        classes.slow = {arrivals.times = [0, 2], route = ["till"], service.value = 20}
        classes.quick = {arrivals.times = [1], route = ["till", "bags"], service.value = 4}
        stations.bags.servers.count = 1
        run.duration = 30
        [stations.till.servers]
        count = 2
        lines = "separate"
        jockey = true
        held_through = ["bags"]
        wrap_up.value = 2
    """)
    assert waitline("timeline", tmp_path / "a.toml", "-o", tmp_path / "a.html").status == 0
    seen, log = [], ""
    with opened(browser, tmp_path / "a.html") as page:
        for applied in range(1, 17):
            step_to(ready(page), applied)
            seen.append(page.get_attribute('.desk[data-server="3"]', "data-state"))
            log += page.inner_text("body")
    states = [state for state, _ in groupby(seen) if state != "idle"]
    assert states == ["busy", "held", "wrapping up", "busy"]
    assert "2.000 3 waits for till 1" in log
    assert "5.000 3 waits for till 2" in log
