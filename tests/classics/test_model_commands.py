"""What the four studies' commands have in common."""

import os
import re

import pytest

from simulator import InputError, bank, checkout, mmc, tellers
from tests.support.helpers import on_terminal, waitline, with_only_attrs

CALLS = [
    "bank 100 4 60 2.3",
    "mmc 200 2 3 2",
    "tellers --tellers 3 --close 5000",
    "checkout 4 80 12 120",
]


@pytest.mark.parametrize("call", CALLS)
def test_the_printed_seed_repeats_the_run_with_only_attrs(call):
    first = waitline(*call.split()).out
    seed = re.search(r"Seed (\d+)", first)[1]
    again = with_only_attrs(*call.split(), "--seed", seed)
    assert again.status == 0
    assert first in (again.out, f"{again.out}Seed {seed}.\n")
    assert waitline(*call.split(), "--seed", 1).out != waitline(*call.split(), "--seed", -1).out


@pytest.mark.parametrize(
    ("call", "keys"),
    list(
        zip(
            CALLS,
            [
                "common separate",
                "analytic simulated",
                "served mean_wait mean_idle idle",
                "served mean_wait max_wait remaining",
            ],
            strict=True,
        )
    ),
)
def test_json_keys(call, keys):
    assert list(waitline(*call.split(), "--json").json()) == [*keys.split(), "seed"]


def test_a_pipe_gives_the_same_answers_silently():
    piped = waitline("mmc", "--seed", 1, stdin="1,000\r\n2,5\r\n3\r\n2\r\n")
    assert piped == waitline("mmc", "1e3", 2.5, 3, 2, "--seed", 1)
    assert piped.err == ""
    assert waitline("checkout", 4, stdin="80 12 120 7") == waitline("checkout", 4, 80, 12, 120, 7)


def test_a_percentage_may_have_its_sign_and_one_under_1_is_queried():
    plain = waitline("checkout", 4, 80, 12, 120, 1)
    assert waitline("checkout", 4, "80%", 12, 120, 1) == plain
    assert waitline("checkout", stdin="4 80 % 12 120 1") == plain
    assert "Did you mean 80%?" in waitline("checkout", 4, 0.8, 12, 120, 1).err
    assert "Did you mean 80%?" in waitline("checkout", stdin="4 0.8 12 120 1").err
    assert not waitline("checkout", 4, "0.8%", 12, 120, 1).err
    assert waitline("checkout", "4%", 80, 12, 120, 1).refuses("lines")


@pytest.mark.skipif(os.name != "posix", reason="uses a terminal")
def test_a_terminal_is_asked_whether_a_share_was_meant():
    with on_terminal("-m", "simulator", "checkout", "--quiet") as (process, press):
        press(b"4\n0.8\n80%\n12\n120\n1\n")
        out, err = process.communicate(timeout=30)
    assert b"Did you mean 80%?" in err
    assert out.decode() == waitline("checkout", 4, 80, 12, 120, 1, "--quiet").out


@pytest.mark.skipif(os.name != "posix", reason="uses a terminal")
def test_a_terminal_is_asked_again():
    with on_terminal("-m", "simulator", "checkout", "--quiet") as (process, press):
        press(b"4\n800\n80\n12\n120\n7\n")
        out, err = process.communicate(timeout=30)
    assert out.decode() == waitline("checkout", 4, 80, 12, 120, 7, "--quiet").out
    assert err.count(b"arrival chance (percent): ") == 2


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("bank 0 4 60 2", "customers must be a whole number from 1 to 10,000,000"),
        ("bank 10 2.5 60 2", "tellers"),
        ("bank 10 4 nan 2", "minutes"),
        ("bank 10 4 1,500 2", "ambiguous"),
        ("bank 10 4 60 -2", "mean service"),
        ("bank 10 1000 1000000 2", "tellers × (minutes"),
        ("bank 10 4 60 2 1 --seed 2", "twice"),
        ("mmc 1e99 2 3 2", "n (customers)"),
        ("mmc 10 0 3 2", "lambda"),
        ("mmc 10 2", "mu (service rate) must be a number from"),
        ("tellers --tellers 6-1 --close 5", "low to high"),
        ("tellers --tellers 1 --close 1e14", "close must be from 0 to"),
        ("tellers --tellers 1 --close 5 --service-mean 2.3", "multiple of 0.5"),
        ("checkout 4 101 12 120", "from 0 to 100"),
        ("checkout 4 80 12 1e9", "duration"),
        ("checkout 4 80 12 120 x", "seed"),
    ],
)
def test_bad_values(call, words):
    assert waitline(*call.split()).refuses(words)


@pytest.mark.parametrize(
    "call",
    [
        lambda: bank(True, 1, 1, 1),
        lambda: mmc(10, "2", 3, 1),
        lambda: tellers(0, 10),
        lambda: tellers(1, 10, people=[], service_mean=1),
        lambda: checkout(1, float("nan"), 1, 1),
    ],
)
def test_the_library_checks_too(call):
    with pytest.raises(InputError):
        call()
