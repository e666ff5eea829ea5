"""The two builds of the kernels: the optimised one, and the one that checks its bounds."""

import os
import subprocess
import sys
from unittest import mock

from simulator.jit.loading import CHECK_BOUNDS_VARIABLE

_COMPILE = """
from simulator.replication.batch import BehaviourBatch, NetworkBatch
from simulator.replication.kernel.desk import DeskBatch
from simulator.replication.kernel.loading import load
assert all(map(load, [{}]))
"""

# Whether each process checks bounds, and what it compiles. They take about as long as each other.
_SHARES = (
    (False, "BehaviourBatch"),
    (False, "DeskBatch, NetworkBatch"),
    (True, "DeskBatch, NetworkBatch, BehaviourBatch"),
)


def kernel_mode(checked):
    """Return a context within which the kernels check their bounds, or do not."""
    return mock.patch.dict(os.environ, {CHECK_BOUNDS_VARIABLE: "1" if checked else "0"})


def compile_all_kernels():
    """Fill the cache with both builds of every kernel, in processes that run side by side."""
    children = []
    for checked, kernels in _SHARES:
        with kernel_mode(checked):
            children.append(subprocess.Popen([sys.executable, "-c", _COMPILE.format(kernels)]))
    statuses = [child.wait() for child in children]
    assert not any(statuses)
