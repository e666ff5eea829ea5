import pytest

from simulator import load_scenario
from simulator.model.arrivals import Arrivals, Bookings, Profile
from simulator.model.clock import Clock
from simulator.model.distributions import Empirical, Gamma, Normal, Uniform, Weibull
from simulator.model.teams import Shift, Team, all_the_time
from tests.support.helpers import TESTDATA, exponential, waitline

STORED = TESTDATA / "scenarios/format-2.toml"


def test_format_2_opens_whole():
    scenario = load_scenario(STORED)
    rush, booked = scenario.model.classes
    assert scenario.model.clock == Clock("minutes", 22 * 3600)
    assert rush.arrivals == Arrivals(
        Profile((60, 240), (0.2, 0.1)), Empirical((1, 2), (0.75, 0.25)), Uniform(0.5, 1.5)
    )
    assert (rush.priority, rush.greedy, rush.patience) == (0, 0.5, Weibull(6, 3))
    assert [stop.visits for stop in rush.stages] == pytest.approx([1 / 0.9, 0.5 / 0.9])
    assert rush.stages[1].service == Gamma(4, 2)
    assert booked.arrivals == Arrivals(Bookings((15, 150), (3, 1), 0.25))
    assert (booked.route, booked.stages[0].service) == ((1, 2, 1), Normal(8, 2))
    assert [(s.separate, s.capacity, s.preempt, s.mean_rest) for s in scenario.model.stations] == [
        (True, 3, False, 0.1),
        (False, None, True, 0),
        (False, None, False, 0),
    ]
    night = Shift(0, 240, 1, ((120, 140),), "night")
    assert scenario.model.teams[1:] == (
        Team("lab", "stations.lab.servers", (1,), (night,), 1440, hands_over=True),
        Team("walk", "stations.walk.servers", (2,), ()),
        Team("floaters", "teams.floaters", (1,), all_the_time(1), speed=0.5),
    )
    assert (
        scenario.model.days[0].interval_edges(scenario.model.step),
        scenario.model.sends_away,
    ) == (
        [0, 60, 120, 180, 240],
        True,
    )


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("classes.rush.start=dsek", "classes.rush.start: there is no station 'dsek'"),
        ("classes.booked.route=['lab','x']", "classes.booked.route[2]"),
        ("classes.rush.route=['lab']", "not both"),
        ("classes.rush.rate=1", "did you mean 'classes.rush.arrivals.rate'?"),
        ("classes.rush.service_at={}", "stations.lab.service is missing"),
        ("classes.booked.service_at.desk={}", "never comes to"),
        ("classes.booked.arrivals.batch=[1]", "1 sizes for the 2"),
        ("classes.booked.arrivals.day_factor={}", "needs classes.booked.arrivals.rate"),
        ("classes.rush.arrivals.batch.values=[1,1.5]", "each size in classes.rush.arrivals.batch"),
        ("classes.booked.route=[" + "'lab'," * 1001 + "]", "over the limit of 1,000"),
        ("stations.idle={}", "stations.idle.servers.count"),
        ("stations.desk.next.walk=0.6", "stations.desk.next add up to 1.1"),
        ("stations.lab.next={lab=1}", "stations.lab.next: this loop has no way out"),
        ("stations.lab.next={lab=0.99999}", "visits on average, over the limit"),
        ("stations.lab.servers.shifts[1].breaks[1].to='03:00'", "breaks[1] lies outside its shift"),
        ("stations.lab.servers.shifts[1].from='25:00'", "shifts[1].from must be a clock time"),
        ("stations.lab.servers.shifts[2].count=1", "has no entry 2"),
        ("stations.lab.servers.every=100", "last no longer"),
        ("stations.desk.servers.wage=1", "'stations.desk.servers.wage'; expected one of"),
        ("stations.desk.servers.preempt=true", "cannot go with stations.desk.servers.preempt"),
        ("teams.floaters.serves=['desk']", "cannot go with teams.floaters.serves"),
        ("stations.walk.servers.capacity=1", "cannot go with stations.walk.servers.capacity"),
        ("arrivals.rate=1", "move its keys to classes.rush.arrivals"),
        ("time_unit=ticks", "opens = '22:00' needs a time_unit"),
        ("run.interval=0.01", "run.interval gives 24,000 intervals"),
        ("classes={" + ",".join(f"c{n}={{}}" for n in range(21)) + "}", "over the limit of 20"),
    ],
    ids=lambda text: text[:40],
)
def test_every_error_names_its_key(setting, words):
    assert waitline("run", STORED, "--set", setting).refuses(words)


def test_a_format_1_file_takes_new_keys_only_from_outside(tmp_path):
    old = TESTDATA / "scenarios/format-1.toml"
    assert load_scenario(old, {"run.interval": 2}).model.interval_count == 4
    (tmp_path / "s.toml").write_text(old.read_text() + "interval = 2\n")
    assert waitline("run", tmp_path / "s.toml").refuses("run.interval needs format = 2")


@pytest.mark.parametrize(
    ("unit", "duration", "step"), [("hours", 8, 0.5), ("s", 3600, 300), ("ticks", 480, 40)]
)
def test_the_default_interval(unit, duration, step):
    values = {"arrivals": {"rate": 1}, "service": exponential(1), "servers": {"count": 1}}
    assert (
        load_scenario(values | {"time_unit": unit, "run": {"duration": duration}}).model.step
        == step
    )


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("classes.booked.service.sd=6", "moves its mean from 8 to 9.083"),
        ("classes.booked.arrivals.times=['21:00',15]", "1 booking before opening"),
        ("teams.floaters.shifts=[{from='21:00',to='23:00',count=1}]", "means the next day"),
        ("classes.booked.route=['lab']", "Nobody comes to walk"),
    ],
)
def test_likely_mistakes_get_a_warning(setting, words):
    assert words in " ".join(waitline("run", STORED, "--set", setting).err.split())
