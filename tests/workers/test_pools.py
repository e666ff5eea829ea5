"""A pool of processes notices that one of them has died."""

import multiprocessing
from concurrent.futures import BrokenExecutor
from multiprocessing.connection import wait

import pytest

from simulator.workers.pools import Processes
from tests.support.helpers import queue


def test_a_dead_process_is_noticed_without_the_help_of_the_executor():
    others = set(multiprocessing.active_children())
    pool = Processes(1)
    try:
        pool.submit(queue(1, 1, 2).model, range(1), "events")
        pool.check()
        (worker,) = set(multiprocessing.active_children()) - others
        worker.kill()
        wait([worker.sentinel])
        with pytest.raises(BrokenExecutor):
            pool.check()
    finally:
        pool.close()
