"""Every stored input of a level gives its stored log, byte for byte."""

import pytest

from tests.reference import naive
from tests.support.helpers import TESTDATA, python

CASES = sorted(TESTDATA.glob("level*/*.in"))


def test_every_layout_has_cases():
    assert len({case.parent for case in CASES}) == 7


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.parent.name}/{case.stem}")
def test_driver_prints_the_expected_bytes(case):
    level, _, flag = case.parent.name.partition("-")
    expected = case.with_suffix(".out").read_bytes().decode()
    flags = [f"--{flag}"] if flag else []
    ran = python("-m", f"levels.{level}", *flags, stdin=case.read_bytes())
    assert ran == (0, expected, "")
    assert naive.log(int(level[-1]), bool(flag), case.read_text()) == expected
