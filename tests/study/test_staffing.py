"""Searching for head counts: the answers, their verdicts, and the targets that are refused."""

import pytest

from simulator import InputError, compare, load_scenario, run_scenario, staff, steady_state
from tests.support.helpers import EXAMPLES, exponential, queue, waitline

CALL_CENTRE = EXAMPLES / "call-centre.toml"


def test_the_call_centre_needs_14_and_the_close_count_gets_more_replications():
    found = waitline("staff", CALL_CENTRE, "--target", "service_level>=0.8", "--json").json()
    assert (found["servers"], found["verdict"]) == (14, "found")
    counts = found["counts"]
    assert [count["verdict"] for count in counts.values()] == ["misses"] * 2 + ["meets"] * 3
    assert counts["13"]["result"]["replications"] > counts["14"]["result"]["replications"] == 30


def test_every_target_must_be_met():
    scenario = load_scenario(CALL_CENTRE)
    assert staff(scenario, ["service_level >= 80%", "utilisation<0.6"]).servers == 17


def test_the_answer_may_lie_far_below_the_load():
    assert staff(queue(100, 1, 1, servers_capacity=0), "p_left<=0.905").servers == 10


def test_a_target_on_the_true_value_is_undecided():
    truth = steady_state(queue(3, 1, 4))["p_wait"]
    staffing = staff(queue(3, 1, 1), f"p_wait<={truth}", max_replications=100)
    assert (staffing.verdict, staffing.servers) == ("undecided", 5)
    assert staffing.counts[4].result.replications == 100
    assert "undecided" in staffing.message


def test_a_count_is_undecided_until_its_99_percent_interval_clears_the_target():
    scenario = queue(3, 1, 4, run_replications=30)
    wait = run_scenario(scenario).metrics["mean_wait"]
    # With 29 degrees of freedom, t is 2.045 for 95% and 2.756 for 99%.
    error = (wait.high - wait.mean) / 2.045
    for errors, verdict in (2.65, "undecided"), (2.9, "meets"):
        found = staff(scenario, f"mean_wait<={wait.mean + errors * error}", max_replications=30)
        assert found.counts[4].verdict == verdict


def test_the_count_that_settles_one_target_must_keep_the_others():
    truth = steady_state(queue(3, 1, 4))["p_wait"]
    found = staff(queue(3, 1, 1), [f"p_wait<={truth}", "utilisation>=0.7"], max_replications=100)
    assert (found.verdict, found.servers) == ("undecided", None)


def test_not_seeing_a_rare_loss_is_no_proof():
    scenario = queue(1, 1, 1, servers_capacity=0, run_duration=100)
    assert staff(scenario, "p_left<=1e-7", max_replications=40).servers is None


@pytest.mark.parametrize(
    "targets",
    [
        ["time_in_system<=100"],
        ["mean_wait<=0"],
        ["service_level>=1"],
        ["service_level>=0.8", "utilisation>=0.9"],
    ],
)
def test_unreachable_targets_end_with_a_message(targets):
    ran = waitline("staff", CALL_CENTRE, *(f"--target={target}" for target in targets))
    assert ran.status == 1
    assert f"unreachable: {targets[-1]}" in ran.out


@pytest.mark.parametrize(
    ("target", "words"),
    [
        ("service_level", "needs the quotes"),
        ("servce_level>=0.8", "did you mean 'service_level'"),
        ("service_level>=80", "0 to 1"),
        ("service_level>1", "unreachable"),
        ("mean_wait<0", "unreachable"),
        ("mean_wait<5%", "not a share"),
    ],
)
def test_bad_targets(target, words):
    assert waitline("staff", CALL_CENTRE, "--target", target).refuses(words)


def test_a_scenario_does_not_differ_from_itself_under_another_seed():
    keys = dict(customers_patience=exponential(2), run_duration=300)
    same = compare(queue(3, 1, 4, **keys), queue(3, 1, 4, run_seed=2, **keys))
    assert {gap.verdict for gap in same.differences.values()} == {"same"}
    assert "run.seed differs" in same.warnings[0]


def test_pairing_narrows_the_interval():
    both = compare(
        *(queue(3.6, 1, 4, run_within=5, servers_lines=n) for n in ("shared", "separate"))
    )
    gap, alone = both.differences["mean_wait"], both.a.metrics["mean_wait"]
    assert both.a.customers == both.b.customers
    assert 0 < 5 * (gap.high - gap.low) < alone.high - alone.low
    assert both.verdict.startswith("A is better")


def test_turning_people_away_is_a_trade_off():
    assert "trade-off" in compare(queue(3.6, 1, 4), queue(3.6, 1, 4, servers_capacity=2)).verdict


def test_units_must_agree():
    with pytest.raises(InputError, match="time_unit"):
        compare(load_scenario(CALL_CENTRE), load_scenario(EXAMPLES / "cafe.toml"))
