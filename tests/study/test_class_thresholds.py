"""Each class is judged against its own threshold, and unlike classes are reported apart."""

import json
import tomllib
from math import exp

import pytest
import tomlkit

from simulator import InputError, load_scenario, run_scenario, staff
from simulator.scenario.read.loading import scenario_in
from simulator.scenario.write.saving import with_shifts
from simulator.study.targets.parsing import parse_targets
from tests.support.helpers import waitline

# Together they make an M/M/1 queue with a load of 0.6.
DESK = {
    "time_unit": "minutes",
    "service": {"mean": 1},
    "servers": {"count": 1},
    "classes": {"calls": {"arrivals": {"rate": 0.4}}, "email": {"arrivals": {"rate": 0.2}}},
    "run": {"duration": 300, "replications": 4, "within": 0.5},
}
OWN = {"classes.email.within": 5}


def level(part):
    return part.metrics["service_level"].mean


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"classes.email.priority": 2, "servers.preempt": True},
        {"classes.calls.patience.mean": 2},
    ],
)
def test_each_class_counts_as_if_its_threshold_were_everyones(changes):
    both, short, long = (
        run_scenario(load_scenario(DESK, changes | own)) for own in (OWN, {}, {"run.within": 5})
    )
    assert level(both.classes["calls"]) == level(short.classes["calls"])
    assert level(both.classes["email"]) == level(long.classes["email"])
    assert level(both.classes["email"]) > level(short.classes["email"])
    counts = {name: sum(i.arrivals for i in part.intervals) for name, part in both.classes.items()}
    in_time = sum(count * level(both.classes[name]) for name, count in counts.items())
    assert level(both) == pytest.approx(in_time / sum(counts.values()))


def test_the_exact_service_levels_are_those_of_mm1():
    result = run_scenario(load_scenario(DESK, OWN))
    calls, email = (1 - 0.6 * exp(-0.4 * within) for within in (0.5, 5))
    exact = [one.metrics["service_level"].theory for one in (*result.classes.values(), result)]
    assert exact == pytest.approx([calls, email, (2 * calls + email) / 3])


def test_targets_set_the_thresholds_of_their_classes():
    texts = ["calls.80/15", "email.90/24h overall", "mean_wait<=5"]
    model, targets = parse_targets(texts, load_scenario(DESK).model, "overall")
    assert [target.threshold(model) for target in targets] == [0.25, 1440, 1440]


@pytest.mark.parametrize(
    ("targets", "words"),
    [
        (["calls.80/20", "calls.90/60"], "one classes.calls.within"),
        (["calls.80/20", "email.90/1h", "70/45"], "applies to nobody"),
    ],
)
def test_a_threshold_that_cannot_hold_is_refused(targets, words):
    with pytest.raises(InputError, match=words):
        parse_targets(targets, load_scenario(DESK).model, "overall")


def test_keys_that_cannot_hold_are_refused():
    classes = {name: keys | {"within": 9} for name, keys in DESK["classes"].items()}
    for version, words in (3, "within needs format = 4"), (4, "run.within does nothing"):
        with pytest.raises(InputError, match=words):
            load_scenario(DESK | {"classes": classes, "format": version})


@pytest.mark.parametrize(
    ("targets", "version", "thresholds"),
    [
        (["calls.80/30"], 3, [0.5]),
        (["email.90/1h"], 4, [0.5, 60]),
        (["calls.80/15", "email.90/1h"], 4, [0.25, 60]),
    ],
)
def test_a_saved_file_has_the_thresholds_in_the_least_format(targets, version, thresholds):
    file = scenario_in(tomlkit.dumps(DESK | {"format": 3}))
    text = with_shifts(file, parse_targets(targets, file.model, "overall")[0], [])
    assert tomllib.loads(text)["format"] == version
    assert scenario_in(text).model.thresholds() == thresholds


def test_an_old_file_with_an_ineffective_key_still_opens_once_it_has_a_threshold():
    file = scenario_in(
        tomlkit.dumps(DESK | {"format": 2, "servers": {"count": 1, "preempt": True}})
    )
    text = with_shifts(file, parse_targets("email.90/1h", file.model, "overall")[0], [])
    assert scenario_in(text).model.thresholds() == [0.5, 60]


def test_staff_holds_each_class_to_its_own_threshold():
    # By Erlang C, two servers answer 93% within 30 s, and one answers 51%.
    assert staff(DESK, ["calls.30/30", "email.80/1h"]).servers == 1
    answer = staff(DESK, ["calls.80/30", "email.80/1h"])
    assert answer.servers == 2
    assert "within 30 s of calls" in answer.message
    assert "within 1 h of email" in answer.message


@pytest.mark.parametrize(
    ("changes", "is_unlike"),
    [
        ({}, False),
        ({"classes.email.within": 0.5, "classes.email.service.mean": 2}, False),
        (OWN, True),
        ({"classes.email.priority": 2}, True),
        ({"classes.calls.patience.mean": 2}, True),
    ],
)
def test_which_classes_are_unlike(changes, is_unlike):
    assert load_scenario(DESK, changes).model.has_unlike_classes == is_unlike


def write(path, changes):
    path.write_text(tomlkit.dumps(load_scenario(DESK, changes).values))
    return str(path)


def words_of(*arguments):
    return " ".join(waitline(*arguments).out.split())


def test_run_and_sweep_give_each_class_its_own_figures(tmp_path):
    path = write(tmp_path / "a.toml", OWN)
    classes = json.loads(waitline("run", path, "--json").out)["classes"]
    assert [one["within"] for one in classes.values()] == [0.5, 5]
    words = words_of("run", path)
    assert "for calls the mean wait is" in words
    assert "served within 30 s; for email the mean wait is" in words
    assert "share served within 5 min of email" in words
    words = words_of("sweep", path, "--vary", "classes.email.within=5,10")
    assert "The share served within 30 s of calls goes from" in words
    assert "The service level of email goes from" in words


@pytest.mark.parametrize("email_within", [0.5, 5])
def test_only_a_station_that_unlike_classes_share_is_marked(tmp_path, email_within):
    station = {"service": {"mean": 1}, "servers": {"count": 2}}
    classes = {
        "calls": {"arrivals": {"rate": 0.4}, "route": ["front", "back"]},
        "email": {"arrivals": {"rate": 0.2}, "route": ["back"], "within": email_within},
    }
    values = {"classes": classes, "stations": {"front": station, "back": station}}
    path = tmp_path / "a.toml"
    path.write_text(tomlkit.dumps({"run": DESK["run"], **values}))
    words = words_of("run", path, "--engine=events")
    is_unlike = email_within != DESK["run"]["within"]
    assert ("back *" in words) == ("* averages unlike classes" in words) == is_unlike
    assert "front" in words
    assert "front *" not in words


def test_compare_sees_a_trade_off_that_the_mean_hides(tmp_path):
    longer = {"run.replications": 20}
    a = write(tmp_path / "a.toml", OWN | longer)
    b = write(tmp_path / "b.toml", longer | {"classes.email.priority": 2})
    answer = json.loads(waitline("compare", a, b, "--json").out)
    assert answer["verdict"].startswith("It is a trade-off: a.toml does better on mean wait")
    assert "for email, and b.toml on mean wait" in answer["verdict"]
    assert answer["b"]["classes"]["email"]["within"] == 5
    assert "classes.email.within differs" in answer["warnings"][0]
