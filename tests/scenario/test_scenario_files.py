import pytest

from simulator import InputError, load_scenario
from simulator.model.arrivals import Arrivals, Profile
from simulator.model.clock import Clock
from simulator.model.customers import CustomerClass, Stage
from simulator.model.distributions import Empirical, Gamma, Triangular
from simulator.model.model import Model
from simulator.model.stations import Station
from simulator.model.teams import Team, all_the_time
from simulator.scenario.read.overrides import parse_overrides
from tests.support.helpers import TESTDATA, waitline, with_only_attrs

STORED = TESTDATA / "scenarios/format-1.toml"


def test_format_1_opens_whole():
    stop = Stage(0, 1, Empirical((0.1, 0.5), (0.75, 0.25)), "service", 0.2)
    arrivals = Arrivals(Profile((2, 8), (5, 12.5)))
    assert load_scenario(STORED).model == Model(
        clock=Clock("hours"),
        classes=(
            CustomerClass(
                "", arrivals, ((0,),), False, (stop,), greedy=0.25, patience=Gamma(1, 0.5)
            ),
        ),
        stations=(Station("", True, 4, rest_probability=0.1, rest_length=Triangular(0, 0.25, 1)),),
        teams=(Team("", "servers", (0,), all_the_time(3)),),
        duration=7,
        warmup=1,
        auto_warmup=False,
        replications=12,
        seed=9,
        within=0.2,
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_way_it_is_saved_changes_nothing(encoding, tmp_path):
    text = "# café\n" + STORED.read_text().replace("count = ", "count\xa0= ")
    (tmp_path / "s.toml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert load_scenario(tmp_path / "s.toml") == load_scenario(STORED)


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("servers.cuont=2", "unknown key 'servers.cuont'; did you mean 'count'?"),
        ("server.count=2", "did you mean 'servers'?"),
        ("run.capacity=2", "did you mean 'servers.capacity'?"),
        ("servers.count=0", "servers.count must be a whole number from 1 to 100,000"),
        ("servers.count=true", "servers.count"),
        ("servers.count.x=1", "not a table"),
        ("servers.lines=seperate", "did you mean 'separate'?"),
        ("servers=3", "servers must be a table"),
        ("format=5", "upgrade"),
        ("arrivals.rate=2", "arrivals.rate and arrivals.profile"),
        ("arrivals.profile=[{until=2,rate=1},{until=2,rate=3}]", "arrivals.profile[2].until"),
        ("arrivals.profile=[{until=2,rate=0}]", "above 0"),
        ("arrivals={gaps={distribution='constant',value=0}}", "arrivals.gaps"),
        ("arrivals={rate=1e12}", "over the limit"),
        ("service.weights=[1]", "service.weights"),
        ("service.values=[1,nan]", "service.values[2]"),
        ("service={distribuion='constant'}", "did you mean 'distribution'?"),
        ("service={distribution='lognormal',mean=1}", "service.sd is missing"),
        ("rests.length.mode=2", "rests.length.mode <= rests.length.high"),
        ("customers.greedy=50", "customers.greedy must be a number from 0 to 1"),
        ("run.duration='8 miles'", "a length such as"),
        ("run.duration=inf", "run.duration"),
        ("run.warmup=auto", "steady state"),
        ("run.warmup=soon", "run.warmup"),
        ("run.replications=1000000", "100,000"),
        ("run.seed=-1", "run.seed"),
        ("nonsense", "KEY=VALUE"),
    ],
)
def test_every_error_names_its_key(setting, words):
    assert waitline("run", STORED, "--set", setting).refuses(words)


@pytest.mark.parametrize(
    ("text", "words"),
    [("", "empty"), ("\n[arrivals]\nrate = 3,6\n", "line 3"), ("a = " + "[" * 9999, "nested")],
)
def test_bad_files(text, words, tmp_path):
    (tmp_path / "s.toml").write_text(text)
    with pytest.raises(InputError, match=rf"s\.toml: .*{words}"):
        load_scenario(tmp_path / "s.toml")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a" + ".a" * 40_000 + "=1", "line 1: a key has more parts"),
        ("# ' \"\n[" + " . ".join(['"a"', "'b.'"] * 20_000) + "]", "line 2: a key has more parts"),
        ("x = {" + "a." * 40_000 + "a = 1}", "more parts"),
        ("run.duration = 1\n[arrivals]\nrate = 0x" + "f" * 5000, "arrivals.rate"),
        ("[arrivals]\nrate = " + "9" * 5000, "not valid TOML"),
        ("format = [0x" + "f" * 5000 + "]", "format"),
    ],
    ids=range(6),
)
def test_absurd_files(text, words, tmp_path):
    (tmp_path / "s.toml").write_text(text)
    ran = waitline("theory", tmp_path / "s.toml")
    assert ran.refuses(words)
    assert len(ran.err) < 600


def test_dots_in_comments_and_texts_are_no_key(tmp_path):
    dots = "a." * 30
    text = STORED.read_text().replace('"hours"', f'"""\n{dots}"""  # {dots}')
    (tmp_path / "s.toml").write_text(text)
    assert load_scenario(tmp_path / "s.toml").model.clock.unit == dots


def test_overrides():
    settings = ["a.b=5", "c = shared", "d=.5", "e={f='g'}"]
    assert parse_overrides(settings) == {"a.b": 5, "c": "shared", "d": 0.5, "e": {"f": "g"}}


def test_init_writes_a_scenario_that_runs_and_never_overwrites(tmp_path):
    path = tmp_path / "mine.toml"
    assert with_only_attrs("init", path).status == 0
    assert waitline("run", path, "--json").json()["replications"] == 30
    assert with_only_attrs("run", path).refuses("pip install", "[full]")
    path.write_text("edited")
    assert waitline("init", path).refuses("already exists")
    assert path.read_text() == "edited"
