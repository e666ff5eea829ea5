"""What is said of a `service_factor` that has the wrong shape."""

import pytest

from simulator import InputError, load_scenario


def test_a_plain_number_is_refused_with_an_example():
    values = {
        "format": 4,
        "arrivals": {"rate": 1, "service_factor": 1.2},
        "service": {"mean": 1},
        "servers": {"count": 2},
        "run": {"duration": 60},
    }
    with pytest.raises(InputError, match=r'not 1\.2; for example, \{every = "4 hours"'):
        load_scenario(values)
